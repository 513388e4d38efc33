"""Rows of a user's small table: compound lists, gold, words, patterns, a thesaurus. Also as spreadsheets save them."""

import csv
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import FileError
from .decoding import BAD_BYTES, BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE, decode, decode_exactly, split_lines
from .formats.workbook import workbook_rows
from .sources import STREAM_ERRORS, describe, display_name, members, open_bytes, suffix

FORMAT = 1  # of every hand-written file; a first line such as `# fukugo words 2` asks for a later one

HEADER_WITHIN = 6  # rows; a title and remarks may stand above a header
LOOKAHEAD = 50  # lines that the separator and the columns are judged by

_VERSION = re.compile(r'"?# ?fukugo [a-z]+ ([0-9]{1,9})\b')
_SEPARATOR_HINT = re.compile(r"sep=(.)")  # Excel's, on the first line
_QUOTED = re.compile('"[^"]*"')
_COLUMN_NUMBER = re.compile("[1-9][0-9]{0,3}")


@dataclass(frozen=True, slots=True)
class Row:
    """The cells of a line, and where it stands, for error messages."""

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
        text += piece
        if len(text) > MAX_RECORD:
            raise FileError(f"{display_name(path)}: {TOO_LONG_CAUSE}")
    if BAD_BYTES in text:
        line = text.count("\n", 0, text.index(BAD_BYTES)) + 1
        raise FileError(f"{display_name(path)}, line {line}: {BAD_BYTES_CAUSE}")
    return text.removeprefix("\ufeff")


def find_separator(lines: list[str], name: str) -> str:
    """Tab, comma or semicolon, by how many lines have each. In doubt a tab, which leaves a plain list whole."""
    if lines and (hint := _SEPARATOR_HINT.fullmatch(lines[0])):
        return hint[1]
    filled = [_QUOTED.sub("", line) for line in lines if line.strip() and not line.startswith("#")]
    lines_with = {}
    for mark in "\t,;":
        lines_with[mark] = sum(mark in line for line in filled)
    best = max(lines_with, key=lines_with.__getitem__)
    if not lines_with[best] or 2 * lines_with["\t"] > lines_with[best]:  # a tab is seldom mere text
        return "\t"
    in_half_the_lines = 2 * lines_with[best] >= len(filled)
    return best if in_half_the_lines or suffix(name) == ".csv" else "\t"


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
    name = display_name(path)
    if suffix(name) == ".xlsx":
        for number, cells in enumerate(workbook_rows(path), 1):
            yield Row(name, number, cells if any(cells) and not cells[0].startswith("#") else ())
        return
    lines = read_lines(path, encoding)
    first = list(islice(lines, LOOKAHEAD))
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
    first = list(islice(rows, LOOKAHEAD))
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
    first = list(islice(rows, LOOKAHEAD))
    filled = [row for row in first if row.cells]
    wanted = fold(column or "").lower()
    if _COLUMN_NUMBER.fullmatch(wanted):
        start, _ = _find_header(filled, [headers])
        at = int(wanted) - 1
        exists = any(at < len(row.cells) for row in filled)
    else:
        start, order = _find_header(filled, [[wanted] if wanted else headers])
        at = order[0] or 0
        exists = start > 0
    if filled and wanted and not exists:
        raise FileError(f"{name} has no column {column}; its first row is {', '.join(filled[0].cells)[:80]}")
    if not wanted and not start and any(_count_filled(row.cells) > 1 for row in filled):
        note(f"{name} has no header that fukugo knows, so column {at + 1} is read. --column names another.")
    header_line = filled[start - 1].line if start else 0
    for row in chain(first, rows):
        cell = row.cell(at) if row.line > header_line else ""
        yield Row(name, row.line, (cell,))


def _count_filled(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def _find_header(rows: list[Row], columns: list[Collection[str]]) -> tuple[int, list[int | None]]:
    """How many rows come before the data, and where each column is: None if the header lacks it."""
    for number, row in enumerate(rows[:HEADER_WITHIN]):
        names = [fold(cell).lower() for cell in row.cells]
        main, *others = (_place_of(column, names) for column in columns)
        # In a bare list a later 用語 is a term like any other, unless it is in English.
        is_term = number > 0 and _count_filled(names) == 1 and not "".join(names).isascii()
        if main is None or is_term:
            continue
        if all(at is None for at in others):  # they have names that we do not know, so take those that follow
            following = iter(range(main + 1, len(names)))
            others = [next(following, None) for _ in others]
        return number + 1, [main, *others]
    left = 0
    while rows and all(_is_margin(row, left) for row in rows):
        left += 1
    return 0, list(range(left, left + len(columns)))


def _place_of(column: Collection[str], names: list[str]) -> int | None:
    for at, name in enumerate(names):
        if name in column:
            return at
    return None


def _is_margin(row: Row, at: int) -> bool:
    """Whether a cell is empty or only numbers its row, with more cells to its right."""
    cell = row.cell(at)
    return (not cell or cell.isdecimal()) and at + 1 < len(row.cells)
