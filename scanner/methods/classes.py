"""`classes`: the cost model of Kobayashi, Tokunaga and Tanaka, from the co-occurrence of thesaurus classes."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ...core.chars import ALL_KANJI, fold
from ...index.evidence import Evidence
from ...lexicon.dictionary import category_of, look_up
from ...lexicon.thesaurus import ClassPath, Thesaurus
from ..compound import Compound, Word
from ..tree import Analysis, Dependency, Tree
from .base import conclude, own_cost
from .grammar import Item, Ranked, Step, parse

Refinement = Literal["distance", "templates", "affixes"]

DEPTH = 3  # steps of a class path; in the Bunrui Goihyo, the paper's three digits
_MOST_CLASSES = 6  # of one word, to bound the chart
_FORBIDDEN = 2.0**26  # more than all the costs of a tree can add up to
_PAIRS_SHOWN = 3  # pairs of classes in an explanation
_NUMBER = re.compile(
    "(?P<prefix>[約第])?(?P<numeral>[0-9〇一二三四五六七八九十百千万億兆数何]+)(?P<counter>[円人年月時分個件日])?"
)
_DATE_STEPS = ("年月", "月日")  # the counters of two numbers in a row that belong to one date

# What each piece counts for, where the segmentations with the fewest words are sought.
_WORD_COST = 1
_AFFIX_COST = 0.9
_UNLISTED_COST = 0.01  # added for a word that the thesaurus lacks, only to break ties
_STRAY_COST = 10  # a character that is no word, as a last resort
_ROUNDING = 1e-6  # sums closer than this are equal


class Cooccurrence:
    """The paper's modified mutual information between classes, in order."""

    def __init__(self, pairs: Iterable[tuple[ClassPath, ClassPath]]) -> None:
        self.pairs = Counter(pairs)
        self._first: Counter[ClassPath] = Counter()
        self._second: Counter[ClassPath] = Counter()
        for (first, second), count in self.pairs.items():
            self._first[first] += count
            self._second[second] += count
        self._total = self.pairs.total()

    @classmethod
    def from_runs(cls, runs: Iterable[str], thesaurus: Thesaurus) -> "Cooccurrence":
        """From distinct four-kanji runs, each cut in the middle; a word of several classes is left out."""
        pairs: list[tuple[ClassPath, ClassPath]] = []
        for run in filter(ALL_KANJI.fullmatch, runs):
            first = thesaurus.classes(run[:2], DEPTH)
            second = thesaurus.classes(run[2:], DEPTH)
            if len(first) == len(second) == 1:
                pairs.append((first[0], second[0]))
        return cls(pairs)

    def value(self, first: ClassPath, second: ClassPath) -> float:
        """Above 1 where the classes meet more often than chance. The paper's 0 would erase the rest of a tree."""
        expected = self._first[first] * self._second[second] / max(self._total, 1)
        count = self.pairs[first, second]
        if count:
            return count / expected
        return 1 / (1 + 2 * expected)  # as if half a case had been seen; 1 where nothing is known


def distance_weight(distance: int) -> float:
    """The paper's curve for how often a word modifies the one that is `distance` words after it."""
    return 0.54 * distance**-1.896


class _ClassState(NamedTuple):
    head_class: ClassPath
    words: int
    starts_with_suffix: bool = False
    ends_with_prefix: bool = False


def _affix(text: str) -> str | None:
    """The category of a word that can only be an affix. To bar 悪 from the end would lose 必要悪."""
    entry = look_up(text)
    if entry is None:
        return None
    categories = {category_of(pos) for pos in entry.pos} - {"pn"}
    return categories.pop() if categories in ({"prfx"}, {"sfix"}) else None


def _apply_templates(compound: Compound) -> Compound:
    """Pin [[約 二千万] 人], and a date as one constituent."""
    fixed, pinned = set(compound.fixed), set(compound.pinned)
    numerals = {word.start for word in compound.words if word.category == "num"}
    edges = {word.end for word in compound.words}
    date_start = date_end = 0  # the last number, with those before it in the same date
    for found in _NUMBER.finditer(compound.text):
        start, end = found.span()
        if end not in edges:
            end = found.end("numeral")  # 三人称 has no counter
        if found.start("numeral") not in numerals or end not in edges or not compound.allows_phrase(start, end):
            continue
        words = [found.span(part) for part in ("prefix", "numeral", "counter") if 0 <= found.start(part) < end]
        if not all(compound.allows_word(first, last) for first, last in words):
            continue
        fixed.update(words)
        pinned.update(words)
        pinned.add((start, found.end("numeral")))
        pinned.add((start, end))
        follows_number = 0 < date_end == start
        counters = compound.text[start - 1 : start] + (found["counter"] or "")
        if not (follows_number and counters in _DATE_STEPS):
            date_start = start
        date_end = end
        if compound.allows_phrase(date_start, date_end):
            pinned.add((date_start, date_end))
    return replace(compound, fixed=frozenset(fixed), pinned=frozenset(pinned))


