"""`annotate`."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from ..core.errors import InputError
from ..corpus.article import Article
from ..corpus.sources import display_name
from ..corpus.texts import read_text
from ..index.scan import DirectScan
from ..output.conllu import conllu, numbered
from ..output.html import annotation_page
from ..output.json import occurrence_json
from ..output.tables import analysis_rows
from ..output.terminal import describe, printable
from ..scanner import annotation
from ..scanner.analyzer import Analyzer
from ..scanner.compound import MAX_LENGTH
from ..scanner.tree import Analysis
from . import options as o
from .analysis import MethodOption
from .console import note, progress, to_json, to_tsv, write_utf8


def annotate(
    file: Annotated[Path | None, Argument(help="A text, web page or document; - is stdin.")] = None,
    input: o.InputOption = None,
    method: MethodOption = "learned",
    explain: o.ExplainOption = False,
    format: Annotated[Literal["text", "tsv", "json", "conllu", "html"], Option(help=o.FORMAT_HELP)] = "text",
    user_words: o.UserWordsOption = None,
    model: o.ModelOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
) -> None:
    """Find and analyse every compound in a text. The text itself counts as evidence.

    Example: fukugo annotate article.txt --index news.idx --format html > article.html
    """
    path = file or input
    if path is None or (file and input):
        raise InputError("give one text to annotate: a file, or - for standard input")
    text = read_text(path, encoding)
    name = display_name(path.name)
    evidence = o.open_evidence(index, corpus, sample, patterns)
    analyzer = Analyzer(evidence, method=method, user_words=user_words, model=model)
    with progress("Annotating") as update:
        result = annotation.annotate(text, analyzer, explain=explain or format == "html", name=name, progress=update)
    if (explain or format == "html") and result.compounds:
        for source in filter(None, (evidence, DirectScan([Article(text)]))):  # the text's own definitions come last
            result = _changed(result, o.adding_full_forms(source))
    if format == "html":
        write_utf8(annotation_page(result, name))
    elif format == "text":
        _print_text(result, explain)
    else:
        for number, found in enumerate(result.compounds, 1):
            print(_record(found, format, number))
    if result.skipped:
        note(f"Left as they are: {len(result.skipped):,} compounds over the limit of {MAX_LENGTH} characters.")
    elif not result.compounds:
        note(f"No compound was found in {name}.")


def _record(found: annotation.Occurrence, format: str, number: int) -> str:
    if format == "json":
        return to_json(occurrence_json(found))
    if format == "tsv":
        best = analysis_rows(found.analysis)[0]
        compound, tree, probability, *_ = best
        return to_tsv([compound, tree, probability, found.start, found.end])
    return numbered(conllu(found.analysis, [f"start = {found.start}", f"end = {found.end}"]), number)


def _bracketed(result: annotation.Annotation) -> str:
    """The text with each compound's tree in its place."""
    pieces: list[str] = []
    done = 0
    for found in result.compounds:
        pieces.append(result.text[done : found.start])
        pieces.append(str(found.analysis))
        done = found.end
    pieces.append(result.text[done:])
    return "".join(pieces)


def _changed(result: annotation.Annotation, change: Callable[[Analysis], Analysis]) -> annotation.Annotation:
    distinct = {found.analysis.compound: found.analysis for found in result.compounds}
    changed = {compound: change(analysis) for compound, analysis in distinct.items()}
    compounds = tuple(replace(found, analysis=changed[found.analysis.compound]) for found in result.compounds)
    return replace(result, compounds=compounds)


def _print_text(result: annotation.Annotation, explain: bool) -> None:
    print("\n".join(map(printable, _bracketed(result).splitlines())))
    if explain:
        distinct = {found.analysis.compound: found.analysis for found in result.compounds}
        for analysis in distinct.values():
            print()
            print("\n".join(describe(analysis, explain=True)))
