"""The score of a word and of a pair: weighted sums of log counts, with the dictionary's traits where counts are few."""

import json
import math
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.aliases import Floats, Matrix
from ...lexicon.script import UNVOICED
from .affinity import PARTS, SIZE, vectors_of
from .derivative import Grammar
from .table import (
    ENDS,
    FOLLOWERS,
    LEADERS,
    LENGTH,
    LINKS_IN,
    LINKS_OUT,
    LISTED,
    STARTS,
    TOTAL,
    ConversionTable,
    last_character,
)
from .traits import COST_SHIFT, TRAITS

WEIGHTS = Path(__file__).parent / "data" / "conversion-weights.json"
ConversionWeights = dict[str, dict[str, float]]
"""By each of PLACES, or "pair", and then by the name of a feature."""

PLACES = ("any", "first", "last")  # the weights of "first" and "last" add to those of "any"

# A word's features come in four groups, each worked out in one step.
_LOG_COUNTS = {
    "total": TOTAL,
    "starts": STARTS,
    "ends": ENDS,
    "leaders": LEADERS,
    "followers": FOLLOWERS,
    "listed": LISTED,
    "links out": LINKS_OUT,
    "links in": LINKS_IN,
}
_OF_ENTRY = ("used", "reading share", "end", "unseen followers", "cost", "unlisted", "kana", "one kanji", "two kanji")
_OF_READING = ("voiced", "voiced and used", "length of reading", "corpus size", "word")
WORD_FEATURES = (*_LOG_COUNTS, *_OF_ENTRY, *TRAITS, *_OF_READING)

PAIR_FEATURES = ("seen", "pair", "pair count", "same last character", "derivative grammar", "linked")
# For a pair never seen: each of the first word's vectors against each of the second's.
AFFINITY_FEATURES = tuple(f"{left} with {right}" for left, right in product(PARTS, PARTS))


def _rows_of(group: tuple[str, ...]) -> slice:
    start = WORD_FEATURES.index(group[0])
    return slice(start, start + len(group))


_LOG_COUNT_ROWS = _rows_of(tuple(_LOG_COUNTS))
_ENTRY_ROWS = _rows_of(_OF_ENTRY)
_TRAIT_ROWS = _rows_of(TRAITS)
_READING_ROWS = _rows_of(_OF_READING)
_TOTAL_ROW = WORD_FEATURES.index("total")
_VOICED_AND_USED_ROW = WORD_FEATURES.index("voiced and used")
_LOG_COUNT_COLUMNS = list(_LOG_COUNTS.values())
_TRAIT_SHIFTS = np.arange(len(TRAITS), dtype=np.uint32)[:, None]

# The shipped weights were fitted with these values: change one, and they must be fitted again.
_DISCOUNT = 0.6  # taken from the count of each seen pair, and given to the unseen
_UNSEEN_FOLLOWERS = 2.0  # imagined uses of each word before a word never seen after it
_UNSEEN_ENDS = 1  # and at the end of a compound
_UNSEEN_USES = _UNSEEN_FOLLOWERS + _UNSEEN_ENDS
_UNSEEN_LEADERS = 0.5  # so that a word which has followed nothing is not infinitely rare
_UNSEEN_AFTER_TAIL = 30  # a last character that is seen with fewer pairs says little
_USUAL_COST = 5000  # of a word in Sudachi's dictionary; it brings the feature near 1
_USUAL_PAIRS = 2e5  # kinds of pair in a table; it brings the feature near 0


class Context(NamedTuple):
    """What is known to follow a word, or words like it. Each count comes with the factor that makes it a ratio."""

    followers: dict[int, float]
    scale: float
    after_tail: dict[int, float]  # what follows the words that end in the same character
    tail_scale: float
    linked: dict[int, float]  # what follows it after a particle
    link_scale: float
    suffixes: list[tuple[float, dict[int, float]]]  # a factor and weights, for each class of the thesaurus above it
    affinity: Floats  # its left vectors, weighted: one dot product with a word's right vectors gives the score


NO_CONTEXT = Context({}, 0, {}, 0, {}, 0, [], np.zeros(len(PARTS) * SIZE, np.float32))


