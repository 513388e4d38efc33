"""What the reader of a format is given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO, Literal

from ...core.errors import FileError
from ..decoding import BAD_BYTES_CAUSE, split_lines
from ..encodings import BAD_BYTES
from ..report import Report

MAX_DEPTH = 100  # of JSON and XML
MAX_PAGE = 64_000_000  # characters of HTML or XML, which is parsed whole

ArticleUnit = Literal["file", "paragraph", "line"]


@dataclass(frozen=True)
class Source:
    """One file being read as text."""

    name: str
    pieces: Iterable[str]
    report: Report
    text_field: str | None
    article_per: ArticleUnit = "file"
    first_line: int = 1  # of a part of a JSON Lines file

    def lines(self) -> Iterator[str]:
        return split_lines(self.pieces, self.name)

    def sound_lines(self) -> Iterator[str]:
        """A line with bad bytes is reported, and comes empty."""
        for number, line in enumerate(self.lines(), 1):
            if BAD_BYTES in line:
                self.problem(number, BAD_BYTES_CAUSE)
                line = ""
            yield line

    def whole(self) -> str:
        """Bad bytes are reported once, and come as spaces."""
        text = ""
        for piece in self.pieces:
            text += piece
            if len(text) > MAX_PAGE:
                raise FileError(f"{self.name} is over the limit of {MAX_PAGE:,} characters for HTML and XML; split it")
        if BAD_BYTES in text:
            self.problem(text.count("\n", 0, text.index(BAD_BYTES)) + 1, BAD_BYTES_CAUSE)
        return text.replace(BAD_BYTES, " ")

    def problem(self, line: int, cause: str) -> None:
        self.report.problem("record", f"{self.name}, line {line}: {cause}")


@dataclass(frozen=True)
class BinarySource:
    """One document being read. Its stream can seek."""

    name: str
    stream: IO[bytes]
    report: Report
    text_field: str | None
