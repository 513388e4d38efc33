"""Choosing among Sudachi's words and the records': by adjacency, co-occurrence, word cost and length, in that order."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise
from operator import itemgetter

from ...lexicon.dictionary import plain_kanji
from .matching import SENTENCE_END, SENTENCE_START, RecordFinder, WordOption
from .respelling import respelled
from .rules import NEUTRAL, Adjacency, Pattern, Rule
from .words import NO_READING, BaseWords, ReadWord

BEAM = 300  # a path whose adjacency cost is this far above the best is dropped, whatever co-occurs

_PATHS = 32  # kept at each place
_OWN = 10  # one co-occurrence in the user's file outweighs this many shipped ones

# A path is its five costs, compared in order, and then its words. Lowest wins, so what is good is counted downwards.
# It is a plain tuple because the innermost loop makes them, and a class would slow that down.
_Path = tuple[int, int, int, int, int, tuple[WordOption, ...]]
_COOCCURRENCE, _ADJACENCY, _WORD_COST, _TWO_CHARACTERS, _LINE, _OPTIONS = 0, 1, 2, 3, 4, 5
_COSTS = itemgetter(slice(_OPTIONS))
_EMPTY_PATH: _Path = (0, 0, 0, 0, 0, ())
_CAUSES = {_WORD_COST: "word cost", _TWO_CHARACTERS: "two-character words", _LINE: "the later line"}

# Where there is a choice: the first and the last of Sudachi's words, and the records that overlap there.
_Site = tuple[int, int, list[WordOption]]


class Selector:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._records = RecordFinder(rules)
        self.base = BaseWords(self._records.labels)
        self._adjacencies = [rule for rule in rules if isinstance(rule, Adjacency)]
        self._as_left = cache(partial(_matching, [rule.left for rule in self._adjacencies]))
        self._as_right = cache(partial(_matching, [rule.right for rule in self._adjacencies]))

    def select(self, text: str, explain: bool = False) -> list[ReadWord]:
        """The words of one sentence, which must be folded."""
        text, words = respelled(plain_kanji(text), self.base)
        edges = list(accumulate([len(word.text) for word in words], initial=0))
        chosen: list[ReadWord] = []
        done = 0
        for first, final, options in self._sites(text, words, edges):
            chosen += words[done:first]
            done = final + 1
            options += self._base_options(text, words[first:done], edges[first : done + 1], options)
            left = chosen[-1] if chosen else SENTENCE_START
            right = words[done] if done < len(words) else SENTENCE_END
            paths = self._paths(options, edges[first], edges[done], left, right)
            if explain:
                chosen += self._explained(paths, left, right)
            else:
                chosen += [option.word for option in paths[0][_OPTIONS]]
        return chosen + words[done:]

    def _sites(self, text: str, words: list[ReadWord], edges: list[int]) -> list[_Site]:
        """Records that touch the same word are chosen among together."""
        sites: list[_Site] = []
        for first, final, option in self._records.options(text, words, edges):
            options = [option]
            while sites:
                earlier_first, earlier_final, earlier_options = sites[-1]
                if earlier_final < first:
                    break
                sites.pop()
                earlier_options += options  # in place, or a long site would take quadratic time
                options = earlier_options
                first, final = min(first, earlier_first), max(final, earlier_final)
            sites.append((first, final, options))
        return sites

    def _base_options(
        self, text: str, words: list[ReadWord], edges: list[int], records: list[WordOption]
    ) -> list[WordOption]:
        """Sudachi's words, and what is left of one that a record cuts into."""
        options = [WordOption(edges[at], edges[at + 1], word) for at, word in enumerate(words) if word.text]
        if len(words) == 1:
            return options
        for record in records:
            before = edges[bisect_right(edges, record.start) - 1]
            after = edges[bisect_right(edges, record.end - 1)]
            if before < record.start:
                options += self._remnant(text, before, record.start)
            if record.end < after:
                options += self._remnant(text, record.end, after)
        return options

    def _remnant(self, text: str, start: int, end: int) -> Iterator[WordOption]:
        for word in self.base(text[start:end]):
            yield WordOption(start, start + len(word.text), word)
            start += len(word.text)

    def _adjacency(self, left: ReadWord, right: ReadWord) -> Adjacency | None:
        """The last rule that matches."""
        both = self._as_left(left.attributes) & self._as_right(right.attributes)
        return self._adjacencies[both.bit_length() - 1] if both else None

    def _paths(self, options: list[WordOption], start: int, end: int, left: ReadWord, right: ReadWord) -> list[_Path]:
        """The ways through a site that stands between the words `left` and `right`, best first."""
        reached: dict[int, list[_Path]] = {start: [_EMPTY_PATH]}
        for option in sorted(options, key=lambda option: option.start):
            before = reached.get(option.start, [])
            if len(before) > _PATHS:
                before[:] = _ranked(before)[:_PATHS]
            size = option.end - option.start
            if size == 0:
                continue
            its_cues = its_cost = closing_cost = 0
            if record := option.record:
                its_cues = len(option.met) * (_OWN if record.own else 1)
                its_cost = record.cost - NEUTRAL
            if option.end == end and (rule := self._adjacency(option.word, right)):
                closing_cost = rule.cost - NEUTRAL
            here = reached.setdefault(option.end, [])
            for cues, adjacency, cost, twos, line, path in before:
                if rule := self._adjacency(path[-1].word if path else left, option.word):
                    adjacency += rule.cost - NEUTRAL
                if size == 2:
                    twos -= 1
                line -= option.order
                here.append((cues - its_cues, adjacency + closing_cost, cost + its_cost, twos, line, (*path, option)))
        return _ranked(reached[end])

    def _explained(self, paths: list[_Path], left: ReadWord, right: ReadWord) -> Iterator[ReadWord]:
        """The best path's words, each with what made it beat the best path that reads otherwise."""
        best = paths[0]
        best_reading = _reading_of(best)
        rival = next((path for path in paths[1:] if _reading_of(path) != best_reading), None)
        for option in best[_OPTIONS]:
            word = option.word
            if word.reason == NO_READING:
                yield word
                continue
            reason = option.record.place if option.record else word.reason
            if rival:
                reason += f": {self._cause(option, best, rival, left, right)}, over {_reading_of(rival)}"
            elif option.met:
                reason += f": {_cooccurrence(option)}"
            yield ReadWord(word.text, word.reading, word.attributes, word.names, reason, _alternatives(option, paths))

    def _cause(self, option: WordOption, best: _Path, rival: _Path, left: ReadWord, right: ReadWord) -> str:
        """The first of the costs in which the two paths differ."""
        step = next((step for step in range(_LINE) if best[step] != rival[step]), _LINE)
        if step == _COOCCURRENCE:
            return _cooccurrence(option)
        if step == _ADJACENCY:
            places = self._adjacency_places(best, left, right) or self._adjacency_places(rival, left, right)
            return f"adjacency ({places})"
        return _CAUSES[step]

    def _adjacency_places(self, path: _Path, left: ReadWord, right: ReadWord) -> str:
        words = [left, *(option.word for option in path[_OPTIONS]), right]
        rules = (self._adjacency(first, second) for first, second in pairwise(words))
        return "; ".join(rule.place for rule in rules if rule)


