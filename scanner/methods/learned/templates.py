"""Brackets around numbers, which are fixed by rule: they are regular, and a corpus says little about them."""

from collections.abc import Iterator
from dataclasses import replace

from ....lexicon.brackets import Span
from ....lexicon.dictionary import look_up
from ...compound import Compound, Word

_ERAS = frozenset("明治 大正 昭和 平成 令和 西暦 紀元前".split())
_YEARS = ("年", "年度")
_DATE_COUNTERS = ("年", "月", "日")


def _around_number(text: str, before: Word | None, number: Word, after: Word | None) -> Iterator[Span]:
    digits = text[number.start : number.end]
    prefix = text[before.start : before.end] if before else ""
    start = number.start - len(prefix)
    if prefix.isascii() and prefix.isalpha() and digits.isascii():
        yield start, number.end  # [G 7]
        return
    if not after or after.category != "num-sfix":
        return
    counter = text[after.start : after.end]
    if text.startswith("年代", after.start):
        yield number.start, after.start + len("年代")
    elif prefix == "第":
        yield start, number.end  # [[第 2] 次]
        yield start, after.end
    elif prefix in _ERAS and counter in _YEARS:
        yield number.start, after.end  # [平成 [12 年]]
        yield start, after.end
    elif digits[0].isascii() or counter in _DATE_COUNTERS or not look_up(digits + counter):
        yield number.start, after.end  # [100億 円], but 九段 and 一円 are words


def _brackets(compound: Compound) -> Iterator[Span]:
    padded = (None, *compound.words, None)
    for before, word, after in zip(padded, compound.words, padded[2:], strict=False):
        if word.category == "num":
            yield from _around_number(compound.text, before, word, after)


def with_templates(compound: Compound) -> Compound:
    """The user's own pins come first, then templates from the left: in 5GB10, GB goes with the 5."""
    for span in _brackets(compound):
        if compound.allows_phrase(*span) and span not in compound.pinned:
            compound = replace(compound, pinned=compound.pinned | {span}, ruled=compound.ruled | {span})
    return compound
