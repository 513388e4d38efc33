"""Articles from CSV and TSV: a row is an article."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from ...core.chars import JAPANESE
from ...core.errors import FileError
from ..article import Article
from ..decoding import BAD_BYTES, BAD_BYTES_CAUSE, MAX_RECORD
from ..rows import HEADER_WITHIN, LOOKAHEAD, find_separator
from .fields import find_fields
from .source import Source

_TEXT_AFTER_QUOTES = re.compile(r'(^|\t)"(?:[^"\t]|"")*"[^"\t]')
_CLEAR_LEAD = 2  # a column is taken for the text if it has over so many times the Japanese of any other
_CELL_SHOWN = 12  # characters, in a message


def _csv_rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row that holds something, with the line where it starts."""
    lines = source.lines()
    first = list(islice(lines, LOOKAHEAD))
    separator = find_separator(first, source.name)
    # Many TSV files quote nothing, and a text in them may well open with a quotation mark.
    unquoted = separator == "\t" and any(_TEXT_AFTER_QUOTES.search(line) for line in first)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    ended = (line + "\n" for line in chain(first, lines))
    quoting = csv.QUOTE_NONE if unquoted else csv.QUOTE_MINIMAL
    reader = csv.reader(ended, delimiter=separator, strict=True, quoting=quoting)
    while True:
        line = reader.line_num + 1
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            source.problem(line, f"broken quoting or too long a cell, up to line {reader.line_num} ({error})")
            continue
        if any(BAD_BYTES in cell for cell in cells):
            source.problem(line, BAD_BYTES_CAUSE)
        elif any(cell.strip(" \x1a") for cell in cells) and not (line == 1 and cells[0].startswith("sep=")):
            yield line, cells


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


def _most_japanese(rows: list[list[str]], width: int) -> int | None:
    """The column with by far the most Japanese, if there is one."""
    sizes = [0] * width
    for cells in rows:
        for at, cell in enumerate(cells):
            sizes[at] += len(JAPANESE.findall(cell))
    best = sizes.index(max(sizes))
    runner_up = max(sizes[:best] + sizes[best + 1 :], default=0)
    return best if sizes[best] > _CLEAR_LEAD * runner_up else None


def _columns(rows: list[list[str]], source: Source) -> tuple[int, dict[str, int]]:
    """How many rows come before the data, and the column of each field."""
    wanted = source.text_field
    start, known = _find_header(rows, wanted)
    if "text" in known:
        return start, known
    width = max(map(len, rows))
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= width:
        return start, known | {"text": int(wanted) - 1}
    column = _most_japanese(rows[start:], width)
    if wanted or column is None:
        shown = ", ".join(cell[:_CELL_SHOWN] for cell in rows[max(start - 1, 0)])
        raise FileError(f"{source.name}: which column of {shown} is the text? Give its name or number: --text-field")
    source.report.note(f"{source.name}: column {column + 1} was taken as the text (--text-field names another)")
    others = {field: at for field, at in known.items() if at != column}
    return start, others | {"text": column}


def read_table(source: Source) -> Iterator[Article]:
    rows = _csv_rows(source)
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
            yield Article(**values)
