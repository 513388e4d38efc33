"""Finding and analysing every compound in running text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain
from typing import TypeVar

import numpy as np

from ..core.aliases import Progress
from ..core.chars import fold_with_offsets
from ..core.errors import InputError
from ..core.workers import Team, stage
from ..corpus.article import Article
from ..corpus.wrapping import wrapped_lines
from ..index.evidence import Combined
from ..index.scan import DirectScan
from .agreement import disagreeing
from .analyzer import Analyzer, analyze_as
from .compound import MAX_LENGTH
from .finding import compound_spans
from .tree import Analysis

Result = TypeVar("Result")

_GROUP = 600_000  # characters of articles that are annotated together
_PIECE = 100_000  # characters of one text, in which a worker finds the compounds
_FOUND = 0.25  # the share of the time by which they are found


@dataclass(frozen=True, slots=True)
class Occurrence:
    """`text[start:end]` is the compound, with a line end inside it if the text was hard-wrapped there."""

    start: int
    end: int
    analysis: Analysis


@dataclass(frozen=True, slots=True)
class Annotation:
    """A `text` with the `compounds` found in it. `skipped` are the spans of those past the length limit.

    >>> from fukugo import annotate
    >>> [(found.start, found.end) for found in annotate("地域経済対策を急ぐ。").compounds]
    [(0, 6)]
    """

    text: str
    compounds: tuple[Occurrence, ...]
    skipped: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, slots=True)
class _Found:
    """A compound without any line end in it, and its place in the text as it was given."""

    compound: str
    start: int
    end: int
    fits: bool


def _unwrapped(text: str) -> tuple[str, Sequence[int]]:
    """The text without the line ends that cut words, and the original offset of each character."""
    lines = text.split("\n")
    bare = [line.removesuffix("\r") for line in lines]
    starts = [0, *accumulate(len(line) + len("\n") for line in lines)]
    gone: list[int] = []
    for number in wrapped_lines(bare):
        gone += range(starts[number] + len(bare[number]), starts[number + 1])
    if not gone:
        return text, range(len(text))
    kept: list[int] = np.delete(np.arange(len(text)), gone).tolist()
    return "".join(text[at] for at in kept), kept


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Whole lines, each piece with its offset."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield start, text[start:end]
        start = end


def _spans(_: None, piece: tuple[int, str]) -> list[tuple[int, int, bool]]:
    """The start and the end of each compound, and whether it is within the length limit."""
    origin, text = piece
    folded, offsets = fold_with_offsets(text)
    return [(origin + offsets[a], origin + offsets[b], b - a <= MAX_LENGTH) for a, b in compound_spans(folded)]


def _find(text: str, team: Team[None], progress: Progress | None) -> tuple[str, list[_Found]]:
    """The unwrapped text, and its compounds."""
    whole, places = _unwrapped(text)
    spans = chain.from_iterable(team.map(_spans, list(_pieces(whole)), progress))
    return whole, [_Found(whole[start:end], places[start], places[end - 1] + 1, fits) for start, end, fits in spans]


def _annotation(text: str, found: list[_Found], analyses: dict[str, Analysis | InputError]) -> Annotation:
    results = [(one, analyses.get(one.compound)) for one in found]
    return Annotation(
        text,
        tuple(Occurrence(one.start, one.end, result) for one, result in results if isinstance(result, Analysis)),
        tuple((one.start, one.end) for one, result in results if not isinstance(result, Analysis)),
    )


def annotate_together(
    articles: Sequence[Article],
    analyzer: Analyzer,
    *,
    explain: bool = False,
    progress: Progress | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> list[Annotation]:
    """The `content` of each article. All of them are evidence, and a string has one tree in all."""
    with Team(None, jobs, scheduler) as team:
        texts = [_find(article.content, team, stage(progress, 0, _FOUND)) for article in articles]
    distinct = list(dict.fromkeys(one.compound for _, found in texts for one in found if one.fits))
    analyses: dict[str, Analysis | InputError] = {}
    if distinct:
        own = DirectScan(
            Article(whole, one.id, date=one.date, url=one.url) for one, (whole, _) in zip(articles, texts, strict=True)
        )
        analyzer = analyzer.with_evidence(Combined((own, analyzer.evidence)) if analyzer.evidence else own)
        results = analyzer.analyze_all(distinct, explain=explain, jobs=jobs, scheduler=scheduler)
        report = stage(progress, _FOUND, 1)
        for compound, result in zip(distinct, results, strict=True):
            analyses[compound] = result
            if report:
                report(len(analyses), len(distinct))
    if analyzer.method == "learned":
        agreed = disagreeing(result for result in analyses.values() if isinstance(result, Analysis))
        analyses |= analyze_as(analyzer, agreed, explain=explain)
    return [_annotation(one.content, found, analyses) for one, (_, found) in zip(articles, texts, strict=True)]


def annotate(
    text: str,
    analyzer: Analyzer | None = None,
    *,
    explain: bool = False,
    name: str = "text",
    progress: Progress | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Annotation:
    """Every compound of a `text`. The text is evidence too, under `name`, beside the corpus of the `analyzer`.

    `explain` adds the evidence for each bracket. `progress` is told the work done and the whole. A long text is
    shared out among `jobs` processes, or the workers of the Dask `scheduler`.

    >>> from fukugo import annotate
    >>> print(annotate("地域経済対策を急ぐ。").compounds[0].analysis)
    [[地域 経済] 対策]
    """
    analyzer, articles = analyzer or Analyzer(), [Article(text, name)]
    return annotate_together(articles, analyzer, explain=explain, progress=progress, jobs=jobs, scheduler=scheduler)[0]


def _groups(articles: Iterable[Article]) -> Iterator[list[Article]]:
    group: list[Article] = []
    size = 0
    for article in articles:
        group.append(article)
        size += len(article.content)
        if size >= _GROUP:
            yield group
            group, size = [], 0
    if group:
        yield group


def _annotate_group(
    analyzer: Analyzer, articles: list[Article], finish: Callable[[Article, Annotation], Result], explain: bool
) -> list[Result]:
    return list(map(finish, articles, annotate_together(articles, analyzer, explain=explain)))


def map_annotations(
    analyzer: Analyzer,
    articles: Iterable[Article],
    finish: Callable[[Article, Annotation], Result],
    *,
    explain: bool = False,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Iterator[Result]:
    """Any number of articles, a group at a time. `finish` is applied in the workers, so that little is sent back."""
    work = partial(_annotate_group, finish=finish, explain=explain)
    with Team(analyzer, jobs, scheduler) as team:
        yield from chain.from_iterable(team.map(work, _groups(articles), fewest=2))
