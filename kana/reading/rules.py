"""Rule files: word records and adjacency rules, one a line. docs/read.md gives the syntax."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ...core.aliases import StrPath
from ...core.chars import fold
from ...core.errors import InputError
from ...corpus.decoding import BAD_BYTES_CAUSE
from ...corpus.encodings import BAD_BYTES
from ...corpus.rows import Row, check_format, read_lines
from ...corpus.sources import display_name
from ...lexicon.dictionary import plain_kanji
from ...lexicon.script import KATAKANA, katakana

SHIPPED = Path(__file__).parent / "data" / "rules.txt"
NEUTRAL = 100  # the cost of each of Sudachi's words, and of a pair of words that no rule mentions
ANYWHERE = 10_000  # words away: the reach of a cue that gives no distance

_USUAL = 90  # of a record that gives no cost
_LONGEST = 60  # characters of a record's word
_RECORD_FIELDS = 7
_ADJACENCY_FIELDS = 3
_COST = re.compile("[0-9]{1,6}")
_PLACE = re.compile("([+-]?)([0-9]{0,4})")
_HEADERS = ("word", "surface", "表記")
_COMMENT = re.compile(r'(^"?|\s)#.*')  # a spreadsheet may put a whole-line comment in quotes


class Cue(NamedTuple):
    """A word or group that must stand from `first` to `last` words away; a negative number is to the left.

    If it `touches`, `name` is any text right beside the word: after it if `first` is 1, else before it.
    """

    name: str
    first: int
    last: int
    touches: bool


@dataclass(frozen=True, slots=True)
class Record:
    """With no reading, a record only gives its attributes and groups to Sudachi's word."""

    surface: str
    attributes: tuple[str, ...]
    groups: tuple[str, ...]
    cost: int
    cues: tuple[Cue, ...]
    reading: str
    place: str
    own: bool  # the user's, not shipped

    @property
    def is_stem(self) -> bool:
        return "動詞語幹" in self.attributes or "形容詞語幹" in self.attributes


class Pattern(NamedTuple):
    required: frozenset[str]
    refused: frozenset[str]

    def matches(self, attributes: frozenset[str]) -> bool:
        return self.required <= attributes and self.refused.isdisjoint(attributes)


@dataclass(frozen=True, slots=True)
class Adjacency:
    left: Pattern
    right: Pattern
    cost: int
    place: str


Rule = Record | Adjacency


def _items(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split(":"))))


def _pattern(cell: str) -> Pattern:
    names = _items(cell)
    if not names or "-" in names:
        raise InputError("each side of an adjacency rule needs attributes, or * for any word")
    required = frozenset(name for name in names if name != "*" and name[0] != "-")
    return Pattern(required, frozenset(name[1:] for name in names if name[0] == "-"))


def _cue(item: str) -> Cue:
    name, marked, place = item.partition("@")
    found = _PLACE.fullmatch(place)
    side, digits = found.groups() if found else ("", "")
    reach = int(digits) if digits else ANYWHERE
    touches = reach == 0
    if not name or not found or (marked and not place) or (touches and not side):
        raise InputError(f"{item[:40]!r} is not a co-occurrence; write 汗, 汗@+2, 汗@-, 汗@3 or に汗@+0")
    first = 1 if side == "+" else -reach
    last = -1 if side == "-" else reach
    return Cue(name, first, last, touches)


def _records(cells: list[str], place: str, own: bool) -> list[Record]:
    surfaces, attributes, groups, cost, with_groups, with_words, reading = cells + [""] * (_RECORD_FIELDS - len(cells))
    if not _items(surfaces) or max(map(len, _items(surfaces))) > _LONGEST:
        raise InputError(f"a record starts with its word, of at most {_LONGEST} characters")
    if cost and not _COST.fullmatch(cost):
        raise InputError(f"the cost {cost[:20]!r} is not a whole number; {NEUTRAL} is neutral and lower is preferred")
    if reading and not KATAKANA.fullmatch(katakana(reading)):
        raise InputError(f"the reading {reading[:40]!r} is not kana")
    if not reading and (cost or with_groups or with_words or not groups or KATAKANA.fullmatch(katakana(groups))):
        raise InputError(
            "expected a record (word, attributes, groups, cost, co-occurring groups, co-occurring words, reading) "
            "or an adjacency rule (left attributes, right attributes, cost)"
        )
    cues = tuple(map(_cue, _items(with_groups) + _items(with_words)))
    return [
        Record(surface, _items(attributes), _items(groups), int(cost or _USUAL), cues, katakana(reading), place, own)
        for surface in _items(surfaces)
    ]


def _adjacency(cells: list[str], place: str) -> Adjacency:
    left, right, cost = cells
    if not _COST.fullmatch(cost):
        raise InputError(f"the cost {cost[:20]} is not a whole number from 0 to 999999")
    return Adjacency(_pattern(left), _pattern(right), int(cost), place)


def _cells(text: str) -> list[str]:
    separator = next((mark for mark in ",\t" if mark in text), ";")
    try:
        cells = [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error as error:
        raise InputError(str(error)) from None
    while cells and not cells[-1]:  # a spreadsheet pads short rows
        cells.pop()
    return cells


def _is_header(cells: list[str]) -> bool:
    return cells[0].lower() in _HEADERS and cells[-1].lower() in ("reading", "読み")


def parse_line(line: str, place: str, own: bool = True) -> list[Rule]:
    """The rules of one line. `place` names the line in reasons; `own` says that it is the user's, not shipped."""
    text = _COMMENT.sub("", plain_kanji(fold(line))).strip()
    cells = _cells(text)
    if not cells or text.startswith("sep=") or _is_header(cells):
        return []
    if len(cells) > _RECORD_FIELDS:
        raise InputError(
            f"a record has {_RECORD_FIELDS} fields, not {len(cells)}; put : between the items of one field"
        )
    if len(cells) == _ADJACENCY_FIELDS and re.fullmatch(r"-?[0-9.]+", cells[-1]):
        return [_adjacency(cells, place)]
    return [*_records(cells, place, own)]


def _parse_all(lines: Iterable[str], name: str, own: bool) -> Iterator[Rule]:
    for number, line in enumerate(lines, 1):
        if number == 1:
            check_format(line, name)
        try:
            if BAD_BYTES in line:
                raise InputError(BAD_BYTES_CAUSE)
            yield from parse_line(line, f"{name}, line {number}", own)
        except InputError as error:
            raise Row(name, number, ()).error(error) from None


def read_rules(path: StrPath) -> tuple[Rule, ...]:
    return tuple(_parse_all(read_lines(path), display_name(path), own=True))


@cache
def shipped_rules() -> tuple[Rule, ...]:
    return tuple(_parse_all(SHIPPED.read_text("utf-8").splitlines(), "shipped rules", own=False))
