"""Matchers: the patterns `D X link Y D` that count as evidence of a relation between X and Y."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import InputError
from ..corpus.rows import read_rows

MAX_OTHER = 3  # kanji in the word that is not the key
SURU = (
    "する",
    "すれ",
    "すべ",
    "した",
    "して",
    "しな",
    "しま",
    "しよ",
    "しつつ",
    "し、",
    "され",
    "させ",
    "せず",
    "せよ",
    "せぬ",
)

_MAX_MATCHERS = 255
_TEXT = r"[^\sXY()|\[\]*+?\\]{1,16}"
_PATTERN = re.compile(rf"X(?:({_TEXT})|\(({_TEXT}(?:\|{_TEXT})*)\))Y({_TEXT})?")
_COLUMNS = (("pattern", "パターン"), ("relation", "関係"))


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
        if number == 1:
            return cls(number, pattern, relation)
        parts = _PATTERN.fullmatch(pattern)
        if not parts:
            raise InputError(f"{pattern!r} is not a pattern; write X, a link, then Y, as in Xに基づくY or XとYする")
        links = tuple(dict.fromkeys((parts[1] or parts[2]).split("|")))
        return cls(number, pattern, relation, links, SURU if parts[3] == "する" else (parts[3],) if parts[3] else ())

    def phrase(self, x: str, y: str) -> str:
        """The pattern with its words filled in: 大店法を改正する."""
        tail = self.pattern.rpartition("Y")[2]
        return f"{x}{self.links[0] if self.links else ''}{y}{tail}"


def _read(path: StrPath, before: tuple[Matcher, ...], encoding: str | None) -> tuple[Matcher, ...]:
    matchers = {matcher.pattern: matcher for matcher in before}
    for row in read_rows(path, _COLUMNS, encoding):
        pattern = fold(row.cell(0))
        if pattern not in matchers:
            if len(matchers) == _MAX_MATCHERS:
                raise row.error(f"over the limit of {_MAX_MATCHERS} matchers")
            try:
                matchers[pattern] = Matcher.from_pattern(len(matchers) + 1, pattern, row.cell(1) or "user")
            except InputError as error:
                raise row.error(error) from None
    return tuple(matchers.values())


@cache
def builtin_matchers() -> tuple[Matcher, ...]:
    return _read(Path(__file__).parent / "data" / "matchers.tsv", (), "utf-8")


def load_matchers(patterns: StrPath | None, encoding: str | None = None) -> tuple[Matcher, ...]:
    """The built-in matchers, then those of a user's file."""
    return builtin_matchers() if patterns is None else _read(patterns, builtin_matchers(), encoding)
