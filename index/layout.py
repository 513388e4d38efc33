"""Where the runs and the matches are in a stretch of text. No morphological analysis is needed for either."""

from functools import cached_property

import numpy as np

from ..core.aliases import Array
from ..core.arrays import MAX_RUN, changes
from ..core.chars import DIGIT, KANJI, KATAKANA, OTHER, classes, fold_codes, to_codes
from .matchers import MAX_OTHER, Matcher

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


def is_delimiter(kinds: Array) -> Array:
    """The paper's D: a space, a symbol, a katakana, or a hiragana other than の."""
    return (kinds == OTHER) | (kinds == KATAKANA)


class Layout:
    """Folded text with the class of each character. A line end is added at both ends, and positions count it."""

    def __init__(self, text: str) -> None:
        self.codes, self._dropped = fold_codes(to_codes(f"\n{text}\n"))
        self._places: dict[str, Array] = {}
        self.kinds = classes(self.codes)
        for phrase, offset in _FUNCTION_KANJI:
            self.kinds[self._spelling(self._positions(phrase[offset]) - offset, phrase) + offset] = OTHER

    def folded_positions(self, original: Array) -> Array:
        return original + 1 - np.searchsorted(self._dropped, original + 1)

    def original_positions(self, folded: Array) -> Array:
        return folded - 1 + np.searchsorted(self._dropped - np.arange(len(self._dropped)), folded, "right")

    def _positions(self, char: str) -> Array:
        if char not in self._places:
            self._places[char] = np.flatnonzero(self.codes == ord(char))
        return self._places[char]

    def _spells(self, positions: Array, text: str) -> Array:
        found = np.ones(len(positions), bool)
        for offset, char in enumerate(text):
            found &= self.codes.take(positions + offset, mode="clip") == ord(char)
        return found

    def _spelling(self, positions: Array, text: str) -> Array:
        return positions[self._spells(positions, text)]

    def find(self, text: str) -> Array:
        return self._spelling(self._positions(text[0]), text)

    def runs(self) -> tuple[Array, Array]:
        """Start and end of each longest stretch of word characters that has a kanji or a katakana."""
        starts, ends = self._edges[0::2], self._edges[1::2]
        kept = ends - starts <= MAX_RUN
        foreign = np.flatnonzero(self.kinds[starts] > KATAKANA)
        if len(foreign):
            japanese = np.flatnonzero((self.kinds[:-1] > KATAKANA) & (self.kinds[1:] - np.uint8(KANJI) <= 1)) + 1
            following = np.append(japanese, len(self.codes))[np.searchsorted(japanese, starts[foreign])]
            kept[foreign] &= following < ends[foreign]
        return starts[kept], ends[kept]

    @cached_property
    def _edges(self) -> Array:
        return np.flatnonzero(changes(self.kinds >= KANJI))[1:]

    @cached_property
    def _after_runs(self) -> Array:
        return self.codes[self._edges[1::2]]

    def _is_word(self, positions: Array) -> Array:
        kinds = self.kinds.take(positions, mode="clip")
        return (kinds >= KANJI) & (kinds != DIGIT)

    def _links(self, link: str) -> Array:
        """Where the link stands between two word characters."""
        slot = "\0" + link[0]
        if slot not in self._places:
            if classes(to_codes(link[0]))[0] < KANJI:  # then it can only follow the end of a run
                places = self._edges[1::2][self._after_runs == ord(link[0])]
            else:
                places = self._positions(link[0])
            self._places[slot] = places[self._is_word(places - 1)]
        places = self._places[slot]
        for offset, char in enumerate(link[1:], 1):
            places = places[self.codes.take(places + offset, mode="clip") == ord(char)]
        return places[self._is_word(places + len(link))]

    def matches(self, matcher: Matcher) -> Array:
        """One row a match: start and end of X, start and end of Y."""
        return np.concatenate([self._link_matches(link, matcher.tails) for link in matcher.links])

    def _script_end(self, positions: Array, step: int) -> Array:
        """The first position, going by `step`, with another class of character; or one too far to matter."""
        ends, kinds = positions + step, self.kinds[positions]
        going = np.flatnonzero(self.kinds[ends] == kinds)
        for _ in range(MAX_RUN):
            if not len(going):
                break
            ends[going] += step
            going = going[self.kinds[ends[going]] == kinds[going]]
        return ends

    def _link_matches(self, link: str, tails: tuple[str, ...]) -> Array:
        x_end = self._links(link)
        y_start = x_end + len(link)
        x_start, y_end = self._script_end(x_end - 1, -1) + 1, self._script_end(y_start, 1)
        kept = is_delimiter(self.kinds[x_start - 1])
        if tails:
            followed, first = np.zeros(len(y_end), bool), self.codes[y_end]
            for tail in tails:
                likely = np.flatnonzero(first == ord(tail[0]))
                followed[likely] |= self._spells(y_end[likely], tail)
            kept &= followed
        else:
            kept &= is_delimiter(self.kinds[y_end])
        x_size, y_size = x_end - x_start, y_end - y_start
        # One of the two is the key, of any length; the other is short and in kanji.
        kept &= ((x_size <= MAX_OTHER) & (self.kinds[x_start] == KANJI)) | (
            (y_size <= MAX_OTHER) & (self.kinds[y_start] == KANJI)
        )
        kept &= np.maximum(x_size, y_size) <= MAX_RUN
        return np.stack([x_start[kept], x_end[kept], y_start[kept], y_end[kept]], axis=1)
