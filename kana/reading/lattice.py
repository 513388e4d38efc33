"""A beam search through the readings of a compound, under fitted weights."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter, itemgetter
from typing import NamedTuple

from .units import FIRST, LAST, MIDDLE, WHOLE, ReadUnit, ReadUnits, Uses, class_of
from .words import FROM_RECORD, PINNED, ReadWord

Weights = Mapping[str, float]

_LONGEST_UNIT = 8  # characters
_ROWS = {kana: row[0] for row in "カキクケコ サシスセソ タチツテト ハヒフヘホ パピプペポ".split() for kana in row}
_KEPT = 1 << 17  # units, and pairs of them


class Beam(NamedTuple):
    """So many `paths` are kept at each place, and `units` of each stretch; none further below the best than `depth`."""

    paths: int
    units: int
    depth: float


FITTING, READING = Beam(6, 8, 9.0), Beam(3, 5, 5.0)


class PlacedUnit(NamedTuple):
    """A unit at its place, with the features that it has there. `word` is the first reading's, if it is that."""

    start: int
    unit: ReadUnit
    place: int
    context: tuple[str, ...]
    word: ReadWord | None


class ReadingPath(NamedTuple):
    score: float
    reading: str
    steps: tuple[PlacedUnit, ...]


_START = ReadingPath(0, "", ())
_BY_SCORE = attrgetter("score")


def word_class(word: ReadWord) -> str:
    if "カタカナ" in word.attributes:
        return "カタカナ"
    return class_of(tuple(word.attributes))


@lru_cache(_KEPT)
def origin_of(word: ReadWord) -> str:
    """How the first reading came by a word, which says how far to trust it."""
    source = "rule" if FROM_RECORD in word.attributes else word.reason[:6]  # enough of it to tell the kinds apart
    adverbial = "副" if "副詞可能" in word.attributes else ""
    return f"{min(len(word.text), 3)}{word_class(word)}{adverbial}{source}"


def place_of(is_first: bool, is_last: bool) -> int:
    if is_first:
        return WHOLE if is_last else FIRST
    return LAST if is_last else MIDDLE


def pair_features(left: ReadUnit, right: ReadUnit) -> tuple[str, ...]:
    return (
        f"{left.kind}>{right.kind}",
        f"{left.end}>{right.start}",
        f"{left.kind}>{right.name}",
        f"{left.end}>{right.name}",
        f"{left.name}>{right.kind}",
        f"{left.end}{left.reading[-1]}>{right.start}{_ROWS.get(right.reading[0], '')}",  # for doubling
        f"{left.name}>{right.start}{_ROWS.get(right.reading[0], '')}",
    )


def _can_follow(left: ReadUnit, right: ReadUnit) -> bool:
    if left.change.endswith("促") and right.reading[0] not in "カキクケコサシスセソタチツテトパピプペポ":
        return False
    if left.reading.endswith("ッ") and right.change.startswith("濁"):
        return False
    return not right.change.startswith("半濁") or left.reading.endswith(("ン", "ッ"))


