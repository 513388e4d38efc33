"""The ways in which a stretch of kanji can be read inside a compound, each with the features that weigh it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from ...lexicon.dictionary import Pos, Sense, cost_of_pieces, is_nominal, senses_of, usual_reading
from ...lexicon.kanji import kanji_readings, sound_changes
from ...lexicon.script import DOUBLED_ENDS, HALF_VOICED, KATAKANA, UNVOICED, VOICED, half_voiced, voiced

FIRST, MIDDLE, LAST, WHOLE = PLACES = range(4)

Features = tuple[tuple[str, float], ...]
Uses = Mapping[str, Mapping[str, tuple[int, ...]]]
"""By word and reading: how many of the dictionary's compounds have it FIRST, in the MIDDLE and LAST."""

# A の that is not written stands before these in old names and titles (相模国, 紀伊守), and after a clan's name.
_AFTER_NO = frozenset("国 守 介 宮 命 尊 神 下 上 尼 君 院 島 皇子 皇女".split())
_RAREST = 0.004  # share of a kanji's words, under which a reading of it is not tried
_RARE_KANJI = 12  # words; so few do not show which of its on-readings are in use
_UNSEEN = 0.3  # uses
_USUAL_COST = 5000  # of a word in Sudachi's dictionary; it brings the feature near 1
_HIGHEST_COST = 4
# The first that an entry has is its class.
_CLASSES = ("姓", "名", "人名", "地名", "固有名詞", "数詞", "接頭辞", "接尾辞", "普通名詞", "形状詞")
_PLAINEST = ("普通名詞", "形状詞", "数詞", "接尾辞", "接頭辞", "地名", "姓", "固有名詞", "人名", "名", "")


@dataclass(eq=False, slots=True)
class ReadUnit:
    """A word or a kanji with one reading. `kind`, `start` and `end` are what its neighbours go by.

    It is never changed once made, but is not frozen: a new reader makes them by the ten thousand.
    """

    text: str
    reading: str
    name: str  # both, for features
    change: str
    kind: str
    start: str
    end: str
    traits: Features
    uses: Mapping[str, tuple[int, ...]]  # of the text, by reading

    def features(self, place: int) -> Features:
        size = min(len(self.text), 3)
        own = self.uses.get(self.reading, ())
        if place == WHOLE:
            here, total = sum(own), sum(map(sum, self.uses.values()))
        else:
            here, total = own[place] if own else 0, sum([uses[place] for uses in self.uses.values()])
        return (
            *self.traits,
            (self.name, 1),
            (f"{place}{self.name}", 1),
            (f"{place}{self.kind}", 1),
            (f"{place}{self.start}", 1),
            (f"size{len(self.text)}", 1),
            (f"share{size}{place}", math.log((here + _UNSEEN) / (total + _UNSEEN))),
            (f"uses{size}", math.log1p(sum(own))),
        )


@lru_cache(1 << 12)
def class_of(pos: Pos) -> str:
    return next((name for name in _CLASSES if name in pos), "")


@lru_cache(1 << 13)
def _on_forms(kanji: str) -> tuple[str, ...]:
    return tuple(form for known in kanji_readings(kanji) if known.is_on for form in sound_changes(known.reading))


def _sounds(text: str, reading: str) -> tuple[str, str]:
    """Whether its first kanji, and its last, have an on-reading here."""
    if len(text) == 1:
        opens = closes = reading in _on_forms(text)
    else:
        opens, closes = reading.startswith(_on_forms(text[0])), reading.endswith(_on_forms(text[-1]))
    return "音" if opens else "訓", "音" if closes else "訓"


def _changed(text: str, reading: str, takes_no: bool) -> Iterator[tuple[str, str]]:
    """Each form of a reading, with the name of the change."""
    starts = [(reading, "")]
    # Lyman's law: a word that has a voiced sound gets no second.
    if reading[0] in VOICED and UNVOICED.keys().isdisjoint(reading):
        starts.append((voiced(reading), "濁"))
    if reading[0] in HALF_VOICED:
        starts.append((half_voiced(reading), "半濁"))
    yield from starts
    if text in _AFTER_NO:
        yield f"ノ{reading}", "の"
    if takes_no:
        yield f"{reading}ノ", "の後"
    doubles = reading[-1] in DOUBLED_ENDS or reading.endswith("ジュウ")
    if doubles and len(reading) > 1 and (len(text) == 1 or text[-1] in "一六八十百"):
        yield from ((form[:-1] + "ッ", f"{change}促") for form, change in starts)


class ReadUnits:
    def __init__(self, uses: Uses) -> None:
        self._uses = uses

    def of(self, text: str) -> list[ReadUnit]:
        """From the dictionary, and for one kanji from its table too."""
        senses: dict[str, list[Sense]] = {}
        for sense in senses_of(text):
            if is_nominal(sense.pos) and KATAKANA.fullmatch(sense.reading):
                senses.setdefault(sense.reading, []).append(sense)
        if len(text) == 1:
            total = sum(known.words for known in kanji_readings(text))
            for known in kanji_readings(text):
                if known.words >= _RAREST * total or (known.is_on and total < _RARE_KANJI):
                    senses.setdefault(known.reading, [])
        if not senses:
            return []
        usual = usual_reading(text) if len(senses) > 1 else next(iter(senses))
        cost = min(cost_of_pieces(text) / _USUAL_COST, _HIGHEST_COST) if len(text) > 1 else 0
        units: dict[str, ReadUnit] = {}
        for plain, entries in senses.items():
            traits = self._traits(text, plain, entries, usual, cost)
            classes = [class_of(entry.pos) for entry in entries]
            for reading, change in _changed(text, plain, any("姓" in entry.pos for entry in entries)):
                if not change or reading not in senses:
                    units[reading] = self._unit(text, reading, change, classes, traits)
        return list(units.values())

    def given(self, text: str, reading: str, word_class: str) -> ReadUnit:
        """One that is not among `of`: a rule's word, a number, or a word that is not in kanji."""
        return self._unit(text, reading, "", [word_class], [(f"given {word_class}", 1)])

    def _traits(self, text: str, plain: str, entries: list[Sense], usual: str, cost: float) -> list[tuple[str, float]]:
        size = min(len(text), 3)
        flags = {
            "usual": plain == usual,
            "standard": any(entry.standard for entry in entries),
            "grouped": any(entry.grouped for entry in entries),
            **{class_of(entry.pos) or "other": True for entry in entries},
        }
        traits: list[tuple[str, float]] = [(f"{name}{size}", 1) for name, holds in flags.items() if holds]
        traits.append((f"plain {text}{plain}", 1))
        if len(text) > 1:
            return [*traits, (f"cost{size}{plain == usual}", cost)]
        words = {known.reading: known.words for known in kanji_readings(text)}
        share = (words.get(plain, 0) + _UNSEEN) / (sum(words.values()) + _UNSEEN)
        return [*traits, ("kanji share", math.log(share))]

    def _unit(
        self, text: str, reading: str, change: str, classes: list[str], traits: list[tuple[str, float]]
    ) -> ReadUnit:
        size, name = min(len(text), 3), text + reading
        word_class = next((plain for plain in _PLAINEST if plain in classes), classes[0] if classes else "")
        first, last = _sounds(text, reading)
        kind = f"{size}{word_class}{first}{last}"
        start, end = f"{size}{first}{change}", f"{size}{last}{'ン' if reading.endswith('ン') else ''}"
        return ReadUnit(text, reading, name, change, kind, start, end, tuple(traits), self._uses.get(text, {}))
