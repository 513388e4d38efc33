"""A corpus's text in stretches, each of which a worker can read by itself."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.packed import trim_mapped
from .blocks import END, Block
from .evidence import Evidence
from .segment import Segment

_BLOCKS = 40  # about 1.3 million characters


class BlockSpan(NamedTuple):
    """The blocks from `first` to before `end`, of the segment with this fingerprint."""

    fingerprint: bytes
    first: int
    end: int

    def blocks(self, evidence: Evidence) -> Iterator[tuple[int, Block]]:
        text = evidence.segment_with(self.fingerprint).text
        trim_mapped()
        return ((number, text.block(number)) for number in range(self.first, self.end))

    def whole_articles(self, evidence: Evidence) -> str:
        """The text of the articles that start in these blocks, each closed by END."""
        text = evidence.segment_with(self.fingerprint).text
        first, end = np.searchsorted(text.article_blocks, [self.first, self.end]).tolist()
        if first == end:
            return ""
        pieces = [block.text for _, block in self.blocks(evidence)]
        if self.first and not text.block(self.first - 1).text.endswith(END):
            pieces = ["".join(pieces).partition(END)[2]]
        for number in range(self.end, text.block_count):
            if pieces[-1].endswith(END):
                break
            rest, closing, _ = text.block(number).text.partition(END)
            pieces.append(rest + closing)
        return "".join(pieces)


def spans_of_segment(segment: Segment) -> list[BlockSpan]:
    count = segment.text.block_count if segment.has_runs else 0
    return [BlockSpan(segment.fingerprint, first, min(first + _BLOCKS, count)) for first in range(0, count, _BLOCKS)]


def spans_of(evidence: Evidence) -> list[BlockSpan]:
    return [span for segment in evidence.segments for span in spans_of_segment(segment)]
