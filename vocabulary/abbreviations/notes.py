"""What one pass over a corpus finds that its counts lack: definitions in brackets, titles, and the names of laws."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

from ...core.aliases import Progress
from ...core.chars import JAPANESE, WORD_RANGES, fold
from ...core.workers import Team
from ...index.blocks import END
from ...index.derived import derived_json, with_progress
from ...index.evidence import EvidenceSource
from ...index.segment import Segment
from ...index.spans import BlockSpan, spans_of_segment
from .alignment import is_subsequence

LONGEST_FULL, LONGEST_SHORT = 80, 16

_VERSION = "2"  # of what is noted; another value makes the cache be built again
_SPANS_FOR_A_POOL = 20
_LONGEST_TITLE = 40

_NOUN = f"[{WORD_RANGES}](?:[{WORD_RANGES}・&/-]|(?<=[A-Za-z]) (?=[A-Za-z]))*"
_WHOLE_NOUN = re.compile(_NOUN)
_NOUN_BACKWARDS = re.compile(f" ?」?({_NOUN})")
_BRACKETS = re.compile(r"\(([^()\n]{2,90})\)")
_NAMING = re.compile(
    r"以下[^「」()]{0,30}?「([^「」]{2,16})」\s?と(?:いう|略|する|記|称|呼|表記)"
    rf"|(?:^|[、,。])(?:以下|略称|通称|略して)[はを]?[、,: ]*「?([{WORD_RANGES}・]{{2,16}})」?(?:$|[、,。と])"
)
_ITEMS = re.compile(r"\s*[:、,=;]\s*")
_ACRONYM = re.compile(r"(?=.*[A-Z].*[A-Z0-9])[A-Za-z0-9&-]{2,9}")
_LAW_END = re.compile(
    r"(?:に関する|を定める|のための)[一-鿿]{0,6}?(?:法律|法|条約|条例|政令|省令|規則|協定)(?:施行令|施行規則)?"
    r"|(?:法律|法|令|規則|条約)(?=\((?:明治|大正|昭和|平成|令和))"
)
# No name of a law reaches back past these.
_LAW_START = re.compile(
    rf".*(?:[\n。「」『』()\s{END}]|[ぁ-ゖ]、|[はがも、]、|[条項号][中の、]|規定する|準用する|改正[前後]の|廃止前の|又は|若しくは)",
    re.DOTALL,
)

Kind = Literal["named", "brackets", "reversed"]
"""X(以下「Y」という), X(Y), and Y(X), where Y is the short form."""


class Place(NamedTuple):
    segment: int
    block: int


class Definition(NamedTuple):
    """`full` may start with words that are no part of the name. `place` is that of the first."""

    full: str
    kind: Kind
    count: int  # pyright: ignore[reportIncompatibleMethodOverride]
    place: Place


@dataclass(frozen=True)
class Notes:
    definitions: dict[str, list[Definition]]  # by the short form
    phrases: dict[str, tuple[int, Place]]  # titles and laws that are no single run, with their counts


class _Bracketed(NamedTuple):
    """Counts and first blocks: by short form, full form and kind; and by phrase."""

    definitions: dict[tuple[str, ...], tuple[int, int]]
    phrases: dict[tuple[str, ...], tuple[int, int]]


def is_acronym(text: str) -> bool:
    return bool(_ACRONYM.fullmatch(text))


def _law_before(text: str, end: int) -> str:
    window = text[max(end - LONGEST_FULL, 0) : end]
    before = _LAW_START.match(window)
    return window[before.end() if before else 0 :].lstrip("、")


def _noun_before(text: str, end: int) -> str:
    found = _NOUN_BACKWARDS.match(text[max(end - LONGEST_FULL, 0) : end][::-1])
    return found[1][::-1] if found else ""


def _shortens(short: str, full: str) -> bool:
    if not 1 < len(short) < len(full) or len(short) > LONGEST_SHORT:
        return is_acronym(short) and bool(JAPANESE.search(full)) and len(full) > 1 and short not in full
    if is_acronym(short):
        return short not in full and (not full.isascii() or is_subsequence(short.lower(), full.lower()))
    return short not in full and is_subsequence(short, full)


def _definitions(text: str, law_ends: set[int]) -> Iterator[tuple[str, str, Kind]]:
    for found in _BRACKETS.finditer(text):
        inside, start = found[1], found.start()
        outside = _law_before(text, start) if start in law_ends else _noun_before(text, start)
        if not outside:
            continue
        if naming := _NAMING.search(inside):
            short = naming[1] or naming[2]
            # A statute names many things that it does not shorten; a writer who says 略称 or 通称 means it.
            is_meant = "略称" in inside or "通称" in inside
            if _shortens(short, outside) or (is_meant and short not in outside and outside not in short):
                yield short, outside, "named"
            continue
        items = [item.strip("「」") for item in _ITEMS.split(inside)[:2]]
        for item in items:
            is_name = _WHOLE_NOUN.fullmatch(item) or _LAW_END.search(item)
            if is_name and _shortens(item, outside):
                yield item, outside, "brackets"
            elif is_name and _shortens(outside, item):
                yield outside, item, "reversed"


def _read_span(corpus: EvidenceSource, span: BlockSpan) -> _Bracketed:
    found = _Bracketed({}, {})
    for number, block in span.blocks(corpus.evidence()):
        text = fold(block.text)
        law_ends = [end.end() for end in _LAW_END.finditer(text)]
        titles = [fold(title) for _, title, _, _ in block.labels if 0 < len(title) <= _LONGEST_TITLE]
        for phrase in [*titles, *(_law_before(text, end) for end in law_ends)]:
            if phrase and not _WHOLE_NOUN.fullmatch(phrase):
                _add(found.phrases, (phrase,), 1, number)
        for definition in _definitions(text, set(law_ends)):
            _add(found.definitions, definition, 1, number)
    return found


def _add(tallies: dict[Any, tuple[int, Any]], key: object, count: int, place: object) -> None:
    """A tally is a count, and the first place."""
    earlier, first = tallies.get(key, (0, place))
    tallies[key] = earlier + count, first


def _read_segment(segment: Segment, team: Team[EvidenceSource], progress: Progress | None) -> list[list[list[object]]]:
    """The rows of its definitions, and of its phrases."""
    total = _Bracketed({}, {})
    for found in team.map(_read_span, spans_of_segment(segment), progress, fewest=_SPANS_FOR_A_POOL):
        for tallies, more in zip(total, found, strict=True):
            for key, (count, block) in more.items():
                _add(tallies, key, count, block)
    return [[[*key, *tally] for key, tally in tallies.items()] for tallies in total]


def read_notes(
    corpus: EvidenceSource | None, progress: Progress | None = None, jobs: int | None = 1, scheduler: str | None = None
) -> Notes:
    """Those of each large segment are kept in the cache."""
    defined: dict[tuple[str, str, Kind], tuple[int, Place]] = {}
    phrases: dict[str, tuple[int, Place]] = {}
    if corpus is None:
        return Notes({}, {})
    with Team(corpus, jobs, scheduler) as team:
        for number, segment, its_progress in with_progress(corpus.evidence().segments, progress):
            read = partial(_read_segment, segment, team, its_progress)
            definition_rows, phrase_rows = derived_json("notes", _VERSION, segment, read)
            for short, full, kind, count, block in definition_rows:
                _add(defined, (short, full, kind), count, Place(number, block))
            for phrase, count, block in phrase_rows:
                _add(phrases, phrase, count, Place(number, block))
    definitions: dict[str, list[Definition]] = {}
    for (short, full, kind), (count, place) in defined.items():
        definitions.setdefault(short, []).append(Definition(full, kind, count, place))
    return Notes(definitions, phrases)
