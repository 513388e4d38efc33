"""Character classes, and the folding under which two spellings count as the same.

Folding replaces a character by one other or drops it, and never expands one, so every folded character has a
place in the original. Indexes hold folded text: a change here is a change of the index format.
"""

import re
import unicodedata
from functools import cache

import numpy as np

from .aliases import Array, Codes, Indices, Mask

# Classes from KANJI up make words. NO is the particle の, the one hiragana that is not a delimiter.
OTHER, NO, KANJI, KATAKANA, LATIN, DIGIT = range(6)

KANJI_RANGES = "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff々〆〇ヵヶ\U00020000-\U000323af"
KATAKANA_RANGES = "ァ-ヴヷ-ヺー-ヾ"
LATIN_RANGES = "A-Za-zÀ-ÖØ-öø-ɏΑ-ωⅠ-Ⅻ"
WORD_RANGES = f"{KANJI_RANGES}{KATAKANA_RANGES}{LATIN_RANGES}0-9"

DOT = "・"

ALL_KANJI = re.compile(f"[{KANJI_RANGES}]+")
JAPANESE = re.compile(f"[{KANJI_RANGES}{KATAKANA_RANGES}ぁ-ゖｦ-ﾝ]")

# Ranges of code points, with both ends included.
_COMPATIBLE = (
    (0xA0, 0xA0),  # no-break space
    (0x2460, 0x2468),  # ① to ⑨
    (0x2E80, 0x2FD5),  # radicals, which text taken from a PDF has in place of kanji
    (0x3000, 0x3000),  # full-width space
    (0xF900, 0xFAD9),  # compatibility kanji
    (0xFF01, 0xFF9F),  # full-width ASCII and half-width katakana
    (0x2F800, 0x2FA1D),  # more compatibility kanji
)
_INVISIBLE = (
    (0xAD, 0xAD),  # soft hyphen
    (0x200B, 0x200D),  # zero-width space, non-joiner and joiner
    (0x2060, 0x2060),  # word joiner
    (0xFE00, 0xFE0F),  # variation selectors
    (0xFEFF, 0xFEFF),  # byte order mark
    (0xE0100, 0xE01EF),  # variation selectors for kanji
)
# What NFKC leaves, or gives a form that Japanese does not use: radicals, spacing voicing marks, dashes and tildes.
_RADICALS = """⺅亻 ⺉刂 ⺎兀 ⺐尢 ⺒巳 ⺓幺 ⺖忄 ⺘扌 ⺙攵 ⺛旡 ⺠民 ⺡氵 ⺣灬 ⺨犭 ⺫罒 ⺭礻 ⺹耂 ⺾艹 ⻁虎 ⻂衤
    ⻃覀 ⻄西 ⻆角 ⻌辶 ⻍辶 ⻏阝 ⻑長 ⻖阝 ⻗雨 ⻘青 ⻝食 ⻟飠 ⻣骨 ⻤鬼 ⻨麦 ⻩黄 ⻫斉 ⻭歯 ⻯竜 ⻲亀
    ⼾戸 ⾭青 ⿈黄 ⿊黒"""
_MARKS = "゛\u3099 ゜\u309a \u2010- \u2011- \u2012- \u2013- \u2014- \u2015- \u2212- \u301c~ \u223c~"
_ACCENTS = (0x300, 0x36F)
_VOICING = (0x3099, 0x309A)

_DROP = 0x10FFFF  # a noncharacter
_MARK = 1 << 24  # added to a combining mark in the table, so that one comparison finds all that needs care
_TABLE_SIZE = 0xE01F1  # past the last variation selector nothing folds or makes words


def to_codes(text: str) -> Codes:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def from_codes(codes: Codes) -> str:
    return codes.astype(np.uint32, copy=False).tobytes().decode("utf-32-le", "surrogatepass")


@cache
def _replacements() -> dict[int, int]:
    table: dict[int, int] = {}
    for first, last in _COMPATIBLE:
        for code in range(first, last + 1):
            plain = unicodedata.normalize("NFKC", chr(code))
            if len(plain) == 1 and plain != chr(code):
                table[code] = ord(plain)
    for written, plain in f"{_RADICALS} {_MARKS}".split():
        table[ord(written)] = ord(plain)
    for first, last in _INVISIBLE:
        for code in range(first, last + 1):
            table[code] = _DROP
    return table


@cache
def _fold_table() -> Codes:
    table = np.arange(_TABLE_SIZE, dtype=np.uint32)
    table[list(_replacements())] = list(_replacements().values())
    for first, last in (_ACCENTS, _VOICING):
        table[(table >= first) & (table <= last)] += _MARK
    return table


@cache
def _class_table() -> Array:
    table = np.zeros(_TABLE_SIZE, np.uint8)
    for kind, ranges in ((KANJI, KANJI_RANGES), (KATAKANA, KATAKANA_RANGES), (LATIN, LATIN_RANGES), (DIGIT, "0-9")):
        for first, last in re.findall("(.)(?:-(.))?", ranges):
            table[ord(first) : ord(last or first) + 1] = kind
    table[ord("の")] = NO
    return table


def classes(codes: Codes) -> Array:
    """The class of each folded character."""
    return _class_table().take(codes, mode="clip")


def is_hiragana(codes: Codes) -> Mask:
    return codes - np.uint32(ord("ぁ")) <= ord("ゞ") - ord("ぁ")  # what is below wraps around to far above


def fold_codes(codes: Codes) -> tuple[Codes, Indices]:
    """The folded characters, and the positions of the original ones that folding dropped."""
    folded = _fold_table().take(codes, mode="clip")
    special = np.flatnonzero(folded >= _DROP)
    marks = special[folded[special] >= _MARK]
    folded[marks] -= _MARK
    for at in marks[marks > 0].tolist():
        joined = unicodedata.normalize("NFC", chr(folded[at - 1]) + chr(folded[at]))
        if len(joined) == 1:
            folded[at - 1], folded[at] = ord(joined), _DROP
    dropped = special[folded[special] == _DROP]
    if len(dropped):
        folded = np.delete(folded, dropped)
    return folded, dropped


_PLAIN = re.compile("[\u3400-\u9fff々-〇ぁ-ゖァ-ヾ、。 -~\n]*")  # what folding leaves as it is
_NEEDS_CARE = re.compile("[\u0300-\u036f\u3099\u309a\U000e0100-\U0010ffff]")  # combining, or to be dropped
_SHORT = 300  # characters; past this, arrays are quicker than str.translate


def _fold_in_place(text: str) -> str | None:
    """The folded text, where that is quick and moves no character."""
    if _PLAIN.fullmatch(text):
        return text
    if len(text) >= _SHORT:
        return None
    folded = text.translate(_replacements())
    return None if _NEEDS_CARE.search(folded) else folded


def fold(text: str) -> str:
    """`ｶﾞｽ` becomes `ガス` and `ＮＴＴ` becomes `NTT`; variation selectors go."""
    folded = _fold_in_place(text)
    if folded is not None:
        return folded
    codes, _ = fold_codes(to_codes(text))
    return from_codes(codes)


def fold_with_offsets(text: str) -> tuple[str, list[int]]:
    """The folded text, and where each of its characters starts in the original; the last offset is the end."""
    folded = _fold_in_place(text)
    if folded is not None:
        return folded, list(range(len(text) + 1))
    codes, dropped = fold_codes(to_codes(text))
    offsets: list[int] = np.delete(np.arange(len(text) + 1), dropped).tolist()
    offsets[0] = 0  # what was dropped at the very start goes with the first character
    return from_codes(codes), offsets
