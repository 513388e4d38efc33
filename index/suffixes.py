"""A suffix array over the distinct runs: how often a string is a whole run, starts one, ends one or is in one.

The runs are laid end to end with a 0 before and after each. A search for `0 s` then finds the runs that start
with s, and one for `s 0` those that end with it.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.aliases import Codes, Counts, Indices
from ..core.arrays import group, mix, narrowest, starts_of
from ..core.chars import to_codes
from .sorting import buckets, sort_suffixes

Mapper = Callable[..., Iterable[Any]]  # `map`, or a thread pool's

# Columns of the counts of a string: as a whole run, at a run's start, at its end, and anywhere in one.
PLACES = 4
WHOLE, START, FINISH, ANYWHERE = range(PLACES)

_SEPARATOR = 0
_DEPTH_BITS, _LETTER_BITS = 10, 21
_UNKNOWN = -1  # in place of a letter
# Most ranges are tiny. After so many halvings, a search of so many goes on with only those that are still open.
_FIRST_HALVINGS, _MANY_SEARCHES = 4, 512


@dataclass(frozen=True)
class Suffixes:
    alphabet: Codes  # the code point of each letter
    text: Indices  # letters
    order: Indices  # positions of `text`, sorted by what follows them
    totals: Counts  # totals[i]: occurrences in the corpus of the suffixes before order[i]

    @classmethod
    def from_runs(cls, codes: Codes, lengths: Indices, counts: Counts, mapper: Mapper = map) -> "Suffixes":
        used = np.zeros(int(codes.max(initial=0)) + 1, bool)
        used[codes] = True
        used[_SEPARATOR] = True
        letter_of = narrowest(np.cumsum(used) - 1)
        sizes = lengths.astype(np.int64) + 1  # with the separator before it
        in_run = np.ones(sizes.sum() + 1, bool)
        in_run[starts_of(sizes)] = False
        text = np.zeros(len(in_run), letter_of.dtype)
        text[in_run] = letter_of[codes]
        letter_bits = max(int(letter_of[-1]).bit_length(), 1)
        firsts = text[:-1]  # nothing follows the last separator

        def sort(bucket: tuple[int, int]) -> Indices:
            low, high = bucket
            return sort_suffixes(text, np.flatnonzero((firsts >= low) & (firsts < high)), letter_bits)

        order = np.concatenate([np.zeros(0, np.uint32), *mapper(sort, buckets(firsts))])
        totals = np.zeros(len(order) + 1, np.uint32)
        np.cumsum(np.repeat(counts, sizes)[order], out=totals[1:])
        return cls(np.flatnonzero(used).astype(np.uint32), text, order, totals)

    def letters(self, codes: Codes) -> Indices:
        """Code points as letters; _UNKNOWN for one that no run has."""
        at = np.minimum(np.searchsorted(self.alphabet, codes), len(self.alphabet) - 1)
        return np.where((self.alphabet[at] == codes) & (codes != _SEPARATOR), at, _UNKNOWN)

    @cached_property
    def _first(self) -> Indices:
        """Where in `order` the suffixes that start with each letter begin."""
        size = len(self.alphabet) + 1
        return self._lower_bound(np.zeros(size, np.int64), np.full(size, len(self.order)), 0, np.arange(size))

    @cached_property
    def _first_in_runs(self) -> Indices:
        """Where in `order` the runs that start with each letter begin."""
        size = len(self.alphabet) + 1
        low, high = np.full(size, self._first[_SEPARATOR]), np.full(size, self._first[_SEPARATOR + 1])
        return self._lower_bound(low, high, 1, np.arange(size))

    def _lower_bound(self, low: Indices, high: Indices, depth: Indices | int, letters: Indices) -> Indices:
        """In each range of `order`, the first suffix whose letter at `depth` is not below the wanted one."""
        size = high - low
        low = low.copy()
        for halvings in range(1, int(size.max(initial=0)).bit_length() + 1):
            half = size >> 1
            middle = low + half
            found = self.text.take(self.order.take(middle, mode="clip") + depth, mode="clip")
            below = (found < letters) & (size > 0)
            low = np.where(below, middle + 1, low)
            size = np.where(below, size - half - 1, half)
            if halvings == _FIRST_HALVINGS and len(low) > _MANY_SEARCHES:
                rest = np.flatnonzero(size)
                if len(rest) < len(low) // 2:
                    depths = depth if isinstance(depth, int) else depth[rest]
                    low[rest] = self._lower_bound(low[rest], low[rest] + size[rest], depths, letters[rest])
                    break
        return low

    def find(self, letters: Indices) -> Indices:
        """The positions in `text` of a string of letters."""
        if not len(self.order) or (letters == _UNKNOWN).any():
            return np.zeros(0, np.int64)
        first, *rest = letters.tolist()
        low, high = self._first[first], self._first[first + 1]
        for depth, letter in enumerate(rest, 1):
            low, high = self._lower_bound(np.full(2, low), np.full(2, high), depth, np.array([letter, letter + 1]))
        return self.order[low:high].astype(np.int64)

    def find_whole(self, texts: Sequence[str]) -> Indices:
        """For each text, the position of the separator before the run that it is; -1 if it is none."""
        if not len(self.order):
            return np.full(len(texts), -1)
        sizes = np.fromiter(map(len, texts), np.int64, len(texts))
        letters, starts = self.letters(to_codes("".join(texts) + " ")), starts_of(sizes)[:-1]
        low = np.full(len(texts), self._first[_SEPARATOR])
        high = np.full(len(texts), self._first[_SEPARATOR + 1])
        for done in range(int(sizes.max(initial=0)) + 1):
            going = np.flatnonzero((done <= sizes) & (low < high))
            letter = np.where(done < sizes[going], letters[starts[going] + done], _SEPARATOR)
            _, low[going], high[going] = self._narrowed(low[going], high[going], np.full(len(going), done + 1), letter)
        return np.where(low < high, self.order.take(low, mode="clip").astype(np.int64), -1)

    def count_prefixes(self, codes: Codes, starts: Indices, lengths: Indices) -> Counts:
        """For every prefix of every string, shortest first: WHOLE, START, FINISH and ANYWHERE."""
        counts = np.zeros((int(lengths.sum()), PLACES), np.int64)
        if not len(self.order):
            return counts
        letters, first_rows = self.letters(codes), starts_of(lengths)[:-1]
        known = np.flatnonzero((letters.take(starts, mode="clip") != _UNKNOWN) & (lengths > 0))
        # Each string is followed twice: from anywhere, and from a separator, which puts its letters one deeper.
        string = np.tile(known, 2)
        separators = np.repeat([0, 1], len(known))
        low, high = self._opening_ranges(letters[starts[known]])
        for size in range(1, int(lengths.max(initial=0)) + 1):
            if not len(string):
                break
            letter = np.where(size < lengths[string], letters.take(starts[string] + size, mode="clip"), _UNKNOWN)
            ended, next_low, next_high = self._narrowed(low, high, separators + size, letter)
            rows = first_rows[string] + size - 1
            before = self.totals[low].astype(np.int64)
            counts[rows, np.where(separators, START, ANYWHERE)] = self.totals[high] - before
            counts[rows, np.where(separators, WHOLE, FINISH)] = self.totals[ended] - before
            alive = (letter != _UNKNOWN) & (next_low < next_high)
            string, separators = string[alive], separators[alive]
            low, high = next_low[alive], next_high[alive]
        return counts

    def _opening_ranges(self, letters: Indices) -> tuple[Indices, Indices]:
        """The ranges of the suffixes that start with each letter, then those of the runs that do."""
        low = np.concatenate([self._first[letters], self._first_in_runs[letters]])
        high = np.concatenate([self._first[letters + 1], self._first_in_runs[letters + 1]])
        return low, high

    def _narrowed(self, low: Indices, high: Indices, depth: Indices, letters: Indices) -> list[Indices]:
        """In each range: where the suffixes that end at `depth` stop, and the range of those with the letter there."""
        # Many strings of a batch share their start, or have ended, and each question is asked only once.
        ending, which_end = _asked_once(low, depth, _SEPARATOR)
        going = np.flatnonzero(letters != _UNKNOWN)
        asked, which = _asked_once(low[going], depth[going], letters[going])
        asked = going[asked]
        rows = np.concatenate([ending, asked, asked])  # one search for all three is quicker
        wanted = np.concatenate([np.full(len(ending), _SEPARATOR + 1), letters[asked], letters[asked] + 1])
        bounds = self._lower_bound(low[rows], high[rows], depth[rows], wanted)
        next_low, next_high = low.copy(), low.copy()
        next_low[going], next_high[going] = bounds[len(ending) + which], bounds[len(ending) + len(asked) + which]
        return [bounds[which_end], next_low, next_high]


def _asked_once(low: Indices, depth: Indices, letters: Indices | int) -> tuple[Indices, Indices]:
    """One row for each distinct question, and the number of each row's question. A start and a depth name a range."""
    if len(low) < _MANY_SEARCHES:
        return np.arange(len(low)), np.arange(len(low))
    keys = (low.astype(np.int64) << _DEPTH_BITS | depth) << _LETTER_BITS | letters
    rows, which = group(mix(keys.view(np.uint64)))
    return rows, which.astype(np.int64)
