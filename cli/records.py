"""Lists of records with the same fields, as a table or as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from ..index.examples import Example
from ..output.tables import as_text, spreadsheet
from .console import note, print_table, to_json, to_tsv, write_utf8

# Characters on each side of the word in its example: a terminal's line is short, and a cell of a file is not.
_TERMINAL_CONTEXT, _FILE_CONTEXT = 12, 99


def example_cell(example: Example | None, context: int = _FILE_CONTEXT) -> str:
    return f"{example.before[-context:]}【{example.match}】{example.after[:context]}" if example else ""


def _cell(value: object, format: str) -> object:
    if isinstance(value, Example):
        if format == "json":
            return asdict(value)
        return example_cell(value, _TERMINAL_CONTEXT if format == "text" else _FILE_CONTEXT)
    return "" if value is None and format != "json" else value


def print_records(records: Sequence[dict[str, Any]], format: str) -> None:
    if not records:
        note("Nothing was found. A lower --min-count, or fewer filters, would find more.")
        return
    header = list(records[0])
    rows = [[_cell(value, format) for value in record.values()] for record in records]
    if format == "json":
        for row in rows:
            print(to_json(dict(zip(header, row, strict=True))))
    elif format == "csv":
        write_utf8("".join(spreadsheet([header, *rows])))
    elif format == "tsv":
        for row in [header, *rows]:
            print(to_tsv(map(as_text, row)))
    else:
        align = "".join("<" if isinstance(cell, str) else ">" for cell in rows[0])
        print_table([header, *rows], align)
