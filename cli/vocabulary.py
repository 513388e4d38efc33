"""`words` and `terms`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any, Literal

from typer import Option

from ..kana.reading.reader import coined_reading
from ..output.dictionaries import mecab_entry, sudachi_entry
from ..output.tables import as_text, spreadsheet
from ..scanner.analyzer import Analyzer
from ..vocabulary.terms import find_terms
from ..vocabulary.words import find_words
from . import options as o
from .console import note, print_table, progress, to_json, to_tsv, write_utf8

MinCountOption = Annotated[int, Option("--min-count", metavar="N", min=1, help="Leave out what is rarer than this.")]


def _print_records(records: Sequence[dict[str, Any]], format: str) -> None:
    rows = [list(records[0]), *(list(record.values()) for record in records)] if records else []
    if not records:
        note("Nothing was found. A lower --min-count, or fewer filters, would find more.")
    elif format == "json":
        print(*map(to_json, records), sep="\n")
    elif format == "csv":
        write_utf8("".join(spreadsheet(rows)))
    elif format == "tsv":
        print(*(to_tsv(map(as_text, row)) for row in rows), sep="\n")
    else:
        print_table(rows, "".join("<" if isinstance(cell, str) else ">" for cell in rows[1]))


def words(
    top: o.ListedOption = 100,
    min_count: MinCountOption = 2,
    format: Annotated[Literal["text", "tsv", "csv", "json", "sudachi", "mecab"], Option(help=o.FORMAT_HELP)] = "text",
    rules: o.RulesOption = None,
    user_words: o.UserWordsOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
) -> None:
    """List a corpus's unregistered words, or write them as a tokenizer's user dictionary.

    Example: fukugo words --sample --format sudachi > user.csv
    """
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    with progress("Finding words") as update:
        found = find_words(source, top=top or None, min_count=min_count, user_words=user_words, progress=update)
    if format in ("sudachi", "mecab") and found:
        entry = sudachi_entry if format == "sudachi" else mecab_entry
        reader = o.open_reader(source, user_words, rules)
        write_utf8("".join(entry(word, coined_reading(reader, word.word)) + "\n" for word in found))
    elif format == "json":
        _print_records([asdict(word) for word in found], format)
    else:
        context = 12 if format == "text" else 99
        quotes = (f"{e.before[-context:]}【{e.match}】{e.after[:context]}" for e in (word.example for word in found))
        _print_records([asdict(word) | {"example": quote} for word, quote in zip(found, quotes, strict=True)], format)


def terms(
    top: o.ListedOption = 100,
    head: Annotated[str, Option(metavar="WORD", help="Only the kinds of this: 制度.", show_default=False)] = "",
    part: Annotated[str, Option(metavar="TEXT", help="Only terms that contain this.", show_default=False)] = "",
    min_count: MinCountOption = 2,
    readings: o.ReadingsOption = False,
    format: Annotated[Literal["text", "tsv", "csv", "json"], Option(help=o.FORMAT_HELP)] = "text",
    rules: o.RulesOption = None,
    user_words: o.UserWordsOption = None,
    model: o.ModelOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
) -> None:
    """Rank a corpus's compounds as terms, for a glossary.

    Example: fukugo terms --sample --head 制度 --format csv > terms.csv
    """
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    analyzer = Analyzer(source, user_words=user_words, model=model)
    with progress("Ranking terms") as update:
        found = find_terms(analyzer, top=top or None, head=head, part=part, min_count=min_count, progress=update)
    read = o.open_reader(source, user_words, rules).read if readings else None
    records = [
        {name: getattr(term, name) for name in ("term", "score", "count", "alone", "articles", "head")}
        | {"tree": str(term.tree)}
        | ({"reading": read(term.term)} if read else {})
        for term in found
    ]
    _print_records(records, format)
