"""Numbers with their counters in kana: にじゅうよじかん is 二十四時間. The reader's own rules check each."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from ...core.chars import JAPANESE
from ...lexicon.kanji import sound_changes
from ..reading.numbers import counted_reading
from ..reading.rules import Record, shipped_rules
from ..reading.words import ReadWord, shape_of

NUMBER = "#"  # stands for any number in a word of the table: #時間

_SOUNDS = {
    "一": "イチ イッ",
    "二": "ニ",
    "三": "サン",
    "四": "ヨン ヨッ ヨ シ",
    "五": "ゴ",
    "六": "ロク ロッ",
    "七": "ナナ シチ",
    "八": "ハチ ハッ",
    "九": "キュウ ク",
    "十": "ジュウ ジュッ ジッ",
    "百": "ヒャク ヒャッ ビャク ビャッ ピャク ピャッ",
    "千": "セン ゼン",
    "万": "マン",
    "億": "オク",
    "兆": "チョウ",
}
_KANJI_OF = {sound: kanji for kanji, sounds in _SOUNDS.items() for sound in sounds.split()}
_DIGIT, _GROUP = "[二三四五六七八九]", "(?:{0}?千|一千)?(?:{0}?百)?(?:{0}?十)?[一二三四五六七八九]?"
_WELL_FORMED = re.compile("(?:(?!兆){0}兆)?(?:(?!億){0}億)?(?:(?!万){0}万)?{0}".format(_GROUP.format(_DIGIT)))
_NATIVE = (*"一二三四五六七八九十", "二十")  # those that some counters read in the old way: ふつか, ひとり
_FIRST_OF_MONTH = "ツイタチ"
_LONGEST_SOUND, _LONGEST_COUNTER = 3, 12  # kana
_FIRST_DIGIT, _FURTHER_DIGIT = math.log(0.1), math.log(0.35)  # how likely a number is, by its length


class Amount(NamedTuple):
    """`end` is a place in the kana, `word` the table's word for it, and `odds` the log probability of its number."""

    end: int
    text: str
    word: str
    odds: float


@cache
def counters() -> dict[str, list[ReadWord]]:
    """By spelling, those of the reading rules that are written in Japanese."""
    found: dict[str, list[ReadWord]] = {}
    for rule in shipped_rules():
        if isinstance(rule, Record) and "助数詞" in rule.attributes and rule.reading and JAPANESE.match(rule.surface):
            attributes = frozenset((*rule.attributes, *shape_of(rule.surface)))
            found.setdefault(rule.surface, []).append(ReadWord(rule.surface, rule.reading, attributes, attributes))
    return found


@cache
def _by_reading() -> dict[str, list[ReadWord]]:
    found: dict[str, list[ReadWord]] = {}
    for counter in (counter for same in counters().values() for counter in same):
        as_day = ["カ" + counter.reading.removeprefix("ニチ")] if "日数" in counter.attributes else []
        for reading in (*sound_changes(counter.reading), *as_day):
            found.setdefault(reading, []).append(counter)
    return found


@cache
def _natives() -> dict[str, list[tuple[str, str]]]:
    """By reading: the number and the counter."""
    found = {_FIRST_OF_MONTH: [("一", "日")]}
    for counter in (counter for same in counters().values() for counter in same):
        if counter.text in ("人", "つ") or not counter.attributes.isdisjoint(("和語数", "日数")):
            for number in _NATIVE:
                found.setdefault(counted_reading(number, counter), []).append((number, counter.text))
    return found


def _numbers(kana: str, start: int, so_far: str = "") -> Iterator[tuple[int, str]]:
    for end in range(start + 1, min(start + _LONGEST_SOUND, len(kana)) + 1):
        number = so_far + _KANJI_OF.get(kana[start:end], "?")
        if _WELL_FORMED.fullmatch(number):
            yield end, number
            yield from _numbers(kana, end, number)


@lru_cache(1 << 12)
def _is_said(number: str, counter: ReadWord, kana: str) -> bool:
    def usual(reading: str) -> str:
        return reading.replace("ジッ", "ジュッ").replace("シチ", "ナナ").replace("ハチ", "ハッ")

    return usual(counted_reading(number, counter)) == usual(kana)


def amounts(kana: str, start: int) -> Iterator[Amount]:
    """Each number with a counter that the katakana has from this place on."""
    found: set[tuple[int, str, str]] = set()
    for end in range(start + 2, min(start + _LONGEST_COUNTER, len(kana)) + 1):
        found.update((end, *pair) for pair in _natives().get(kana[start:end], ()))
    for middle, number in _numbers(kana, start):
        for end in range(middle + 1, min(middle + _LONGEST_COUNTER, len(kana)) + 1):
            for counter in _by_reading().get(kana[middle:end], ()):
                if _is_said(number, counter, kana[start:end]):
                    found.add((end, number, counter.text))
    for end, number, counter in sorted(found):
        yield Amount(end, number + counter, NUMBER + counter, _FIRST_DIGIT + _FURTHER_DIGIT * (len(number) - 1))
