"""Finding and analysing every compound in running text."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ..core.aliases import Progress
from ..core.chars import fold_with_offsets
from ..core.errors import InputError
from ..corpus.article import Article
from ..corpus.wrapping import wrapped_lines
from ..index.evidence import Combined
from ..index.scan import DirectScan
from .agreement import disagreeing
from .analyzer import Analyzer, analyze_as
from .compound import MAX_LENGTH
from .finding import compound_spans
from .tree import Analysis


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


def _unwrapped(text: str) -> tuple[str, list[int]]:
    """The text without the line ends that cut words, and the original offset of each character."""
    lines = text.split("\n")
    bare = [line.removesuffix("\r") for line in lines]
    starts = [0, *accumulate(len(line) + len("\n") for line in lines)]
    gone: list[int] = []
    for number in wrapped_lines(bare):
        gone += range(starts[number] + len(bare[number]), starts[number + 1])
    kept: list[int] = np.delete(np.arange(len(text)), gone).tolist()
    return "".join(text[at] for at in kept) if gone else text, kept


def annotate(
    text: str,
    analyzer: Analyzer | None = None,
    *,
    explain: bool = False,
    name: str = "text",
    progress: Progress | None = None,
) -> Annotation:
    """Every compound of a `text`. The text is evidence too, under `name`, beside the corpus of the `analyzer`.

    `explain` adds the evidence for each bracket. `progress` is told the compounds done and their number.

    >>> from fukugo import annotate
    >>> print(annotate("地域経済対策を急ぐ。").compounds[0].analysis)
    [[地域 経済] 対策]
    """
    analyzer = analyzer or Analyzer()
    whole, places = _unwrapped(text)
    folded, offsets = fold_with_offsets(whole)
    spans = [(offsets[start], offsets[end], end - start <= MAX_LENGTH) for start, end in compound_spans(folded)]
    if not spans:
        return Annotation(text, ())
    own = DirectScan([Article(whole, name)])
    analyzer = analyzer.with_evidence(Combined((own, analyzer.evidence)) if analyzer.evidence else own)
    distinct = list(dict.fromkeys(whole[start:end] for start, end, fits in spans if fits))
    analyses: dict[str, Analysis | InputError] = {}
    for compound, result in zip(distinct, analyzer.analyze_all(distinct, explain=explain), strict=True):
        analyses[compound] = result
        if progress:
            progress(len(analyses), len(distinct))
    if analyzer.method == "learned":
        agreed = disagreeing(result for result in analyses.values() if isinstance(result, Analysis))
        analyses |= analyze_as(analyzer, agreed, explain=explain)
    found = [(places[start], places[end - 1] + 1, analyses.get(whole[start:end])) for start, end, _ in spans]
    return Annotation(
        text,
        tuple(Occurrence(start, end, result) for start, end, result in found if isinstance(result, Analysis)),
        tuple((start, end) for start, end, result in found if not isinstance(result, Analysis)),
    )
