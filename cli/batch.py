"""Items from the arguments or a file. A bad one is reported with its line, and the rest goes on."""

import os
import sys
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import tee
from pathlib import Path
from typing import TypeVar

import typer

from ..core.errors import InputError
from ..corpus.rows import Row, read_column, read_lines
from ..corpus.sources import display_name
from .console import note, progress

Result = TypeVar("Result")

_PROGRESS_STEP = 100  # items between two reports of progress


def _file_to_read(arguments: list[str], file: Path | None) -> Path | None:
    """None if the arguments themselves are the items. With neither, a pipe is read."""
    if arguments == ["-"] and file is None:
        return Path("-")
    if arguments and file:
        raise InputError("give either arguments or --input, not both")
    for name in arguments:
        if "." in name and os.path.isfile(name):
            raise InputError(f"{name} is a file; to read it, write --input {name}")
    if arguments or file:
        return file
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("nothing to work on: give it as an argument, or a list with --input FILE")
    return Path("-")


class InputBatch:
    """With `headers` or a `column` the file is a table; otherwise each whole line is an item.

    With `every_line`, a line that holds no item gives an empty one, so that the output lines up with the input.
    """

    def __init__(
        self,
        arguments: list[str] | None,
        file: Path | None,
        encoding: str | None,
        *,
        headers: Collection[str] = (),
        column: str | None = None,
        every_line: bool = False,
    ) -> None:
        file = _file_to_read(arguments or [], file)
        self._name = display_name(file or "-")
        self._every_line = every_line
        self._rows: Iterable[Row]
        if file is None:
            self._rows = [Row("", 0, (argument,)) for argument in arguments or ()]
        elif headers or column:
            self._rows = read_column(file, headers, column, encoding, note)
        else:
            lines = enumerate(read_lines(file, encoding), 1)
            self._rows = (Row(self._name, number, (line,)) for number, line in lines)
        self._places: deque[str] = deque()  # of the items that were handed out and have no result yet
        self._read = 0
        self.from_arguments = file is None
        self.failed = False

    def __iter__(self) -> Iterator[str]:
        for row in self._rows:
            if row.cell(0) or self._every_line or self.from_arguments:
                self._places.append(f"{row.file}, line {row.line}: " if row.line else "")
                self._read += 1
                yield row.cell(0)
        if not self._read:
            raise InputError(f"{self._name} is empty: nothing to work on")

    def checked(self, results: Iterable[Result | InputError]) -> Iterator[Result | None]:
        """The results, with None for each error."""
        failed = 0
        with progress("Working", beside_output=True) as update:
            for done, result in enumerate(results, 1):
                place = self._places.popleft()
                if isinstance(result, InputError):
                    failed += 1
                    note(f"fukugo: {place}{result}")
                    yield None
                else:
                    yield result
                if done % _PROGRESS_STEP == 0:
                    update(done, 0)
        if failed and self._read > 1:
            note(f"fukugo: {failed:,} of {self._read:,} failed")
        self.failed = bool(failed)

    def each(self, work: Callable[[str], Result]) -> Iterator[tuple[str, Result | None]]:
        """Every item with its result, or with None if `work` refuses it."""

        def attempt(text: str) -> Result | InputError:
            try:
                return work(text)
            except InputError as error:
                return error

        texts, again = tee(self)
        for result in self.checked(map(attempt, texts)):
            yield next(again), result

    def finish(self) -> None:
        """End with status 1 if any item failed."""
        if self.failed:
            raise typer.Exit(1)
