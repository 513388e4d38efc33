"""Rows of a user's small table: compound lists, gold, words, patterns, a thesaurus. Also as spreadsheets save them."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import FileError
from ..core.notes import remark
from .decoding import BAD_BYTES_CAUSE, decode, split_lines
from .delimited import HEADER_WITHIN, LOOKAHEAD, Cells, read_delimited
from .detection import is_document, is_workbook, read_document
from .encodings import BAD_BYTES
from .formats.source import BinarySource
from .repairs import MOJIBAKE_NOTE, has_mojibake
from .report import Report
from .sources import STREAM_ERRORS, Member, describe, display_name, members, open_bytes, seekable

FORMAT = 1  # of every hand-written file; a first line such as `# fukugo words 2` asks for a later one

_VERSION = re.compile(r'"?# ?fukugo [a-z]+ ([0-9]{1,9})\b')
_COLUMN_NUMBER = re.compile("[1-9][0-9]{0,3}")
_PADDING = " \t\n\u3000\xa0\u200b\x1a"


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


@contextmanager
def opened(path: StrPath) -> Iterator[Iterator[Member]]:
    """What a file holds, or standard input for `-`. Any fault in it is an error."""
    with open_bytes(path) as stream:
        try:
            yield members(stream, display_name(path), _refuse)
        except STREAM_ERRORS as error:
            raise FileError(f"{display_name(path)}: {describe(error)}") from None


def _document_rows(member: Member) -> list[Cells]:
    """The first sheet of a workbook, or the paragraphs of any other document."""
    source = BinarySource(member.name, seekable(member.stream, member.name), Report(), None)
    if not is_workbook(source):
        lines = [line for article in read_document(source) for line in article.content.split("\n")]
        if source.report.problems:
            raise FileError(source.report.messages[0])
        return [Cells(number, [line]) for number, line in enumerate(lines, 1)]
    from .formats.workbook import read_sheets

    sheets = read_sheets(source)
    if len(sheets) > 1:
        first, *others = (sheet.title for sheet in sheets)
        remark(f"{member.name}: only its first sheet, {first}, is read; not {', '.join(others)}.")
    return sheets[0].rows if sheets else []


def _text_lines(member: Member, encoding: str | None) -> Iterator[str]:
    pieces = decode(member.stream, member.name, encoding)
    head = next(pieces, "")
    if has_mojibake(head):
        remark(f"{member.name}: {MOJIBAKE_NOTE}")
    return split_lines(chain([head], pieces), member.name)


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Every line of a file; of a workbook, with tabs between the cells. Undecodable bytes come as BAD_BYTES."""
    with opened(path) as files:
        for member in files:
            if is_document(member):
                yield from ("\t".join(row.values).rstrip("\t").replace("\n", " ") for row in _document_rows(member))
            else:
                yield from _text_lines(member, encoding)


def check_format(first_line: str, name: str) -> None:
    if (version := _VERSION.match(first_line)) and int(version[1]) > FORMAT:
        raise FileError(f"{name} has format {version[1]}, newer than this fukugo reads ({FORMAT}). Upgrade fukugo.")


def _rows(table: Iterable[Cells], name: str) -> Iterator[Row]:
    for row in table:
        cells = tuple(cell.strip(_PADDING) for cell in row.values)
        is_data = any(cells) and not row.values[0].lstrip('"').startswith("#")
        yield Row(name, row.line, cells if is_data else ())


def rows_of_lines(lines: Iterable[str], name: str) -> Iterator[Row]:
    """Also blank rows and comments, which have no cells."""
    lines = iter(lines)
    first = list(islice(lines, 1))
    check_format("".join(first), name)
    return _rows(read_delimited(chain(first, lines), name, comments=True), name)


def _all_rows(path: StrPath, encoding: str | None) -> Iterator[Row]:
    with opened(path) as files:
        for member in files:
            if is_document(member):
                yield from _rows(_document_rows(member), member.name)
            else:
                yield from rows_of_lines(_text_lines(member, encoding), member.name)


def read_rows(path: StrPath, columns: Collection[Collection[str]], encoding: str | None = None) -> Iterator[Row]:
    """The rows that hold data, with their cells in the order of `columns`.

    `columns` gives the names that a header may use for each column. A header row, and a title above it, are
    dropped. Without a header the cells stay in the file's order. Blank rows and `#` comments are passed over.
    """
    return in_columns(_all_rows(path, encoding), columns)


def in_columns(table: Iterable[Row], columns: Collection[Collection[str]]) -> Iterator[Row]:
    """As `read_rows`, for a file that is open already."""
    rows = (row for row in table if row.cells)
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
    """One cell for every row, which is empty for the header and for what is no data. Bad bytes are let through.

    `column` is the user's choice, by name or number. Without one, the column has one of `headers`, or is the first.
    """
    rows, name = _all_rows(path, encoding), display_name(path)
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
