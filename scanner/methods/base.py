"""What the analyser asks of a method, and the part of the answer that rule-based methods share."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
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
    best = list(islice(ranked, max(top, 2)))
    tied = len(best) > 1 and best[0].score == best[1].score
    parses = tuple(Parse(tree) for tree, _ in best[:top])
    ties = sum(score == best[0].score for _, score in best[:top])
    return Analysis(compound.typed, method, parses, first_segmentation(compound), tied=tied, minima=ties)


def own_cost(phrase: Tree, left: Tree, right: Tree) -> float:
    return phrase.cost - left.cost - right.cost


def sample(evidence: Evidence, matches: Sequence[Match]) -> tuple[Example, ...]:
    """A few sentences, of different matchers where there are several."""
    found = [evidence.examples(match, EXAMPLES) for match in matches[:EXAMPLES]]
    return tuple(examples[rank] for rank in range(EXAMPLES) for examples in found if rank < len(examples))[:EXAMPLES]


def with_examples(word: FoundWord, evidence: Evidence) -> FoundWord:
    inside = Match(word.word[:1], evidence.matchers[0], word.word[1:], word.count)
    return replace(word, examples=tuple(evidence.examples(inside, EXAMPLES)))
