"""Articles from plain text: a file is an article. The livedoor corpus's layout is recognised."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import PurePath

from ..article import Article
from ..decoding import BAD_BYTES, BAD_BYTES_CAUSE
from .records import Source

_PART = 1_000_000  # characters; a longer file becomes several articles, cut at a line end
_URL = re.compile(r"https?://\S+")
_DATE = re.compile(r"\d{4}-\d\d-\d\dT\S+")


def read_plain(source: Source) -> Iterator[Article]:
    lines = source.lines()
    head = list(islice(lines, 3))
    name, title, date, url = source.name, "", "", ""
    if len(head) == 3 and _URL.fullmatch(head[0]) and _DATE.fullmatch(head[1]) and BAD_BYTES not in "".join(head):
        name, (url, date, title), head = PurePath(name).stem, head, []
    kept: list[str] = []
    size = parts = 0
    for number, line in enumerate(chain(head, lines), 4 if url else 1):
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
