"""`words` and `terms`."""

from dataclasses import asdict
from typing import Annotated, Any, Literal, cast, get_args

from typer import Option

from ..output.dictionaries.export import DictionaryFormat, export_dictionary
from ..scanner.analyzer import Analyzer
from ..vocabulary.terms import Term, find_terms
from ..vocabulary.words import find_words
from . import options as o
from .console import progress, write_utf8
from .records import print_records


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
    min_count: o.MinCountOption = 2,
    format: Annotated[
        Literal["text", "tsv", "csv", "json", "sudachi", "mecab", "kuromoji"], Option(help=o.FORMAT_HELP)
    ] = "text",
    rules: o.RulesOption = None,
    user_words: o.UserWordsOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    kind: Annotated[
        list[str] | None, Option(metavar="KIND", help="Only kanji, name, katakana, latin or hiragana. Repeatable.")
    ] = None,
) -> None:
    """List a corpus's unregistered words, or write them as a tokenizer's user dictionary.

    Example: fukugo words --sample --format sudachi > user.csv
    """
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    expander = o.open_expander(source, ["dictionary"])  # which has none of these words
    with progress("Finding words") as update:
        found = find_words(
            source,
            top=top or None,
            min_count=min_count,
            user_words=user_words,
            progress=update,
            kinds=cast(Any, kind or ()),
            expander=expander,
            cut_apart=format == "sudachi",
        )
    if format in get_args(DictionaryFormat) and found:
        write_utf8(export_dictionary(found, cast(DictionaryFormat, format), o.open_reader(source, user_words, rules)))
    else:
        print_records([asdict(word) | {"example": word.example} for word in found], format)


def terms(
    top: o.ListedOption = 100,
    head: Annotated[str, Option(metavar="WORD", help="Only the kinds of this: 制度.", show_default=False)] = "",
    part: Annotated[str, Option(metavar="TEXT", help="Only terms that contain this.", show_default=False)] = "",
    min_count: o.MinCountOption = 2,
    readings: o.ReadingsOption = False,
    format: Annotated[
        Literal["text", "tsv", "csv", "json", "sudachi", "mecab", "kuromoji"], Option(help=o.FORMAT_HELP)
    ] = "text",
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
    if format in get_args(DictionaryFormat) and found:
        write_utf8(export_dictionary(found, cast(DictionaryFormat, format), o.open_reader(source, user_words, rules)))
        return
    records = [_term_record(term) for term in found]
    if readings:
        reader = o.open_reader(source, user_words, rules)
        for record in records:
            record["reading"] = reader.read(record["term"])
    print_records(records, format)
