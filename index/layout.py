"""Where the runs and the matches are in a stretch of text. No morphological analysis is needed for either."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.aliases import Codes, Indices, Mask
from ..core.arrays import MAX_RUN, changes
from ..core.chars import DIGIT, DOT, KANJI, KATAKANA, LATIN, OTHER, classes, fold_codes, is_hiragana, to_codes
from .kana_words import listed_kana_words, spells
from .matchers import MAX_OTHER, Matcher

FORMAT = 2
"""Of the index. In format 1 a run has no hiragana or hyphen and needs a kanji or katakana, and there are no chains."""

# Kanji that spell a particle or a conjunction and so belong to no run: (text, offset of the kanji).
_FUNCTION_KANJI = (
    ("及び", 0),
    ("又は", 0),
    ("並びに", 0),
    ("若しくは", 0),
    ("に関す", 1),
    ("に関し", 1),
    ("に対す", 1),
    ("に対し", 1),
)
_LATIN_LINKS = "-&"  # Wi-Fi, M&A


class Stretches(NamedTuple):
    starts: Indices
    ends: Indices

    @property
    def sizes(self) -> Indices:
        return self.ends - self.starts

    def only(self, kept: Mask | Indices) -> "Stretches":
        return Stretches(self.starts[kept], self.ends[kept])

    @classmethod
    def join(cls, parts: Sequence["Stretches"]) -> "Stretches":
        starts = np.concatenate([NO_STRETCHES.starts, *(part.starts for part in parts)])
        return cls(starts, np.concatenate([NO_STRETCHES.ends, *(part.ends for part in parts)]))


NO_STRETCHES = Stretches(np.zeros(0, np.int64), np.zeros(0, np.int64))


class Pairs(NamedTuple):
    """The X and the Y of some matches."""

    x: Stretches
    y: Stretches

    @property
    def whole(self) -> Stretches:
        return Stretches(self.x.starts, self.y.ends)

    def only(self, kept: Mask | Indices) -> "Pairs":
        return Pairs(self.x.only(kept), self.y.only(kept))

    @classmethod
    def join(cls, parts: Sequence["Pairs"]) -> "Pairs":
        return cls(Stretches.join([part.x for part in parts]), Stretches.join([part.y for part in parts]))


def is_delimiter(kinds: Indices) -> Mask:
    """The paper's D: a space, a symbol, a katakana, or a hiragana other than の."""
    return (kinds == OTHER) | (kinds == KATAKANA)


def classes_in_runs(codes: Codes) -> Indices:
    """As `Layout.kinds`, for characters that are known to be in a run or a chain; 0 is its edge."""
    kinds = classes(codes)
    linking = (kinds < KANJI) & (codes > 0)
    return np.where(linking, np.where(is_hiragana(codes), KANJI, LATIN), kinds)


