"""Choosing among Sudachi's words and the records': by adjacency, co-occurrence, word cost and length, in that order."""

import re
import threading
from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import ahocorasick

from ...core.chars import WORD_RANGES
from ...lexicon.dictionary import plain_kanji
from ...lexicon.script import katakana
from .rules import NEUTRAL, Adjacency, Cue, Pattern, Record, Rule
from .words import FROM_RECORD, INFLECTING, NO_READING, BaseWords, Token, shape_of

BEAM = 300  # a path whose adjacency cost is this far above the best is dropped, whatever co-occurs

_PATHS = 32  # kept at each place
_OWN = 10  # one co-occurrence in the user's file outweighs this many shipped ones
_NO_KANA = re.compile(f"[{WORD_RANGES}]+")
_OKURIGANA = re.compile("[ぁ-ゖ]*")
_START, _END = (Token("", "", frozenset({name}), frozenset({name})) for name in ("文頭", "文末"))


@dataclass(slots=True)
class _Entry:
    """The records of one spelling. Cues are filed by name, to be looked up and not searched."""

    size: int
    cuts: bool
    records: list[tuple[int, Record]] = field(default_factory=list)  # each with its order among all rules
    stems: list[tuple[int, Record]] = field(default_factory=list)
    cues: dict[str, list[tuple[int, Cue]]] = field(default_factory=dict)
    touching: dict[str, list[tuple[int, Cue]]] = field(default_factory=dict)  # by the character next to the word
    names: frozenset[str] = frozenset()


class _Option(NamedTuple):
    start: int
    end: int
    word: Token
    record: Record | None = None
    order: int = 0
    met: Collection[str] = ()


# Lowest wins: co-occurrences (negated), adjacency cost, word cost, two-character words and line order (both negated).
_Path = tuple[int, int, int, int, int, tuple[_Option, ...]]


class Selector:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self._adjacencies: list[Adjacency] = []
        self._extra: dict[str, tuple[frozenset[str], frozenset[str]]] = {}
        entries: dict[str, _Entry] = {}
        for order, rule in enumerate(rules, 1):
            if isinstance(rule, Adjacency):
                self._adjacencies.append(rule)
            elif rule.reading:
                _file(rule, order, entries)
            else:
                attributes, groups = self._extra.get(rule.surface, (frozenset(), frozenset()))
                self._extra[rule.surface] = attributes.union(rule.attributes), groups.union(rule.groups)
        self._automaton: Any = ahocorasick.Automaton()
        for surface, entry in entries.items():
            entry.names = frozenset(entry.cues)
            self._automaton.add_word(surface, entry)
        self._automaton.make_automaton()
        self._lock = threading.Lock()  # an automaton is not thread safe
        self.base = BaseWords(self._extra)
        self._as_left = cache(partial(_matching, [rule.left for rule in self._adjacencies]))
        self._as_right = cache(partial(_matching, [rule.right for rule in self._adjacencies]))
        self._made: dict[tuple[int, Token | None], Token] = {}

    def _adjacency(self, left: Token, right: Token) -> tuple[int, str]:
        """The cost above neutral, and the place of the last rule that matches."""
        if not (both := self._as_left(left.attributes) & self._as_right(right.attributes)):
            return 0, ""
        rule = self._adjacencies[both.bit_length() - 1]
        return rule.cost - NEUTRAL, rule.place

    def _word(self, order: int, record: Record, inflected: Token | None) -> Token:
        """A record that stands in for an inflected word keeps that word's attributes, and a stem its ending."""
        if (word := self._made.get((order, inflected))) is None:
            text = inflected.text if inflected else record.surface
            attributes, groups = self._extra.get(text, (frozenset(), frozenset()))
            inherited = inflected.attributes if inflected else shape_of(text)
            attributes = attributes.union(record.attributes, inherited, [FROM_RECORD])
            names = attributes.union(groups, record.groups, [text], inflected.names if inflected else ())
            reading = record.reading + katakana(text[len(record.surface) :])
            word = self._made[order, inflected] = Token(text, reading, attributes, names, record.place)
        return word

    def _options(self, text: str, words: list[Token], edges: list[int]) -> Iterator[tuple[int, int, _Option]]:
        """Each record that fits, with the first and the last of Sudachi's words that it touches."""
        with self._lock:
            hits = list(self._automaton.iter(text)) if len(self._automaton) else []
        for last, entry in hits:
            start, end = last + 1 - entry.size, last + 1
            first = final = bisect_right(edges, start) - 1
            word = words[first]
            if end <= edges[first + 1]:
                if edges[first] != start or (end < edges[first + 1] and not entry.stems):
                    continue  # by chance, inside a longer word
                records, inflected = _within(entry, word)
                end, aligned = edges[first + 1], True
            else:
                final = bisect_right(edges, last) - 1
                aligned = edges[first] == start and edges[final + 1] == end
                records, inflected = entry.records if aligned or entry.cuts else (), None
            met = _cues_met(entry, text, start, end, words, first, final) if records else {}
            for order, record in records:
                if aligned or entry.size > 2 or order in met:
                    made = self._word(order, record, inflected)
                    yield (
                        first,
                        final,
                        _Option(start, end, made, record, order, met[order].values() if order in met else ()),
                    )

    def select(self, text: str, explain: bool = False) -> list[Token]:
        """The words of one sentence, which must be folded."""
        text = plain_kanji(text)
        words = self.base(text)
        edges = list(accumulate([len(word.text) for word in words], initial=0))
        sites: list[tuple[int, int, list[_Option]]] = []
        for first, final, option in self._options(text, words, edges):
            options = [option]
            while sites and sites[-1][1] >= first:
                earliest, latest, more = sites.pop()
                more += options
                first, final, options = min(first, earliest), max(final, latest), more
            sites.append((first, final, options))
        chosen, done = list[Token](), 0
        for first, final, options in sites:
            chosen += words[done:first]
            done = final + 1
            options += self._base_options(text, words[first:done], edges[first : done + 1], options)
            around = chosen[-1] if chosen else _START, words[done] if done < len(words) else _END
            paths = self._paths(options, edges[first], edges[done], *around)
            chosen += self._explained(paths, *around) if explain else [option.word for option in paths[0][-1]]
        return chosen + words[done:]

    def _base_options(self, text: str, words: list[Token], edges: list[int], records: list[_Option]) -> list[_Option]:
        """Sudachi's words, and what is left of one that a record cuts into."""
        options = [_Option(edges[at], edges[at + 1], word) for at, word in enumerate(words) if word.text]
        for record in records if len(words) > 1 else ():
            before, after = edges[bisect_right(edges, record.start) - 1], edges[bisect_right(edges, record.end - 1)]
            for start, end in ((before, record.start), (record.end, after)):
                for word in self.base(text[start:end]) if start < end else ():
                    options.append(_Option(start, start := start + len(word.text), word))
        return options

    def _paths(self, options: list[_Option], start: int, end: int, left: Token, right: Token) -> list[_Path]:
        reached: dict[int, list[_Path]] = {start: [(0, 0, 0, 0, 0, ())]}
        for option in sorted(options, key=lambda option: option.start):
            before, record = reached.get(option.start, []), option.record
            if len(before) > _PATHS:
                before[:] = _ranked(before)[:_PATHS]
            cues = len(option.met) * (_OWN if record.own else 1) if record else 0
            cost, two = record.cost - NEUTRAL if record else 0, option.end - option.start == 2
            after = self._adjacency(option.word, right)[0] if option.end == end else 0
            here = reached.setdefault(option.end, []) if option.end > option.start else []
            for a, b, c, d, e, path in before:
                b += self._adjacency(path[-1].word if path else left, option.word)[0] + after
                here.append((a - cues, b, c + cost, d - two, e - option.order, (*path, option)))
        return _ranked(reached[end])

    def _explained(self, paths: list[_Path], left: Token, right: Token) -> Iterator[Token]:
        """The best path's words, each with what made it beat the best path that reads otherwise."""
        best, readings = paths[0], ["".join(option.word.reading for option in path[-1]) for path in paths]
        rival = next((path for path, reading in zip(paths, readings, strict=True) if reading != readings[0]), None)
        step = next((at for at in range(4) if best[at] != rival[at]), 4) if rival else None
        rules = self._adjacency_rules(best, left, right) or (rival and self._adjacency_rules(rival, left, right))
        for word, record, met in ((option.word, option.record, option.met) for option in best[-1]):
            causes = [f"co-occurs with {', '.join(met)}" if met else "co-occurrence", f"adjacency ({rules})"]
            causes += ["word cost", "two-character words", "the later line"]
            cause = causes[step] if step is not None else causes[0] * bool(met)
            over = f", over {readings[paths.index(rival)]}" if rival else ""
            reason = (record.place if record else word.reason) + f": {cause}{over}" * bool(cause)
            yield (
                word
                if word.reason == NO_READING
                else Token(word.text, word.reading, word.attributes, word.names, reason)
            )

    def _adjacency_rules(self, path: _Path, left: Token, right: Token) -> str:
        words = [left, *(option.word for option in path[-1]), right]
        return "; ".join(filter(None, (self._adjacency(a, b)[1] for a, b in pairwise(words))))


