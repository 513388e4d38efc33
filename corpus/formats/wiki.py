"""Articles from a MediaWiki XML dump, such as Wikinews or Wikipedia."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

import mwparserfromhell

from ...core.errors import FileError
from ..article import Article
from ..decoding import BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE
from ..encodings import BAD_BYTES
from .source import MAX_DEPTH, Source
from .wikitext import WikiPage

_DATELINE = re.compile(r"\{\{\s*(?:日付|[Dd]ate)\s*\|\s*(\d{4})年(\d\d?)月(\d\d?)日")
_ARTICLE_NAMESPACE = "0"


def read_wiki(source: Source) -> Iterator[Article]:
    base_url = ""
    for element in _elements(source):
        if element.tag.endswith("siteinfo"):
            main_page = element.findtext("{*}base", "")
            base_url, _, _ = main_page.rpartition("/")
        elif not _is_article(element):
            source.report.skip("wiki page that is not an article")
        elif revisions := element.findall("{*}revision"):
            title = element.findtext("{*}title", "")
            markup = revisions[-1].findtext("{*}text", "")
            date = _dateline(markup) or revisions[-1].findtext("{*}timestamp", "")
            url = f"{base_url}/{quote(title.replace(' ', '_'))}" if base_url else ""
            try:
                page = WikiPage(markup)
                yield Article(page.text, element.findtext("{*}id", title), title, date, url, tuple(page.ruby))
            except (RecursionError, mwparserfromhell.parser.ParserError):
                source.report.problem("record", f"{source.name}: the markup of {title} is nested too deeply")


def _is_article(page: Element) -> bool:
    namespace = page.findtext("{*}ns", _ARTICLE_NAMESPACE)
    return namespace == _ARTICLE_NAMESPACE and page.find("{*}redirect") is None


def _dateline(markup: str) -> str:
    """The day of the news, which may be years before the last edit; or ""."""
    found = _DATELINE.search(markup)
    if not found:
        return ""
    year, month, day = found.groups()
    return f"{year}-{month:0>2}-{day:0>2}"


def _elements(source: Source) -> Iterator[Element]:
    """The children of the root, each forgotten once it is read."""
    parser: Any = XMLPullParser(("start", "end"))
    root = Element("")
    depth = 0
    held = 0  # characters read since the last child ended
    line = 1
    try:
        for piece in source.pieces:
            if BAD_BYTES in piece:
                line += piece.count("\n", 0, piece.index(BAD_BYTES))
                raise FileError(f"{source.name}, line {line}: {BAD_BYTES_CAUSE}")
            held += len(piece)
            line += piece.count("\n")
            if held > MAX_RECORD:
                raise FileError(f"{source.name}, before line {line}: {TOO_LONG_CAUSE}")
            parser.feed(piece)
            for event, element in parser.read_events():
                depth += 1 if event == "start" else -1
                if depth > MAX_DEPTH:
                    raise FileError(f"{source.name}, before line {line}: nested deeper than the limit of {MAX_DEPTH}")
                if depth == 1 and event == "start":
                    root = element
                elif depth == 1:
                    yield element
                    root.clear()
                    held = 0
        parser.close()
    except ParseError as error:
        raise FileError(f"{source.name}: broken XML, or cut short: {error}") from None
