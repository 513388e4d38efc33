"""`analyze`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, cast

from typer import Argument, Option

from ..core.errors import InputError
from ..evaluation.gold_trees import COMPOUND_HEADERS
from ..index.evidence import EvidenceSource
from ..output.conllu import conllu, numbered
from ..output.json import analysis_json
from ..output.tables import COLUMNS, analysis_rows, csv_line, spreadsheet
from ..output.terminal import describe
from ..scanner.analyzer import Analyzer, Method, map_analyses
from ..scanner.tree import Analysis
from . import options as o
from .batch import InputBatch
from .console import is_utf8, to_json, to_tsv, write_utf8

Format = Literal["text", "tsv", "csv", "json", "conllu", "svg", "html"]
ReadAloud = Callable[[str], str]
Extras = dict[str, str]  # what was asked for beside the analysis, under the names of _EXTRA_COLUMNS
MethodOption = Annotated[Method, Option("--method", help="How trees are scored.")]
BootstrapOption = Annotated[bool, Option("--bootstrap/--no-bootstrap", help="Look for unregistered words.")]
WithoutOption = Annotated[
    list[str] | None,
    Option("--without", metavar="NAME", help="Turn off distance, templates or affixes in `classes`. Repeatable."),
]

_EXTRA_COLUMNS = ("paraphrase", "reading")  # a table has both or neither, so that each keeps its place


@dataclass(frozen=True)
class _Formatter:
    """Runs in the worker processes."""

    format: Format
    explain: bool
    ascii_only: bool

    def __call__(self, analysis: Analysis, extras: Extras | None = None) -> str:
        extras = extras or {}
        if self.format == "json":
            return to_json(analysis_json(analysis) | extras, self.ascii_only)
        if self.format in ("tsv", "csv"):
            columns = [extras.get(name, "") for name in _EXTRA_COLUMNS] if extras else []
            rows = [[*row, *columns] for row in analysis_rows(analysis)]
            if self.format == "tsv":
                return "\n".join(map(to_tsv, rows))
            return "".join(map(csv_line, rows))
        if self.format == "conllu":
            return conllu(analysis, [f"{name} = {value}" for name, value in extras.items()])
        return "\n".join(describe(analysis, _notes(extras), explain=self.explain))


def _notes(extras: Extras) -> list[str]:
    return [f"{name}: {value}" for name, value in extras.items()]


def _extras(analysis: Analysis, evidence: EvidenceSource | None, expand: bool, read: ReadAloud | None) -> Extras:
    from ..vocabulary.paraphrase import paraphrase

    extras: Extras = {}
    if expand:
        extras["paraphrase"] = paraphrase(analysis.tree, evidence)
    if read:
        extras["reading"] = read(analysis.compound)
    return extras


def _print_document(analyses: list[tuple[Analysis, Extras]], format: Format) -> None:
    from ..output.html import analyses_page
    from ..output.svg import svg

    if not analyses:
        return
    if format == "svg":
        trees = [parse.tree for analysis, _ in analyses for parse in analysis.parses]
        write_utf8(svg(*trees) + "\n")
    else:
        write_utf8(analyses_page((analysis, _notes(extras)) for analysis, extras in analyses))


def _print_texts(texts: Iterable[str], format: Format, with_extras: bool) -> None:
    """Each as soon as it is ready. A header waits for the first, so that a run with no result prints nothing."""
    for number, text in enumerate(texts):
        if format == "csv":
            if number == 0:
                header = COLUMNS + _EXTRA_COLUMNS if with_extras else COLUMNS
                write_utf8("".join(spreadsheet([header])))
            write_utf8(text)
        elif format == "conllu":
            print(numbered(text, number + 1))
        elif format == "text" and number > 0:
            print(f"\n{text}")
        else:
            print(text)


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
    expand: Annotated[
        bool, Option("--expand", help="Let an abbreviation's full form stand in for it, where that gives a surer tree.")
    ] = False,
    scheduler: o.SchedulerOption = None,
) -> None:
    """Find the words and the tree of compound nouns.

    Example: fukugo analyze 改正大店法施行 --sample --explain
    """
    batch = InputBatch(compounds, input, encoding, headers=COMPOUND_HEADERS, column=column)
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
    with_extras = paraphrase or readings
    is_document = format in ("svg", "html")
    if with_extras or is_document or expand or (explain and evidence):
        read = o.open_reader(evidence, user_words, rules).read if readings else None
        results = analyzer.analyze_all(
            batch, top=top, explain=explain or format == "html", jobs=jobs, scheduler=scheduler
        )
        analyses = filter(None, batch.checked(results))
        if expand or (evidence and (explain or format == "html")):
            analyses = map(o.adding_full_forms(evidence, analyzer if expand else None), analyses)
        pairs = ((analysis, _extras(analysis, evidence, paraphrase, read)) for analysis in analyses)
        if is_document:
            _print_document(list(pairs), format)
        else:
            _print_texts((formatter(analysis, extras) for analysis, extras in pairs), format, with_extras)
    else:
        # The workers format their own results: text is cheaper to send back than a tree.
        texts = map_analyses(analyzer, batch, formatter, top=top, explain=explain, jobs=jobs, scheduler=scheduler)
        _print_texts(filter(None, batch.checked(texts)), format, with_extras)
    batch.finish()
