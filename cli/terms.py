"""`terms`."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, cast, get_args

from typer import Option

from ..core.errors import InputError
from ..core.store import replacing
from ..index.reader import Index
from ..kana.reading.reader import Reader
from ..output.dictionaries.export import DictionaryFormat, export_dictionary
from ..output.glossary.columns import term_cells, term_record
from ..output.glossary.export import GlossaryFormat, export_glossary, with_readings
from ..scanner.analyzer import Analyzer
from ..vocabulary.terms.glossary import Rank, Term, find_terms
from . import options as o
from .console import note, progress
from .records import NOTHING_FOUND, print_records, records_text

_BY_ENDING = {
    ".xlsx": "xlsx",
    ".tbx": "tbx",
    ".html": "html",
    ".htm": "html",
    ".csv": "csv",
    ".tsv": "tsv",
    ".json": "json",
    ".jsonl": "json",
}
_ON_A_TERMINAL = ("term", "score", "count", "alone", "articles", "head", "tree")


def _check_output(output: Path | None, format: str, user_words: Path | None) -> None:
    """Before the long work, not after it."""
    if output is None:
        if format == "xlsx" and sys.stdout.isatty():
            raise InputError("a workbook cannot be shown here; name a file with --output terms.xlsx")
    elif output.is_dir() or not os.access(output.parent, os.W_OK):
        raise InputError(f"cannot write {output}; give a file in a folder that exists")
    elif user_words and output.resolve() == user_words.resolve():
        raise InputError(f"{output} is your own list; give --output another name")


def _records(found: Sequence[Term], format: str, reader: Reader, readings: bool) -> list[dict[str, object]]:
    if format != "text" or readings:
        found = with_readings(found, reader)
    if format == "json":
        return [term_record(term) for term in found]
    rows = [term_cells(term) for term in found]
    columns = (*_ON_A_TERMINAL, "reading") if readings else _ON_A_TERMINAL
    return [{column: row[column] for column in (columns if format == "text" else row)} for row in rows]


def _file(found: Sequence[Term], format: str, reader: Reader, readings: bool) -> bytes:
    if format in get_args(GlossaryFormat):
        return export_glossary(found, cast(GlossaryFormat, format), reader)
    if format in get_args(DictionaryFormat):
        return export_dictionary(found, cast(DictionaryFormat, format), reader).encode()
    return records_text(_records(found, format, reader, readings), format, ascii_only=False).encode("utf-8", "replace")


def terms(
    top: o.ListedOption = 100,
    head: Annotated[str, Option(metavar="WORD", help="Only the kinds of this: 制度.", show_default=False)] = "",
    part: Annotated[str, Option(metavar="TEXT", help="Only terms that contain this.", show_default=False)] = "",
    min_count: o.MinCountOption = 2,
    readings: Annotated[bool, Option("--readings", help="Show readings in the text format; files have them.")] = False,
    format: Annotated[
        Literal["text", "tsv", "csv", "json", "sudachi", "mecab", "kuromoji", "xlsx", "tbx", "html"],
        Option(help="The form of the output. --output's ending gives it too."),
    ] = "text",
    rules: o.RulesOption = None,
    user_words: o.UserWordsOption = None,
    model: o.ModelOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    against: Annotated[
        Path | None, Option(metavar="INDEX", help="A general corpus to contrast with. Default: counts that fukugo has.")
    ] = None,
    rank: Annotated[Rank, Option(help="What is special to the corpus, or Nakagawa's FLR.")] = "contrast",
    names: Annotated[bool, Option("--names/--no-names", help="List the names of people, places and bodies.")] = True,
    output: Annotated[Path | None, Option(metavar="FILE", help="Write to this file.")] = None,
    jobs: o.JobsOption = None,
    scheduler: o.SchedulerOption = None,
) -> None:
    """Rank a corpus's terms, and write them as a glossary.

    Example: fukugo terms --sample --top 1000 --output terms.xlsx
    """
    chosen = _BY_ENDING.get(output.suffix.lower(), format) if output and format == "text" else format
    _check_output(output, chosen, user_words)
    if against and rank == "flr":
        raise InputError("--against is for --rank contrast")
    general = Index(against) if against else None
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    o.note_format(source)
    analyzer = Analyzer(source, user_words=user_words, model=model)
    # The text format shows no readings unless asked, and finding the corpus's own takes a pass over it.
    reader = o.open_reader(source if chosen != "text" or readings else None, user_words, rules)
    with progress("Finding terms") as update:
        found = find_terms(
            analyzer,
            top=top or None,
            head=head,
            part=part,
            min_count=min_count,
            progress=update,
            rank=rank,
            against=general,
            names=names,
            jobs=jobs,
            scheduler=scheduler,
        )
    if not found:
        note(NOTHING_FOUND)
    elif output:
        content = _file(found, chosen, reader, readings)
        with replacing(output) as file:
            file.write(content)
        note(f"Wrote {len(found):,} terms to {output}.")
    elif chosen in ("text", "tsv", "json"):
        print_records(_records(found, chosen, reader, readings), chosen)
    else:
        sys.stdout.buffer.write(_file(found, chosen, reader, readings))
