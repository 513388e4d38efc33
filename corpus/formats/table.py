"""Articles from CSV, TSV and the sheets of a workbook: a row is an article."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from ...core.chars import JAPANESE
from ...core.errors import FileError
from ..article import Article
from ..decoding import BAD_BYTES_CAUSE
from ..delimited import HEADER_WITHIN, LOOKAHEAD, Cells, read_delimited
from ..encodings import BAD_BYTES
from .fields import find_fields
from .plain import in_parts
from .source import BinarySource, Source

_CLEAR_LEAD = 2  # a column is taken for the text if it has over so many times the Japanese of any other
_CELL_SHOWN = 12  # characters, in a message


def _sound_rows(rows: Iterable[Cells], source: Source) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row that holds something, with the line where it starts."""
    for row in rows:
        if row.broken:
            source.problem(row.line, "broken quoting, or too long a cell")
        elif any(BAD_BYTES in cell for cell in row.values):
            source.problem(row.line, BAD_BYTES_CAUSE)
        elif any(cell.strip(" \x1a") for cell in row.values):
            yield row.line, row.values


def _find_header(rows: list[list[str]], text_field: str | None) -> tuple[int, dict[str, int]]:
    """The row that names the text, or else the first that names any field: where it ends, and its columns."""
    start, known = 0, {}
    for number, cells in enumerate(rows[:HEADER_WITHIN], 1):
        columns = {field: cells.index(key) for field, key in find_fields(tuple(cells), text_field).items()}
        if "text" in columns:
            return number, columns
        if columns and not known:
            start, known = number, columns
    return start, known


def _japanese_sizes(rows: list[list[str]]) -> list[int]:
    sizes = [0] * max(map(len, rows), default=1)
    for cells in rows:
        for at, cell in enumerate(cells):
            sizes[at] += len(JAPANESE.findall(cell))
    return sizes


def _larger_column(rows: list[list[str]], columns: dict[str, int]) -> int | None:
    """One that is not read, though it has more Japanese than the text's."""
    sizes = dict(enumerate(_japanese_sizes(rows)))
    unread = {at: size for at, size in sizes.items() if at not in columns.values()}
    return next((at for at, size in unread.items() if size > sizes.get(columns["text"], 0)), None)


def _most_japanese(rows: list[list[str]]) -> int | None:
    """The column with by far the most Japanese, if there is one."""
    sizes = _japanese_sizes(rows)
    best = sizes.index(max(sizes))
    runner_up = max(sizes[:best] + sizes[best + 1 :], default=0)
    return best if sizes[best] > _CLEAR_LEAD * runner_up else None


def _columns(rows: list[list[str]], source: Source) -> tuple[int, dict[str, int]]:
    """How many rows come before the data, and the column of each field."""
    wanted = source.text_field
    start, known = _find_header(rows, wanted)
    if "text" in known:
        if not wanted and (larger := _larger_column(rows[start:], known)) is not None:
            taken = rows[start - 1][known["text"]]
            source.report.note(f"{source.name}: {taken} was read, not the larger column {larger + 1}; see --text-field")
        return start, known
    width = max(map(len, rows))
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= width:
        return start, known | {"text": int(wanted) - 1}
    column = _most_japanese(rows[start:])
    if wanted or column is None:
        shown = ", ".join(cell[:_CELL_SHOWN] for cell in rows[max(start - 1, 0)])
        raise FileError(f"{source.name}: which column of {shown} is the text? Give its name or number: --text-field")
    source.report.note(f"{source.name}: column {column + 1} was taken as the text (--text-field names another)")
    others = {field: at for field, at in known.items() if at != column}
    return start, others | {"text": column}


def _articles(table: Iterable[Cells], source: Source) -> Iterator[Article]:
    rows = _sound_rows(table, source)
    first = list(islice(rows, LOOKAHEAD))
    if not first:
        return
    sample = [cells for _, cells in first]
    start, columns = _columns(sample, source)
    width = len(sample[start - 1]) if start else None  # of the header
    for line, cells in chain(first[start:], rows):
        if width and any(cells[width:]):
            source.problem(line, f"{len(cells)} cells under a header of {width}; is a text with commas unquoted?")
        elif len(cells) <= columns["text"]:
            source.problem(line, "the row ends before the text column")
        else:
            values = {field: cells[at] for field, at in columns.items() if at < len(cells)}
            values["id"] = values.get("id", "").strip() or f"{source.name}:{line}"
            yield Article(**values)  # pyright: ignore[reportArgumentType]


def read_table(source: Source) -> Iterator[Article]:
    return _articles(read_delimited(source.lines(), source.name, comments=False), source)


def _is_table_of_texts(rows: list[list[str]]) -> bool:
    """A form may have the label 内容 too, but then most of its words are in other cells."""
    start, columns = _find_header(rows, None)
    if "text" not in columns:
        return False
    read = sum(size for at, size in enumerate(_japanese_sizes(rows[start:])) if at in columns.values())
    above = sum(len(cell) for cells in rows[: start - 1] for cell in cells if "。" in cell)
    has_second_header = any("text" in find_fields(tuple(cells), None) for cells in rows[start:] if len(cells) > 1)
    return read > 0 and not above and not has_second_header and _larger_column(rows[start:], columns) is None


def read_workbook(source: BinarySource) -> Iterator[Article]:
    """A sheet that is no table of texts is a document, laid out in cells: all of them are read."""
    from .workbook import read_sheets

    sheets = read_sheets(source)
    for sheet in sheets:
        name = f"{source.name}/{sheet.title}" if len(sheets) > 1 else source.name
        filled = [row.values for row in sheet.rows if any(row.values)]
        if source.text_field or _is_table_of_texts(filled):
            width = max(map(len, filled))  # a row is stored only as far as its last filled cell
            rows = (replace(row, values=row.values + [""] * (width - len(row.values))) for row in sheet.rows)
            try:
                yield from _articles(rows, Source(name, (), source.report, source.text_field))
            except FileError as error:
                source.report.problem("file", str(error))
        else:
            source.report.note_once(name, "no one column holds its text, so every cell was read.")
            yield from in_parts((cell for cells in filled for cell in cells if cell), Article("", name))