@dataclass
class Classes:
    thesaurus: Thesaurus
    refinements: Collection[Refinement]
    # The last table, and the evidence that it was counted from.
    _table: Cooccurrence | None = field(default=None, repr=False)
    _counted: Evidence | None = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_table": None, "_counted": None}

    def keys(self, compounds: Sequence[Compound]) -> None:
        return None

    def _cooccurrence(self, evidence: Evidence) -> Cooccurrence:
        if self._table is None or self._counted is not evidence:
            self._table = Cooccurrence.from_runs(evidence.runs(4, 4), self.thesaurus)
            self._counted = evidence
        return self._table

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        table = self._cooccurrence(evidence)
        analyses = [conclude(compound, "classes", self.parse(compound, table), top) for compound in compounds]
        if not explain:
            return analyses
        return [self._explained(analysis, table) for analysis in analyses]

    def parse(self, compound: Compound, table: Cooccurrence) -> Iterator[Ranked]:
        """A tree's cost is -log2 of the paper's priority."""
        if "templates" in self.refinements:
            compound = _apply_templates(compound)
        by_distance = "distance" in self.refinements

        def join(left: Item, right: Item) -> Step:
            value = table.value(left.state.head_class, right.state.head_class)
            words = 1
            if by_distance:
                value *= distance_weight(right.state.words)
                # Only a right part's size is ever asked for, so a phrase at the start need not keep its own apart.
                if left.start > 0:
                    words = left.state.words + right.state.words
            broken = left.state.starts_with_suffix or right.state.ends_with_prefix
            preference = _FORBIDDEN if broken else 0.0
            return Step(_ClassState(right.state.head_class, words), -math.log2(value), preference)

        return parse(compound, self._leaves(compound, self._fewest_words(compound)), join)

    def _candidates(self, compound: Compound) -> Iterator[tuple[Word, float]]:
        """The thesaurus's words and their costs, in the order of their ends.

        The dictionary's fill the gaps, where the paper would give up.
        """
        first_words = {(word.start, word.end): word for word in compound.words}
        edges = {0, *(word.end for word in compound.words)}
        for end in range(1, len(compound.text) + 1):
            for start in range(end):
                text = compound.text[start:end]
                needed = (start, end) in first_words or (start, end) in compound.fixed
                # Sudachi lists so many words that almost any cut can be made of them; its own is the better guide.
                may_cut = self.thesaurus.paths or (start in edges and end in edges)
                listed = may_cut and self.thesaurus.senses(text)
                if (needed or listed) and compound.allows_word(start, end):
                    cost = _AFFIX_COST if _affix(text) else _WORD_COST
                    if not listed:
                        cost += _UNLISTED_COST
                    yield first_words.get((start, end)) or Word(start, end, "n"), cost
                elif len(text) == 1 and compound.allows_word(start, end):
                    yield Word(start, end, "n"), _STRAY_COST

    def _fewest_words(self, compound: Compound) -> list[Word]:
        """The words of every segmentation that has the fewest; an affix counts for a little less."""
        candidates = list(self._candidates(compound))
        size = len(compound.text)
        before = [0.0] + [math.inf] * size  # the least cost of the text before each place
        after = [math.inf] * size + [0.0]  # and of the text after it
        for word, cost in candidates:
            before[word.end] = min(before[word.end], before[word.start] + cost)
        for word, cost in reversed(candidates):
            after[word.start] = min(after[word.start], after[word.end] + cost)
        least = after[0]
        return [word for word, cost in candidates if before[word.start] + cost + after[word.end] < least + _ROUNDING]

    def _leaves(self, compound: Compound, words: Sequence[Word]) -> Iterator[tuple[Word, Step]]:
        for word in words:
            text = compound.text[word.start : word.end]
            affix = None
            if "affixes" in self.refinements:
                affix = _affix(text) or word.category
            classes = self.thesaurus.classes(text, DEPTH)[:_MOST_CLASSES]
            for path in classes or [()]:  # a word of no class must still be in the chart
                state = _ClassState(path, words=1, starts_with_suffix=affix == "sfix", ends_with_prefix=affix == "prfx")
                yield word, Step(state)

    def _explained(self, analysis: Analysis, table: Cooccurrence) -> Analysis:
        dependencies: list[Dependency] = []
        for phrase, left, right in analysis.tree.phrases():
            cost = own_cost(phrase, left, right)
            reasons = tuple(self._reasons(table, left, right))
            dependencies.append(Dependency(phrase, left.head.text, right.head.text, cost, reasons=reasons))
        return replace(analysis, dependencies=tuple(dependencies))

    def _reasons(self, table: Cooccurrence, left: Tree, right: Tree) -> Iterator[str]:
        firsts = self.thesaurus.classes(fold(left.head.text), DEPTH)
        seconds = self.thesaurus.classes(fold(right.head.text), DEPTH)
        values = {(first, second): table.value(first, second) for first in firsts for second in seconds}
        for first, second in sorted(values, key=values.__getitem__, reverse=True)[:_PAIRS_SHOWN]:
            names = f"{'/'.join(first)} and {'/'.join(second)}"
            runs = table.pairs[first, second]
            yield f"classes {names} meet in {runs:,} four-kanji runs, {values[first, second]:.2f} times chance"
        if not values:
            yield "the thesaurus has no class for one of the heads"
        if "distance" in self.refinements:
            distance = len(right.words)
            yield f"distance {distance} weighs {distance_weight(distance):.3f}"
