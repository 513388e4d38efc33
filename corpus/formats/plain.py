"""Articles from plain text: a file is an article. The livedoor corpus's layout is recognised."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import PurePath

from ..article import Article
from ..decoding import BAD_BYTES, BAD_BYTES_CAUSE
from .source import Source

_PART = 1_000_000  # characters; a longer file becomes several articles, cut at a line end
_LIVEDOOR_HEADER = 3  # lines: address, date, title
_URL = re.compile(r"https?://\S+")
_DATE = re.compile(r"\d{4}-\d\d-\d\dT\S+")


def _is_livedoor_header(head: list[str]) -> bool:
    if len(head) < _LIVEDOOR_HEADER or BAD_BYTES in "".join(head):
        return False
    url, date, _ = head
    return bool(_URL.fullmatch(url) and _DATE.fullmatch(date))


def read_plain(source: Source) -> Iterator[Article]:
    lines = source.lines()
    head = list(islice(lines, _LIVEDOOR_HEADER))
    if _is_livedoor_header(head):
        name = PurePath(source.name).stem
        url, date, title = head
        numbered = enumerate(lines, _LIVEDOOR_HEADER + 1)
    else:
        name = source.name
        url = date = title = ""
        numbered = enumerate(chain(head, lines), 1)
    kept: list[str] = []
    size = parts = 0
    for number, line in numbered:
        if BAD_BYTES in line:
            source.problem(number, BAD_BYTES_CAUSE)
            line = ""
        kept.append(line)
        size += len(line) + 1
        if size >= _PART and (line.endswith("。") or not line or size >= 2 * _PART):
            parts += 1
            yield Article("\n".join(kept), f"{name}#{parts}", title, date, url)
            kept, size, title = [], 0, ""
    if kept or not parts:
        yield Article("\n".join(kept), f"{name}#{parts + 1}" if parts else name, title, date, url)
