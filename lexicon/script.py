"""The two kana scripts, voicing, and on-readings."""

import re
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

# Lists, not dicts: str.translate is slow for each character that a dict lacks.
_TO_KATAKANA, _TO_HIRAGANA = list(range(0x3100)), list(range(0x3100))
for _code in (*range(ord("ぁ"), ord("ゖ") + 1), ord("ゝ"), ord("ゞ")):
    _TO_KATAKANA[_code], _TO_HIRAGANA[_code + 0x60] = _code + 0x60, _code
_PLAIN, _VOICED = "カキクケコサシスセソタチツテトハヒフヘホ", "ガギグゲゴザジズゼゾダヂヅデドバビブベボ"
VOICED = dict(zip(_PLAIN, _VOICED, strict=True))
HALF_VOICED = dict(zip("ハヒフヘホ", "パピプペポ", strict=True))
_DOUBLES = {"ツ": _PLAIN, "チ": _PLAIN, "ク": "カキクケコ"}  # ハツ and ヒョウ make ハッピョウ
_SAME_SOUNDS = str.maketrans("ヲヂヅ", "オジズ")
_LONG_VOWEL = re.compile(
    "(?<=[オコソトノホモヨロゴゾドボポォョ])[ウオォ](?![ァィェォ])|(?<=[エケセテネヘメレゲゼデベペェ])[イエェ](?!ェ)"
    "|(?<=[ウクスツヌフムユルグズブプュ])[ウゥ](?![ァィェォ])|(?<=[アカサナハマヤラワ])ァ"
)
UNVOICED = {changed: plain for table in (VOICED, HALF_VOICED) for plain, changed in table.items()}


def katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def sounds(reading: str) -> str:
    """Katakana as it is said: コウコウ is コーコー, and ヲ ヂ ヅ are オ ジ ズ."""
    return _LONG_VOWEL.sub("ー", reading.translate(_SAME_SOUNDS))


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
    lines = (Path(__file__).parent / "data" / "on-readings.txt").read_text("utf-8").splitlines()[1:]
    return {kanji: reading for reading, listed in map(str.split, lines) for kanji in listed}


def on_reading(text: str) -> str:
    """Each kanji by its usual on-reading, as coinages are read. Any other character stays."""
    parts: list[str] = []
    for kanji in plain_kanji(text):
        reading = parts[-1] if kanji == "々" and parts else _on_readings().get(kanji, kanji)
        if parts and len(parts[-1]) > 1 and reading[0] in _DOUBLES.get(parts[-1][-1], ""):
            parts[-1], reading = parts[-1][:-1] + "ッ", half_voiced(reading)
        parts.append(reading)
    return "".join(parts)
