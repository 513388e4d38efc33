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

_CHUNK = 1 << 20  # bytes read at once
_SAMPLE = 1 << 14  # bytes that an encoding is judged by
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
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_STRAY_NUL = 50  # UTF-8 is considered only with less than one NUL in so many bytes

# What a character says for the encoding that gave it. The mean over a sample is the encoding's plausibility.
_COMMON_SCORE = 1.0
_VALID_UTF8_SCORE = 0.7  # any character: bytes are seldom valid UTF-8 by chance
_RARE_SCORE = 0.45  # rare kanji, half-width katakana, circled numbers: real, but also what a wrong encoding gives
_BAD_BYTES_SCORE = -2.0
_PLAUSIBLE = 0.44  # just under _RARE_SCORE, so that a text of rare characters alone passes
_PLAUSIBLE_UTF16 = 0.8  # higher, since nearly any two bytes are some character

_MARK_BAD_BYTES = "fukugo-mark"
codecs.register_error(_MARK_BAD_BYTES, lambda error: (BAD_BYTES, getattr(error, "end", 0)))


@cache
def _common() -> frozenset[str]:
    """Punctuation, kana and the first-level kanji of JIS X 0208: nearly all of any Japanese text."""
    punctuation, alphanumerics, hiragana, katakana = 0xA1, 0xA3, 0xA4, 0xA5  # rows, as EUC-JP numbers them
    first_level_kanji = range(0xB0, 0xD0)
    common: set[str] = set()
    for row in (punctuation, alphanumerics, hiragana, katakana, *first_level_kanji):
        for cell in range(0xA1, 0xFF):
            common.update(bytes((row, cell)).decode("euc_jp", "ignore"))
    return frozenset(common)


def _decode_sample(sample: bytes, encoding: str, errors: str) -> str:
    """A sample of full size may end in the middle of a character, which is no error."""
    return codecs.getincrementaldecoder(encoding)(errors).decode(sample, final=len(sample) < _SAMPLE)


def _plausibility(sample: bytes, encoding: str) -> float:
    text = _decode_sample(sample, encoding, _MARK_BAD_BYTES)
    wide = encoding.startswith("utf-16")
    telling = [char for char in text if wide or not char.isascii()]
    common, score = _common(), 0.0
    for char in telling:
        if char in common or (char.isascii() and not _CONTROL.match(char)):
            score += _COMMON_SCORE
        elif char == BAD_BYTES:
            if encoding != "utf-8":  # a cut UTF-8 character is an everyday accident
                score += _BAD_BYTES_SCORE
        elif encoding == "utf-8":
            score += _VALID_UTF8_SCORE
        elif "\u4e00" <= char <= "\u9fff" or "\uff61" <= char <= "\uff9f" or "①" <= char <= "⑳":
            score += _RARE_SCORE
    return score / max(len(telling), 1)


def _most_plausible(sample: bytes, candidates: list[str], name: str) -> str:
    """Of equally plausible encodings, the first."""
    scores = {encoding: _plausibility(sample, encoding) for encoding in candidates}
    best = max(scores, key=scores.__getitem__)
    needed = _PLAUSIBLE_UTF16 if best.startswith("utf-16") else _PLAUSIBLE
    if scores[best] < needed:
        raise FileError(
            f"{name}: not text in UTF-8, UTF-16, cp932, EUC-JP or ISO-2022-JP. "
            "Save it as UTF-8, or name its encoding with --encoding."
        )
    return best


def _detect(data: bytes, name: str) -> str:
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return encoding
    sample = data[:_SAMPLE]
    if b"\0" in sample:
        candidates = ["utf-16-le", "utf-16-be"]
        if sample.count(b"\0") * _STRAY_NUL < len(sample) and not sample.isascii():
            candidates.append("utf-8")
        return _most_plausible(sample, candidates, name)
    if _JIS_ESCAPE.search(data) and data.isascii():
        return "iso2022_jp_ext"
    if first := _NOT_ASCII.search(data):
        sample = data[first.start() : first.start() + _SAMPLE]
    try:
        _decode_sample(sample, "utf-8", "strict")
    except UnicodeDecodeError:
        return _most_plausible(sample, ["utf-8", "cp932", "euc_jp", "euc_jis_2004"], name)
    return "utf-8"


def check_encoding(encoding: str) -> str:
    """The codec to use for the name that a user gave."""
    try:
        b"a".decode(encoding, "ignore")  # refuses codecs that are not for text, such as base64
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
    """The stream's text in pieces, with its line ends as they are."""
    encoding = encoding and check_encoding(encoding)
    chunks = iter(lambda: stream.read(_CHUNK), b"")
    for chunk in chunks:
        # Plain ASCII tells nothing, so the choice waits for the first bytes that do.
        if not encoding and chunk.isascii() and b"\x1b" not in chunk and b"\0" not in chunk:
            yield chunk.decode("ascii")
            continue
        chunk += stream.read(_SAMPLE)
        decoder = codecs.getincrementaldecoder(encoding or _detect(chunk, name))(_MARK_BAD_BYTES)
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
