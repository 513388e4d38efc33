"""Building and extending an index."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np

from ..core.aliases import Keys, Progress, StrPath
from ..core.errors import InputError
from ..core.workers import cluster, in_order, job_count
from ..corpus.article import Article
from ..corpus.reader import Corpus
from ..corpus.report import Report
from .blocks import name_digest, new_batches
from .layout import FORMAT
from .manifest import read_manifest
from .scan import Articles, nothing_read, open_articles
from .segment import SEGMENT_RUNS, SEGMENT_TEXT, Part, Segment, segment_sized
from .staging import build_staged
from .suffixes import Mapper
from .writer import Writer, writing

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
    shared_storage: bool = False,
) -> BuildResult:
    """Add a corpus's new articles to the index in the folder `path`, which is made if need be.

    A changed article is added beside its old version, or with `replace` in its place. `jobs` is the number of
    threads (default: all cores). With `scheduler`, the address of a Dask scheduler, its workers do the counting;
    with `shared_storage` too, they read the files and write the segments themselves, at the same paths as here.
    `progress` is told how far the reading has come. An index of an older format keeps it; see `upgrade_index`.

    >>> from fukugo import Article, build_index
    >>> build_index([Article("地域の経済を支える。")], "news.idx").added
    1
    """
    threads, repeats = job_count(jobs), Report()
    articles, reader = open_articles(corpus, progress)
    if shared_storage:
        if not scheduler or not reader:
            raise InputError("shared storage is for a corpus of files on a cluster; give --scheduler ADDRESS too")
        return _build_on_shared_storage(reader, Path(path), scheduler, replace, progress)
    seen: set[int] = set()
    names: set[int] = set()
    added = characters = 0
    with ExitStack() as stack:
        pool = _thread_pool(stack, threads)
        submit, width = stack.enter_context(cluster(scheduler)) if scheduler else (pool.submit, threads)
        writer = stack.enter_context(writing(Path(path)))
        known = {key for segment in writer.segments for key in segment.text.article_digests.tolist()}
        batches = new_batches(_noting_names(articles, names) if known else articles, repeats, seen, known)
        count = partial(Part.from_batch, format=writer.format)
        for part in segment_sized(in_order(submit, count, batches, 2 * width)):
            added += part.text.articles
            characters += part.text.characters
            _append(writer, part, pool.map)
            del part
        changed = _drop_changed(
            writer, np.fromiter(names, np.uint64), np.fromiter(seen, np.uint64), pool.map, really=replace
        )
    report = reader.report if reader else Report()
    report.skipped += repeats.skipped
    if not seen and (not known or report.problems):
        raise nothing_read(report)
    return BuildResult(added, characters, changed, report)


def _build_on_shared_storage(
    corpus: Corpus, folder: Path, scheduler: str, replace: bool, progress: Progress | None
) -> BuildResult:
    with writing(folder) as writer:
        was_empty = not writer.segments
        built = build_staged(corpus, writer, scheduler, progress)
        changed = 0 if was_empty else _drop_changed(writer, built.names, built.digests, map, really=replace)
    if not len(built.digests) and (was_empty or built.report.problems):
        raise nothing_read(built.report)
    return BuildResult(built.added, built.characters, changed, built.report)


def _noting_names(articles: Iterable[Article], names: set[int]) -> Iterator[Article]:
    for article in articles:
        names.add(name_digest(article))
        yield article


def _append(writer: Writer, part: Part, mapper: Mapper) -> None:
    kept = writer.segments
    while kept and _should_merge(kept[-1], part):
        part = Part.join([writer.verify(kept.pop()).to_part(), part])
    writer.commit([*kept, Segment.from_part(part, mapper)])


def _should_merge(last: Segment, part: Part) -> bool:
    if last.format != part.tally.format:
        return False
    if last.characters + part.text.characters > SEGMENT_TEXT or len(last.runs.suffixes.text) > SEGMENT_RUNS:
        return False
    return last.characters <= max(_ALWAYS_MERGED, _MERGE_RATIO * part.text.characters)


def _drop_changed(writer: Writer, names: Keys, seen: Keys, mapper: Mapper, *, really: bool) -> int:
    """Count, and if `really` remove, the stored articles that the input has under their name but not as they are."""
    named = names[names != 0]
    if not len(named):
        return 0
    changed = 0
    for old in writer.segments:
        came_again = np.isin(old.text.article_names, named, kind="sort")
        stale = came_again & ~np.isin(old.text.article_digests, seen, kind="sort")
        changed += int(stale.sum())
        if really and stale.any():
            articles = compress(old.text.read_articles(), (~stale).tolist())
            parts = (Part.from_batch(batch, old.format) for batch in new_batches(articles, Report(), set()))
            writer.exchange(old, [Segment.from_part(part, mapper) for part in segment_sized(parts)])
    return changed


def upgrade_index(path: StrPath, *, jobs: int | None = None, progress: Progress | None = None) -> int:
    """Count the stored text of the index in the folder `path` again, by the newest format's rules.

    Returns the number of articles that were in an older format. A kill leaves an index that answers, and a second
    run goes on. `jobs` is the number of threads (default: all cores); `progress` is told the characters done.

    >>> from fukugo import Article, build_index, upgrade_index
    >>> _ = build_index([Article("制度の見直しを急ぐ。")], "news.idx")
    >>> upgrade_index("news.idx")
    0
    """
    read_manifest(Path(path))  # a folder that is no index is an error here, not a new index
    threads = job_count(jobs)
    with ExitStack() as stack:
        pool = _thread_pool(stack, threads)
        writer = stack.enter_context(writing(Path(path)))
        older = [segment for segment in writer.segments if segment.format < FORMAT]
        total = sum(segment.characters for segment in older)
        done = 0

        def reported(part: Part) -> Part:
            nonlocal done
            done += part.text.characters
            if progress:
                progress(done, total)
            return part

        for old in older:
            batches = new_batches(writer.verify(old).text.read_articles(), Report(), set())
            parts = map(reported, in_order(pool.submit, Part.from_batch, batches, 2 * threads))
            writer.exchange(old, [Segment.from_part(part, pool.map) for part in segment_sized(parts)])
    return sum(segment.text.articles for segment in older)


def _thread_pool(stack: ExitStack, threads: int) -> ThreadPoolExecutor:
    pool = ThreadPoolExecutor(threads)  # numpy and zstd release the GIL
    stack.callback(pool.shutdown, cancel_futures=True)
    return pool