@cache
def shipped_weights() -> ConversionWeights:
    return json.loads(WEIGHTS.read_text("utf-8"))


def _weights_of(weights: dict[str, float], features: tuple[str, ...]) -> list[float]:
    return [weights.get(name, 0) for name in features]


# Where a word stands, as whether it is first and whether it is last: the column of its weights and of its scores.
_PLACE_COLUMNS = {(False, False): 0, (False, True): 1, (True, False): 2, (True, True): 3}


def _word_weights(weights: ConversionWeights) -> Matrix:
    """A row for each of WORD_FEATURES, and a column for each of _PLACE_COLUMNS."""
    anywhere, first, last = (np.array(_weights_of(weights[place], WORD_FEATURES)) for place in PLACES)
    return np.stack([anywhere, anywhere + last, anywhere + first, anywhere + first + last], axis=1)


class Bigrams:
    """Scores words and pairs of words, which go by their numbers in the table. Higher is better."""

    def __init__(self, table: ConversionTable, grammar: Grammar, weights: ConversionWeights | None = None) -> None:
        self.table = table
        self._grammar = grammar
        self._statistics = table.arrays["statistics"]
        self._pair_kinds = len(table.arrays["pair_words"])
        self._link_kinds = len(table.arrays["link_words"])

        weights = weights or shipped_weights()
        self._word_weights = _word_weights(weights)
        self._pair_weights = _weights_of(weights["pair"], PAIR_FEATURES)
        affinities = np.array(_weights_of(weights["pair"], AFFINITY_FEATURES), np.float32)
        self._affinity_weights = affinities.reshape(len(PARTS), len(PARTS)).T  # a row for each part of the second word

        # A search asks for the same readings and words again and again.
        self.homophones = lru_cache(1 << 17)(self._homophones)
        self.context = lru_cache(1 << 15)(self._context)
        self._scores = lru_cache(1 << 16)(self._read_scores)
        self._tail = lru_cache(1 << 13)(self._read_tail)
        self._right_vectors = lru_cache(1 << 16)(self._read_right_vectors)

    def word_features(self, rows: slice, length: int, voiced: bool) -> Matrix:
        """WORD_FEATURES of the table's entries, which share a reading of this length."""
        arrays = self.table.arrays
        counts = self._statistics[arrays["entry_words"][rows]]
        traits = arrays["entry_traits"][rows]
        total, size = counts[:, TOTAL], counts[:, LENGTH]

        used = total > 0
        reading_share = np.log(self.table.shares(rows))
        uses = total + _UNSEEN_USES
        end = np.log((counts[:, ENDS] + _UNSEEN_ENDS) / uses)
        unseen_followers = np.log((_DISCOUNT * counts[:, FOLLOWERS] + _UNSEEN_FOLLOWERS) / uses)
        cost = (traits >> COST_SHIFT) / _USUAL_COST
        unlisted = traits == 0
        kana, one_kanji, two_kanji = size < 0, size == 1, size == 2
        corpus_size = math.log(self._pair_kinds / _USUAL_PAIRS)

        features = np.empty((len(WORD_FEATURES), len(traits)), np.float32)
        features[_LOG_COUNT_ROWS] = np.log1p(counts[:, _LOG_COUNT_COLUMNS].T)
        features[_ENTRY_ROWS] = used, reading_share, end, unseen_followers, cost, unlisted, kana, one_kanji, two_kanji
        features[_TRAIT_ROWS] = (traits >> _TRAIT_SHIFTS) & 1
        features[_READING_ROWS] = [[voiced], [voiced], [length], [corpus_size], [1]]  # the same for every entry
        features[_VOICED_AND_USED_ROW] *= features[_TOTAL_ROW]
        return features.T

    def _read_scores(self, reading: str, voiced: bool) -> tuple[list[int], Matrix] | None:
        """The words with a reading, and the scores of each in _PLACE_COLUMNS."""
        rows = self.table.entries(reading)
        if rows.start == rows.stop:
            return None
        scores = self.word_features(rows, len(reading), voiced) @ self._word_weights
        return self.table.arrays["entry_words"][rows].tolist(), scores

    def _homophones(self, reading: str, first: bool, last: bool) -> dict[int, float]:
        """The words with a reading and their scores in this place, best first."""
        found = [self._scores(reading, False)]
        if not first and reading[0] in UNVOICED:  # inside a compound, ガイシャ may be カイシャ
            found.append(self._scores(UNVOICED[reading[0]] + reading[1:], True))
        scored: dict[int, float] = {}
        for words, scores in filter(None, found):
            for word, score in zip(words, scores[:, _PLACE_COLUMNS[first, last]].tolist(), strict=True):
                scored[word] = max(score, scored.get(word, score))
        if not scored:  # as for most stretches of kana
            return scored
        return {word: scored[word] for word in sorted(scored, key=scored.__getitem__, reverse=True)}

    def amount(self, word: str, length: int, first: bool, last: bool) -> tuple[int, float] | None:
        """The number and the score of a word such as #時間, where it is read with so many kana."""
        rows = self.table.entries(word)
        if rows.start == rows.stop:
            return None
        scores = self.word_features(rows, length, False) @ self._word_weights
        return self.table.arrays["entry_words"].item(rows.start), scores.item(0, _PLACE_COLUMNS[first, last])

    def _read_tail(self, character: int) -> tuple[dict[int, float], float]:
        after = self.table.followers("tail", character)
        return after, 1 / (sum(after.values()) + _UNSEEN_AFTER_TAIL)

    def _read_right_vectors(self, word: int) -> Floats:
        return vectors_of(self.table.arrays, "right", word).ravel()

    def _context(self, word: int) -> Context:
        text = self.table.word(word)
        follower_kinds = self._statistics.item(word, FOLLOWERS)
        followers = self.table.followers("pair", word) if follower_kinds else {}
        scale = 1 / (_DISCOUNT * follower_kinds + _UNSEEN_FOLLOWERS)
        after_tail, tail_scale = self._tail(last_character(text))
        linked = self.table.followers("link", word) if self._statistics.item(word, LINKS_OUT) else {}
        link_scale = self._link_kinds / (len(linked) + _UNSEEN_FOLLOWERS)
        # Level 0 is the word itself, whose suffixes are among its followers already.
        classes = [rules for rules in self._grammar.rules(text) if rules.level > 0]
        suffixes = [(1 / rules.total / len(classes), rules.weights) for rules in classes]
        affinity = (self._affinity_weights @ vectors_of(self.table.arrays, "left", word)).ravel()
        return Context(followers, scale, after_tail, tail_scale, linked, link_scale, suffixes, affinity)

    def pair_features(self, context: Context, word: int) -> tuple[float, ...]:
        """PAIR_FEATURES. Most say how much likelier the word is here than after any word."""
        followers, scale, after_tail, tail_scale, links, link_scale, suffixes, _ = context
        rarity = self._pair_kinds / (self._statistics.item(word, LEADERS) + _UNSEEN_LEADERS)
        count = followers.get(word)
        if count is not None:
            pair = math.log1p((count - _DISCOUNT) * scale * rarity)
            others = after_tail.get(word, 0) - 1  # this pair is one of those counted
            same_last_character = math.log1p(others * tail_scale * rarity)
            return 1, pair, math.log(count), same_last_character, 0, 0
        same_last_character = math.log1p(after_tail.get(word, 0) * tail_scale * rarity)
        link = links.get(word)
        linked = (
            math.log1p(link * link_scale / (self._statistics.item(word, LINKS_IN) + _UNSEEN_FOLLOWERS)) if link else 0
        )
        derived = 0.0
        for factor, weights in suffixes:
            derived += factor * weights.get(word, 0)
        return 0, 0, 0, same_last_character, math.log1p(derived * rarity), linked

    def pair_score(self, context: Context, word: int) -> float:
        # The sum is written out because this is the innermost step of the search.
        seen, pair, count, tail, grammar, linked = self.pair_features(context, word)
        seen_weight, pair_weight, count_weight, tail_weight, grammar_weight, linked_weight = self._pair_weights
        if seen:
            return seen_weight + pair * pair_weight + count * count_weight + tail * tail_weight
        affinity = float(context.affinity.dot(self._right_vectors(word)))
        return tail * tail_weight + grammar * grammar_weight + linked * linked_weight + affinity
