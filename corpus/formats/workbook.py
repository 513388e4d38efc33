"""The sheets of an Excel workbook."""

import datetime
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...core.errors import FileError
from ..delimited import Cells
from .package import Package
from .source import BinarySource

MAX_CELLS = 20_000_000  # with the empty ones to the left of a filled one

_ESCAPED_CONTROL = re.compile("_x00[01][0-9A-F]_")  # how Excel stores a carriage return


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: list[Cells]


def cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def _sheets(book: Any, name: str) -> Iterator[Sheet]:
    room = MAX_CELLS
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs state them wrongly
        rows: list[Cells] = []
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            room -= len(values) + 1
            if room < 0:
                raise FileError(f"{name} is over the limit of {MAX_CELLS:,} cells; save it as CSV")
            rows.append(Cells(number, [_ESCAPED_CONTROL.sub("", cell_text(value)).strip() for value in values]))
        if any(any(row.values) for row in rows):
            yield Sheet(sheet.title, rows)


def read_sheets(source: BinarySource) -> list[Sheet]:
    """The visible sheets that hold something, with cells as text. A formula gives the value that was saved with it."""
    import openpyxl

    package = Package(source)
    for part in package.parts:
        if part.endswith((".xml", ".rels")):
            package.reserve(part)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which do not matter here
        try:
            book = openpyxl.load_workbook(source.stream, read_only=True, data_only=True, keep_links=False)
            return list(_sheets(book, source.name))
        except FileError:
            raise
        except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
            raise FileError(f"{source.name} is not a workbook that can be read ({error}); save it as CSV") from None
