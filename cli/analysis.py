"""`analyze`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, cast

from typer import Argument, Option

from ..core.errors import InputError
from ..evaluation.gold_trees import COMPOUND_HEADERS
from ..index.evidence import EvidenceSource
from ..output.conllu import conllu
from ..output.json import analysis_json
from ..output.tables import COLUMNS, analysis_rows, csv_line, spreadsheet
from ..output.terminal import describe
from ..scanner.analyzer import Analyzer, Method, map_analyses
from ..scanner.tree import Analysis
from . import options as o
from .batch import Batch
from .console import is_utf8, to_json, to_tsv, write_utf8

Format = Literal["text", "tsv", "csv", "json", "conllu", "svg", "html"]
Reading = Callable[[str], str]
MethodOption = Annotated[Method, Option("--method", help="How trees are scored.")]
BootstrapOption = Annotated[bool, Option("--bootstrap/--no-bootstrap", help="Look for unregistered words.")]
WithoutOption = Annotated[
    list[str] | None,
    Option("--without", metavar="NAME", help="Turn off distance, templates or affixes in `classes`. Repeatable."),
]


@dataclass(frozen=True)
class _Formatter:
    """Runs in the worker processes."""

    format: Format
    explain: bool
    ascii_only: bool

    def __call__(self, analysis: Analysis, extras: dict[str, str] | None = None) -> str:
        extras = extras or {}
        if self.format == "json":
            return to_json(analysis_json(analysis) | extras, self.ascii_only)
        if self.format in ("tsv", "csv"):
            columns = [extras.get("paraphrase", ""), extras.get("reading", "")] if extras else []
            rows = [[*row, *columns] for row in analysis_rows(analysis)]
            return "\n".join(map(to_tsv, rows)) if self.format == "tsv" else "".join(map(csv_line, rows))
        if self.format == "conllu":
            return conllu(analysis, [f"{name} = {value}" for name, value in extras.items()])
        return "\n".join(describe(analysis, _notes(extras), explain=self.explain))


def _notes(extras: dict[str, str]) -> list[str]:
    return [f"{name}: {value}" for name, value in extras.items()]


def _extras(analysis: Analysis, evidence: EvidenceSource | None, expand: bool, read: Reading | None) -> dict[str, str]:
    from ..vocabulary.paraphrase import paraphrase

    extras = {"paraphrase": paraphrase(analysis.tree, evidence)} if expand else {}
    return extras | ({"reading": read(analysis.compound)} if read else {})


def _print_document(analyses: list[tuple[Analysis, dict[str, str]]], format: Format) -> None:
    from ..output.html import analyses_page
    from ..output.svg import svg

    if analyses and format == "svg":
        write_utf8(svg(*(parse.tree for analysis, _ in analyses for parse in analysis.parses)) + "\n")
    elif analyses:
        write_utf8(analyses_page((analysis, _notes(extras)) for analysis, extras in analyses))


def analyze(
    compounds: Annotated[list[str] | None, Argument(help="Compound nouns of up to 60 characters.")] = None,
    input: o.InputOption = None,
    column: o.ColumnOption = None,
    method: MethodOption = "learned",
    explain: o.ExplainOption = False,
    top: o.TopOption = 1,
    format: Annotated[Format, Option(help=o.FORMAT_HELP)] = "text",
    paraphrase: Annotated[bool, Option("--paraphrase", help="Expand each into ordinary Japanese.")] = False,
    readings: o.ReadingsOption = False,
    rules: o.RulesOption = None,
    user_words: o.UserWordsOption = None,
    bootstrap: BootstrapOption = True,
    model: o.ModelOption = None,
    thesaurus: o.ThesaurusOption = None,
    without: WithoutOption = None,
    encoding: o.EncodingOption = None,
    jobs: o.JobsOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
) -> None:
    """Find the words and the tree of compound nouns.

    Example: fukugo analyze 改正大店法施行 --sample --explain
    """
    batch = Batch(compounds, input, encoding, headers=COMPOUND_HEADERS, column=column)
    if model and method != "learned":
        raise InputError("--model is for --method learned")
    if (thesaurus or without) and method != "classes":
        raise InputError("--thesaurus and --without are for --method classes")
    evidence = o.noted(o.open_evidence(index, corpus, sample, patterns, None if input else encoding))
    analyzer = Analyzer(
        evidence,
        method=method,
        user_words=user_words,
        bootstrap=bootstrap,
        model=model,
        thesaurus=thesaurus,
        without=cast(Any, without or ()),
    )
    formatter = _Formatter(format, explain, not is_utf8())
    texts: Iterable[str]
    if paraphrase or readings or format in ("svg", "html"):
        read = o.open_reader(evidence, user_words, rules).read if readings else None
        results = analyzer.analyze_all(batch, top=top, explain=explain or format == "html", jobs=jobs)
        analyses = ((a, _extras(a, evidence, paraphrase, read)) for a in batch.checked(results) if a)
        if format in ("svg", "html"):
            _print_document(list(analyses), format)
        texts = (formatter(*pair) for pair in analyses)
    else:
        texts = filter(
            None, batch.checked(map_analyses(analyzer, batch, formatter, top=top, explain=explain, jobs=jobs))
        )
    for number, text in enumerate(texts):
        if format == "csv":
            header = [*COLUMNS, *["paraphrase", "reading"] * (paraphrase or readings)]
            write_utf8("".join(spreadsheet([header])) * (not number) + text)
        else:
            print(f"\n{text}" if number and format == "text" else text)
    batch.finish()
