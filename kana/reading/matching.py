"""Finding the records that fit a sentence, and the cues that it meets for each."""

import re
import threading
from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import ahocorasick

from ...core.chars import WORD_RANGES
from ...lexicon.dictionary import plain_kanji
from ...lexicon.script import katakana
from .rules import Cue, Record, Rule
from .words import FROM_RECORD, INFLECTING, PINNED, ReadWord, WordLabels, shape_of

SENTENCE_START = ReadWord("", "", frozenset({"文頭"}), frozenset({"文頭"}))
SENTENCE_END = ReadWord("", "", frozenset({"文末"}), frozenset({"文末"}))

_SHORT = 2  # characters; so short a record cuts into Sudachi's words by chance too often, and needs a cue to do it
_NO_KANA = re.compile(f"[{WORD_RANGES}]+")
_OKURIGANA = re.compile("[ぁ-ゖ]*")
_NO_LABELS = WordLabels()

_Records = list[tuple[int, Record]]  # each with its order among all rules
_Cues = dict[str, list[tuple[int, Cue]]]  # each with the order of its record


@dataclass(slots=True)
class _Homographs:
    """The records of one spelling. Cues are filed by name, to be looked up and not searched."""

    size: int
    cuts: bool  # whether it may start or end inside one of Sudachi's words
    records: _Records = field(default_factory=list)
    stems: _Records = field(default_factory=list)
    cues: _Cues = field(default_factory=dict)
    touching: _Cues = field(default_factory=dict)  # by the character next to the word
    names: frozenset[str] = frozenset()  # the keys of `cues`


class WordOption(NamedTuple):
    """A word that may stand from `start` to `end` of the sentence: a record's, or else Sudachi's."""

    start: int
    end: int
    word: ReadWord
    record: Record | None = None
    order: int = 0  # of the record among all rules
    met: Collection[str] = ()  # what met its cues


class RecordFinder:
    """`labels` are what the records with no reading give to each spelling."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self.labels: dict[str, WordLabels] = {}
        entries: dict[str, _Homographs] = {}
        for order, rule in enumerate(rules, 1):
            if not isinstance(rule, Record):
                continue
            if rule.reading:
                _file(rule, order, entries)
            else:
                old = self.labels.get(rule.surface, _NO_LABELS)
                attributes, groups = old.attributes.union(rule.attributes), old.groups.union(rule.groups)
                self.labels[rule.surface] = WordLabels(attributes, groups)
        self._automaton: Any = ahocorasick.Automaton()
        for surface, entry in entries.items():
            entry.names = frozenset(entry.cues)
            self._automaton.add_word(surface, entry)
        self._automaton.make_automaton()
        self._lock = threading.Lock()  # an automaton is not thread safe
        self._made: dict[tuple[int, ReadWord | None], ReadWord] = {}

    def options(self, text: str, words: list[ReadWord], edges: list[int]) -> Iterator[tuple[int, int, WordOption]]:
        """Each record that fits, after the first and the last of Sudachi's `words` that it touches.

        `edges` are where those words start, and where the last ends.
        """
        with self._lock:
            hits = list(self._automaton.iter(text)) if len(self._automaton) else []
        for last_character, entry in hits:
            end = last_character + 1
            start = end - entry.size
            first = final = bisect_right(edges, start) - 1
            if end <= edges[first + 1]:  # within one word
                if edges[first] != start or (end < edges[first + 1] and not entry.stems):
                    continue  # by chance, inside a longer word
                records, inflected = _within(entry, words[first])
                end = edges[first + 1]
                aligned = True
            else:
                final = bisect_right(edges, last_character) - 1
                aligned = edges[first] == start and edges[final + 1] == end
                if not aligned and not entry.cuts:
                    continue
                records, inflected = entry.records, None
            if not records:
                continue
            met = _cues_met(entry, text, start, end, words, first, final)
            for order, record in records:
                if aligned or entry.size > _SHORT or order in met:
                    word = self._word(order, record, inflected)
                    met_by = met[order].values() if order in met else ()
                    yield first, final, WordOption(start, end, word, record, order, met_by)

    def _word(self, order: int, record: Record, inflected: ReadWord | None) -> ReadWord:
        word = self._made.get((order, inflected))
        if word is None:
            word = self._made[order, inflected] = self._make_word(record, inflected)
        return word

    def _make_word(self, record: Record, inflected: ReadWord | None) -> ReadWord:
        """A record that stands in for an inflected word keeps that word's attributes, and a stem its ending."""
        text = inflected.text if inflected else record.surface
        labels = self.labels.get(text, _NO_LABELS)
        inherited = inflected.attributes if inflected else shape_of(text)
        attributes = labels.attributes.union(record.attributes, inherited, [FROM_RECORD])
        if record.own:
            attributes |= {PINNED}
        names = attributes.union(labels.groups, record.groups, [text])
        if inflected:
            names |= inflected.names
        ending = text[len(record.surface) :]
        return ReadWord(text, record.reading + katakana(ending), attributes, names, record.place)


def _file(record: Record, order: int, entries: dict[str, _Homographs]) -> None:
    surface = plain_kanji(record.surface)
    entry = entries.setdefault(surface, _Homographs(len(surface), bool(_NO_KANA.fullmatch(surface))))
    if record.is_stem:
        entry.stems.append((order, record))
    else:
        entry.records.append((order, record))
    for cue in record.cues:
        if cue.touches:
            nearest = cue.name[0] if cue.first > 0 else cue.name[-1]
            entry.touching.setdefault(nearest, []).append((order, cue))
        else:
            entry.cues.setdefault(cue.name, []).append((order, cue))


def _within(entry: _Homographs, word: ReadWord) -> tuple[_Records, ReadWord | None]:
    """The records that may stand in for one of Sudachi's words, and that word if it inflects.

    A shipped noun's record never takes a verb's place.
    """
    whole = entry.records if entry.size == len(word.text) else []
    if INFLECTING.isdisjoint(word.attributes):
        return whole, None
    records = [(order, record) for order, record in whole if record.own or not INFLECTING.isdisjoint(record.attributes)]
    if not _OKURIGANA.fullmatch(word.text, entry.size):
        return records, word
    for order, stem in entry.stems:
        forms = [group for group in stem.groups if group.startswith(stem.surface)]
        if not forms or not word.names.isdisjoint(forms):
            records.append((order, stem))
    return records, word


def _cues_met(
    entry: _Homographs, text: str, start: int, end: int, words: list[ReadWord], first: int, final: int
) -> dict[int, dict[Cue, str]]:
    """For each record, by its order, the cues that the sentence meets, each with what met it."""
    met: dict[int, dict[Cue, str]] = {}
    if touching := entry.touching:
        for order, cue in touching.get(text[end : end + 1], ()):
            if cue.first > 0 and text.startswith(cue.name, end):
                met.setdefault(order, {})[cue] = cue.name
        for order, cue in touching.get(text[start - 1 : start], ()):
            if cue.last < 0 and text.endswith(cue.name, 0, start):
                met.setdefault(order, {})[cue] = cue.name
    if names := entry.names:
        for at, word in enumerate((SENTENCE_START, *words, SENTENCE_END), -1):
            if not names.isdisjoint(word.names) and not first <= at <= final:
                distance = at - (first if at < first else final)
                for name in sorted(names & word.names):
                    for order, cue in entry.cues[name]:
                        if cue.first <= distance <= cue.last:
                            met.setdefault(order, {})[cue] = name if name == word.text else f"{word.text} ({name})"
    return met
