"""Bytes to lines: the one door for every file that a user gives us."""

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import IO

from ..core.errors import FileError, InputError

MAX_RECORD = 16_000_000  # characters in a line, a JSON record, a CSV cell or a wiki page
# Stands in for bytes that did not decode, so that one bad record does not cost the rest of its file.
BAD_BYTES = "\udcff"
BAD_BYTES_CAUSE = "bytes that do not fit the file's encoding (cut short, or mixed encodings? --encoding names one)"
TOO_LONG_CAUSE = f"a record is over the limit of {MAX_RECORD:,} characters"

_CHUNK = 1 << 20
_SAMPLE = 1 << 14
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Files that carry these names are nearly always the vendor's superset, with ① and 髙.
_SUPERSETS = {"shift_jis": "cp932", "euc_jp": "euc_jis_2004", "iso2022_jp": "iso2022_jp_ext"}
_JIS_ESCAPE = re.compile(rb"\x1b(\$[B@]|\(I)")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")

codecs.register_error("fukugo-mark", lambda error: (BAD_BYTES, getattr(error, "end", 0)))


@cache
def _common() -> frozenset[str]:
    """Punctuation, kana and the first-level kanji of JIS X 0208: nearly all of any Japanese text."""
    rows = (0xA1, 0xA3, 0xA4, 0xA5, *range(0xB0, 0xD0))
    return frozenset("".join(bytes((row, cell)).decode("euc_jp", "ignore") for row in rows for cell in range(161, 255)))


def _plausibility(sample: bytes, encoding: str) -> float:
    text = codecs.getincrementaldecoder(encoding)("fukugo-mark").decode(sample, final=len(sample) < _SAMPLE)
    wide = encoding.startswith("utf-16")
    telling = [char for char in text if wide or not char.isascii()]
    common, score = _common(), 0.0
    for char in telling:
        if char in common or (char.isascii() and not _CONTROL.match(char)):
            score += 1
        elif char == BAD_BYTES:
            # A cut UTF-8 character is an everyday accident; a valid one by chance is not.
            score -= 0 if encoding == "utf-8" else 2
        elif encoding == "utf-8" or "\u4e00" <= char <= "\u9fff" or "\uff61" <= char <= "\uff9f" or "①" <= char <= "⑳":
            score += 0.7 if encoding == "utf-8" else 0.45
    return score / max(len(telling), 1)


def _detect(data: bytes, name: str) -> str:
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return encoding
    if b"\0" in data[:_SAMPLE]:
        sample = data[:_SAMPLE]
        stray = ("utf-8",) if sample.count(b"\0") * 50 < len(sample) and not sample.isascii() else ()
        candidates = ("utf-16-le", "utf-16-be", *stray)
    elif _JIS_ESCAPE.search(data) and data.isascii():
        return "iso2022_jp_ext"
    else:
        first = re.search(rb"[\x80-\xff]", data)
        sample = data[first.start() if first else 0 :][:_SAMPLE]
        try:
            codecs.getincrementaldecoder("utf-8")().decode(sample, final=len(sample) < _SAMPLE)
            return "utf-8"
        except UnicodeDecodeError:
            candidates = ("utf-8", "cp932", "euc_jp", "euc_jis_2004")
    scores = {encoding: _plausibility(sample, encoding) for encoding in candidates}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < (0.8 if best.startswith("utf-16") else 0.44):
        raise FileError(
            f"{name}: not text in UTF-8, UTF-16, cp932, EUC-JP or ISO-2022-JP. "
            "Save it as UTF-8, or name its encoding with --encoding."
        )
    return best


def check_encoding(encoding: str) -> str:
    """The codec to use for the name that a user gave."""
    try:
        b"a".decode(encoding, "ignore")
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, cp932, euc-jp or utf-16") from None
    return _SUPERSETS.get(name, name)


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
    encoding = encoding and check_encoding(encoding)
    chunks = iter(lambda: stream.read(_CHUNK), b"")
    for chunk in chunks:
        # Plain ASCII tells nothing, so the choice waits for the first bytes that do.
        if not encoding and chunk.isascii() and b"\x1b" not in chunk and b"\0" not in chunk:
            yield chunk.decode("ascii")
            continue
        chunk += stream.read(_SAMPLE)
        decoder = codecs.getincrementaldecoder(encoding or _detect(chunk, name))("fukugo-mark")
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
