"""Articles from plain text: a file, a paragraph or a line is one. The livedoor corpus's layout is recognised."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby, islice
from pathlib import PurePath

from ..article import Article
from .source import Source

_PART = 1_000_000  # characters; a longer text becomes several articles, cut at a line end
_LIVEDOOR_HEADER = 3  # lines: address, date, title
_URL = re.compile(r"https?://\S+")
_DATE = re.compile(r"\d{4}-\d\d-\d\dT\S+")


def _is_livedoor_header(head: list[str]) -> bool:
    if len(head) < _LIVEDOOR_HEADER:
        return False
    url, date, _ = head
    return bool(_URL.fullmatch(url) and _DATE.fullmatch(date))


def _part(lines: list[str], whole: Article, number: int) -> Article:
    text = "\n".join(lines)
    ruby = tuple((word, reading) for word, reading in whole.ruby if word in text)
    return Article(text, f"{whole.id}#{number}", whole.title if number == 1 else "", whole.date, whole.url, ruby)


def in_parts(lines: Iterable[str], whole: Article) -> Iterator[Article]:
    """The lines as one article with the labels of `whole`, or as several if they are very many."""
    kept: list[str] = []
    size = parts = 0
    for line in lines:
        kept.append(line)
        size += len(line) + 1
        if size >= _PART and (line.endswith("。") or not line or size >= 2 * _PART):
            parts += 1
            yield _part(kept, whole, parts)
            kept, size = [], 0
    if not parts:
        yield replace(whole, text="\n".join(kept))
    elif kept:
        yield _part(kept, whole, parts + 1)


def _paragraphs(lines: Iterable[str], name: str) -> Iterator[Article]:
    for filled, group in groupby(enumerate(lines, 1), key=lambda numbered: bool(numbered[1].strip())):
        if filled:
            number, first = next(group)
            rest = (line for _, line in group)
            yield from in_parts(chain([first], rest), Article("", f"{name}:{number}"))


def read_plain(source: Source) -> Iterator[Article]:
    lines = source.sound_lines()
    if source.article_per == "line":
        return (Article(line, f"{source.name}:{number}") for number, line in enumerate(lines, 1) if line.strip())
    if source.article_per == "paragraph":
        return _paragraphs(lines, source.name)
    head = list(islice(lines, _LIVEDOOR_HEADER))
    if _is_livedoor_header(head):
        url, date, title = head
        return in_parts(lines, Article("", PurePath(source.name).stem, title, date, url))
    return in_parts(chain(head, lines), Article("", source.name))
