"""`classes`: the cost model of Kobayashi, Tokunaga and Tanaka, from the co-occurrence of thesaurus classes."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ...core.chars import ALL_KANJI, fold
from ...index.evidence import Evidence
from ...lexicon.dictionary import Category, category_of, look_up
from ...lexicon.thesaurus import ClassPath, Thesaurus
from ..compound import Compound, Word
from ..tree import Analysis, Dependency, Tree
from .base import conclude, own_cost
from .grammar import Item, Ranked, Step, parse

Refinement = Literal["distance", "templates", "affixes"]

DEPTH = 3  # steps of a class path; in the Bunrui Goihyo, the paper's three digits
_MOST_CLASSES = 6  # of one word, to bound the chart
_FORBIDDEN = 2.0**26
_NUMBER = re.compile("([約第])?([0-9〇一二三四五六七八九十百千万億兆数何]+)([円人年月時分個件日])?")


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
        halves = (
            (thesaurus.classes(r[:2], DEPTH), thesaurus.classes(r[2:], DEPTH)) for r in runs if ALL_KANJI.fullmatch(r)
        )
        return cls((first[0], second[0]) for first, second in halves if len(first) == len(second) == 1)

    def value(self, first: ClassPath, second: ClassPath) -> float:
        """Above 1 where the classes meet more often than chance. The paper's 0 would erase the rest of a tree."""
        expected = self._first[first] * self._second[second] / max(self._total, 1)
        if count := self.pairs[first, second]:
            return count / expected
        return 1 / (1 + 2 * expected)  # as if half a case had been seen; 1 where nothing is known


def distance_weight(distance: int) -> float:
    return 0.54 * distance**-1.896


class _Node(NamedTuple):
    head_class: ClassPath
    words: int
    starts_with_suffix: bool = False
    ends_with_prefix: bool = False


def _affix(text: str) -> str | None:
    """The category of a word that can only be an affix. To bar 悪 from the end would lose 必要悪."""
    entry = look_up(text)
    categories = {category_of(pos) for pos in entry.pos} - {"pn"} if entry else set[Category]()
    return categories.pop() if categories in ({"prfx"}, {"sfix"}) else None


def _apply_templates(compound: Compound) -> Compound:
    """Pin [[約 二千万] 人], and a date as one constituent."""
    fixed, pinned = set(compound.fixed), set(compound.pinned)
    numerals = {word.start for word in compound.words if word.category == "num"}
    edges = {word.end for word in compound.words}
    date: tuple[int, int] | None = None
    for found in _NUMBER.finditer(compound.text):
        end = found.end() if found.end() in edges else found.end(2)  # 三人称 has no counter
        if found.start(2) not in numerals or end not in edges or not compound.allows_phrase(found.start(), end):
            continue
        words = [span for span in map(found.span, (1, 2, 3)) if 0 <= span[0] < end]
        if all(compound.allows_word(*span) for span in words):
            fixed.update(words)
            pinned.update([*words, (found.start(), found.end(2)), (found.start(), end)])
            continued = (
                date and date[1] == found.start() and compound.text[date[1] - 1] + (found[3] or "") in ("年月", "月日")
            )
            date = (date[0] if date and continued else found.start(), end)
            if compound.allows_phrase(*date):
                pinned.add(date)
    return replace(compound, fixed=frozenset(fixed), pinned=frozenset(pinned))


