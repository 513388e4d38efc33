"""The strings of a corpus that a short form might stand for."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...index.evidence import Evidence
from .alignment import Alignment, align, is_subsequence, word_edges
from .notes import LONGEST_FULL, Notes

_MOST_RUNS = 150  # the likeliest by count and length, which are then aligned
_MOST_PHRASES = 60
_LENGTH_COST = 0.35  # for each character more, against the logarithm of the count
_PHRASE_LENGTH_COST = 0.05


@dataclass(frozen=True)
class FullForm:
    """A candidate. One with no `alignment` comes from a definition: 人工知能 for AI."""

    text: str
    alignment: Alignment | None


@dataclass(frozen=True)
class Sources:
    evidence: Evidence
    notes: Notes

    @cached_property
    def _phrases_with(self) -> dict[str, list[str]]:
        """By character."""
        found: dict[str, list[str]] = {}
        for phrase in self.notes.phrases:
            for char in set(phrase):
                found.setdefault(char, []).append(phrase)
        return found

    def _runs(self, short: str) -> list[str]:
        counts: Counter[str] = Counter()
        for segment in self.evidence.segments:
            for table in (segment.runs, segment.chains):
                counts.update(table.holding_in_order(short, _LENGTH_COST, _MOST_RUNS))
        return _likeliest(counts, _LENGTH_COST, _MOST_RUNS)

    def _phrases(self, short: str) -> list[str]:
        holders = min((self._phrases_with.get(char, []) for char in short), key=len)
        counts = {phrase: self.notes.phrases[phrase][0] for phrase in holders if is_subsequence(short, phrase)}
        return _likeliest(Counter(counts), _PHRASE_LENGTH_COST, _MOST_PHRASES)

    def _defined(self, short: str) -> Iterator[str]:
        """What stands before a bracket, from each of its words on: it may open with a modifier."""
        for definition in self.notes.definitions.get(short, ()):
            full = definition.full
            yield full
            if definition.kind != "reversed" and not full.isascii():
                tails = [full[edge:] for edge in word_edges(full)[1:-1]]
                yield from (tail for tail in tails if len(tail) > 1 and self._is_known(tail))

    def _is_known(self, text: str) -> bool:
        tables = (segment.strings_with(text) for segment in self.evidence.segments)
        return text in self.notes.phrases or any(len(table.occurrences(text, whole=True)) for table in tables)

    def candidates(self, short: str, more: Sequence[str] = ()) -> list[FullForm]:
        found = {text: align(short, text) for text in [*self._defined(short), *more]}
        for text in [*self._runs(short), *self._phrases(short)]:
            alignment = found.setdefault(text, align(short, text))
            if alignment and (core := _core(alignment)) not in found:
                found[core] = align(short, core)
        return [
            FullForm(text, alignment)
            for text, alignment in found.items()
            if text != short and len(text) <= LONGEST_FULL and (short not in text or text in more)
        ]


def _likeliest(counts: Counter[str], length_cost: float, most: int) -> list[str]:
    return sorted(counts, key=lambda text: (length_cost * len(text) - math.log(counts[text]), text))[:most]


def _core(alignment: Alignment) -> str:
    """From the first word that gives a character to the last: 電子計算機 of 電子計算機使用詐欺."""
    edges = word_edges(alignment.full)
    start = max(edge for edge in edges if edge <= alignment.places[0])
    end = min(edge for edge in edges if edge > alignment.places[-1])
    return alignment.full[start:end]
