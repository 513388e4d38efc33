"""A suffix array over the distinct runs: how often a string is a whole run, starts one, ends one or is in one.

The runs are laid end to end with a 0 before and after each. A search for `0 s` then finds the runs that start
with s, and one for `s 0` those that end with it.
"""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.aliases import Array
from ..core.arrays import changes, narrowest, starts_of

Mapper = Callable[..., Iterable[Any]]  # `map`, or a thread pool's

_BUCKET = 250_000  # suffixes sorted at once


@dataclass(frozen=True)
class Suffixes:
    alphabet: Array  # the code point of each letter; letter 0 is the separator
    text: Array
    order: Array  # positions of `text`, sorted by what follows them
    totals: Array  # totals[i]: occurrences in the corpus of the suffixes before order[i]

    @classmethod
    def from_runs(cls, codes: Array, lengths: Array, counts: Array, mapper: Mapper = map) -> "Suffixes":
        used = np.zeros(int(codes.max(initial=0)) + 1, bool)
        used[codes] = used[0] = True
        letters = narrowest(np.cumsum(used) - 1)
        sizes = lengths.astype(np.int64) + 1
        in_run = np.ones(sizes.sum() + 1, bool)
        in_run[starts_of(sizes)] = False
        text = np.zeros(len(in_run), letters.dtype)
        text[in_run] = letters[codes]
        weights = np.repeat(counts, sizes)
        bits = max(int(letters[-1]).bit_length(), 1)

        def sort(bucket: tuple[int, int]) -> Array:
            return _sort(text, np.flatnonzero((text[:-1] >= bucket[0]) & (text[:-1] < bucket[1])), bits)

        order = np.concatenate([np.zeros(0, np.uint32), *mapper(sort, _buckets(text[:-1]))])
        totals = np.zeros(len(order) + 1, np.uint32)
        np.cumsum(weights[order], out=totals[1:])
        return cls(np.flatnonzero(used).astype(np.uint32), text, order, totals)

    def letters(self, codes: Array) -> Array:
        """Code points as letters; -1 for one that no run has."""
        at = np.minimum(np.searchsorted(self.alphabet, codes), len(self.alphabet) - 1)
        return np.where((self.alphabet[at] == codes) & (codes > 0), at, -1)

    @cached_property
    def _first(self) -> Array:
        """Where the suffixes that start with each letter begin."""
        size = len(self.alphabet) + 1
        return self._lower_bound(np.zeros(size, np.int64), np.full(size, len(self.order)), 0, np.arange(size))

    def _first_in_runs(self, letters: Array) -> Array:
        """Where in `order` the runs that start with each letter begin."""
        return self._lower_bound(
            np.full(len(letters), self._first[0]), np.full(len(letters), self._first[1]), 1, letters
        )

    def _lower_bound(self, low: Array, high: Array, depth: Array | int, letters: Array) -> Array:
        low, size = low.copy(), high - low
        steps = int(size.max(initial=0)).bit_length()
        for step in range(steps):
            half = size >> 1
            middle = low + half
            below = (self.text.take(self.order.take(middle, mode="clip") + depth, mode="clip") < letters) & (size > 0)
            low = np.where(below, middle + 1, low)
            size = np.where(below, size - half - 1, half)
            if step == 3 and len(low) > 512 and len(rest := np.flatnonzero(size)) < len(low) // 2:
                depths = depth if isinstance(depth, int) else depth[rest]
                low[rest] = self._lower_bound(low[rest], (low + size)[rest], depths, letters[rest])
                break
        return low

    def find(self, text: Array) -> Array:
        """The positions in `text` of a string of letters."""
        if not len(self.order) or (text < 0).any():
            return np.zeros(0, np.int64)
        bounds = self._first[text[0] : text[0] + 2]
        for depth, letter in enumerate(text[1:].tolist(), 1):
            bounds = self._lower_bound(bounds[[0, 0]], bounds[[1, 1]], depth, np.array([letter, letter + 1]))
        return self.order[bounds[0] : bounds[1]].astype(np.int64)

    def count_prefixes(self, codes: Array, starts: Array, lengths: Array) -> Array:
        """For every prefix of every string, shortest first: its count as a whole run, a start, an end and a part."""
        counts = np.zeros((int(lengths.sum()), 4), np.int64)
        if not len(self.order):
            return counts
        letters, rows = self.letters(codes), starts_of(lengths)[:-1]
        # Each string is followed twice: from anywhere (anchored 0), and from the start of a run (anchored 1).
        known = np.flatnonzero(letters[starts] > 0)
        string, anchored = np.tile(known, 2), np.repeat([0, 1], len(known))
        firsts = letters[starts[known]]
        distinct, which = np.unique(firsts, return_inverse=True)
        low, high = (
            np.concatenate([self._first[firsts + n], self._first_in_runs(distinct + n)[which]]) for n in (0, 1)
        )
        for size in range(1, int(lengths.max(initial=0)) + 1):
            if not len(string):
                break
            letter = np.where(size < lengths[string], letters.take(starts[string] + size, mode="clip"), -1)
            wanted = np.concatenate([np.ones_like(letter), letter, letter + 1])
            depth = np.tile(anchored + size, 3)
            ended, *bounds = np.split(self._lower_bound(np.tile(low, 3), np.tile(high, 3), depth, wanted), 3)
            before = self.totals[low].astype(np.int64)
            counts[rows[string] + size - 1, 3 - 2 * anchored] = self.totals[high] - before
            counts[rows[string] + size - 1, 2 - 2 * anchored] = self.totals[ended] - before
            alive = (letter > 0) & (bounds[0] < bounds[1])
            string, anchored, low, high = string[alive], anchored[alive], bounds[0][alive], bounds[1][alive]
        return counts


def _buckets(text: Array) -> list[tuple[int, int]]:
    """Ranges of first letters with about the same number of suffixes, to be sorted apart."""
    before = np.cumsum(np.bincount(text[::16], minlength=int(text.max(initial=0)) + 1)) * 16
    cuts = [0, *(np.flatnonzero(np.diff(before // max(_BUCKET, len(text) // 24))) + 1).tolist(), len(before)]
    return list(itertools.pairwise(cuts))


def _sort(text: Array, positions: Array, bits: int) -> Array:
    """Sort a few letters at a time, going deeper only where suffixes are still equal."""
    order = positions.astype(np.uint32)
    unsettled, ties, depth = np.arange(len(order)), np.zeros(len(order), np.uint64), 0
    while len(unsettled):
        at, keys, ended = order[unsettled], ties, np.zeros(len(unsettled), bool)
        for _ in range((64 - int(ties[-1]).bit_length()) // bits):
            letters = text.take(at + depth, mode="clip")
            letters[ended] = 0
            ended = (letters == 0) & (depth > 0)
            keys = keys << np.uint64(bits) | letters
            depth += 1
        by_key = np.argsort(keys)
        order[unsettled] = at[by_key]
        new = changes(keys[by_key])
        tied = ~(new & np.append(new[1:], True)) & ~ended[by_key]
        unsettled, ties = unsettled[tied], np.cumsum(new[tied], dtype=np.uint64)
    return order
