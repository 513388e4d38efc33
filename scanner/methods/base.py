"""What the analyser asks of a method, and the part of the answer that rule-based methods share."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, zip_longest
from typing import Protocol

from ...index.evidence import Evidence, Match
from ...index.examples import Example
from ..compound import Compound
from ..tree import Analysis, FoundWord, Parse, Tree
from .grammar import Ranked

EXAMPLES = 3  # sentences shown for a word or a dependency


class CostModel(Protocol):
    def keys(self, compounds: Sequence[Compound]) -> Collection[str] | None:
        """What a direct scan must search for; None if the method needs counts of everything."""
        ...

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]: ...


def first_segmentation(compound: Compound) -> tuple[str, ...]:
    return tuple(compound.spelling(word.start, word.end) for word in compound.words)


def conclude(compound: Compound, method: str, ranked: Iterator[Ranked], top: int) -> Analysis:
    best = list(islice(ranked, max(top, 2)))  # the second tells whether the first is tied
    minima = sum(candidate.score == best[0].score for candidate in best)
    parses = tuple(Parse(candidate.tree) for candidate in best[:top])
    first = first_segmentation(compound)
    return Analysis(compound.typed, method, parses, first, tied=minima > 1, minima=min(minima, top))


def own_cost(phrase: Tree, left: Tree, right: Tree) -> float:
    return phrase.cost - left.cost - right.cost


def sample(evidence: Evidence, matches: Sequence[Match]) -> tuple[Example, ...]:
    """A few sentences, of different matchers where there are several."""
    by_match = [evidence.examples(match, EXAMPLES) for match in matches[:EXAMPLES]]
    in_turns = chain.from_iterable(zip_longest(*by_match))
    return tuple(example for example in in_turns if example)[:EXAMPLES]


def with_examples(word: FoundWord, evidence: Evidence) -> FoundWord:
    inside = Match(word.word[:1], evidence.matchers[0], word.word[1:], word.count)
    return replace(word, examples=tuple(evidence.examples(inside, EXAMPLES)))
