"""Results as rows, and CSV as spreadsheets want it. The columns are promised to users: add, never change."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from ..scanner.tree import Analysis

COLUMNS = ("compound", "tree", "probability", "cost", "rank", "tied")

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_NEGATIVE = re.compile(r"-[0-9]+\.[0-9]+")  # a cost, which must stay a number


def as_text(cell: object) -> object:
    """A spreadsheet runs a cell that starts like a formula; after an apostrophe it is text."""
    if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS) and not _NEGATIVE.fullmatch(cell):
        return f"'{cell}"
    return cell


def csv_line(row: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(as_text, row))
    return line.getvalue()


def spreadsheet(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV as Excel wants it: without the byte-order mark it would read UTF-8 as cp932."""
    yield "\ufeff"
    yield from map(csv_line, rows)


def analysis_rows(analysis: Analysis) -> list[list[str]]:
    """One for each candidate, with the COLUMNS."""
    return [
        [
            analysis.compound,
            str(parse.tree),
            "" if parse.probability is None else f"{parse.probability:.3f}",
            f"{round(parse.tree.cost, 3) + 0.0:.3f}",  # never -0.000
            str(rank),
            "tied" if analysis.tied and rank <= analysis.minima else "",
        ]
        for rank, parse in enumerate(analysis.parses, 1)
    ]
