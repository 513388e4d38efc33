"""Articles from the `<doc>` files that wikiextractor writes. They look like XML, and are not."""

import re
from collections.abc import Iterator
from html import unescape

from ..article import Article
from .source import Source

_ATTRIBUTE = re.compile(r'(\w+)="(.*?)"(?=\s+\w+="|\s*>\s*$)')  # a title may hold a bare quotation mark
_LINK = re.compile(r'<a href="[^"]*">|</a>')


def _article(tag: str, lines: list[str], label: str) -> Article:
    fields = {name: unescape(value) for name, value in _ATTRIBUTE.findall(tag)}
    title = fields.get("title", "")
    if lines and unescape(lines[0]).strip() == title:
        lines = lines[1:]
    text = _LINK.sub("", unescape("\n".join(lines)))
    return Article(text, fields.get("id") or label, title, url=fields.get("url", ""))


def read_wikiextractor(source: Source) -> Iterator[Article]:
    tag, start = "", 0
    lines: list[str] = []
    for number, line in enumerate(source.sound_lines(), 1):
        opens = line.startswith("<doc ")
        if tag and (opens or line.strip() == "</doc>"):
            yield _article(tag, lines, f"{source.name}:{start}")
            tag = ""
        if opens:
            tag, start, lines = line, number, []
        elif tag:
            lines.append(line)
        elif line.strip() not in ("", "</doc>"):
            source.problem(number, "text outside any <doc>")
    if tag:
        source.problem(start, "this <doc> never ends; is the file cut short?")
        yield _article(tag, lines, f"{source.name}:{start}")