def _matching(patterns: list[Pattern], attributes: frozenset[str]) -> int:
    """A bit for each pattern that matches."""
    return sum(1 << at for at, pattern in enumerate(patterns) if pattern.matches(attributes))


def _ranked(paths: list[_Path]) -> list[_Path]:
    limit = min([path[1] for path in paths]) + BEAM
    return sorted([path for path in paths if path[1] < limit], key=lambda path: path[:5])


def _file(record: Record, order: int, entries: dict[str, _Entry]) -> None:
    surface = plain_kanji(record.surface)
    entry = entries.setdefault(surface, _Entry(len(surface), bool(_NO_KANA.fullmatch(surface))))
    (entry.stems if record.is_stem else entry.records).append((order, record))
    for cue in record.cues:
        if cue.touches:
            entry.touching.setdefault(cue.name[0 if cue.first > 0 else -1], []).append((order, cue))
        else:
            entry.cues.setdefault(cue.name, []).append((order, cue))


def _within(entry: _Entry, word: Token) -> tuple[list[tuple[int, Record]], Token | None]:
    """The records that may stand in for one of Sudachi's words. A noun's record never takes a verb's place."""
    whole = entry.records if entry.size == len(word.text) else []
    if INFLECTING.isdisjoint(word.attributes):
        return whole, None
    records = [item for item in whole if item[1].own or not INFLECTING.isdisjoint(item[1].attributes)]
    for order, stem in entry.stems if _OKURIGANA.fullmatch(word.text, entry.size) else ():
        forms = [group for group in stem.groups if group.startswith(stem.surface)]
        if not forms or not word.names.isdisjoint(forms):
            records.append((order, stem))
    return records, word


def _cues_met(
    entry: _Entry, text: str, start: int, end: int, words: list[Token], first: int, final: int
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
        for at, word in enumerate((_START, *words, _END), -1):
            if not names.isdisjoint(word.names) and not first <= at <= final:
                distance = at - (first if at < first else final)
                for name in sorted(names & word.names):
                    for order, cue in entry.cues[name]:
                        if cue.first <= distance <= cue.last:
                            met.setdefault(order, {})[cue] = name if name == word.text else f"{word.text} ({name})"
    return met
