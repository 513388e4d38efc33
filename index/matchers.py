"""Matchers: the patterns `D X link Y D` that count as evidence of a relation between X and Y."""

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import InputError
from ..corpus.rows import read_rows

INSIDE = 1  # the number of the matcher XY, whose matches are read off the runs
MAX_OTHER = 3  # kanji in the word that is not the key

# The forms that a pattern's closing する or される stands for.
_ACTIVE = ("する", "すれ", "すべ", "した", "して", "しな", "しま", "しよ", "しつつ", "し、", "せず", "せよ", "せぬ")
_CAUSATIVE = ("させ",)
_PASSIVE = ("され",)
_FORMAT_1_MATCHERS = 23
_MAX_MATCHERS = 255
_TEXT = r"[^\sXY()|\[\]*+?\\]{1,16}"
_PATTERN = re.compile(rf"X(?:(?P<link>{_TEXT})|\((?P<links>{_TEXT}(?:\|{_TEXT})*)\))Y(?P<tail>{_TEXT})?")
_COLUMNS = (("pattern", "パターン"), ("relation", "関係"))


def _tails(tail: str | None) -> tuple[str, ...]:
    if tail == "する":
        return _ACTIVE + _CAUSATIVE
    if tail == "される":
        return _PASSIVE
    return (tail,) if tail else ()


@dataclass(frozen=True, slots=True)
class Matcher:
    """`links` may stand between X and Y. One of `tails`, if there are any, must follow Y in place of a delimiter."""

    number: int
    pattern: str
    relation: str
    links: tuple[str, ...] = ()
    tails: tuple[str, ...] = ()

    @classmethod
    def from_pattern(cls, number: int, pattern: str, relation: str) -> "Matcher":
        if number == INSIDE:
            return cls(number, pattern, relation)
        parts = _PATTERN.fullmatch(pattern)
        if not parts:
            raise InputError(f"{pattern!r} is not a pattern; write X, a link, then Y, as in Xに基づくY or XとYする")
        links = tuple(dict.fromkeys((parts["link"] or parts["links"]).split("|")))
        return cls(number, pattern, relation, links, _tails(parts["tail"]))

    def in_format(self, format: int) -> "Matcher":
        """Format 1 has no matchers for the passive, and counts it with する."""
        if format == 1 and self.pattern.endswith("Yする"):
            return replace(self, tails=self.tails + _PASSIVE)
        return self

    def phrase(self, x: str, y: str) -> str:
        """The pattern with its words filled in: 大店法を改正する."""
        tail = self.pattern.rpartition("Y")[2]
        return f"{x}{self.links[0] if self.links else ''}{y}{tail}"


def _read(path: StrPath, before: tuple[Matcher, ...], encoding: str | None) -> tuple[Matcher, ...]:
    matchers = {matcher.pattern: matcher for matcher in before}
    for row in read_rows(path, _COLUMNS, encoding):
        typed, relation = row.cells
        pattern = fold(typed)
        if pattern in matchers:
            continue
        if len(matchers) == _MAX_MATCHERS:
            raise row.error(f"over the limit of {_MAX_MATCHERS} matchers")
        try:
            matchers[pattern] = Matcher.from_pattern(len(matchers) + 1, pattern, relation or "user")
        except InputError as error:
            raise row.error(error) from None
    return tuple(matchers.values())


@cache
def builtin_matchers(format: int | None = None) -> tuple[Matcher, ...]:
    """Those that an index of some format counts; by default the newest."""
    if format == 1:
        return tuple(matcher.in_format(1) for matcher in builtin_matchers()[:_FORMAT_1_MATCHERS])
    return _read(Path(__file__).parent / "data" / "matchers.tsv", (), "utf-8")


def load_matchers(patterns: StrPath | None, encoding: str | None = None) -> tuple[Matcher, ...]:
    """The built-in matchers, then those of a user's file."""
    return builtin_matchers() if patterns is None else _read(patterns, builtin_matchers(), encoding)
