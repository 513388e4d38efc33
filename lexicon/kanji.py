"""The readings of single kanji, and whether a text can have a reading."""

from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ..core.chars import ALL_KANJI
from .dictionary import readings_of
from .script import DOUBLED_ENDS, UNVOICED, half_voiced, katakana, voiced
from .spellings import modern

TABLE = Path(__file__).parent / "data" / "kanji-readings.txt"
ON_MARK = "*"

_LONGEST_WORD = 8  # characters, that is looked up
_MOST_KANA = 12  # that a letter, a digit or an unknown kanji may take


class KanjiReading(NamedTuple):
    """`words` is about how many of the dictionary's words have it; names count for little."""

    reading: str
    words: float
    is_on: bool


@cache
def _lines() -> dict[str, str]:
    _, *lines = TABLE.read_text("utf-8").splitlines()
    return {line[0]: line[2:] for line in lines}


@lru_cache(1 << 14)
def kanji_readings(kanji: str) -> tuple[KanjiReading, ...]:
    """The commonest first, without voicing or doubling."""
    items = (item.split(":") for item in (_lines().get(kanji) or _lines().get(modern(kanji), "")).split())
    return tuple(KanjiReading(kana.rstrip(ON_MARK), float(words), kana.endswith(ON_MARK)) for kana, words in items)


def sound_changes(reading: str) -> set[str]:
    """The reading, and what its neighbours in a compound can make of it."""
    starts = {reading, voiced(reading), half_voiced(reading), UNVOICED.get(reading[0], reading[0]) + reading[1:]}
    starts |= {start.replace("ヂ", "ジ").replace("ヅ", "ズ") for start in starts}
    if len(reading) > 1 and reading[-1] in DOUBLED_ENDS:
        return starts | {start[:-1] + "ッ" for start in starts}
    return starts


@lru_cache(1 << 16)
def _ways(piece: str) -> frozenset[str]:
    listed = [*readings_of(piece), *(known.reading for known in kanji_readings(piece))]
    return frozenset(form for reading in listed if reading for form in sound_changes(reading))


def _steps(text: str, at: int, kana: str, start: int) -> Iterator[tuple[int, int]]:
    char = text[at]
    is_kanji = bool(ALL_KANJI.fullmatch(char))
    if "ぁ" <= char <= "ー" and not is_kanji:
        if char in "・ー" or kana.startswith(katakana(char), start):
            yield at + 1, start + 1
        if char in "・ー":
            yield at + 1, start
    elif not is_kanji or not _ways(char):
        yield from ((at + 1, start + size) for size in range(_MOST_KANA))
    if at and kana.startswith("ノ", start):  # 藤原道長 has one that is not written
        yield at, start + 1
    for end in range(at + 1, min(at + _LONGEST_WORD, len(text)) + 1):
        yield from ((end, start + len(way)) for way in _ways(text[at:end]) if kana.startswith(way, start))


def can_be_read(text: str, kana: str) -> bool:
    """Whether known readings of a folded text's words and kanji spell this katakana."""
    text = "".join(before if char == "々" else char for before, char in zip(f" {text}", text, strict=False))
    reached, waiting = {(0, 0)}, [(0, 0)]
    while waiting:
        at, start = waiting.pop()
        for step in _steps(text, at, kana, start) if at < len(text) else ():
            if step not in reached and step[1] <= len(kana):
                reached.add(step)
                waiting.append(step)
    return (len(text), len(kana)) in reached