class ReadingLattice:
    """The words that Sudachi and the rules chose are the first reading. While `fitting`, no score is remembered."""

    def __init__(self, weights: Weights, uses: Uses, *, fitting: bool = False) -> None:
        self.weights = weights
        self._beam = FITTING if fitting else READING
        units = ReadUnits(uses)
        remembered = 0 if fitting else _KEPT
        self._units_of = lru_cache(None if fitting else _KEPT)(units.of)
        self._given = lru_cache(_KEPT)(units.given)
        self.unit_of = lru_cache(_KEPT)(self._unit_of)
        self.unit_score = lru_cache(remembered)(self._unit_score)
        self.ranked_units = lru_cache(remembered)(self._ranked_units)
        self._pair_score = lru_cache(remembered)(self._weigh_pair)

    def _unit_score(self, unit: ReadUnit, place: int) -> float:
        weight = self.weights.get
        return sum([weight(name, 0) * value for name, value in unit.features(place)])

    def _weigh_pair(self, left: ReadUnit, right: ReadUnit) -> float | None:
        if not _can_follow(left, right):
            return None
        weight = self.weights.get
        return sum([weight(name, 0) for name in pair_features(left, right)])

    def _ranked_units(self, text: str, place: int) -> list[tuple[float, ReadUnit]]:
        """Those that can stand in this place, with their scores, the best first."""
        units = self._units_of(text)
        if place in (FIRST, WHOLE):
            units = [unit for unit in units if "濁" not in unit.change and unit.change != "の"]
        if place in (LAST, WHOLE):
            units = [unit for unit in units if "促" not in unit.change and unit.change != "の後"]
        return sorted([(self._unit_score(unit, place), unit) for unit in units], key=itemgetter(0), reverse=True)

    def _unit_of(self, word: ReadWord) -> ReadUnit:
        listed = self._units_of(word.text) if "漢字" in word.attributes else ()
        found = next((unit for unit in listed if unit.reading == word.reading and not unit.change), None)
        return found or self._given(word.text, word.reading, word_class(word))

    def steps(
        self, words: Sequence[ReadWord], is_open: Sequence[bool], kana: str | None = None
    ) -> list[list[PlacedUnit]]:
        """What may start at each character. Only the words that are open may be read otherwise.

        With `kana`, the units are those that it holds, however unlikely.
        """
        text = "".join([word.text for word in words])
        word_at = dict(zip(accumulate([len(word.text) for word in words], initial=0), words, strict=False))
        inside = [word for word in words for _ in word.text]
        opened = [flag for word, flag in zip(words, is_open, strict=True) for _ in word.text]
        steps: list[list[PlacedUnit]] = [[] for _ in text]
        for start, word in word_at.items():
            steps[start].append(self._own_step(text, start, word, inside[start - 1] if start else None))
        for start in range(len(text)):
            for end in range(start + 1, min(start + _LONGEST_UNIT, len(text)) + 1):
                if not opened[end - 1]:
                    break
                if ranked := self.ranked_units(text[start:end], place_of(start == 0, end == len(text))):
                    units = self._tried(ranked, kana)
                    steps[start] += _other_steps(text, start, units, word_at, inside[start])
        return steps

    def _own_step(self, text: str, start: int, word: ReadWord, before: ReadWord | None) -> PlacedUnit:
        unit, end = self.unit_of(word), start + len(word.text)
        after = f"first{min(len(word.text), 2)}after{origin_of(before) if before else ''}"
        context = f"first{origin_of(word)}", f"first{unit.name}", after, *_beside(text, start, unit)
        return PlacedUnit(start, unit, place_of(start == 0, end == len(text)), context, word)

    def _tried(self, ranked: list[tuple[float, ReadUnit]], kana: str | None) -> list[ReadUnit]:
        if kana is not None:
            return [unit for _, unit in ranked if unit.reading in kana]
        best, _ = ranked[0]
        return [unit for score, unit in ranked[: self._beam.units] if score > best - self._beam.depth]

    def search(self, steps: list[list[PlacedUnit]], kana: str | None = None) -> list[ReadingPath]:
        """The likeliest paths, best first; with `kana`, among those that spell it."""
        weight, pair_score = self.weights.get, self._pair_score
        reached: list[list[ReadingPath]] = [[_START], *([] for _ in steps)]
        for start, starting in enumerate(steps):
            paths = self._pruned(reached[start])
            for step in starting if paths else ():
                unit = step.unit
                own = self.unit_score(unit, step.place) + sum([weight(name, 0) for name in step.context])
                longer = reached[start + len(unit.text)]
                for score, reading, earlier in paths:
                    joint = pair_score(earlier[-1].unit, unit) if earlier else 0
                    if joint is not None and (kana is None or kana.startswith(unit.reading, len(reading))):
                        longer.append(ReadingPath(score + joint + own, reading + unit.reading, (*earlier, step)))
        return self._pruned([path for path in reached[-1] if kana in (None, path.reading)])

    def _pruned(self, paths: list[ReadingPath]) -> list[ReadingPath]:
        ranked = sorted(paths, key=_BY_SCORE, reverse=True)[: self._beam.paths]
        return [path for path in ranked if path.score > ranked[0].score - self._beam.depth]


def is_changeable(word: ReadWord) -> bool:
    return "漢字" in word.attributes and PINNED not in word.attributes


def _beside(text: str, start: int, unit: ReadUnit) -> tuple[str, str]:
    end = start + len(unit.text)
    return f"{text[start - 1] if start else ''}<{unit.name}", f"{unit.name}<{text[end : end + 1]}"


def _other_steps(
    text: str, start: int, units: list[ReadUnit], word_at: Mapping[int, ReadWord], inside: ReadWord
) -> Iterator[PlacedUnit]:
    """For units of one stretch, whose features say how that stretch lies to the first reading's words."""
    if not units:
        return
    size, own = len(units[0].text), word_at.get(start)
    is_last = start + size == len(text)
    is_word = own is not None and len(own.text) == size
    fit = f"{is_word}{own is not None}{is_last or start + size in word_at}{min(size, 3)}"
    cut, place = f"cut{fit}{origin_of(inside)}", place_of(start == 0, is_last)
    for unit in units:
        if not (own and is_word and unit.reading == own.reading):
            yield PlacedUnit(start, unit, place, (fit, cut, *_beside(text, start, unit)), None)
