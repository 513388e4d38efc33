"""CSV and TSV as RFC 4180 has them, for lists and corpora alike."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from .decoding import MAX_RECORD
from .sources import suffix

HEADER_WITHIN = 6  # rows; a title and remarks may stand above a header
LOOKAHEAD = 50  # lines that the separator and the columns are judged by

_SEPARATOR_HINT = re.compile(r"sep=(.)")  # Excel's, on the first line
_QUOTED_CELL = re.compile(r'(?<![^\t,;\n ])"(?:[^"]|"")*(?:"|\Z)')


@dataclass(frozen=True, slots=True)
class Cells:
    """A row, and the line where it starts. With `broken` quoting, its first line is only cut at each separator."""

    line: int
    values: list[str]
    broken: bool = False


def find_separator(lines: list[str], name: str) -> str:
    """Tab, comma or semicolon, by how many rows have each. In doubt a tab, which leaves a plain list whole."""
    if lines and (hint := _SEPARATOR_HINT.fullmatch(lines[0])):
        return hint[1]
    text = "\n".join(line for line in lines if line.strip() and not line.startswith("#"))
    rows = _QUOTED_CELL.sub("", text).split("\n")
    rows_with = {mark: sum(mark in row for row in rows) for mark in "\t,;"}
    best = max(rows_with, key=rows_with.__getitem__)
    if not rows_with[best] or 2 * rows_with["\t"] > rows_with[best]:  # a tab is seldom mere text
        return "\t"
    in_half_the_rows = 2 * rows_with[best] >= len(rows)
    return best if in_half_the_rows or suffix(name) == ".csv" else "\t"


class _Lines:
    """Lines that can be put back, when a quotation mark proves not to open a cell."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._rest = iter(lines)
        self._returned: deque[str] = deque()

    def take(self) -> str | None:
        return self._returned.popleft() if self._returned else next(self._rest, None)

    def put_back(self, lines: list[str]) -> None:
        self._returned.extendleft(reversed(lines))

    def recorded(self, taken: list[str]) -> Iterator[str]:
        while (line := self.take()) is not None:
            taken.append(line)
            yield line + "\n"


def _quoted_row(first: str, lines: _Lines, separator: str) -> tuple[list[str] | None, int]:
    """The cells of a row, or None if its quoting is broken; and how many further lines it took."""
    taken: list[str] = []
    source = chain([first + "\n"], lines.recorded(taken))
    try:
        return next(csv.reader(source, delimiter=separator, strict=True, skipinitialspace=True)), len(taken)
    except csv.Error:
        lines.put_back(taken)
        return None, 0


def read_delimited(lines: Iterable[str], name: str, *, comments: bool) -> Iterator[Cells]:
    """Every row. Excel's `sep=` line has no cells, and with `comments` neither has a line that starts with #."""
    lines = iter(lines)
    first = list(islice(lines, LOOKAHEAD))
    separator = find_separator(first, name)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    remaining = _Lines(chain(first, lines))
    number = 1
    while (line := remaining.take()) is not None:
        further = 0
        if (comments and line.startswith("#")) or (number == 1 and _SEPARATOR_HINT.fullmatch(line)):
            yield Cells(number, [])
        elif '"' not in line:
            yield Cells(number, line.split(separator))
        else:
            cells, further = _quoted_row(line, remaining, separator)
            # Many TSV files quote nothing, and a text in them may well open with a quotation mark.
            broken = cells is None and separator != "\t"
            yield Cells(number, line.split(separator) if cells is None else cells, broken)
        number += 1 + further
