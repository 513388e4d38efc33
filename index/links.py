"""A segment's linked matches: for each X, Y and matcher, a count."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array, Counts, Indices, Keys
from ..core.arrays import keys_of, narrowest, spelled
from ..core.chars import KANJI_RANGES
from .postings import Postings
from .tally import PAIR_VALUES, TOTAL, Counted, pair_keys

ARRAYS = ("pair_x", "pair_y", "pair_matchers", "pair_counts", "pairs_by_y", "pair_postings", "pair_posting_starts")

_OTHER_WORD = re.compile(f"[{KANJI_RANGES}ぁ-ゖ]+")


def _bisect(values: Keys, low: Indices, high: Indices, wanted: Keys, through: Indices | None = None) -> Indices:
    """Like searchsorted, with a range for each wanted value; `through` gives the order that sorts `values`."""
    for _ in range(int((high - low).max(initial=0)).bit_length()):
        middle = (low + high) >> 1
        at = middle if through is None else through.take(middle, mode="clip")
        below = (values.take(at, mode="clip") < wanted) & (low < high)
        low = np.where(below, middle + 1, low)
        high = np.where(below, high, middle)
    return low


def _places(order: Indices) -> Keys:
    """The place of each row in an order."""
    places = np.empty(len(order), np.uint64)
    places[order] = np.arange(len(order), dtype=np.uint64)
    return places


@dataclass(frozen=True)
class Links:
    """Rows are sorted by X, then by Y."""

    x: Keys
    y: Keys
    matchers: Indices
    counts: Counts
    by_y: Indices  # the rows in the order of Y
    postings: Postings

    @classmethod
    def from_counted(cls, counted: Counted) -> "Links":
        x, y, matchers = counted.values.reshape(-1, PAIR_VALUES).T
        by_y = np.argsort(y)
        _, x_ranks = np.unique(x, return_inverse=True)
        order = np.argsort(x_ranks.astype(np.uint64) << np.uint64(32) | _places(by_y))
        rows = _places(order)
        postings = Postings.from_pairs(rows[counted.posting_items], counted.posting_blocks, len(order))
        counts = narrowest(counted.counts[TOTAL][order])
        return cls(x[order], y[order], matchers[order].astype(np.uint8), counts, narrowest(rows[by_y]), postings)

    def to_counted(self) -> Counted:
        matchers = self.matchers.astype(np.uint64)
        values = np.stack([self.x, self.y, matchers], axis=1).ravel()
        lengths = np.full(len(matchers), PAIR_VALUES, np.uint8)
        counts = self.counts.astype(np.uint32)[None]
        return Counted(pair_keys(self.x, self.y, matchers), values, lengths, counts, *self.postings.to_pairs())

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Links":
        x, y, matchers, counts, by_y, blocks, block_starts = (arrays[name] for name in ARRAYS)
        return cls(x, y, matchers, counts, by_y, Postings(blocks, block_starts))

    def to_arrays(self) -> dict[str, Array]:
        arrays = self.x, self.y, self.matchers, self.counts, self.by_y, self.postings.blocks, self.postings.starts
        return dict(zip(ARRAYS, arrays, strict=True))

    def of(self, x: int, y: int) -> list[int]:
        """The numbers of the matchers that link two word keys."""
        first, end = bisect_left(self.x.data, x), bisect_right(self.x.data, x)
        return self.matchers[
            bisect_left(self.y.data, y, first, end) : bisect_right(self.y.data, y, first, end)
        ].tolist()

    def rows_of(self, x: Keys, y: Keys) -> tuple[Indices, Indices]:
        """For each pair of word keys, where its rows start, and how many there are."""
        keys, which = np.unique(x, return_inverse=True)  # fewer, and in order, which is kinder to the processor's cache
        low = np.searchsorted(self.x, keys, "left")[which]
        high = np.searchsorted(self.x, keys, "right")[which]
        bounds = _bisect(self.y, np.tile(low, 2), np.tile(high, 2), np.concatenate([y, y + np.uint64(1)]))
        starts, ends = np.split(bounds, 2)
        return starts, ends - starts

    def matches(self, key: str) -> Iterator[tuple[str, int, str, int]]:
        """X, the matcher's number, Y and count of each match that has the key."""
        key_and_next = keys_of([key]) + np.array([0, 1], np.uint64)
        start, end = np.searchsorted(self.x, key_and_next)
        for other, number, count in self._others(self.y, np.arange(start, end)):
            yield key, number, other, count
        start, end = _bisect(self.y, np.zeros(2, np.int64), np.full(2, len(self.by_y)), key_and_next, self.by_y)
        for other, number, count in self._others(self.x, self.by_y[start:end]):
            if other != key:  # XのX is one match, not two
                yield other, number, key, count

    def _others(self, words: Keys, rows: Indices) -> Iterator[tuple[str, int, int]]:
        """Those of the rows whose other word is short, and so spelled out in its key."""
        others = map(spelled, words[rows].tolist())
        for row in zip(others, self.matchers[rows].tolist(), self.counts[rows].tolist(), strict=True):
            other, _, _ = row
            if _OTHER_WORD.fullmatch(other):
                yield row
