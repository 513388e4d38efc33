"""Numbers, in digits or kanji, and the sound changes between a number and its counter."""

import re
from functools import lru_cache

from ...lexicon.script import KATAKANA, UNVOICED, half_voiced, voiced
from .words import FROM_RECORD, Token

_KANJI_DIGITS = str.maketrans("〇零一二三四五六七八九壱弐参", "00123456789123")
_DIGITS = "ゼロ イチ ニ サン ヨン ゴ ロク ナナ ハチ キュウ".split()
_UNITS = {"十": "ジュウ", "百": "ヒャク", "千": "セン", "万": "マン", "億": "オク", "兆": "チョウ", "京": "ケイ"}
_VAGUE = {"数": "スウ", "何": "ナン", "幾": "イク"}
_NUMBER = re.compile(r"[0-9数何幾十百千][0-9,.数何幾十百千万億兆]*")
_PADDED = re.compile("0[0-9][月日時分秒]")
_PIECES = re.compile(r"[0-9,]+|\.[0-9]+|.")

_DAYS = dict(
    zip(
        (*map(str, range(2, 11)), "20", "十", "2十"),
        "フツ ミッ ヨッ イツ ムイ ナノ ヨウ ココノ トオ ハツ トオ ハツ".split(),
        strict=True,
    )
)
_NATIVE = dict(zip("123456789", "ヒト フタ ミッ ヨッ イツ ムッ ナナ ヤッ ココノ".split(), strict=True))
# The attribute of a counter, and how it changes the end of the number before it.
_ENDINGS = {"四ヨ": ("ヨン", "ヨ"), "四シ": ("ヨン", "シ"), "七シチ": ("ナナ", "シチ"), "九ク": ("キュウ", "ク")}
# The ends of numbers that double the next consonant, by its row.
_K, _S, _H = "カキクケコ", "サシスセソタチツテト", "ハヒフヘホパピプペポ"
_DOUBLING = {"イチ": _K + _S + _H, "ハチ": _K + _S + _H, "ジュウ": _K + _S + _H, "ロク": _K + _H, "ャク": _K + _H}


def _doubled(number: str, following: str) -> str | None:
    ends = (end for end, rows in _DOUBLING.items() if number.endswith(end) and following[0] in rows)
    return number[:-1] + "ッ" if any(ends) else None


def _with_unit(number: str, unit: str) -> str:
    reading = _UNITS[unit]
    if unit in "百千" and number.endswith(("サン", "ナン")):
        return number + voiced(reading)
    if doubled := _doubled(number, reading):
        return doubled + half_voiced(reading)
    return number + reading


def _digit_by_digit(digits: str) -> str:
    return "".join(_DIGITS[int(digit)] for digit in digits)


def _integer(digits: str) -> str:
    if digits.startswith("0") or len(digits) > 20:
        return _digit_by_digit(digits)
    reading = ""
    for group, big in zip(re.findall("....", digits.zfill(20)), "京兆億万 ", strict=True):
        part = ""
        for digit, unit in zip(map(int, group), "千百十 ", strict=True):
            if digit:
                part += _DIGITS[digit] if unit == " " else _with_unit(_DIGITS[digit] * (digit > 1), unit)
        reading += _with_unit(part, big) if part and big != " " else part
    return reading


@lru_cache(1 << 12)
def number_reading(text: str) -> str | None:
    """None for what is not a number."""
    plain = text.translate(_KANJI_DIGITS)
    if not _NUMBER.fullmatch(plain) or plain[-1] in ",.":
        return None
    reading = ""
    for piece in _PIECES.findall(plain):
        if piece in _UNITS:
            reading = _with_unit(reading, piece) if not reading.endswith(("マン", "オク")) else reading + _UNITS[piece]
        elif piece[0] == ".":
            whole = "レイ" if reading == "ゼロ" else _doubled(reading, "テ") or reading
            reading = whole + "テン" + _digit_by_digit(piece[1:])
        elif len(piece) == 2 and piece in "123456789" and not re.search("[0-9]", text):
            reading += _digit_by_digit(piece)  # 二三 is two or three
        else:
            reading += _VAGUE.get(piece) or _integer(piece.replace(",", ""))
    return reading or None


def _counted(text: str, number: str, counter: Token) -> tuple[str, str]:
    """The readings of a number and its counter."""
    plain, kinds, reading = text.translate(_KANJI_DIGITS), counter.attributes, counter.reading
    if number == "ゼロ" and counter.text in ("時", "分", "秒", "点"):
        return "レイ", reading
    if counter.text == "つ" and plain in _NATIVE:
        return _NATIVE[plain], reading
    if "日数" in kinds and (plain in _DAYS or (number.endswith("ヨン") and "." not in plain)):
        return _DAYS.get(plain) or number[:-1] + "ッ", "カ" + reading.removeprefix("ニチ")
    if plain in ("1", "2") and ("和語数" in kinds or reading == "ニン"):
        return _NATIVE[plain], "リ" if reading == "ニン" else reading
    for attribute, (old, new) in _ENDINGS.items():
        if attribute in kinds and number.endswith(old):
            return number.removesuffix(old) + new, reading
    if "カタカナ" in kinds and "促音" not in kinds:  # a loan word seldom doubles, and never becomes p
        doubles = number.endswith("ジュウ") or (number.endswith(("ロク", "ャク")) and reading.startswith("キロ"))
        return (doubles and reading[0] not in _H[:5] and _doubled(number, reading)) or number, reading
    if "漢字" in kinds and reading[0] in _H[5:]:
        reading = UNVOICED[reading[0]] + reading[1:]
    half = half_voiced(reading)
    if doubled := "促音なし" not in kinds and _doubled(number, reading):
        return doubled, half
    if number.endswith("ン") and "濁音化" in kinds:
        return number, reading if number.endswith("ヨン") else voiced(reading)
    return number, half if number.endswith("ン") and "半濁音化" in kinds else reading


def _joined(words: list[Token]) -> list[Token]:
    """Sudachi leaves some numbers in pieces: 何 and 百, 数 and 十."""
    joined: list[Token] = []
    for word in words:
        if word.text[:1] in _UNITS and "数詞" in word.attributes and joined and joined[-1].text in _VAGUE:
            word = Token(joined.pop().text + word.text, "", word.attributes, word.names)
        joined.append(word)
    return joined


def read_numbers(words: list[Token]) -> list[Token]:
    """The words, with the reading of each number and of the counter after it. A record's number is left as it is."""
    words, code = _joined(words), False
    for at, word in enumerate(words):
        if "数詞" not in word.attributes:
            code = code and word.text == "-"
            continue
        code = code or (word.text[:1] == "0" and at + 1 < len(words) and words[at + 1].text == "-")
        if code and word.text.isascii() and word.text.isdigit():  # a telephone number
            words[at] = word.read_as(_digit_by_digit(word.text), "number")
            continue
        after = words[at + 1] if at + 1 < len(words) else word
        text = word.text[1:] if _PADDED.fullmatch(word.text + after.text) else word.text
        if not (number := word.reading if FROM_RECORD in word.attributes else number_reading(text)):
            continue
        if not after.attributes.isdisjoint(("助数詞", "助数詞可能")) and KATAKANA.fullmatch(after.reading):
            number, reading = _counted(text, number, after)
            words[at + 1] = after.read_as(reading, "sound change after a number")
        words[at] = word.read_as(number, "number")
    return words
