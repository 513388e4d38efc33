"""Direct scanning: evidence from a corpus that has no index, by searching its text for the keys."""

import os
import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ..core.aliases import Indices, Progress, StrPath
from ..core.chars import from_codes
from ..core.errors import FileError
from ..corpus.article import Article
from ..corpus.reader import SAMPLE, Corpus
from ..corpus.report import Report
from .blocks import new_batches, to_blocks
from .evidence import Evidence, EvidenceSource
from .layout import FORMAT, Layout
from .matchers import Matcher, load_matchers
from .segment import Part, Segment
from .tally import Selector, add, tally
from .text import Text

Articles = Corpus | StrPath | Iterable[StrPath] | Iterable[Article]

_PASSES = 3  # after so many passes for different keys, one pass for everything is the better buy
_MOST_KEYS = 200  # the automaton slows with every distinct first character, and so many keys touch most runs anyway
_SMALL = 200_000  # characters, under which everything is counted at once


def open_articles(source: Articles, progress: Progress | None) -> tuple[Iterator[Article], Corpus | None]:
    """Paths, a Corpus or ready articles, as articles."""
    if isinstance(source, str | os.PathLike):
        source = Corpus(source)
    if not isinstance(source, Corpus):
        items: Iterator[Any] = iter(source)
        first = next(items, None)
        if first is None or isinstance(first, Article):
            return chain([first] if first else [], items), None
        source = Corpus([first, *items])
    return source.read(progress), source


def nothing_read(report: Report) -> FileError:
    return FileError("\n".join(filter(None, ["the corpus holds no Japanese text that could be read", str(report)])))


def key_finder(keys: Collection[str]) -> Selector:
    import ahocorasick

    automaton: Any = ahocorasick.Automaton(ahocorasick.STORE_LENGTH)
    for key in keys:
        automaton.add_word(key)
    automaton.make_automaton()

    def find(layout: Layout) -> Indices:
        return np.fromiter((end for end, _ in automaton.iter(from_codes(layout.codes))), np.int64)

    return find


def scan_text(
    text: Text, matchers: Sequence[Matcher], format: int, *, with_runs: bool = True, keys: Collection[str] | None = None
) -> Segment:
    """One pass over stored text, for all the keys at once."""
    select = None if keys is None else key_finder(keys)
    tallies = [tally(batch, matchers, format, with_runs=with_runs, select=select) for batch in text.batches()]
    return Segment.from_part(Part(text, add(tallies)))


class DirectScan(EvidenceSource):
    """A corpus searched as it is, with nothing written to disk. Its text is kept in memory, compressed.

    `corpus` is a path, several paths, a `Corpus`, or `Article`s. `patterns` is a file of further matchers.
    `progress` is told how far the reading has come.

    >>> from fukugo import Article, DirectScan
    >>> [str(match) for match in DirectScan([Article("制度の見直しを急ぐ。")]).matches("見直し")]
    ['制度の見直し']
    """

    def __init__(self, corpus: Articles, *, patterns: StrPath | None = None, progress: Progress | None = None) -> None:
        self._matchers = load_matchers(patterns)
        articles, reader = open_articles(corpus, progress)
        repeats = Report()
        batches = new_batches(articles, repeats, set())
        texts = [Text.from_batch(batch, to_blocks(batch.articles)) for batch in batches]
        self.report = reader.report if reader else Report()
        self.report.skipped += repeats.skipped
        if not texts:
            raise nothing_read(self.report)
        self._text = Text.join(texts)
        self._keys: frozenset[str] | None = frozenset()
        self._evidence = Evidence((), self._matchers, self._text.characters, self._text.articles)
        self._passes = 0
        self._lock = threading.Lock()

    @classmethod
    def sample(cls, *, patterns: StrPath | None = None) -> "DirectScan":
        """The bundled sample: a few fictional, model-written newspaper articles."""
        return cls(SAMPLE, patterns=patterns)

    def evidence(self, keys: Collection[str] | None = None) -> Evidence:
        with self._lock:
            known = self._keys
            if known is not None and (keys is None or not all(_covered(key, known) for key in keys)):
                self._passes += 1
                everything = self._passes > _PASSES or self._text.characters < _SMALL or len(keys or ()) > _MOST_KEYS
                self._keys = None if everything or keys is None else frozenset(keys)
                segment = scan_text(self._text, self._matchers, FORMAT, keys=self._keys)
                self._evidence = Evidence((segment,), self._matchers, segment.characters, segment.text.articles)
            return self._evidence

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())


def _covered(key: str, known: frozenset[str]) -> bool:
    return any(key[start:end] in known for start in range(len(key)) for end in range(start + 1, len(key) + 1))