class Layout:
    """Folded text with the class of each character. A line end is added at both ends, and positions count it.

    The hiragana of a noun have the class of kanji, and the hyphen of a Latin word that of a letter.
    """

    def __init__(self, text: str, format: int = FORMAT) -> None:
        self.format = format
        self.codes, self._dropped = fold_codes(to_codes(f"\n{text}\n"))
        self._places: dict[str, Indices] = {}
        self._link_starts: dict[str, Indices] = {}
        self.kinds = classes(self.codes)
        for phrase, offset in _FUNCTION_KANJI:
            starts = self._positions(phrase[offset]) - offset
            self.kinds[self._spelling(starts, phrase) + offset] = OTHER
        if format > 1:
            self._join_latin_words()
            self.kinds[listed_kana_words().positions(self.codes, self.kinds)] = KANJI

    def _join_latin_words(self) -> None:
        for link in _LATIN_LINKS:
            places = self._positions(link)
            before, after = self.kinds[places - 1], self.kinds[places + 1]
            inside = (before >= LATIN) & (after >= LATIN) & ((before == LATIN) | (after == LATIN))
            self.kinds[places[inside]] = LATIN

    def folded_positions(self, original: Indices) -> Indices:
        return original + 1 - np.searchsorted(self._dropped, original + 1)

    def original_positions(self, folded: Indices) -> Indices:
        dropped_after_folding = self._dropped - np.arange(len(self._dropped))
        return folded - 1 + np.searchsorted(dropped_after_folding, folded, "right")

    def _positions(self, char: str) -> Indices:
        if char not in self._places:
            self._places[char] = np.flatnonzero(self.codes == ord(char))
        return self._places[char]

    def _spelling(self, positions: Indices, text: str) -> Indices:
        return positions[spells(self.codes, positions, text)]

    def find(self, text: str) -> Indices:
        return self._spelling(self._positions(text[0]), text)

    @cached_property
    def _words(self) -> Stretches:
        """Every longest stretch of word characters."""
        edges = np.flatnonzero(changes(self.kinds >= KANJI))[1:]
        return Stretches(edges[0::2], edges[1::2])

    @cached_property
    def _after_words(self) -> Codes:
        return self.codes[self._words.ends]

    def runs(self) -> Stretches:
        """Each longest stretch of word characters that is more than a number."""
        words = self._words
        kept = words.sizes <= MAX_RUN
        lowest_foreign = DIGIT if self.format > 1 else LATIN
        foreign = self.kinds >= lowest_foreign
        doubtful = np.flatnonzero(foreign[words.starts])
        if len(doubtful):
            turns = np.flatnonzero(foreign[:-1] & ~foreign[1:]) + 1  # the first position past foreign characters
            kept[doubtful] &= turns[np.searchsorted(turns, words.starts[doubtful], "right")] < words.ends[doubtful]
        return words.only(kept)

    @cached_property
    def chains(self) -> Stretches:
        """Each longest series of two or more stretches of word characters with ・ between them."""
        if self.format == 1:
            return NO_STRETCHES
        words = self._words
        dotted = np.flatnonzero(self._after_words[:-1] == ord(DOT))
        linked = dotted[words.starts[dotted + 1] == words.ends[dotted] + 1]
        firsts = changes(linked - np.arange(len(linked)))
        lasts = np.roll(firsts, -1)
        chains = Stretches(words.starts[linked[firsts]], words.ends[linked[lasts] + 1])
        return chains.only(chains.sizes <= MAX_RUN)

    def _is_word(self, positions: Indices) -> Mask:
        kinds = self.kinds.take(positions, mode="clip")
        return (kinds >= KANJI) & (kinds != DIGIT)

    def _links(self, link: str) -> Indices:
        """Where the link stands between two word characters."""
        first = link[0]
        if first not in self._link_starts:
            if classes(to_codes(first))[0] < KANJI:  # then it can only follow the end of a run
                places = self._words.ends[self._after_words == ord(first)]
            else:
                places = self._positions(first)
            self._link_starts[first] = places[self._is_word(places - 1)]
        places = self._link_starts[first]
        for offset, char in enumerate(link[1:], 1):
            places = places[self.codes.take(places + offset, mode="clip") == ord(char)]
        return places[self._is_word(places + len(link))]

    def matches(self, matcher: Matcher) -> Pairs:
        return Pairs.join([self._link_matches(link, matcher.tails) for link in matcher.links])

    def _script_end(self, positions: Indices, step: int) -> Indices:
        """The first position, going by `step`, with another class of character; or one too far to matter."""
        ends, kinds = positions + step, self.kinds[positions]
        going = np.flatnonzero(self.kinds[ends] == kinds)
        for _ in range(MAX_RUN):
            if not len(going):
                break
            ends[going] += step
            going = going[self.kinds[ends[going]] == kinds[going]]
        return ends

    def _link_matches(self, link: str, tails: tuple[str, ...]) -> Pairs:
        x_ends = self._links(link)
        y_starts = x_ends + len(link)
        x = Stretches(self._script_end(x_ends - 1, -1) + 1, x_ends)
        pairs = Pairs(x, Stretches(y_starts, self._script_end(y_starts, 1)))
        if len(self.chains.starts) and len(x_ends):
            pairs = Pairs.join([pairs, *self._with_chains(pairs)])
        x, y = pairs

        kept = is_delimiter(self.kinds[x.starts - 1])
        kept &= self._followed_by(y.ends, tails) if tails else is_delimiter(self.kinds[y.ends])
        # One of the two is the key, of any length; the other is short and in kanji.
        kept &= self._is_short_kanji(x) | self._is_short_kanji(y)
        kept &= np.maximum(x.sizes, y.sizes) <= MAX_RUN
        return pairs.only(kept)

    def _with_chains(self, pairs: Pairs) -> tuple[Pairs, Pairs]:
        """The matches again with the whole chain as X, and as Y: 孤独・孤立の問題 is of 孤立 and of 孤独・孤立."""
        chains = self.chains
        in_x, to_x = _common(pairs.x.ends, chains.ends)
        in_y, to_y = _common(pairs.y.starts, chains.starts)
        return Pairs(chains.only(to_x), pairs.y.only(in_x)), Pairs(pairs.x.only(in_y), chains.only(to_y))

    def _followed_by(self, ends: Indices, tails: tuple[str, ...]) -> Mask:
        followed, first = np.zeros(len(ends), bool), self.codes[ends]
        for tail in tails:
            likely = np.flatnonzero(first == ord(tail[0]))
            followed[likely] |= spells(self.codes, ends[likely], tail)
        return followed

    def _is_short_kanji(self, words: Stretches) -> Mask:
        return (words.sizes <= MAX_OTHER) & (self.kinds[words.starts] == KANJI)


def _common(many: Indices, few: Indices) -> tuple[Indices, Indices]:
    """Where in each of two sorted arrays their common values stand."""
    places = np.searchsorted(many, few)
    shared = np.flatnonzero(many.take(places, mode="clip") == few)
    return places[shared], shared
