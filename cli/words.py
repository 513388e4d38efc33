"""`words`."""

from dataclasses import asdict
from typing import Annotated, Any, Literal, cast, get_args

from typer import Option

from ..output.dictionaries.export import DictionaryFormat, export_dictionary
from ..vocabulary.words import find_words
from . import options as o
from .console import progress, write_utf8
from .records import print_records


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
    jobs: o.JobsOption = None,
    scheduler: o.SchedulerOption = None,
) -> None:
    """List a corpus's unregistered words, or write them as a tokenizer's user dictionary.

    Example: fukugo words --sample --format sudachi > user.csv
    """
    source = o.required(o.open_evidence(index, corpus, sample, encoding=encoding))
    expander = o.open_expander(source, ["dictionary"], jobs, scheduler)  # which has none of these words
    with progress("Finding words") as update:
        found = find_words(
            source,
            top=top or None,
            min_count=min_count,
            user_words=user_words,
            progress=update,
            kinds=cast(Any, kind or ()),
            expander=expander,
            jobs=jobs,
            scheduler=scheduler,
            cut_apart=format == "sudachi",
        )
    if format in get_args(DictionaryFormat) and found:
        write_utf8(export_dictionary(found, cast(DictionaryFormat, format), o.open_reader(source, user_words, rules)))
    else:
        print_records([asdict(word) | {"example": word.example} for word in found], format)
