"""`index`, `info` and `evidence`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from ..core.chars import fold
from ..core.errors import InputError
from ..corpus.detection import InputFormat
from ..corpus.formats.source import ArticleUnit
from ..corpus.reader import Corpus
from ..index.build import build_index, upgrade_index
from ..index.evidence import ANYWHERE, EvidenceSource, Match
from ..index.reader import Index
from ..lexicon.dictionary import dictionary_release
from ..output.json import match_json
from ..output.terminal import printable, width
from . import options as o
from .console import note, print_table, progress, to_json, to_tsv

_CONTEXT = 16  # characters on each side of a keyword
_KEYWORD_COLUMN = 4 + 2 * _CONTEXT  # an indent, and two columns for each character before the keyword


def index(
    paths: Annotated[
        list[Path] | None,
        Argument(help="Texts, tables, web pages, Office files or PDFs; folders or archives of them; - is stdin."),
    ] = None,
    index: o.IndexOption = None,
    encoding: o.EncodingOption = None,
    input_format: Annotated[InputFormat | None, Option(help="The form of text files. Default: detected.")] = None,
    text_field: Annotated[
        str | None, Option(metavar="NAME", help="The JSON field or CSV column (name or number) with the text.")
    ] = None,
    replace: Annotated[bool, Option("--replace", help="Drop the old version of an article that has changed.")] = False,
    jobs: o.JobsOption = None,
    scheduler: o.SchedulerOption = None,
    upgrade: Annotated[
        bool, Option("--upgrade", help="First count an older index again, in the newest format.")
    ] = False,
    article_per: Annotated[
        ArticleUnit, Option(help="What an article is in plain text. Blank lines part paragraphs.")
    ] = "file",
    shared_storage: Annotated[
        bool, Option("--shared-storage", help="The cluster's workers read the files and write the index themselves.")
    ] = False,
) -> None:
    """Build an index of a corpus, or add new articles to one.

    Example: fukugo index articles/ 2024.jsonl.gz --index news.idx
    """
    # The counting threads need the GIL only for moments; by default the reader would make them wait 5 ms for each.
    sys.setswitchinterval(2e-4)
    folder = o.index_folder(index)
    if upgrade:
        _upgrade(folder, jobs)
    if not paths:
        if upgrade:
            return
        raise InputError("give the files or folders to index, as in: fukugo index articles/ --index news.idx")
    corpus = Corpus(paths, encoding=encoding, input_format=input_format, text_field=text_field, article_per=article_per)
    with progress("Indexing") as update:
        result = build_index(
            corpus,
            folder,
            replace=replace,
            jobs=jobs,
            scheduler=scheduler,
            progress=update,
            shared_storage=shared_storage,
        )
    note(result.report)
    note(f"Added {_counted(result.added, 'article')} ({result.characters:,} characters) to {folder}.")
    if result.changed:
        fate = "The old versions were dropped." if replace else "Both versions count; --replace drops the old."
        note(f"{result.changed:,} articles have changed under the same id or URL. {fate}")
    o.note_format_of(folder)
    if result.report.problems:
        raise typer.Exit(1)


def _upgrade(folder: Path, jobs: int | None) -> None:
    with progress("Upgrading") as update:
        articles = upgrade_index(folder, jobs=jobs, progress=update)
    note(f"Counted {articles:,} articles again." if articles else f"{folder} is of the newest format already.")


def info(
    index: o.IndexOption = None,
    check: Annotated[bool, Option("--check", help="Read every byte and compare with the checksums.")] = False,
    format: Annotated[Literal["text", "json"], Option(help=o.FORMAT_HELP)] = "text",
) -> None:
    """Describe an index.

    Example: fukugo info --index news.idx --check
    """
    opened = Index(o.index_folder(index))
    if check:
        opened.check()
        note("The index is whole.")
    o.note_format(opened)
    facts = asdict(opened.info())
    if format == "json":
        print(to_json(facts | {"dictionary": dictionary_release()}))
    else:
        print_table([(name, f"{value:,}") for name, value in facts.items()], "<>")
        print(f"dictionary  {dictionary_release()}")  # apart from the table, whose numbers it would push aside


def evidence(
    word: Annotated[str, Argument(help="The key.")],
    other: Annotated[str | None, Argument(help="Only the matches between the key and this word.")] = None,
    top: Annotated[int, Option(metavar="N", min=1, help="Show the N most frequent pairs of each matcher.")] = 3,
    examples: Annotated[int, Option(metavar="N", min=0, help="Sentences to show for each pair.")] = 2,
    format: Annotated[Literal["text", "tsv", "json"], Option(help=o.FORMAT_HELP)] = "text",
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
    encoding: o.EncodingOption = None,
) -> None:
    """Show what each matcher finds for a word, or between two, with the sentences.

    Example: fukugo evidence 大店法 改正 --sample
    """
    source = o.required(o.open_evidence(index, corpus, sample, patterns, encoding))
    matches = source.matches(word, other)
    o.note_format(source)
    if not matches:
        _note_no_match(source, [fold(text).strip() for text in (word, other) if text])
    for matcher in sorted({match.matcher for match in matches}, key=lambda matcher: matcher.number):
        found = [match for match in matches if match.matcher == matcher]
        if format == "text":
            total = sum(match.count for match in found)
            pairs = f" in {len(found):,} pairs" if len(found) > 1 else ""
            print(f"{matcher.number}. {matcher.pattern} ({matcher.relation}): {total:,}{pairs}")
        for match in found[:top]:
            _print_match(source, match, examples, format)


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _note_no_match(source: EvidenceSource, words: list[str]) -> None:
    note(f"No matcher finds {' with '.join(words)} in this corpus.")
    joined = "".join(words)
    counts = source.evidence([*words, joined])
    if len(words) > 1 and (together := counts.count([joined]).item(0, ANYWHERE)):
        note(f"{joined} occurs {_counted(together, 'time')}, but only inside longer compounds or beside の.")
    for word, count in zip(words, counts.count(words)[:, ANYWHERE].tolist(), strict=True):
        if count:
            note(f"{word} itself occurs {'once' if count == 1 else f'{count:,} times'}.")
        elif not counts.can_count(word):
            note(f"{word} is not counted, since it is not spelled as one noun. `fukugo search` finds any string.")


def _print_match(source: EvidenceSource, match: Match, limit: int, format: str) -> None:
    if format == "tsv":
        print(to_tsv(match_json(match).values()))
    elif format == "json":
        examples = [asdict(example) for example in source.examples(match, limit)]
        print(to_json(match_json(match) | {"examples": examples}))
    else:
        print(f"  {match} ×{match.count:,}")
        for example in source.examples(match, limit):
            before = printable(example.before[-_CONTEXT:])
            rest = printable(f"【{example.match}】{example.after[:_CONTEXT]}  ({example.article})")
            print(" " * (_KEYWORD_COLUMN - width(before)) + before + rest)
