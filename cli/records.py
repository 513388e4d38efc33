"""Lists of records with the same fields, as a table or as JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from ..index.examples import Example
from ..output.tables import as_text, spreadsheet
from .console import note, table_lines, to_json, to_tsv, write_utf8

NOTHING_FOUND = "Nothing was found. A lower --min-count, or fewer filters, would find more."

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


def records_text(records: Sequence[Mapping[str, Any]], format: str, ascii_only: bool | None = None) -> str:
    header = list(records[0])
    rows = [[_cell(value, format) for value in record.values()] for record in records]
    if format == "csv":
        return "".join(spreadsheet([header, *rows]))
    if format == "json":
        lines = [to_json(dict(zip(header, row, strict=True)), ascii_only) for row in rows]
    elif format == "tsv":
        lines = [to_tsv(map(as_text, row)) for row in [header, *rows]]
    else:
        lines = table_lines([header, *rows], "".join("<" if isinstance(cell, str) else ">" for cell in rows[0]))
    return "".join(f"{line}\n" for line in lines)


def print_records(records: Sequence[Mapping[str, Any]], format: str) -> None:
    if not records:
        note(NOTHING_FOUND)
    elif format == "csv":
        write_utf8(records_text(records, format))
    else:
        print(records_text(records, format), end="")
