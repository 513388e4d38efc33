"""Building and extending an index."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.aliases import Progress, StrPath
from ..core.workers import cluster, in_order, job_count
from ..corpus.article import Article
from ..corpus.report import Report
from .blocks import name_digest, new_batches
from .scan import Articles, nothing_read, open_articles
from .segment import Part, Segment
from .suffixes import Mapper
from .writer import Writer, writing

# A segment is built in memory, so it is closed at so many characters of text, or of distinct runs.
_SEGMENT_TEXT = 150_000_000
_SEGMENT_RUNS = 9_500_000
_PARTS_HELD = 12
# The last segment is merged with a new one unless it is both sizeable and many times larger.
_ALWAYS_MERGED = 4_000_000
_MERGE_RATIO = 16


@dataclass(frozen=True)
class BuildResult:
    """`changed` counts stored articles whose id or URL came again with another text; see `replace`."""

    added: int
    characters: int
    changed: int
    report: Report


def build_index(
    corpus: Articles,
    path: StrPath,
    *,
    replace: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> BuildResult:
    """Add a corpus's new articles to the index in the folder `path`, which is made if need be.

    A changed article is added beside its old version, or with `replace` in its place. `jobs` is the number of
    threads (default: all cores). With `scheduler`, the address of a Dask scheduler, its workers do the counting.
    """
    threads, repeats = job_count(jobs), Report()
    articles, reader = open_articles(corpus, progress)
    seen: set[int] = set()
    names: set[int] = set()
    added = characters = 0
    with ExitStack() as stack:
        pool = ThreadPoolExecutor(threads)  # numpy and zstd release the GIL
        stack.callback(pool.shutdown, cancel_futures=True)
        submit, width = stack.enter_context(cluster(scheduler)) if scheduler else (pool.submit, threads)
        writer = stack.enter_context(writing(Path(path)))
        known = {key for segment in writer.segments for key in segment["article_digests"].tolist()}
        batches = new_batches(_noting_names(articles, names) if known else articles, repeats, seen, known)
        for part in _segment_sized(in_order(submit, Part.from_batch, batches, 2 * width)):
            added, characters = added + part.text.articles, characters + part.text.characters
            _append(writer, part, pool.map)
            del part
        changed = _drop_changed(writer, names - {0}, seen, pool.map, really=replace)
    report = reader.report if reader else Report()
    report.skipped += repeats.skipped
    if not seen and (not known or report.problems):
        raise nothing_read(report)
    return BuildResult(added, characters, changed, report)


def _noting_names(articles: Iterable[Article], names: set[int]) -> Iterator[Article]:
    for article in articles:
        names.add(name_digest(article))
        yield article


def _segment_sized(parts: Iterable[Part]) -> Iterator[Part]:
    held: list[Part] = []
    for part in parts:
        held.append(part)
        if len(held) == _PARTS_HELD:
            held = [Part.join(held)]
            if held[0].text.characters > _SEGMENT_TEXT or len(held[0].tally.runs.values) > _SEGMENT_RUNS:
                yield held.pop()
    if held:
        held = [Part.join(held)]
        yield held.pop()


def _append(writer: Writer, part: Part, mapper: Mapper) -> None:
    kept = writer.segments
    while kept and _should_merge(kept[-1], part):
        part = Part.join([writer.verify(kept.pop()).to_part(), part])
    writer.commit([*kept, Segment.from_part(part, mapper)])


def _should_merge(last: Segment, part: Part) -> bool:
    if last.characters + part.text.characters > _SEGMENT_TEXT or len(last["text"]) > _SEGMENT_RUNS:
        return False
    return last.characters <= max(_ALWAYS_MERGED, _MERGE_RATIO * part.text.characters)


def _drop_changed(writer: Writer, names: set[int], seen: set[int], mapper: Mapper, *, really: bool) -> int:
    """Count, and if `really` remove, the stored articles that the input has under their name but not as they are."""
    changed = 0
    named, present = np.fromiter(names, np.uint64), np.fromiter(seen, np.uint64)
    for old in writer.segments if names else []:
        stale = np.isin(old["article_names"], named, kind="sort") & ~np.isin(
            old["article_digests"], present, kind="sort"
        )
        changed += int(stale.sum())
        if really and stale.any():
            articles = (a for a, gone in zip(old.text.read_articles(), stale.tolist(), strict=True) if not gone)
            parts = _segment_sized(map(Part.from_batch, new_batches(articles, Report(), set())))
            rebuilt = [Segment.from_part(part, mapper) for part in parts]
            writer.commit([new for segment in writer.segments for new in (rebuilt if segment is old else [segment])])
    return changed
