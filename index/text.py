"""A segment's text: compressed blocks, and where each article is in them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..core.aliases import Array, Indices, Keys
from ..core.arrays import starts_of
from ..corpus.article import Article
from .blocks import BATCH_SIZE, END, ArticleBatch, Block, compress, name_digest, to_articles

_ARRAYS = ("blocks", "block_starts", "article_digests", "article_names", "article_blocks")


@dataclass(frozen=True)
class Text:
    blocks: Array  # bytes, end to end
    block_starts: Indices
    article_digests: Keys
    article_names: Keys
    article_blocks: Indices  # the block in which each article starts
    characters: int

    @classmethod
    def from_batch(cls, batch: ArticleBatch, blocks: Sequence[Block]) -> "Text":
        begun: list[int] = []  # how many articles start in each block
        carried = 0
        for block in blocks:
            begun.append(len(block.labels) - carried)
            carried = 0 if block.text.endswith(END) else 1
        packed = compress(blocks)
        return cls(
            np.frombuffer(b"".join(packed), np.uint8),
            starts_of(np.array([len(block) for block in packed])),
            np.array(batch.digests, np.uint64),
            np.array([name_digest(article) for article in batch.articles], np.uint64),
            np.repeat(np.arange(len(blocks), dtype=np.int64), begun),
            sum(len(block.text) for block in blocks) - len(batch.articles),
        )

    @classmethod
    def join(cls, texts: Sequence["Text"]) -> "Text":
        offsets = starts_of(np.array([text.block_count for text in texts]))
        return cls(
            np.concatenate([text.blocks for text in texts]),
            starts_of(np.concatenate([np.diff(text.block_starts) for text in texts])),
            np.concatenate([text.article_digests for text in texts]),
            np.concatenate([text.article_names for text in texts]),
            np.concatenate([text.article_blocks + offset for text, offset in zip(texts, offsets, strict=False)]),
            sum(text.characters for text in texts),
        )

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], characters: int) -> "Text":
        return cls(**{name: arrays[name] for name in _ARRAYS}, characters=characters)

    def to_arrays(self) -> dict[str, Array]:
        return {name: getattr(self, name) for name in _ARRAYS}

    @property
    def articles(self) -> int:
        return len(self.article_digests)

    @property
    def block_count(self) -> int:
        return len(self.block_starts) - 1

    def block(self, number: int) -> Block:
        start, end = self.block_starts.take([number, number + 1], mode="clip")
        return Block.from_bytes(self.blocks[start:end].tobytes())

    def read_articles(self, first: int = 0) -> Iterator[Article]:
        start = int(self.article_blocks[first])
        earlier = first - int(np.searchsorted(self.article_blocks, start))
        if start > 0 and not self.block(start - 1).text.endswith(END):
            earlier += 1  # the block opens with the rest of an article
        return islice(to_articles(map(self.block, range(start, self.block_count))), earlier, None)

    def starting_in(self, block: int) -> dict[int, Article]:
        """The articles that start in a block, by number."""
        first, end = np.searchsorted(self.article_blocks, [block, block + 1]).tolist()
        return dict(zip(range(first, end), self.read_articles(first), strict=False))

    def batches(self) -> Iterator[list[Block]]:
        """Blocks in groups that hold whole articles."""
        batch: list[Block] = []
        for block in map(self.block, range(self.block_count)):
            batch.append(block)
            if block.text.endswith(END) and sum(len(held.text) for held in batch) >= BATCH_SIZE:
                yield batch
                batch = []
        if batch:
            yield batch
