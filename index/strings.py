"""A segment's distinct runs, or its chains, with their counts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.aliases import Array, Codes, Counts, Indices
from ..core.arrays import keys_of, mix, narrowest, ranges, spelled, starts_of, string_hashes, word_keys
from ..core.chars import KANJI, KATAKANA, OTHER, from_codes, to_codes
from .layout import classes_in_runs
from .matchers import MAX_OTHER
from .postings import Postings
from .suffixes import Mapper, Suffixes
from .tally import ARTICLES, NO_AFTER, NO_BEFORE, NO_BOTH, TOTAL, Counted

_MAX_OTHER_OF_ONE = 2  # kanji in the other word of XY, where the key has one
_LETTER_BITS = 20
ARRAYS = ("alphabet", "text", "order", "totals", "run_starts", "run_counts", "run_postings", "run_posting_starts")


@dataclass(frozen=True)
class Strings:
    """Positions are those of `suffixes.text`, in which a separator stands before and after each string."""

    suffixes: Suffixes
    starts: Indices  # of each string, then where one more would start
    counts: Counts  # one row a kind of count: see tally.py
    postings: Postings

    @classmethod
    def from_counted(cls, counted: Counted, mapper: Mapper = map) -> "Strings":
        return cls(
            Suffixes.from_runs(counted.values, counted.lengths, counted.counts[TOTAL], mapper),
            narrowest(starts_of(counted.lengths + 1) + 1),
            narrowest(counted.counts),
            Postings.from_pairs(counted.posting_items, counted.posting_blocks, len(counted.keys)),
        )

    def to_counted(self) -> Counted:
        letters = self.suffixes.text
        codes = self.suffixes.alphabet[letters[letters > 0]]
        lengths = (np.diff(self.starts) - 1).astype(np.uint8)
        keys = string_hashes(codes, starts_of(lengths)[:-1], lengths)
        return Counted(keys, codes, lengths, self.counts.astype(np.uint32), *self.postings.to_pairs())

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], prefix: str) -> "Strings":
        alphabet, text, order, totals, starts, counts, blocks, block_starts = (arrays[prefix + name] for name in ARRAYS)
        return cls(Suffixes(alphabet, text, order, totals), starts, counts, Postings(blocks, block_starts))

    def to_arrays(self, prefix: str) -> dict[str, Array]:
        suffixes, postings = self.suffixes, self.postings
        arrays = suffixes.alphabet, suffixes.text, suffixes.order, suffixes.totals, self.starts, self.counts
        return {prefix + name: a for name, a in zip(ARRAYS, (*arrays, postings.blocks, postings.starts), strict=True)}

    def codes(self, positions: Indices) -> Codes:
        return self.suffixes.alphabet.take(self.suffixes.text.take(positions, mode="clip"), mode="clip")

    @cached_property
    def lots(self) -> Indices:
        """A number for each string that depends only on its spelling, and is spread evenly."""
        starts = self.starts.astype(np.int64)
        first, middle, last = starts[:-1], (starts[:-1] + starts[1:] - 1) // 2, starts[1:] - 2
        letters = (self.codes(places).astype(np.uint64) for places in (first, middle, last))
        key = sum(letter << np.uint64(_LETTER_BITS * at) for at, letter in enumerate(letters))
        return mix(key + (last - first).astype(np.uint64)).astype(np.uint16)

    def _kinds(self, positions: Indices) -> Indices:
        return classes_in_runs(self.codes(positions))

    def listed(self, shortest: int, longest: int) -> dict[str, tuple[int, int]]:
        """Each string, with its count and the number of articles that have it."""
        starts = self.starts.astype(np.int64)
        sizes = np.diff(starts) - 1
        kept = np.flatnonzero((sizes >= shortest) & (sizes <= longest))
        texts = from_codes(self.codes(ranges(starts[kept], sizes[kept] + 1))).split("\0")
        counts = zip(self.counts[TOTAL, kept].tolist(), self.counts[ARTICLES, kept].tolist(), strict=True)
        return dict(zip(texts, counts, strict=False))

    def at(self, positions: Indices) -> Indices:
        """The strings that hold these positions."""
        return np.searchsorted(self.starts, positions.astype(self.starts.dtype), "right") - 1

    def occurrences(self, text: str, *, whole: bool = False) -> Indices:
        letters = self.suffixes.letters(to_codes(text))
        if whole:
            return self.suffixes.find(np.pad(letters, 1)) + 1
        return self.suffixes.find(letters)

    def holding_in_order(self, chars: str, length_cost: float, most: int) -> dict[str, int]:
        """Strings that have the characters in this order, but not side by side, with their counts.

        Only the `most` likely come back: by the logarithm of the count, less `length_cost` for each character.
        """
        letters = self.suffixes.letters(to_codes(chars))
        places = min((self.suffixes.find(letters[at : at + 1]) for at in range(len(letters))), key=len)
        strings = np.setdiff1d(self.at(places), self.at(self.suffixes.find(letters)))
        cursors, ends = self.starts[strings].astype(np.int64), self.starts[strings + 1].astype(np.int64)
        for letter in letters.tolist():
            rest = ranges(cursors, ends - cursors)
            hits = np.append(rest[self.suffixes.text.take(rest, mode="clip") == letter], len(self.suffixes.text))
            cursors = hits[np.searchsorted(hits, cursors)] + 1
            found = cursors < ends
            strings, cursors, ends = strings[found], cursors[found], ends[found]
        starts, counts = self.starts[strings].astype(np.int64), self.counts[TOTAL, strings].astype(np.int64)
        best = np.argsort(length_cost * (ends - starts) - np.log(counts), kind="stable")[:most]
        return self._spelled(strings[best])

    def holders(self, text: str, most: int) -> dict[str, int]:
        """The `most` frequent strings that have the text in them, with their counts."""
        strings = np.unique(self.at(self.occurrences(text)))
        return self._spelled(strings[np.argsort(-self.counts[TOTAL, strings].astype(np.int64), kind="stable")[:most]])

    def _spelled(self, strings: Indices) -> dict[str, int]:
        starts = self.starts[strings].astype(np.int64)
        texts = from_codes(self.codes(ranges(starts, self.starts[strings + 1] - starts))).split("\0")
        return dict(zip(texts, self.counts[TOTAL, strings].tolist(), strict=False))

    def numbers_of(self, texts: Sequence[str]) -> Indices:
        """The number of each text among the strings, or -1."""
        places = self.suffixes.find_whole(texts)
        return np.where(places < 0, -1, self.at(np.maximum(places, 0) + 1))

    def delimited_counts(self, starts: Indices, ends: Indices) -> Counts:
        """How often each stretch stood between delimiters in the corpus."""
        before, after = self._kinds(starts - 1), self._kinds(ends)
        is_first, is_last = before == OTHER, after == OTHER
        # Katakana delimits kanji, but not more katakana.
        opens = is_first | ((before == KATAKANA) & (self._kinds(starts) != KATAKANA))
        closes = is_last | ((after == KATAKANA) & (self._kinds(ends - 1) != KATAKANA))
        counts = self.counts[:, self.at(starts)].astype(np.int64)
        beside_no = np.where(is_first, counts[NO_BEFORE], 0) + np.where(is_last, counts[NO_AFTER], 0)
        beside_no -= np.where(is_first & is_last, counts[NO_BOTH], 0)  # which both of those took in
        return np.where(opens & closes, counts[TOTAL] - beside_no, 0)

    def inside_matches(self, key: str) -> Iterator[tuple[str, str, int]]:
        """X, Y and count of each match of XY that has the key."""
        found = self.occurrences(key)
        for other, count in self._neighbours(found, len(key), after=True):
            yield key, other, count
        for other, count in self._neighbours(found, len(key), after=False):
            if other != key:  # XX is one match, not two
                yield other, key, count

    def _neighbours(self, places: Indices, key_size: int, *, after: bool) -> Iterator[tuple[str, int]]:
        """The short words in kanji that stand between the key at these places and a delimiter."""
        for size in range(1, (MAX_OTHER if key_size > 1 else _MAX_OTHER_OF_ONE) + 1):
            outermost = places + key_size + size - 1 if after else places - size
            places = places[self._kinds(outermost) == KANJI]
            starts = places if after else places - size
            counts = self.delimited_counts(starts, starts + key_size + size)
            others = (places + key_size if after else starts)[counts > 0]
            sizes = np.full(len(others), size)
            keys = word_keys(self.codes(ranges(others, sizes)), starts_of(sizes)[:-1], sizes)
            yield from zip(map(spelled, keys.tolist()), counts[counts > 0].tolist(), strict=True)


def no_strings() -> Strings:
    nothing = np.zeros(0, np.uint32)
    counts = np.zeros((NO_BOTH + 1, 0), np.uint32)
    return Strings.from_counted(Counted(keys_of([]), nothing, nothing, counts, nothing, nothing))
