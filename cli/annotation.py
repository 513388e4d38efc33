"""`annotate`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from typer import Argument, Exit, Option

from ..core.errors import InputError
from ..corpus.article import Article
from ..corpus.reader import Corpus
from ..corpus.sources import display_name
from ..corpus.texts import holds_records, read_text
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
from .console import is_utf8, note, progress, to_json, to_tsv, write_utf8

Format = Literal["text", "tsv", "json", "conllu", "html"]


class _Output(NamedTuple):
    """An article's lines, or its sentences of CoNLL-U; and how many of its compounds were found, and skipped."""

    records: list[str]
    found: int
    skipped: int


@dataclass(frozen=True)
class _ArticleFormatter:
    """Runs in the worker processes. Among `many` articles, each record names its own."""

    format: Format
    explain: bool
    ascii_only: bool
    many: bool

    def __call__(self, article: Article, result: annotation.Annotation) -> _Output:
        if self.format == "text":
            records = [f"# {printable(article.id)}"] if self.many else []
            records += [*_text_lines(result, self.explain), *[""] * self.many]
        else:
            records = [self._record(found, article.id) for found in result.compounds]
        return _Output(records, len(result.compounds), len(result.skipped))

    def _record(self, found: annotation.Occurrence, article: str) -> str:
        source = {"article": article} if self.many else {}
        if self.format == "json":
            return to_json(occurrence_json(found) | source, self.ascii_only)
        if self.format == "tsv":
            compound, tree, probability, *_ = analysis_rows(found.analysis)[0]
            return to_tsv([compound, tree, probability, found.start, found.end, *source.values()])
        comments = {"start": found.start, "end": found.end} | source
        return conllu(found.analysis, [printable(f"{name} = {value}") for name, value in comments.items()])


def annotate(
    file: Annotated[
        list[Path] | None, Argument(help="A text, web page or document; - is stdin. Or many, a folder, or JSON Lines.")
    ] = None,
    input: o.InputOption = None,
    method: MethodOption = "learned",
    explain: o.ExplainOption = False,
    format: Annotated[Format, Option(help=o.FORMAT_HELP)] = "text",
    user_words: o.UserWordsOption = None,
    model: o.ModelOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
    jobs: o.JobsOption = None,
    scheduler: o.SchedulerOption = None,
) -> None:
    """Find and analyse every compound in a text. The text itself counts as evidence.

    Example: fukugo annotate article.txt --index news.idx --format html > article.html
    """
    if bool(file) == bool(input):
        raise InputError("give one text to annotate: a file, or - for standard input")
    paths = file or [Path(input or "")]
    many = len(paths) > 1 or paths[0].is_dir() or holds_records(paths[0], encoding)
    if many and format == "html":
        raise InputError("a page shows one text; annotate the files one at a time, or choose another --format")
    articles = Corpus(paths, encoding=encoding) if many else None
    name = display_name(paths[0].name)
    text = "" if articles else read_text(paths[0], encoding)
    evidence = o.open_evidence(index, corpus, sample, patterns)
    analyzer = Analyzer(evidence, method=method, user_words=user_words, model=model)
    formatter = _ArticleFormatter(format, explain, not is_utf8(), many)
    if articles:
        with progress("Annotating", beside_output=True) as update:
            stream = articles.read(update)
            outputs = annotation.map_annotations(
                analyzer, stream, formatter, explain=explain, jobs=jobs, scheduler=scheduler
            )
            _print_all(outputs, format, "these files")
        note(articles.report)
        raise Exit(1 if articles.report.problems else 0)
    explain = explain or format == "html"
    with progress("Annotating") as update:
        result = annotation.annotate(
            text, analyzer, explain=explain, name=name, progress=update, jobs=jobs, scheduler=scheduler
        )
    if explain and result.compounds:
        for source in filter(None, (evidence, DirectScan([Article(text)]))):  # the text's own definitions come last
            result = _changed(result, o.adding_full_forms(source))
    if format == "html":
        write_utf8(annotation_page(result, name))
        _print_all([_Output([], len(result.compounds), len(result.skipped))], format, name)
    else:
        _print_all([formatter(Article(text), result)], format, name)


def _print_all(outputs: Iterable[_Output], format: Format, name: str) -> None:
    found = skipped = 0
    numbers = count(1)
    for output in outputs:
        records = list(map(numbered, output.records, numbers)) if format == "conllu" else output.records
        if records:
            print("\n".join(records))
        found, skipped = found + output.found, skipped + output.skipped
    if skipped:
        note(f"Left as they are: {skipped:,} compounds over the limit of {MAX_LENGTH} characters.")
    elif not found:
        note(f"No compound was found in {name}.")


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


def _text_lines(result: annotation.Annotation, explain: bool) -> Iterator[str]:
    yield "\n".join(map(printable, _bracketed(result).splitlines()))
    if explain:
        distinct = {found.analysis.compound: found.analysis for found in result.compounds}
        for analysis in distinct.values():
            yield ""
            yield from describe(analysis, explain=True)