def _matching(patterns: list[Pattern], attributes: frozenset[str]) -> int:
    """A bit for each pattern that matches."""
    return sum(1 << at for at, pattern in enumerate(patterns) if pattern.matches(attributes))


def _ranked(paths: list[_Path]) -> list[_Path]:
    limit = min([path[_ADJACENCY] for path in paths]) + BEAM
    return sorted([path for path in paths if path[_ADJACENCY] < limit], key=_COSTS)


def _reading_of(path: _Path) -> str:
    return "".join(option.word.reading for option in path[_OPTIONS])


def _alternatives(option: WordOption, paths: list[_Path]) -> tuple[str, ...]:
    """A homograph's other readings, where no co-occurrence speaks against them and they could stand as well."""
    best = paths[0]
    level = (
        path for path in paths if (path[_COOCCURRENCE], path[_ADJACENCY]) == (best[_COOCCURRENCE], best[_ADJACENCY])
    )
    rivals = (
        other for path in level for other in path[_OPTIONS] if (other.start, other.end) == (option.start, option.end)
    )
    readings = {other.word.reading: None for other in rivals if other.record and other.record.cues}
    readings.pop(option.word.reading, None)
    return () if option.record and option.record.own else tuple(readings)


def _cooccurrence(option: WordOption) -> str:
    return f"co-occurs with {', '.join(option.met)}" if option.met else "co-occurrence"
