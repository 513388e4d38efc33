"""For each item of a table, the blocks of text that hold it."""

from dataclasses import dataclass

import numpy as np

from ..core.aliases import Indices
from ..core.arrays import narrowest, ranges

_BLOCK_BITS = np.uint64(32)


@dataclass(frozen=True)
class Postings:
    blocks: Indices  # item by item
    starts: Indices  # of each item's, then their end

    @classmethod
    def from_pairs(cls, items: Indices, blocks: Indices, count: int) -> "Postings":
        """Sorting one number that holds both is far quicker than sorting by two keys."""
        both = items.astype(np.uint64)
        both <<= _BLOCK_BITS
        both |= blocks
        both.sort()
        starts = np.searchsorted(both, np.arange(count + 1, dtype=np.uint64) << _BLOCK_BITS)
        return cls(narrowest(both.astype(np.uint32)), narrowest(starts))

    def to_pairs(self) -> tuple[Indices, Indices]:
        sizes = np.diff(self.starts.astype(np.int64))
        return np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes), self.blocks.astype(np.uint32)

    def of(self, item: int) -> list[int]:
        return self.blocks[self.starts[item] : self.starts[item + 1]].tolist()

    def holding(self, items: Indices) -> list[int]:
        """The blocks in which any of the items occurs, in corpus order."""
        starts = self.starts[items].astype(np.int64)
        return np.unique(self.blocks[ranges(starts, self.starts[items + 1] - starts)]).tolist()
