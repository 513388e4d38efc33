"""`scan`: the cost model of Hisamitsu and Nitta (1996), section 2.4."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from ...core.chars import fold
from ...index.evidence import Evidence, Match, between
from ...lexicon.brackets import Span
from ...lexicon.dictionary import Category
from ..compound import Compound, Word
from ..tree import Analysis, Dependency, Tree
from .base import conclude, own_cost, sample, with_examples
from .bootstrap import Rules, Search, bootstrap, search, segment_again
from .grammar import Item, Step, parse

# Each outweighs all that the ones after it can add up to in 60 words, so the order of preference is strict.
_UNGRAMMATICAL = 2.0**26
_OBSERVED = -(2.0**19)  # the corpus has the two heads together
_OBSERVED_THROUGHOUT = -(2.0**12)  # and so for every bracket inside


class _ScanState(NamedTuple):
    category: Category
    head: str
    observed_throughout: bool


def _combine(left: Category, right: Category) -> Category | None:
    """The category grammar; "n" stands for the paper's np."""
    if left == "num-prfx":
        return "num" if right == "num" else None
    if right == "num-sfix":
        return "n" if left == "num" else None
    if left in ("sfix", "num-sfix") or right in ("prfx", "num-prfx") or (left, right) == ("prfx", "sfix"):
        return None
    return "n"


@dataclass(frozen=True)
class _EvidenceBase:
    """The paper's store of matches, filled one key at a time by `searched`."""

    searched: Callable[[str], Search]

    def matches(self, first: str, second: str) -> list[Match]:
        found = [*self.searched(first).matches.get(second, ()), *self.searched(second).matches.get(first, ())]
        # Inside a word the order is the relation: 経済対策 says nothing of 対策経済.
        return [match for match in between(first, second, found) if match.matcher.links or match.x == first]

    def join(self, entries: Collection[Span], left: Item, right: Item) -> Step:
        """`entries` are the spans of the compound that the dictionary lists."""
        modifier: _ScanState = left.state
        modified: _ScanState = right.state
        category = _combine(modifier.category, modified.category)
        matches = self.matches(modifier.head, modified.head)
        together = sum(match.count for match in matches)
        if not together and (left.start, right.end) in entries:
            # The paper never splits a dictionary entry. We work on short units, so an entry counts as one match.
            together = 1
        throughout = together > 0 and modifier.observed_throughout and modified.observed_throughout
        cost = 0.0
        preference = 0.0 if category else _UNGRAMMATICAL
        if together:
            cost = self._cost(modifier.head, modified.head, together)
            preference += _OBSERVED
        if throughout:
            preference += _OBSERVED_THROUGHOUT
        relations = tuple(dict.fromkeys(match.matcher.relation for match in matches))
        return Step(_ScanState(category or "n", modified.head, throughout), cost, preference, relations)

    def _cost(self, first: str, second: str, together: int) -> float:
        """Mutual information, negated, and without the corpus's size, which is the same for every pair."""
        first_total = max(self.searched(first).total, together)
        second_total = max(self.searched(second).total, together)
        return -math.log2(together / (first_total * second_total))


def _leaf(compound: Compound, word: Word) -> Step:
    text = compound.text[word.start : word.end]
    return Step(_ScanState(word.category, head=text, observed_throughout=True))


@dataclass(frozen=True)
class Scan:
    rules: Rules
    bootstrapping: bool = True

    def keys(self, compounds: Sequence[Compound]) -> Collection[str]:
        # A word found by R-(c) contains a first word, so the pass for those serves every later round too.
        return {compound.text[word.start : word.end] for compound in compounds for word in compound.words}

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        base = _EvidenceBase(cache(lambda key: search(key, evidence, self.rules)))
        return [self._analyze(compound, base, evidence, top, explain) for compound in compounds]

    def _analyze(
        self, compound: Compound, base: _EvidenceBase, evidence: Evidence, top: int, explain: bool
    ) -> Analysis:
        found = bootstrap(compound, base.searched, self.rules) if self.bootstrapping else []
        words = segment_again(compound, found)
        leaves = ((word, _leaf(compound, word)) for word in words)
        entries = {*compound.units.middle, *compound.units.long}
        ranked = parse(compound, leaves, partial(base.join, entries))
        analysis = conclude(compound, "scan", ranked, top)
        if not explain:
            return replace(analysis, found_words=tuple(found))
        entries_typed = {(compound.offsets[start], compound.offsets[end]) for start, end in entries}
        dependencies = tuple(
            _explain(base, evidence, entries_typed, phrase, left, right)
            for phrase, left, right in analysis.tree.phrases()
        )
        found_words = tuple(with_examples(word, evidence) for word in found)
        return replace(analysis, found_words=found_words, dependencies=dependencies)


def _explain(
    base: _EvidenceBase, evidence: Evidence, entries: Collection[Span], phrase: Tree, left: Tree, right: Tree
) -> Dependency:
    matches = tuple(base.matches(fold(left.head.text), fold(right.head.text)))
    reasons = (f"{phrase.text} is a dictionary entry",) if (phrase.start, phrase.end) in entries else ()
    cost = own_cost(phrase, left, right)
    return Dependency(phrase, left.head.text, right.head.text, cost, matches, sample(evidence, matches), reasons)
