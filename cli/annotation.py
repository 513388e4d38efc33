"""`annotate`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from ..core.errors import InputError
from ..corpus.rows import read_text
from ..corpus.sources import display_name
from ..output.conllu import conllu
from ..output.html import annotation_page
from ..output.json import occurrence_json
from ..output.tables import analysis_rows
from ..output.terminal import describe, printable
from ..scanner import annotation
from ..scanner.analyzer import Analyzer
from ..scanner.compound import MAX_LENGTH
from . import options as o
from .analysis import MethodOption
from .console import note, progress, to_json, to_tsv, write_utf8


def annotate(
    file: Annotated[Path | None, Argument(help="A plain text; - is stdin.")] = None,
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
    if (file and input) or not (file := file or input):
        raise InputError("give one text to annotate: a file, or - for standard input")
    text, name = read_text(file, encoding), display_name(file.name)
    analyzer = Analyzer(
        o.open_evidence(index, corpus, sample, patterns), method=method, user_words=user_words, model=model
    )
    with progress("Annotating") as update:
        result = annotation.annotate(text, analyzer, explain=explain or format == "html", name=name, progress=update)
    if format == "html":
        write_utf8(annotation_page(result, name))
    elif format == "text":
        _print_text(result, explain)
    for found in result.compounds if format not in ("text", "html") else ():
        if format == "json":
            print(to_json(occurrence_json(found)))
        elif format == "tsv":
            print(to_tsv([*analysis_rows(found.analysis)[0][:3], found.start, found.end]))
        else:
            print(conllu(found.analysis, [f"start = {found.start}", f"end = {found.end}"]))
    if result.skipped:
        note(f"Left as they are: {len(result.skipped):,} compounds over the limit of {MAX_LENGTH} characters.")
    elif not result.compounds:
        note(f"No compound was found in {name}.")


def _print_text(result: annotation.Annotation, explain: bool) -> None:
    pieces, done = list[str](), 0
    for found in result.compounds:
        pieces += result.text[done : found.start], str(found.analysis)
        done = found.end
    print(*map(printable, "".join([*pieces, result.text[done:]]).splitlines()), sep="\n")
    for analysis in {found.analysis.compound: found.analysis for found in result.compounds}.values() if explain else ():
        print("", *describe(analysis, explain=True), sep="\n")
