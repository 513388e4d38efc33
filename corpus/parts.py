"""A corpus's files, and pieces of large ones that can be read apart."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import IO, Any, cast

from ..core.errors import FileError
from .detection import InputFormat, guess_format
from .encodings import detect_encoding
from .sources import open_bytes

_HEAD = 1 << 16  # bytes that a file is judged by
_CHUNK = 1 << 22
_ONE_BYTE_LINE_ENDS = ("utf-8", "utf-8-sig", "cp932", "euc_jp", "euc_jis_2004")  # and no state from line to line


@dataclass(frozen=True)
class FilePart:
    """The file at `path`, which messages and ids call `name`. The user `named` it, and not only its folder.

    With an `end`, it is only the JSON Lines between two bytes, which start with line `first_line`.
    """

    path: str
    name: str
    named: bool
    start: int = 0
    end: int | None = None
    first_line: int = 1

    @property
    def size(self) -> int:
        """0 for a pipe."""
        if self.end is not None:
            return self.end - self.start
        return os.path.getsize(self.path) if os.path.isfile(self.path) else 0

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        with open_bytes(self.path, self.name) as stream:
            if self.end is None:
                yield stream
            else:
                stream.seek(self.start)
                yield cast(IO[bytes], io.BufferedReader(_ByteRange(stream, self.size)))


class _ByteRange(io.RawIOBase):
    def __init__(self, stream: IO[bytes], size: int) -> None:
        self._stream, self._size, self._done = stream, size, 0

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._done

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(min(len(buffer), self._size - self._done))
        buffer[: len(data)] = data
        self._done += len(data)
        return len(data)


def _is_json_lines(head: bytes, name: str, encoding: str | None, input_format: InputFormat | None) -> bool:
    if not head.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{") or b"\x1b" in head:
        return False
    try:
        encoding = encoding or detect_encoding(head, name)
    except FileError:
        return False
    text = head.decode(encoding, "ignore").replace("\r\n", "\n")
    return encoding in _ONE_BYTE_LINE_ENDS and (input_format or guess_format(name, text)) == "jsonl"


def cut(file: FilePart, places: list[int], encoding: str | None, input_format: InputFormat | None) -> list[FilePart]:
    """Uncompressed JSON Lines is cut at the line end after each of these bytes. Any other file stays whole."""
    with file.open() as stream:
        if not _is_json_lines(stream.read(_HEAD), file.name, encoding, input_format):
            return [file]
        edges = {0, file.size}
        for place in places:
            stream.seek(place)
            while (line := stream.readline(_CHUNK)) and not line.endswith(b"\n"):
                pass
            edges.add(stream.tell())
    return [replace(file, start=start, end=end) for start, end in pairwise(sorted(edges))]


def count_lines(part: FilePart) -> int:
    with part.open() as stream:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(_CHUNK), b""))
