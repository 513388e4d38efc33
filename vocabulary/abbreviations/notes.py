"""What one pass over a corpus finds that its counts lack: definitions in brackets, titles, and the names of laws."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ...core.aliases import Array, Progress
from ...core.cache import cached
from ...core.chars import JAPANESE, WORD_RANGES, fold
from ...index.blocks import END
from ...index.evidence import Evidence
from .alignment import is_subsequence

LONGEST_FULL, LONGEST_SHORT = 80, 16

_VERSION = b"1"  # of what is noted; another value makes the cache be built again
_CACHED_FROM = 2_000_000  # characters; less is read in a moment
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


def _read(evidence: Evidence, progress: Progress | None) -> dict[str, list[list[object]]]:
    defined: Counter[tuple[str, str, Kind]] = Counter()
    phrases: Counter[str] = Counter()
    places: dict[object, Place] = {}
    segments = [(number, segment) for number, segment in enumerate(evidence.segments) if segment.has_runs]
    blocks = [Place(number, block) for number, segment in segments for block in range(segment.text.block_count)]
    for done, place in enumerate(blocks):
        block = evidence.segments[place.segment].text.block(place.block)
        text = fold(block.text)
        law_ends = [found.end() for found in _LAW_END.finditer(text)]
        titles = [fold(title) for _, title, _, _ in block.labels if 0 < len(title) <= _LONGEST_TITLE]
        for phrase in [*titles, *(_law_before(text, end) for end in law_ends)]:
            if phrase and not _WHOLE_NOUN.fullmatch(phrase):
                phrases[phrase] += 1
                places.setdefault(phrase, place)
        for definition in _definitions(text, set(law_ends)):
            defined[definition] += 1
            places.setdefault(definition, place)
        if progress:
            progress(done + 1, len(blocks))
    return {
        "definitions": [[*definition, count, *places[definition]] for definition, count in defined.items()],
        "phrases": [[phrase, count, *places[phrase]] for phrase, count in phrases.items()],
    }


def read_notes(evidence: Evidence, progress: Progress | None = None) -> Notes:
    """For a large corpus they are kept in the cache."""

    def build() -> dict[str, Array]:
        return {
            "json": np.frombuffer(
                json.dumps(_read(evidence, progress), ensure_ascii=False).encode("utf-8", "surrogatepass"), np.uint8
            )
        }

    if evidence.characters < _CACHED_FROM:
        arrays = build()
    else:
        stored = (
            segment.text.article_digests.tobytes() + segment.text.block_starts.tobytes()
            for segment in evidence.segments
        )
        _, arrays = cached("notes", [_VERSION, *stored], build)
    rows = json.loads(arrays["json"].tobytes())
    definitions: dict[str, list[Definition]] = {}
    for short, full, kind, count, segment, block in rows["definitions"]:
        definitions.setdefault(short, []).append(Definition(full, kind, count, Place(segment, block)))
    phrases = {phrase: (count, Place(segment, block)) for phrase, count, segment, block in rows["phrases"]}
    return Notes(definitions, phrases)
