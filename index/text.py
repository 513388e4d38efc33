"""A segment's text: compressed blocks, and where each article is in them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from ..core.aliases import Array, Indices, Keys
from ..core.arrays import starts_of
from ..corpus.article import Article
from .blocks import BATCH_SIZE, END, ArticleBatch, Block, compress, name_digest, to_articles

_ARRAYS = ("blocks", "block_starts", "article_digests", "article_names", "article_blocks")
_NO_RUBY = np.zeros(0, np.uint8)


def _ruby_lines(batch: ArticleBatch) -> Array:
    lines = ""
    for article, key in zip(batch.articles, batch.digests, strict=True):
        if article.ruby:
            lines += "".join(f"{key}\t{word}\t{kana}\n" for word, kana in article.ruby if f"{word}{kana}".isprintable())
    return np.frombuffer(lines.encode(), np.uint8)


@dataclass(frozen=True)
class Text:
    blocks: Array  # bytes, end to end
    block_starts: Indices
    article_digests: Keys
    article_names: Keys
    article_blocks: Indices  # the block in which each article starts
    characters: int
    ruby: Array  # UTF-8 lines of an article's digest, a word and its reading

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
            _ruby_lines(batch),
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
            np.concatenate([text.ruby for text in texts]),
        )

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], characters: int) -> "Text":
        return cls(**{name: arrays[name] for name in _ARRAYS}, characters=characters, ruby=arrays.get("ruby", _NO_RUBY))

    def to_arrays(self) -> dict[str, Array]:
        arrays = {name: getattr(self, name) for name in _ARRAYS}
        return arrays | {"ruby": self.ruby} if len(self.ruby) else arrays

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
        articles = islice(to_articles(map(self.block, range(start, self.block_count))), earlier, None)
        if not len(self.ruby):
            return articles
        keys = self.article_digests[first:]
        return (
            replace(one, ruby=tuple(self._ruby.get(int(key), ()))) for one, key in zip(articles, keys, strict=False)
        )

    @cached_property
    def _ruby(self) -> dict[int, list[tuple[str, str]]]:
        by_article: dict[int, list[tuple[str, str]]] = {}
        for line in self.ruby.tobytes().decode().splitlines():
            key, word, kana = line.split("\t")
            by_article.setdefault(int(key), []).append((word, kana))
        return by_article

    def rubies(self) -> Iterator[tuple[str, str, int]]:
        """Each word that had ruby, its reading, and the block in which its article starts."""
        for key, block in zip(self.article_digests.tolist(), self.article_blocks.tolist(), strict=True):
            yield from ((word, kana, block) for word, kana in self._ruby.get(key, ()))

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
