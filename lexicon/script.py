"""The two kana scripts, voicing, and on-readings."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.checks import check_text
from ..core.errors import InputError
from .dictionary import plain_kanji
from .userwords import UserWords

MAX_KANA = 60
KATAKANA = re.compile("[ァ-ヴー]+")

_HIRAGANA_CODES = [*range(ord("ぁ"), ord("ゖ") + 1), ord("ゝ"), ord("ゞ")]
_KATAKANA_CODES = [code + ord("ァ") - ord("ぁ") for code in _HIRAGANA_CODES]
_KANA_END = ord("ヿ") + 1


def _translation(old_codes: list[int], new_codes: list[int]) -> list[int]:
    """A list, not a dict: str.translate is slow for each character that a dict lacks."""
    table = list(range(_KANA_END))
    for old, new in zip(old_codes, new_codes, strict=True):
        table[old] = new
    return table


_TO_KATAKANA = _translation(_HIRAGANA_CODES, _KATAKANA_CODES)
_TO_HIRAGANA = _translation(_KATAKANA_CODES, _HIRAGANA_CODES)

_PLAIN, _VOICED = "カキクケコサシスセソタチツテトハヒフヘホ", "ガギグゲゴザジズゼゾダヂヅデドバビブベボ"
VOICED = dict(zip(_PLAIN, _VOICED, strict=True))
HALF_VOICED = dict(zip("ハヒフヘホ", "パピプペポ", strict=True))
UNVOICED = {changed: plain for plain, changed in [*VOICED.items(), *HALF_VOICED.items()]}
DOUBLED_ENDS = "ツチクキ"
_DOUBLES = {"ツ": _PLAIN, "チ": _PLAIN, "ク": "カキクケコ"}  # ハツ and ヒョウ make ハッピョウ
SAME_SOUNDS = str.maketrans("ヲヂヅ", "オジズ")
_LONG_VOWEL = re.compile(
    "(?<=[オコソトノホモヨロゴゾドボポォョ])[ウオォ](?![ァィェォ])"  # o; but the ウ of ウィ starts a syllable
    "|(?<=[エケセテネヘメレゲゼデベペェ])[イエェ](?!ェ)"  # e
    "|(?<=[ウクスツヌフムユルグズブプュ])[ウゥ](?![ァィェォ])"  # u
    "|(?<=[アカサナハマヤラワ])ァ"  # a
)


def katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def sounds(reading: str) -> str:
    """Katakana as it is said: コウコウ is コーコー, and ヲ ヂ ヅ are オ ジ ズ."""
    return _LONG_VOWEL.sub("ー", reading.translate(SAME_SOUNDS))


def spelled(sound: str) -> str:
    """The usual spelling of a kanji's long vowel: コーセー is コウセイ."""
    return re.sub("(?<=[エケセテネヘメレゲゼデベペ])ー", "イ", sound).replace("ー", "ウ")


def voiced(reading: str) -> str:
    return VOICED.get(reading[:1], reading[:1]) + reading[1:]


def half_voiced(reading: str) -> str:
    return HALF_VOICED.get(reading[:1], reading[:1]) + reading[1:]


def user_readings(path: StrPath | None) -> dict[str, str]:
    """Those words of a word file that have a reading in kana, each with that reading in katakana."""
    readings = {text: katakana(word.reading) for text, word in UserWords.from_file(path).by_text.items()}
    return {text: reading for text, reading in readings.items() if KATAKANA.fullmatch(reading)}


def checked_kana(text: str) -> str:
    """The input of a conversion, in katakana."""
    kana = katakana(fold(text).strip())
    check_text(kana, "reading", MAX_KANA)
    if not KATAKANA.fullmatch(kana):
        raise InputError(
            f"{text.strip()!r} is not kana: {KATAKANA.sub('', kana)[0]!r} is neither hiragana nor katakana"
        )
    return kana


@cache
def _on_readings() -> dict[str, str]:
    _, *lines = (Path(__file__).parent / "data" / "on-readings.txt").read_text("utf-8").splitlines()
    readings = {}
    for line in lines:
        reading, all_kanji = line.split()
        for kanji in all_kanji:
            readings[kanji] = reading
    return readings


def _doubles(before: str, after: str) -> bool:
    """Whether the last kana of one reading becomes ッ before the next."""
    return len(before) > 1 and after[0] in _DOUBLES.get(before[-1], "")


def joined_on_readings(readings: Iterable[str]) -> str:
    """With the doubling that a compound has: コク and コウ make コッコウ."""
    parts: list[str] = []
    for reading in readings:
        if parts and reading and _doubles(parts[-1], reading):
            parts[-1] = parts[-1][:-1] + "ッ"
            reading = half_voiced(reading)
        parts.append(reading)
    return "".join(parts)


def on_reading(text: str) -> str:
    """Each kanji by its usual on-reading, as coinages are read. Any other character stays."""
    parts: list[str] = []
    for kanji in plain_kanji(text):
        parts.append(parts[-1] if kanji == "々" and parts else _on_readings().get(kanji, kanji))
    return joined_on_readings(parts)
