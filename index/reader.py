"""An index opened for reading."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from pathlib import Path
from typing import Any

from ..core.aliases import StrPath
from ..core.errors import StoreError
from ..core.packed import trim_mapped
from ..corpus.article import Article
from .checking import open_checked
from .evidence import Evidence, EvidenceSource
from .manifest import read_manifest
from .matchers import Matcher, builtin_matchers, load_matchers
from .scan import scan_text
from .segment import Segment
from .tally import TOTAL
from .text import Text

_BLOCKS_KEPT = 1000


@dataclass(frozen=True)
class IndexInfo:
    format: int
    articles: int
    characters: int
    runs: int
    matches: int
    segments: int
    bytes: int


def _read_whole(path: Path) -> Segment:
    trim_mapped()
    return Segment.from_file(path, check=True)


def open_segments(folder: Path, *, check: bool = False) -> dict[str, Segment]:
    names = read_manifest(folder)
    opener = _read_whole if check else open_checked
    while True:
        try:
            return {name: opener(folder / name) for name in names}
        except StoreError as error:
            # A writer may have merged these segments away since the manifest was read.
            names, stale = read_manifest(folder), names
            if names == stale:
                raise StoreError(f"{error}\nThe index {folder} is damaged. Restore it, or build a new one.") from None


class Index(EvidenceSource):
    """The index in the folder `path`, as it was when opened; later additions do not disturb it.

    `patterns` is a file of further matchers. The index holds no counts for those, so its text is scanned for them.

    >>> from fukugo import Article, Index, build_index
    >>> _ = build_index([Article("地域の経済を支える。")], "news.idx")
    >>> [str(match) for match in Index("news.idx").matches("経済")]
    ['地域の経済']
    """

    def __init__(self, path: StrPath, *, patterns: StrPath | None = None) -> None:
        self._open(Path(path), load_matchers(patterns))

    def _open(self, path: Path, matchers: tuple[Matcher, ...]) -> None:
        self._segments = segments = tuple(open_segments(path).values())
        self.path = path.absolute()
        if not segments:
            raise StoreError(f"the index {path} is empty: its build did not finish. Run `fukugo index` again.")
        characters, articles = sum(s.characters for s in segments), sum(s.text.articles for s in segments)
        if extra := matchers[len(builtin_matchers()) :]:
            segments += tuple(scan_text(segment.text, extra, segment.format, with_runs=False) for segment in segments)
        self._evidence = Evidence(segments, matchers, characters, articles)

    def evidence(self, keys: Collection[str] | None = None) -> Evidence:
        return self._evidence

    @property
    def texts(self) -> list[Text]:
        return [segment.text for segment in self._segments]

    def articles(self, start: int = 0) -> Iterator[Article]:
        """The stored articles in the order in which they were added, from the one numbered `start`."""
        for text in self.texts:
            if start < text.articles:
                yield from text.read_articles(start)
            start = max(start - text.articles, 0)

    def pick(self, numbers: Iterable[int]) -> Iterator[Article]:
        """The articles with these numbers."""
        texts = self.texts
        ends = list(accumulate(text.articles for text in texts))
        starting_in = lru_cache(_BLOCKS_KEPT)(lambda part, block: texts[part].starting_in(block))
        for number in numbers:
            part = bisect_right(ends, number)
            number -= ends[part] - texts[part].articles
            yield starting_in(part, texts[part].article_blocks.item(number))[number]

    def info(self) -> IndexInfo:
        segments = self._segments
        return IndexInfo(
            format=self._evidence.format,
            articles=self._evidence.articles,
            characters=self._evidence.characters,
            runs=sum(int(segment.runs.counts[TOTAL].sum()) for segment in segments),
            matches=sum(int(segment.links.counts.sum()) for segment in segments),
            segments=len(segments),
            bytes=sum(array.nbytes for segment in segments for array in segment.to_arrays().values()),
        )

    def check(self) -> None:
        """Read every byte of the index, and raise StoreError if any has changed."""
        open_segments(self.path, check=True)

    def __getstate__(self) -> tuple[Any, ...]:
        return self.path, self._evidence.matchers

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._open(*state)
