"""What the reader of a format is given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..decoding import split_lines
from ..report import Report

MAX_DEPTH = 100  # of JSON and XML


@dataclass(frozen=True)
class Source:
    """One plain file being read."""

    name: str
    pieces: Iterable[str]
    report: Report
    text_field: str | None

    def lines(self) -> Iterator[str]:
        return split_lines(self.pieces, self.name)

    def problem(self, line: int, cause: str) -> None:
        self.report.problem("record", f"{self.name}, line {line}: {cause}")
