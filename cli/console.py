"""Results to stdout; notes and progress to stderr."""

import io
import json
import logging
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from ..core.aliases import Progress
from ..core.notes import LOGGER
from ..output.terminal import pad, printable, width

_QUIET_SECONDS = 0.5  # work that ends sooner gets no bar
_LOG_SECONDS = 10  # between two lines of progress, where stderr is no terminal


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
            stream.reconfigure(encoding=chosen or "utf-8", errors="backslashreplace")
    LOGGER.handlers = [_Remarks()]


class _Remarks(logging.Handler):
    """Shows each of the library's remarks once, though a file may be read for several purposes."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self._shown:
            self._shown.add(record.getMessage())
            note(record.getMessage())


def note(message: object) -> None:
    if text := str(message):
        print("\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def to_json(value: Any, ascii_only: bool | None = None) -> str:
    """Unless told, Japanese is escaped only where stdout could not hold all of it."""
    if ascii_only is None:
        ascii_only = not is_utf8()
    return json.dumps(value, ensure_ascii=ascii_only)


def is_utf8() -> bool:
    return sys.stdout.encoding.lower().replace("-", "") == "utf8"


def to_tsv(cells: Iterable[object]) -> str:
    return "\t".join(printable(str(cell)) for cell in cells)


def write_utf8(document: str) -> None:
    """For formats that declare their own encoding."""
    sys.stdout.flush()
    sys.stdout.buffer.write(document.encode("utf-8", "replace"))


def table_lines(rows: Sequence[Sequence[object]], align: str) -> list[str]:
    """`align` has `<` or `>` for each column."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(_aligned, row, widths, align)).rstrip() for row in cells]


def print_table(rows: Sequence[Sequence[object]], align: str) -> None:
    print(*table_lines(rows, align), sep="\n")


def _aligned(cell: str, columns: int, side: str) -> str:
    if side == "<":
        return pad(cell, columns)
    return " " * (columns - width(cell)) + cell


@contextmanager
def progress(label: str, *, beside_output: bool = False) -> Iterator[Progress]:
    """A bar on a terminal, a line now and then in a log, and nothing for quick work."""
    shown_at = time.monotonic()
    bar: Any = None
    with ExitStack() as stack:

        def update(done: int, total: int) -> None:
            nonlocal bar, shown_at
            waited = time.monotonic() - shown_at
            if beside_output and sys.stdout.isatty():
                return  # the results themselves show the progress
            if not sys.stderr.isatty():
                if waited > _LOG_SECONDS:
                    shown_at += waited
                    note(f"{label}: {done / total:.0%}" if total else f"{label}: {done:,}")
            elif waited > _QUIET_SECONDS:
                bar = bar or stack.enter_context(_bar(label))
                bar.update(bar.task_ids[0], completed=done, total=total or None)

        yield update


def _bar(label: str) -> Any:
    from rich.console import Console
    from rich.progress import Progress as Bar

    bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task(label)
    return bar
