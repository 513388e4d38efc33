"""Bytes to lines: the one door for every file that a user gives us."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

from ..core.errors import FileError
from .encodings import SAMPLE_BYTES, check_encoding, decoder_for, detect_encoding

MAX_RECORD = 16_000_000  # characters in a line, a JSON record, a CSV cell or a wiki page
BAD_BYTES_CAUSE = "bytes that do not fit the file's encoding (cut short, or mixed encodings? --encoding names one)"
TOO_LONG_CAUSE = f"a record is over the limit of {MAX_RECORD:,} characters"

_CHUNK = 1 << 20  # bytes read at once


def decode(stream: IO[bytes], name: str, encoding: str | None = None) -> Iterator[str]:
    """The stream's text in pieces, with every kind of line end as `\\n`."""
    held = ""
    for piece in decode_exactly(stream, name, encoding):
        piece = held + piece.replace("\ufeff", "")
        held = "\r" if piece.endswith("\r") else ""  # its \n may open the next piece
        if "\r" in piece:
            piece = piece.removesuffix("\r").replace("\r\n", "\n").replace("\r", "\n")
        yield piece
    if held:
        yield "\n"


def decode_exactly(stream: IO[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """The stream's text in pieces, with its line ends as they are."""
    encoding = encoding and check_encoding(encoding)
    chunks = iter(lambda: stream.read(_CHUNK), b"")
    for chunk in chunks:
        # Plain ASCII tells nothing, so the choice waits for the first bytes that do.
        if not encoding and chunk.isascii() and b"\x1b" not in chunk and b"\0" not in chunk:
            yield chunk.decode("ascii")
            continue
        chunk += stream.read(SAMPLE_BYTES)
        decoder = decoder_for(encoding or detect_encoding(chunk, name))
        try:
            for data in chain([chunk], chunks):
                yield decoder.decode(data)
            yield decoder.decode(b"", final=True)
        except UnicodeError as error:
            raise FileError(f"{name}: not {encoding} text: {error}") from None


def split_lines(pieces: Iterable[str], name: str) -> Iterator[str]:
    """Lines without their ends. A line past the limit is refused before it is all in memory."""
    rest, number = "", 1
    for piece in pieces:
        lines = piece.split("\n")
        lines[0] = rest + lines[0]
        if len(lines[0]) > MAX_RECORD:
            raise FileError(f"{name}, line {number}: {TOO_LONG_CAUSE}")
        rest = lines.pop()
        number += len(lines)
        yield from lines
    if rest:
        yield rest
