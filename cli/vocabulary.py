"""`words` and `terms`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any, Literal

from typer import Option

from ..kana.reading.reader import coined_reading
from ..output.dictionaries import mecab_entry, sudachi_entry
from ..output.tables import as_text, spreadsheet
from ..scanner.analyzer import Analyzer
from ..vocabulary.terms import Term, find_terms
from ..vocabulary.words import NewWord, find_words
from . import options as o
from .console import note, print_table, progress, to_json, to_tsv, write_utf8

MinCountOption = Annotated[int, Option("--min-count", metavar="N", min=1, help="Leave out what is rarer than this.")]

# Characters on each side of the word in its example: a terminal's line is short, and a cell of a file is not.
_TERMINAL_CONTEXT, _FILE_CONTEXT = 12, 99


def _print_records(records: Sequence[dict[str, Any]], format: str) -> None:
    if not records:
        note("Nothing was found. A lower --min-count, or fewer filters, would find more.")
        return
    header = list(records[0])
    rows = [list(record.values()) for record in records]
    if format == "json":
        for record in records:
            print(to_json(record))
    elif format == "csv":
        write_utf8("".join(spreadsheet([header, *rows])))
    elif format == "tsv":
        for row in [header, *rows]:
            print(to_tsv(map(as_text, row)))
    else:
        align = "".join("<" if isinstance(cell, str) else ">" for cell in rows[0])
        print_table([header, *rows], align)


def _word_record(word: NewWord, format: str) -> dict[str, Any]:
    record = asdict(word)
    if format != "json":
        context = _TERMINAL_CONTEXT if format == "text" else _FILE_CONTEXT
        example = word.example
        record["example"] = f"{example.before[-context:]}【{example.match}】{example.after[:context]}"
    return record


def _term_record(term: Term) -> dict[str, Any]:
    return {
        "term": term.term,
        "score": term.score,
        "count": term.count,
        "alone": term.alone,
        "articles": term.articles,
        "head": term.head,
        "tree": str(term.tree),
    }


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
    else:
        _print_records([_word_record(word, format) for word in found], format)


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
    records = [_term_record(term) for term in found]
    if readings:
        reader = o.open_reader(source, user_words, rules)
        for record in records:
            record["reading"] = reader.read(record["term"])
    _print_records(records, format)
