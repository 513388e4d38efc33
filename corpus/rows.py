"""Rows of a user's small table: compound lists, gold, words, patterns, a thesaurus. Also as spreadsheets save them."""

import csv
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import FileError
from .decoding import BAD_BYTES, BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE, decode, decode_exactly, split_lines
from .sources import STREAM_ERRORS, describe, display_name, members, open_bytes, suffix

FORMAT = 1  # of every hand-written file; a first line such as `# fukugo words 2` asks for a later one

_LOOKAHEAD = 50
_HEADER_WITHIN = 6
_VERSION = re.compile(r'"?# ?fukugo [a-z]+ ([0-9]{1,9})\b')
_SEPARATOR_HINT = re.compile(r"sep=(.)")


@dataclass(frozen=True, slots=True)
class Row:
    file: str
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def error(self, cause: object) -> FileError:
        return FileError(f"{self.file}, line {self.line}: {cause}")


def _refuse(message: str) -> None:
    raise FileError(message)


def _pieces(path: StrPath, encoding: str | None, decoder: Callable[..., Iterator[str]]) -> Iterator[str]:
    name = display_name(path)
    if suffix(name) in (".xlsx", ".xls", ".ods", ".docx", ".pdf"):
        raise FileError(f"{name}: {suffix(name)} files are not read; save it as CSV or plain text")
    with open_bytes(path) as stream:
        try:
            for inner, member in members(stream, name, _refuse):
                yield from decoder(member, inner, encoding)
        except STREAM_ERRORS as error:
            raise FileError(f"{name}: {describe(error)}") from None


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Every line of a file, or of standard input for `-`. Undecodable bytes come through as BAD_BYTES."""
    return split_lines(_pieces(path, encoding, decode), display_name(path))


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """A whole file with its line ends as they are, so that offsets hold for the file."""
    text = ""
    for piece in _pieces(path, encoding, decode_exactly):
        if len(text := text + piece) > MAX_RECORD:
            raise FileError(f"{display_name(path)}: {TOO_LONG_CAUSE}")
    if BAD_BYTES in text:
        raise Row(display_name(path), text.count("\n", 0, text.index(BAD_BYTES)) + 1, ()).error(BAD_BYTES_CAUSE)
    return text.removeprefix("\ufeff")


def find_separator(lines: list[str], name: str) -> str:
    if lines and (hint := _SEPARATOR_HINT.fullmatch(lines[0])):
        return hint[1]
    filled = [line for line in lines if line.strip() and not line.startswith("#")]
    counts = {mark: sum(mark in re.sub('"[^"]*"', "", line) for line in filled) for mark in "\t,;"}
    best = max(counts, key=counts.__getitem__)
    if 2 * counts["\t"] > counts[best]:
        return "\t"
    return best if 2 * counts[best] >= len(filled) > 0 or (counts[best] and suffix(name) == ".csv") else "\t"


def _cells(line: str, separator: str) -> tuple[str, ...]:
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            cells = line.split(separator)  # a quotation mark that is only text
    return tuple(cell.strip(" \t\u3000\xa0\u200b\x1a") for cell in cells)


def check_format(first_line: str, name: str) -> None:
    if (version := _VERSION.match(first_line)) and int(version[1]) > FORMAT:
        raise FileError(f"{name} has format {version[1]}, newer than this fukugo reads ({FORMAT}). Upgrade fukugo.")


def _rows(path: StrPath, encoding: str | None) -> Iterator[Row]:
    """One for each line. A blank line or a comment has no cells."""
    name, lines = display_name(path), read_lines(path, encoding)
    first = list(islice(lines, _LOOKAHEAD))
    check_format(first[0] if first else "", name)
    separator = find_separator(first, name)
    for number, line in enumerate(chain(first, lines), 1):
        remark = line.lstrip('"').startswith("#") or (number == 1 and _SEPARATOR_HINT.fullmatch(line))
        cells = () if remark else _cells(line, separator)
        yield Row(name, number, cells if any(cells) else ())


def read_rows(path: StrPath, columns: Collection[Collection[str]], encoding: str | None = None) -> Iterator[Row]:
    """The rows that hold data, with their cells in the order of `columns`.

    `columns` gives the names that a header may use for each column. A header row, and a title above it, are
    dropped. Without a header the cells stay in the file's order. Blank rows and `#` comments are passed over.
    """
    rows = (row for row in _rows(path, encoding) if row.cells)
    first = list(islice(rows, _LOOKAHEAD))
    start, order = _find_header(first, list(columns))
    for row in chain(first[start:], rows):
        if any(BAD_BYTES in cell for cell in row.cells):
            raise row.error(BAD_BYTES_CAUSE)
        cells = tuple("" if at is None else row.cell(at) for at in order)
        if any(cells):
            yield Row(row.file, row.line, cells)


def read_column(
    path: StrPath, headers: Collection[str], column: str | None, encoding: str | None, note: Callable[[str], None]
) -> Iterator[Row]:
    """One cell for every line, which is empty for the header and for what is no data. Bad bytes are let through.

    `column` is the user's choice, by name or number. Without one, the column has one of `headers`, or is the first.
    """
    rows, name = _rows(path, encoding), display_name(path)
    first = list(islice(rows, _LOOKAHEAD))
    filled, wanted = [row for row in first if row.cells], fold(column or "").lower()
    numbered = re.fullmatch("[1-9][0-9]{0,3}", wanted)
    start, (at,) = _find_header(filled, [[wanted] if wanted and not numbered else headers])
    if numbered:
        at = int(wanted) - 1
    if filled and wanted and (all(len(row.cells) <= (at or 0) for row in filled) if numbered else not start):
        raise FileError(f"{name} has no column {column}; its first row is {', '.join(filled[0].cells)[:80]}")
    if not wanted and not start and any(sum(map(bool, row.cells)) > 1 for row in filled):
        note(f"{name} has no header that fukugo knows, so column {(at or 0) + 1} is read. --column names another.")
    header = filled[start - 1].line if start else 0
    for row in chain(first, rows):
        yield Row(name, row.line, (row.cell(at or 0) if row.line > header else "",))


def _find_header(rows: list[Row], columns: list[Collection[str]]) -> tuple[int, list[int | None]]:
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        names = [fold(cell).lower() for cell in row.cells]
        order = [next((at for at, name in enumerate(names) if name in column), None) for column in columns]
        # In a bare list a later 用語 is a term like any other, unless it is in English.
        alone = sum(map(bool, names)) == 1 and number > 0 and not "".join(names).isascii()
        if order[0] is not None and not alone:
            spare = (at for at in range(order[0] + 1, len(names)) if at not in order)
            if all(at is None for at in order[1:]):  # the other columns have names that we do not know
                order[1:] = (next(spare, None) for _ in order[1:])
            return number + 1, order
    # Pass over a column that is empty or only numbers the rows.
    left = 0
    while rows and all(re.fullmatch(r"\d*", row.cell(left)) and len(row.cells) > left + 1 for row in rows):
        left += 1
    return 0, list(range(left, left + len(columns)))
