"""Items from the arguments or a list file. A bad one is reported with its line, and the rest goes on."""

import sys
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

import typer

from ..corpus.errors import InputError
from ..corpus.rows import read_lines, read_rows
from ..corpus.sources import display_name
from .console import note, progress

Result = TypeVar("Result")


class Batch:
    """With `headers` the file is a table whose blank rows and header are dropped; without, every line is an item."""

    def __init__(
        self, arguments: list[str] | None, file: Path | None, encoding: str | None, headers: Collection[str] = ()
    ) -> None:
        if arguments == ["-"] and file is None:
            arguments, file = None, Path("-")
        if arguments and file:
            raise InputError("give either arguments or --input, not both")
        if not arguments and file is None:
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("nothing to work on: give it as an argument, or a list with --input FILE")
            file = Path("-")
        self._arguments, self._file, self._encoding, self._headers = arguments or [], file, encoding, headers
        self._places: deque[str] = deque()
        self._read = 0
        self.from_arguments = file is None
        self.failed = False

    def _items(self) -> Iterator[tuple[str, str]]:
        if self._file is None:
            yield from (("", argument) for argument in self._arguments)
        elif self._headers:
            for row in read_rows(self._file, [self._headers], self._encoding, keep_bad=True):
                yield f"{row.file}, line {row.line}: ", row.cell(0)
        else:
            for number, line in enumerate(read_lines(self._file, self._encoding), 1):
                yield f"{display_name(self._file)}, line {number}: ", line

    def __iter__(self) -> Iterator[str]:
        for place, text in self._items():
            self._places.append(place)
            self._read += 1
            yield text
        if not self._read:
            raise InputError(f"{display_name(self._file or '-')} is empty: nothing to work on")

    def checked(self, results: Iterable[Result | InputError]) -> Iterator[Result | None]:
        """The results, with None for each error."""
        failed = 0
        with progress("Working", beside_output=True) as update:
            for done, result in enumerate(results, 1):
                place = self._places.popleft()
                if isinstance(result, InputError):
                    failed += 1
                    note(f"fukugo: {place}{result}")
                yield None if isinstance(result, InputError) else result
                if done % 100 == 0:
                    update(done, 0)
        if failed and self._read > 1:
            note(f"fukugo: {failed:,} of {self._read:,} failed")
        self.failed = bool(failed)

    def finish(self) -> None:
        if self.failed:
            raise typer.Exit(1)