@dataclass
class Classes:
    thesaurus: Thesaurus
    refinements: Collection[Refinement]
    _counted: tuple[Evidence, Cooccurrence] | None = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_counted": None}

    def keys(self, compounds: Sequence[Compound]) -> None:
        return None

    def _cooccurrence(self, evidence: Evidence) -> Cooccurrence:
        if self._counted is None or self._counted[0] is not evidence:
            self._counted = evidence, Cooccurrence.from_runs(evidence.runs(4, 4), self.thesaurus)
        return self._counted[1]

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        table = self._cooccurrence(evidence)
        analyses = [conclude(compound, "classes", self.parse(compound, table), top) for compound in compounds]
        if not explain:
            return analyses
        return [replace(a, dependencies=tuple(self._explain(table, *p) for p in a.tree.phrases())) for a in analyses]

    def parse(self, compound: Compound, table: Cooccurrence) -> Iterator[Ranked]:
        """A tree's cost is -log2 of the paper's priority."""
        if "templates" in self.refinements:
            compound = _apply_templates(compound)
        size = len(compound.text)

        def join(left: Item, right: Item) -> Step:
            value = table.value(left.state.head_class, right.state.head_class)
            if "distance" in self.refinements:
                value *= distance_weight(right.state.words)
            broken = left.state.starts_with_suffix or right.state.ends_with_prefix
            # Only a right part's size is ever asked for, so a phrase at the start need not keep its own apart.
            words = left.state.words + right.state.words if left.start and "distance" in self.refinements else 1
            return Step(_Node(right.state.head_class, words), -math.log2(value), broken * _FORBIDDEN)

        return parse(compound, self._leaves(compound, self._fewest_words(compound, size)), join)

    def _candidates(self, compound: Compound) -> Iterator[tuple[Word, float]]:
        """The thesaurus's words. The dictionary's fill the gaps, where the paper would give up."""
        text, first = compound.text, {word[:2]: word for word in compound.words}
        edges = {0, *(word.end for word in compound.words)}
        for start, end in ((a, b) for b in range(len(text) + 1) for a in range(b)):
            needed = (start, end) in first or (start, end) in compound.fixed
            # Sudachi lists so many words that almost any cut can be made of them; its own is the better guide.
            listed = (self.thesaurus.paths or {start, end} <= edges) and self.thesaurus.senses(text[start:end])
            if (needed or listed) and compound.allows_word(start, end):
                word = first.get((start, end)) or Word(start, end, "n")
                yield word, (0.9 if _affix(text[start:end]) else 1) + 0.01 * (not listed)
            elif end - start == 1 and compound.allows_word(start, end):
                yield Word(start, end, "n"), 10

    def _fewest_words(self, compound: Compound, size: int) -> list[Word]:
        """The words of every segmentation that has the fewest; an affix counts for a little less."""
        candidates = list(self._candidates(compound))
        before, after = [0.0, *[math.inf] * size], [*[math.inf] * size, 0.0]
        for word, cost in candidates:
            before[word.end] = min(before[word.end], before[word.start] + cost)
        for word, cost in reversed(candidates):
            after[word.start] = min(after[word.start], after[word.end] + cost)
        return [word for word, cost in candidates if before[word.start] + cost + after[word.end] < after[0] + 1e-6]

    def _leaves(self, compound: Compound, words: Sequence[Word]) -> Iterator[tuple[Word, Step]]:
        for word in words:
            text = compound.text[word.start : word.end]
            affix = (_affix(text) or word.category) if "affixes" in self.refinements else None
            for name in self.thesaurus.classes(text, DEPTH)[:_MOST_CLASSES] or [()]:
                yield word, Step(_Node(name, 1, affix == "sfix", affix == "prfx"))

    def _explain(self, table: Cooccurrence, phrase: Tree, left: Tree, right: Tree) -> Dependency:
        firsts, seconds = (self.thesaurus.classes(fold(part.head.text), DEPTH) for part in (left, right))
        pairs = sorted(((a, b) for a in firsts for b in seconds), key=lambda pair: -table.value(*pair))
        reasons = [
            f"classes {'/'.join(a)} and {'/'.join(b)} meet in {table.pairs[a, b]:,} four-kanji runs, "
            f"{table.value(a, b):.2f} times chance"
            for a, b in pairs[:3]
        ] or ["the thesaurus has no class for one of the heads"]
        if "distance" in self.refinements:
            reasons.append(f"distance {len(right.words)} weighs {distance_weight(len(right.words)):.3f}")
        return Dependency(
            phrase, left.head.text, right.head.text, own_cost(phrase, left, right), reasons=tuple(reasons)
        )
