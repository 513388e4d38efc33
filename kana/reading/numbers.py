"""Numbers, in digits or kanji, and the sound changes between a number and its counter."""

import re
from functools import lru_cache

from ...lexicon.script import KATAKANA, UNVOICED, half_voiced, voiced
from .words import COUNTED, FROM_RECORD, PINNED, ReadWord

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
_K, _S_T, _H, _P = "カキクケコ", "サシスセソタチツテト", "ハヒフヘホ", "パピプペポ"
_DOUBLING = {
    "イチ": _K + _S_T + _H + _P,
    "ハチ": _K + _S_T + _H + _P,
    "ジュウ": _K + _S_T + _H + _P,
    "ロク": _K + _H + _P,
    "ャク": _K + _H + _P,
}
# Digits are read in groups of four. The unit of each group, and of each place in a group; the last has none.
_GROUP_UNITS = ("京", "兆", "億", "万", "")
_PLACE_UNITS = ("千", "百", "十", "")
_MOST_DIGITS = len(_GROUP_UNITS) * len(_PLACE_UNITS)
_COUNTER = frozenset({"助数詞", "助数詞可能"})


def _doubled(number: str, following: str) -> str | None:
    """The number ending in ッ, if it does so before this reading."""
    for end, rows in _DOUBLING.items():
        if number.endswith(end) and following[0] in rows:
            return number[:-1] + "ッ"
    return None


def _with_unit(number: str, unit: str) -> str:
    reading = _UNITS[unit]
    if unit in "百千" and number.endswith(("サン", "ナン")):
        return number + voiced(reading)
    if doubled := _doubled(number, reading):
        return doubled + half_voiced(reading)
    return number + reading


def _digit_by_digit(digits: str) -> str:
    return "".join(_DIGITS[int(digit)] for digit in digits)


def _below_ten_thousand(group: str) -> str:
    reading = ""
    for digit, unit in zip(map(int, group), _PLACE_UNITS, strict=True):
        if digit == 0:
            continue
        if not unit:
            reading += _DIGITS[digit]
        elif digit == 1:  # 百, not 一百
            reading += _UNITS[unit]
        else:
            reading += _with_unit(_DIGITS[digit], unit)
    return reading


def _integer(digits: str) -> str:
    if digits.startswith("0") or len(digits) > _MOST_DIGITS:
        return _digit_by_digit(digits)
    reading = ""
    for group, unit in zip(re.findall("....", digits.zfill(_MOST_DIGITS)), _GROUP_UNITS, strict=True):
        if int(group):
            part = _below_ten_thousand(group)
            reading += _with_unit(part, unit) if unit else part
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


def _counted(text: str, number: str, counter: ReadWord) -> tuple[str, str]:
    """The readings of a number and its counter."""
    plain = text.translate(_KANJI_DIGITS)
    kinds, reading = counter.attributes, counter.reading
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
        return _before_loan_word(number, reading), reading
    if "漢字" in kinds and reading[0] in _P:  # the dictionary may give the form that follows another number
        reading = UNVOICED[reading[0]] + reading[1:]
    if "促音なし" not in kinds and (doubled := _doubled(number, reading)):
        return doubled, half_voiced(reading)
    if number.endswith("ン"):
        if "濁音化" in kinds:
            return number, reading if number.endswith("ヨン") else voiced(reading)
        if "半濁音化" in kinds:
            return number, half_voiced(reading)
    return number, reading


def counted_reading(number: str, counter: ReadWord) -> str:
    """Of a number in kanji and its counter, together."""
    return "".join(_counted(number, number_reading(number) or "", counter))


def _before_loan_word(number: str, reading: str) -> str:
    doubles = number.endswith("ジュウ") or (number.endswith(("ロク", "ャク")) and reading.startswith("キロ"))
    if doubles and reading[0] not in _H:
        return _doubled(number, reading) or number
    return number


def _joined(words: list[ReadWord]) -> list[ReadWord]:
    """Sudachi leaves some numbers in pieces: 何 and 百, 数 and 十."""
    joined: list[ReadWord] = []
    for word in words:
        if word.text[:1] in _UNITS and "数詞" in word.attributes and joined and joined[-1].text in _VAGUE:
            word = ReadWord(joined.pop().text + word.text, "", word.attributes, word.names)
        joined.append(word)
    return joined


def _is_surely_number(text: str) -> bool:
    """One or two kanji may be part of a word instead: 一期一会, 十重二十重."""
    return len(text) > 2 or text[0].isascii()


def read_numbers(words: list[ReadWord]) -> list[ReadWord]:
    """The words, with the reading of each number and of the counter after it. A record's number is left as it is."""
    words = _joined(words)
    in_code = False  # digits and hyphens that start with 0, such as a telephone number
    for at, word in enumerate(words):
        if "数詞" not in word.attributes:
            in_code = in_code and word.text == "-"
            continue
        after = words[at + 1] if at + 1 < len(words) else word
        if word.text.startswith("0") and after.text == "-":
            in_code = True
        if in_code and word.text.isascii() and word.text.isdigit():
            words[at] = word.read_as(_digit_by_digit(word.text), "number")
            continue
        text = word.text[1:] if _PADDED.fullmatch(word.text + after.text) else word.text
        number = word.reading if FROM_RECORD in word.attributes else number_reading(text)
        if not number:
            continue
        mark = COUNTED if _is_surely_number(word.text) else None
        if not _COUNTER.isdisjoint(after.attributes) and KATAKANA.fullmatch(after.reading):
            plain = number
            number, reading = _counted(text, number, after)
            is_irregular = number != plain and not number.endswith("ッ")  # only its rule knows 四時 and 二晩
            if not mark and (is_irregular or (len(word.text + after.text) > 2 and FROM_RECORD in after.attributes)):
                mark = PINNED
            after = after.read_as(reading, "sound change after a number")
            words[at + 1] = after.marked(mark) if mark else after
        word = word.read_as(number, "number")
        words[at] = word.marked(mark) if mark else word
    return words
