"""Telling the encoding of some bytes, and reading the Japanese ones as Windows and browsers write them."""

import codecs
import re
from contextlib import suppress
from functools import cache

from ..core.errors import FileError, InputError

# Stands in for bytes that did not decode, so that one bad record does not cost the rest of its file.
BAD_BYTES = "\udcff"
SAMPLE_BYTES = 1 << 14  # that an encoding is judged by

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Files that carry these names are nearly always the vendor's superset, with ① and 髙.
_SUPERSETS = {"shift_jis": "cp932", "iso2022_jp": "iso2022_jp_ext"}
_WEB_NAMES = {"x-sjis": "cp932", "windows-31j": "cp932", "x-euc-jp": "euc_jp", "cp51932": "euc_jp"}
_DECLARATION = re.compile(rb"""<(?:meta[^<>]{0,200}?charset|\?xml[^<>]{0,50}?encoding)\s*=\s*["']?([-\w]+)""", re.I)
# A Japanese character of UTF-8 that lost its end, as at a limit on the bytes of a line or a cell.
_CUT_UTF8 = re.compile(rb'[\xe3-\xe9\xef][\x80-\xbf]?(?=[\r\n\t,"]|\Z)')
_BY_CHANCE = re.compile("[\\s\x80-\u07ff]{2,20}")  # 鉄道 in EUC-JP is also Ŵƻ in UTF-8
_JIS_ESCAPE = re.compile(rb"\x1b(\$[B@]|\(I)")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_RARE = re.compile("[\u4e00-\u9fff\ufa0e-\ufa2d\uff61-\uff9f①-⑳Ⅰ-Ⅹⅰ-ⅹ㈱№℡]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_UTF16: tuple[str, ...] = ("utf-16-le", "utf-16-be")
_STRAY_NUL = 50  # UTF-8 is considered only with less than one NUL in so many bytes

# What a character says for the encoding that gave it. The mean over a sample is the encoding's plausibility.
_COMMON_SCORE = 1.0
_VALID_UTF8_SCORE = 0.7  # any character: bytes are seldom valid UTF-8 by chance
_RARE_SCORE = 0.45  # rare kanji, half-width katakana, circled numbers: real, but also what a wrong encoding gives
_BAD_BYTES_SCORE = -2.0
_PLAUSIBLE = 0.44  # just under _RARE_SCORE, so that a text of rare characters alone passes
_PLAUSIBLE_UTF16 = 0.8  # higher, since nearly any two bytes are some character

_MARK_BAD_BYTES = "fukugo-mark"
_WINDOWS_EXTENSIONS = "fukugo-windows"
_FIRST_CELL = {"euc_jp": 0xA1, "iso2022_jp_ext": 0x21}  # the byte of the first row, and of the first cell of a row
_CELLS = 94  # in a row of JIS X 0208, and its number of rows


def _mark_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    return BAD_BYTES, getattr(error, "end", 0)


def _in_cp932(row: int, cell: int) -> str:
    """The character that Windows has at a place of JIS X 0208, counted from 0. Shift JIS folds two rows into one."""
    lead, trail = divmod(row * _CELLS + cell, 2 * _CELLS)
    lead += 0x81 if lead < 0x1F else 0xC1
    trail += 0x40 if trail < 0x3F else 0x41
    return bytes((lead, trail)).decode("cp932")


def _read_windows_extension(error: UnicodeError) -> tuple[str, int]:
    """The rows that JIS leaves empty hold ① and 髙 by the WHATWG Encoding standard. Python's codecs lack them."""
    if isinstance(error, UnicodeDecodeError):
        place = [byte - _FIRST_CELL[error.encoding] for byte in error.object[error.start : error.start + 2]]
        if len(place) == 2 and all(0 <= number < _CELLS for number in place):
            with suppress(UnicodeDecodeError):
                return _in_cp932(*place), error.start + 2
            return BAD_BYTES, error.start + 2
    return _mark_bad_bytes(error)


codecs.register_error(_MARK_BAD_BYTES, _mark_bad_bytes)
codecs.register_error(_WINDOWS_EXTENSIONS, _read_windows_extension)


def decoder_for(encoding: str) -> codecs.IncrementalDecoder:
    """It gives BAD_BYTES for what does not decode."""
    errors = _WINDOWS_EXTENSIONS if encoding in _FIRST_CELL else _MARK_BAD_BYTES
    return codecs.getincrementaldecoder(encoding)(errors)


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


def _decode_sample(sample: bytes, encoding: str) -> str:
    """A sample of full size may end in the middle of a character, which is no error."""
    return decoder_for(encoding).decode(sample, final=len(sample) < SAMPLE_BYTES)


def _plausibility(sample: bytes, encoding: str) -> float:
    text = _decode_sample(sample, encoding)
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
        elif _RARE.match(char):
            score += _RARE_SCORE
    return score / max(len(telling), 1)


def _most_plausible(sample: bytes, candidates: list[str], name: str) -> str:
    """Of equally plausible encodings, the first."""
    scores = {encoding: _plausibility(sample, encoding) for encoding in candidates}
    for encoding in _UTF16:
        if scores.get(encoding, 1) < _PLAUSIBLE_UTF16:
            scores[encoding] = _BAD_BYTES_SCORE
    best = max(scores, key=scores.__getitem__)
    if scores[best] < _PLAUSIBLE:
        raise FileError(
            f"{name}: not text in UTF-8, UTF-16, cp932, EUC-JP or ISO-2022-JP. "
            "Save it as UTF-8, or name its encoding with --encoding."
        )
    return best


def _is_utf8(sample: bytes) -> bool:
    text = _decode_sample(sample, "utf-8")
    if BAD_BYTES not in text:
        return not _BY_CHANCE.fullmatch(text)
    whole_characters = _CUT_UTF8.sub(b"", sample).decode("utf-8", _MARK_BAD_BYTES)
    return BAD_BYTES not in whole_characters and not _common().isdisjoint(whole_characters)


def _declared(data: bytes) -> str | None:
    """The encoding that a web page or an XML file names."""
    found = _DECLARATION.search(data, 0, SAMPLE_BYTES)
    try:
        return check_encoding(found[1].decode()) if found else None
    except InputError:
        return None


def detect_encoding(data: bytes, name: str) -> str:
    """A declaration counts only where the bytes bear it out: a page that is saved again keeps its old one."""
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return encoding
    sample = data[:SAMPLE_BYTES]
    if b"\0" in sample:
        candidates = list(_UTF16)
        if sample.count(b"\0") * _STRAY_NUL < len(sample) and not sample.isascii():
            candidates.append("utf-8")
        return _most_plausible(sample, candidates, name)
    if _JIS_ESCAPE.search(data) and data.isascii():
        return "iso2022_jp_ext"
    if first := _NOT_ASCII.search(data):
        start = first.start() - first.start() % 2  # which is where a character of UTF-16 would start
        sample = data[start : start + SAMPLE_BYTES]
    if _is_utf8(sample):
        return "utf-8"
    candidates = ["utf-8", "cp932", "euc_jp", "euc_jis_2004", *_UTF16]
    declared = _declared(data)
    if declared in candidates:
        candidates.insert(0, declared)
    try:
        return _most_plausible(sample, candidates, name)
    except FileError:
        if declared is None or declared.startswith("utf"):
            raise
        return declared


def check_encoding(encoding: str) -> str:
    """The codec to use for the name that a user gave."""
    encoding = _WEB_NAMES.get(encoding.lower(), encoding)
    try:
        b"a".decode(encoding, "ignore")  # refuses codecs that are not for text, such as base64
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, cp932, euc-jp or utf-16") from None
    return _SUPERSETS.get(name, name)
