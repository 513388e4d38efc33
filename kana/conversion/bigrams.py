"""The score of a word and of a pair: weighted sums of log counts, with the dictionary's traits where counts are few."""

import json
import math
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.aliases import Array
from ...lexicon.script import UNVOICED
from .affinity import SIZE, vectors_of
from .counts import COST_SHIFT, TRAITS
from .derivative import Grammar
from .table import ENDS, FOLLOWERS, LEADERS, LENGTH, LISTED, STARTS, TOTAL, Table, last_character

WEIGHTS = Path(__file__).parent / "data" / "conversion-weights.json"
WORD_FEATURES = (
    *("total", "starts", "ends", "leaders", "followers", "listed"),
    *("used", "reading share", "end", "unseen followers", "cost", "unlisted", "kana", "one kanji", "two kanji"),
    *TRAITS.split(),
    *("voiced", "voiced and used", "length of reading", "corpus size", "word"),
)
PAIR_FEATURES = ("seen", "pair", "pair count", "same last character", "derivative grammar")
# For a pair never seen: each of the first word's three vectors against each of the second's.
AFFINITY_FEATURES = tuple(
    f"{a} with {b}" for a in ("word", "first kanji", "last kanji") for b in ("word", "first kanji", "last kanji")
)
PLACES = ("any", "first", "last")

_DISCOUNT, _UNSEEN = 0.6, 2.0  # taken from each seen pair for the unseen, and added to them
_SHIFTS = np.arange(len(TRAITS.split()), dtype=np.uint32)


class Context(NamedTuple):
    """What is known to follow a word, or words like it. Each count comes with the factor that makes it a ratio."""

    followers: dict[int, float]
    scale: float
    after_tail: dict[int, float]
    tail_scale: float
    suffixes: list[tuple[float, dict[int, float]]]
    affinity: Array


NO_CONTEXT = Context({}, 0, {}, 0, [], np.zeros(3 * SIZE, np.float32))


@cache
def shipped_weights() -> dict[str, dict[str, float]]:
    return json.loads(WEIGHTS.read_text("utf-8"))


class Bigrams:
    def __init__(self, table: Table, grammar: Grammar, weights: dict[str, dict[str, float]] | None = None) -> None:
        self.table, self._grammar = table, grammar
        weights = weights or shipped_weights()
        anywhere, first, last = (np.array([weights[p].get(name, 0) for name in WORD_FEATURES]) for p in PLACES)
        self._word_weights = np.stack([anywhere, anywhere + last, anywhere + first, anywhere + first + last], axis=1)
        self._pair_weights = [weights["pair"].get(name, 0) for name in PAIR_FEATURES]
        affinities = [weights["pair"].get(name, 0) for name in AFFINITY_FEATURES]
        self._affinity_weights = np.array(affinities, np.float32).reshape(3, 3).T
        self._right = lru_cache(1 << 16)(lambda word: vectors_of(table.arrays, "right", word).ravel())
        self._statistics = table.arrays["statistics"]
        self._kinds = len(table.arrays["pair_words"])
        self.homophones = lru_cache(1 << 17)(self._homophones)
        self.context = lru_cache(1 << 15)(self._context)
        self._scores = lru_cache(1 << 16)(self._read_scores)
        self._tail = lru_cache(1 << 13)(self._read_tail)

    def word_features(self, rows: slice, length: int, voiced: bool) -> Array:
        """WORD_FEATURES of the table's entries, which share a reading of this length."""
        arrays = self.table.arrays
        counts, traits = self._statistics[arrays["entry_words"][rows]], arrays["entry_traits"][rows]
        total, ends, size = counts[:, TOTAL], counts[:, ENDS], counts[:, LENGTH]
        features = np.empty((len(WORD_FEATURES), len(traits)), np.float32)
        features[:6] = np.log1p(counts[:, [TOTAL, STARTS, ENDS, LEADERS, FOLLOWERS, LISTED]].T)
        features[6:15] = (
            total > 0,
            np.log(self.table.shares(rows)),
            np.log((ends + 1) / (total + 3)),
            np.log((_DISCOUNT * counts[:, FOLLOWERS] + _UNSEEN) / (total + 3)),
            (traits >> COST_SHIFT) / 5000,
            traits == 0,
            size < 0,
            size == 1,
            size == 2,
        )
        features[15:-5] = traits >> _SHIFTS[:, None] & 1
        features[-5:] = [[voiced], [voiced], [length], [math.log(self._kinds / 2e5)], [1]]
        features[-4] *= features[0]
        return features.T

    def _read_scores(self, reading: str, voiced: bool) -> tuple[list[int], Array] | None:
        rows = self.table.entries(reading)
        if rows.start == rows.stop:
            return None
        scores = self.word_features(rows, len(reading), voiced) @ self._word_weights
        return self.table.arrays["entry_words"][rows].tolist(), scores

    def _homophones(self, reading: str, first: bool, last: bool) -> dict[int, float]:
        """The words with a reading and their scores in this place, best first."""
        found = [self._scores(reading, False)]
        if not first and reading[0] in UNVOICED:  # ガイシャ
            found.append(self._scores(UNVOICED[reading[0]] + reading[1:], True))
        scored: dict[int, float] = {}
        for words, scores in filter(None, found):
            for word, score in zip(words, scores[:, 2 * first + last].tolist(), strict=True):
                scored[word] = max(score, scored.get(word, score))
        return dict(sorted(scored.items(), key=lambda item: -item[1])) if scored else scored

    def _read_tail(self, character: int) -> tuple[dict[int, float], float]:
        after = self.table.followers("tail", character)
        return after, 1 / (sum(after.values()) + 30)

    def _context(self, word: int) -> Context:
        text, kinds = self.table.word(word), self._statistics.item(word, FOLLOWERS)
        found = [rules for rules in self._grammar.rules(text) if rules.level]
        return Context(
            self.table.followers("pair", word) if kinds else {},
            1 / (_DISCOUNT * kinds + _UNSEEN),
            *self._tail(last_character(text)),
            [(1 / rules.total / len(found), rules.weights) for rules in found],
            (self._affinity_weights @ vectors_of(self.table.arrays, "left", word)).ravel(),
        )

    def pair_features(self, context: Context, word: int) -> tuple[float, ...]:
        """PAIR_FEATURES. Most say how much likelier the word is here than after any word."""
        followers, scale, after_tail, tail_scale, suffixes, _ = context
        rarity = self._kinds / (self._statistics.item(word, LEADERS) + 0.5)
        count, derived = followers.get(word), 0.0
        for factor, weights in suffixes:
            derived += factor * weights.get(word, 0)
        alike = math.log1p((after_tail.get(word, 0) - bool(count)) * tail_scale * rarity)
        if count is None:
            return 0, 0, 0, alike, math.log1p(derived * rarity)
        return 1, math.log1p((count - _DISCOUNT) * scale * rarity), math.log(count), alike, 0

    def pair_score(self, context: Context, word: int) -> float:
        (a, b, c, d, e), (u, v, w, x, y) = self.pair_features(context, word), self._pair_weights
        affinity = 0 if a else float(context.affinity.dot(self._right(word)))
        return a * u + b * v + c * w + d * x + e * y + affinity
