"""Results as rows, and CSV as spreadsheets want it. The columns are promised to users: add, never change."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from ..scanner.tree import Analysis

_NEGATIVE = re.compile(r"-[0-9]+\.[0-9]+")


def as_text(cell: object) -> object:
    """A spreadsheet runs a cell that starts like a formula; after an apostrophe it is text."""
    runs = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@＝＋－＠")) and not _NEGATIVE.fullmatch(cell)
    return f"'{cell}" if runs else cell


def csv_line(row: Iterable[object]) -> str:
    csv.writer(line := io.StringIO()).writerow(map(as_text, row))
    return line.getvalue()


def spreadsheet(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV as Excel wants it: without the byte-order mark it would read UTF-8 as cp932."""
    yield "\ufeff"
    yield from map(csv_line, rows)


COLUMNS = ("compound", "tree", "probability", "cost", "rank", "tied")


def analysis_rows(analysis: Analysis) -> list[list[str]]:
    """One for each candidate, with the COLUMNS."""
    return [
        [
            analysis.compound,
            str(parse.tree),
            "" if parse.probability is None else f"{parse.probability:.3f}",
            f"{round(parse.tree.cost, 3) + 0.0:.3f}",
            str(rank),
            "tied" if analysis.tied and rank <= analysis.minima else "",
        ]
        for rank, parse in enumerate(analysis.parses, 1)
    ]
