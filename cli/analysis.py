"""`analyze`."""

from dataclasses import dataclass
from typing import Annotated, Literal, get_args

from typer import Argument, Option

from ..corpus.errors import InputError
from ..scanner.analyzer import Analyzer, Method, map_analyses
from ..scanner.classes import Refinement
from ..scanner.drawing import describe
from ..scanner.gold import COMPOUND_HEADERS
from ..scanner.serialize import analysis_json, analysis_rows
from ..scanner.tree import Analysis
from . import options as o
from .batch import Batch
from .console import is_utf8, to_json, to_tsv

Format = Literal["text", "tsv", "json"]
BootstrapOption = Annotated[bool, Option("--bootstrap/--no-bootstrap", help="Look for unregistered words.")]
WithoutOption = Annotated[
    list[str] | None,
    Option("--without", metavar="NAME", help="Turn off distance, templates or affixes in `classes`. Repeatable."),
]


def refinements(without: list[str] | None) -> list[Refinement]:
    if not set(without or ()) <= set(get_args(Refinement)):
        raise InputError(f"--without takes one of {', '.join(get_args(Refinement))}")
    return [name for name in get_args(Refinement) if name not in (without or ())]


@dataclass(frozen=True)
class _Formatter:
    """Runs in the worker processes."""

    format: Format
    explain: bool
    ascii_only: bool

    def __call__(self, analysis: Analysis) -> str:
        if self.format == "json":
            return to_json(analysis_json(analysis), self.ascii_only)
        if self.format == "tsv":
            return "\n".join(map(to_tsv, analysis_rows(analysis)))
        return "\n".join(describe(analysis, explain=self.explain))


def analyze(
    compounds: Annotated[list[str] | None, Argument(help="Compound nouns of up to 60 characters.")] = None,
    input: o.InputOption = None,
    method: Annotated[Method, Option(help="How trees are scored.")] = "learned",
    explain: o.ExplainOption = False,
    top: o.TopOption = 1,
    format: Annotated[Format, Option(help=o.FORMAT_HELP)] = "text",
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
    batch = Batch(compounds, input, encoding, COMPOUND_HEADERS)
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
        refinements=refinements(without),
    )
    formatter = _Formatter(format, explain, not is_utf8())
    results = map_analyses(analyzer, batch, formatter, top=top, explain=explain, jobs=jobs)
    for number, text in enumerate(filter(None, batch.checked(results))):
        print(f"\n{text}" if number and format == "text" else text)
    batch.finish()
