"""The stored text: articles as they were written, in compressed blocks that can be read one at a time."""

import hashlib
import json
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass

import zstandard

from ..core.errors import StoreError
from ..corpus.article import Article
from ..corpus.report import Report

END = "\x1e"  # closes an article; a block that does not end with it is continued in the next
BLOCK_SIZE = 32_000
BATCH_SIZE = 1_300_000  # characters counted at once
REPEAT, ALREADY_INDEXED = "repeat of an earlier article", "article already in the index"  # why one is skipped

_MAX_BLOCK_BYTES = 1 << 28
_RECORD_COST = 50  # characters that would take as long as an article's own handling

Label = tuple[str, str, str, str]  # id, title, date, URL


@dataclass(frozen=True, slots=True)
class Block:
    """Whole lines of one or more articles, with a label for each."""

    text: str
    labels: tuple[Label, ...]

    def to_bytes(self, compressor: zstandard.ZstdCompressor) -> bytes:
        header = json.dumps(self.labels, ensure_ascii=False)
        return compressor.compress(f"{header}\n{self.text}".encode("utf-16-le", "surrogatepass"))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Block":
        try:
            if zstandard.frame_content_size(data) > _MAX_BLOCK_BYTES:
                raise ValueError("a block is too large")
            header, _, text = zstandard.decompress(data).decode("utf-16-le", "surrogatepass").partition("\n")
            return cls(text, tuple(map(tuple, json.loads(header))))
        except (zstandard.ZstdError, ValueError, TypeError) as error:
            raise StoreError(f"the index's text is damaged ({error}); run `fukugo info --check`") from None


def compress(blocks: Iterable[Block]) -> list[bytes]:
    compressor = zstandard.ZstdCompressor(level=1, write_checksum=True)
    return [block.to_bytes(compressor) for block in blocks]


def to_blocks(articles: Iterable[Article]) -> list[Block]:
    blocks: list[Block] = []
    pieces: list[str] = []
    labels: list[Label] = []
    room = BLOCK_SIZE
    for article in articles:
        text = article.content.replace(END, "\n") + END
        start = 0
        while start < len(text):
            line_end = text.find("\n", start + room)
            end = len(text) if line_end < 0 else line_end + 1
            pieces.append(text[start:end])
            labels.append((article.id, article.title, article.date, article.url))
            room -= end - start
            start = end
            if room <= 0:
                blocks.append(Block("".join(pieces), tuple(labels)))
                pieces, labels, room = [], [], BLOCK_SIZE
    return [*blocks, Block("".join(pieces), tuple(labels))] if pieces else blocks


def to_articles(blocks: Iterable[Block]) -> Iterator[Article]:
    begun: list[str] = []
    for block in blocks:
        *ended, rest = block.text.split(END)
        for piece, (name, title, date, url) in zip(ended, block.labels, strict=False):
            content = "".join([*begun, piece])
            begun = []
            yield Article(content[len(title) + 1 :] if title else content, name, title, date, url)
        begun.append(rest)


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode("utf-16-le", "surrogatepass")).digest()[:8], "little")


def digest(article: Article) -> int:
    """Two articles are the same when title and text are."""
    return _hash(article.content.replace(END, "\n"))


def name_digest(article: Article) -> int:
    """What a changed version of an article has in common with it; 0 for an article with no name."""
    return _hash(article.url or article.id) if article.url or article.id else 0


@dataclass(frozen=True)
class ArticleBatch:
    articles: Sequence[Article]
    digests: Sequence[int]


def new_batches(
    articles: Iterable[Article], report: Report, seen: set[int], known: Container[int] = ()
) -> Iterator[ArticleBatch]:
    """The articles not `known`, each once, in batches. The digest of every article is added to `seen`."""
    kept: list[Article] = []
    digests: list[int] = []
    size = 0
    for article in articles:
        key = digest(article)
        repeated = key in seen
        seen.add(key)
        if repeated or key in known:
            report.skip(REPEAT if repeated else ALREADY_INDEXED)
            continue
        kept.append(article)
        digests.append(key)
        size += len(article.text) + len(article.title) + _RECORD_COST
        if size >= BATCH_SIZE:
            yield ArticleBatch(kept, digests)
            kept, digests, size = [], [], 0
    if kept:
        yield ArticleBatch(kept, digests)
