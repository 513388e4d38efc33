"""`expand` and `synonyms`."""

from dataclasses import asdict
from typing import Annotated, Literal

from typer import Argument, Option

from ..evaluation.gold_trees import COMPOUND_HEADERS
from ..output.dictionaries.export import export_synonyms
from ..output.terminal import printable, quote
from ..vocabulary.abbreviations.alignment import marked
from ..vocabulary.abbreviations.expander import SURE, Expansion
from ..vocabulary.synonyms import SynonymKind, find_synonyms
from . import options as o
from .batch import InputBatch
from .console import note, progress, to_json, to_tsv, write_utf8
from .records import example_cell, print_records

NoSourceOption = Annotated[
    list[str] | None,
    Option("--without", metavar="NAME", help="dictionary: use the corpus alone, not Sudachi's synonyms."),
]

_SHORT_HEADERS = ("short", "abbreviation", "略語", "略称", *COMPOUND_HEADERS)
_WORTH_SHOWING = 0.02  # in the text format


def _is_good(found: list[Expansion]) -> bool:
    return bool(found) and found[0].probability >= SURE


def _print_text(short: str, found: list[Expansion], explain: bool) -> None:
    print(printable(short) + ("" if _is_good(found) else ": no good answer"))
    for rank, expansion in enumerate(found):
        if expansion.probability < _WORTH_SHOWING:
            break
        alignment = f"  {marked(expansion.full, expansion.alignment)}" if expansion.alignment else ""
        print(printable(f"  {expansion.probability:.2f}  {expansion.full}{alignment}"))
        for reason in expansion.reasons if explain else ():
            print(f"        {reason}")
        if expansion.example and (explain or rank == 0):
            print(f"        {quote(expansion.example)}")


def _print_rows(short: str, found: list[Expansion]) -> None:
    """A short form with no candidate still gets a row."""
    if not found:
        print(to_tsv([short, "", "0.000", "", ""]))
    for expansion in found:
        alignment = marked(expansion.full, expansion.alignment) if expansion.alignment else ""
        print(
            to_tsv([short, expansion.full, f"{expansion.probability:.3f}", alignment, example_cell(expansion.example)])
        )


def expand(
    shorts: Annotated[list[str] | None, Argument(metavar="[SHORT]...", help="Abbreviations and acronyms.")] = None,
    input: o.InputOption = None,
    column: o.ColumnOption = None,
    top: o.TopOption = 5,
    without: NoSourceOption = None,
    explain: o.ExplainOption = False,
    format: Annotated[Literal["text", "tsv", "json"], Option(help=o.FORMAT_HELP)] = "text",
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
) -> None:
    """Say what abbreviations stand for, by the corpus.

    Example: fukugo expand 大店法 --sample --explain
    """
    batch = InputBatch(shorts, input, encoding, headers=_SHORT_HEADERS, column=column)
    evidence = o.open_evidence(index, corpus, sample, encoding=None if input else encoding)
    if without:
        o.required(evidence)
    elif evidence is None:
        note("No corpus: only the dictionary's synonyms answer. Add --index DIR, --corpus PATH or --sample.")
    expander = o.open_expander(evidence, without)
    doubtful = 0
    for short, found in batch.each(lambda text: expander.expand(text, top=top)):
        if found is None:
            continue
        doubtful += not _is_good(found)
        if format == "json":
            candidates = [{k: v for k, v in asdict(expansion).items() if k != "short"} for expansion in found]
            print(to_json({"short": short, "found": _is_good(found), "candidates": candidates}))
        elif format == "tsv":
            _print_rows(short, found)
        else:
            _print_text(short, found, explain)
    if doubtful and format == "tsv":
        note(f"No good answer, of probability {SURE} or more, for {doubtful:,} of them.")
    batch.finish()


def synonyms(
    top: o.ListedOption = 100,
    min_count: o.MinCountOption = 2,
    kind: Annotated[SynonymKind | None, Option(help="Only this kind.")] = None,
    without: NoSourceOption = None,
    format: Annotated[Literal["text", "tsv", "csv", "json", "solr", "sudachi"], Option(help=o.FORMAT_HELP)] = "text",
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    jobs: o.JobsOption = None,
    scheduler: o.SchedulerOption = None,
) -> None:
    """List a corpus's abbreviations and spelling variants, the surest first, or write them as a synonym file.

    Example: fukugo synonyms --sample --format solr > synonyms.txt
    """
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    expander = o.open_expander(source, without, jobs, scheduler)
    with progress("Finding synonyms") as update:
        found = find_synonyms(
            expander, top=top or None, min_count=min_count, kind=kind, progress=update, jobs=jobs, scheduler=scheduler
        )
    if format in ("solr", "sudachi") and found:
        write_utf8(export_synonyms(found, format))
    else:
        print_records([asdict(synonym) | {"example": synonym.example} for synonym in found], format)
