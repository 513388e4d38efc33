"""`search`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from ..core.errors import InputError
from ..core.store import cache_folder
from ..corpus.reader import SAMPLE
from ..index.reader import Index
from ..index.search import engine as searching
from ..output.terminal import day_of, printable
from . import options as o
from .console import note, progress, to_json, to_tsv

_BOLD, _PLAIN = "\x1b[1m", "\x1b[0m"


def search(
    query: Annotated[list[str], Argument(help='Words, "phrases", AND, OR, NOT, ( ) and title:WORD.')],
    top: o.ListedOption = 10,
    since: Annotated[str | None, Option(metavar="DATE", help="From this year, month or day on.")] = None,
    until: Annotated[str | None, Option(metavar="DATE", help="Up to and including this one.")] = None,
    format: Annotated[Literal["text", "tsv", "json"], Option(help=o.FORMAT_HELP)] = "text",
    jobs: o.JobsOption = None,
    index: o.IndexOption = None,
    sample: o.SampleOption = False,
    whole_words: Annotated[bool, Option("--whole-words", help="Find 京都, but not in 東京都.")] = False,
    expand: Annotated[bool, Option("--expand", help="Find abbreviations and their full forms alike.")] = False,
) -> None:
    """Search the articles of an index, best first.

    Example: fukugo search '大店 AND (改正 OR 施行) NOT title:市長' --sample
    """
    if sample and index:
        raise InputError("give only one of --index and --sample")
    opened = Index(_sample_index() if sample else o.index_folder(index))
    synonyms = partial(_noted_forms, o.open_expander(opened).forms) if expand else None
    with progress("Building the search cache") as update:
        hits = searching.search(
            opened,
            " ".join(query),
            top=top or None,
            since=since,
            until=until,
            jobs=jobs,
            progress=update,
            whole_words=whole_words,
            synonyms=synonyms,
        )
    if not hits:
        note("No article matches.")
    for hit in hits:
        _print_hit(hit, format)


def _noted_forms(forms: Callable[[str], list[str]], word: str) -> list[str]:
    found = forms(word)
    note(f"{word} also as {', '.join(found)}" if found else f"The corpus gives {word} no other form.")
    return found


def _print_hit(hit: searching.Hit, format: str) -> None:
    article = hit.article
    fields = {"id": article.id, "title": article.title, "date": article.date, "url": article.url, "score": hit.score}
    if format == "json":
        print(to_json(fields | {"context": hit.context, "highlights": hit.highlights}))
    elif format == "tsv":
        print(to_tsv([*fields.values(), _marked(hit, bold=False)]))
    else:
        labels = (article.id, day_of(article.date), article.title, article.url)
        print(printable("  ".join(filter(None, labels))))
        print("   ", _marked(hit, bold=sys.stdout.isatty()))


def _sample_index() -> Path:
    from ..index.build import build_index

    note("Searching the sample: fictional, model-written articles.")
    folder = cache_folder() / "sample"
    build_index(SAMPLE, folder, replace=True)
    return folder


def _marked(hit: searching.Hit, *, bold: bool) -> str:
    opening, closing = "【", "】"
    if bold:
        opening, closing = _BOLD + opening, closing + _PLAIN
    text = printable(hit.context)
    for start, end in reversed(hit.highlights):  # from the end, so that the offsets before stay true
        text = text[:start] + opening + text[start:end] + closing + text[end:]
    return text
