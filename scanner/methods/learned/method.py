"""`learned` as a cost model: a batch of compounds through lattice, network and chart, to trees with probabilities."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ....core.aliases import Array
from ....core.chars import fold
from ....index.evidence import ANYWHERE, WHOLE, Evidence
from ....lexicon.dictionary import Category, category_of, look_up
from ...chart import Derivation
from ...compound import Compound
from ...tree import Analysis, FoundWord, Parse, Tree
from ..base import first_segmentation
from .explanation import explain_brackets
from .features import RELATIONS, extract
from .lattice import build_chart, build_lattice, found_words
from .model import Model, calibrated
from .network import mean_costs, pruned_costs
from .templates import with_templates

_MOST_EDGES = 20_000  # about; a batch is cut so that its arrays stay small
_RIVALS = 50


@dataclass(frozen=True)
class Learned:
    model: Model
    bootstrapping: bool = True

    def keys(self, compounds: Sequence[Compound]) -> Collection[str]:
        return {char for compound in compounds for char in compound.text}  # any part may be a word

    def analyze(self, compounds: Sequence[Compound], evidence: Evidence, top: int, explain: bool) -> list[Analysis]:
        analyses: list[Analysis] = []
        compounds = [with_templates(compound) for compound in compounds]
        for part in [[compound] for compound in compounds] if explain else in_parts(compounds):
            parsed = _Parsed(part, evidence, self, only_best=top == 1 and not explain)
            analyses += (parsed.analysis(number, top) for number in range(len(part)))
            if explain:
                analyses[-1] = parsed.explained(analyses[-1])
        return analyses


def in_parts(compounds: Sequence[Compound]) -> Iterator[Sequence[Compound]]:
    start = edges = 0
    for end, compound in enumerate(compounds, 1):
        edges += (len(compound.text) + 1) ** 3 // 6
        if edges > _MOST_EDGES or end == len(compounds):
            yield compounds[start:end]
            start, edges = end, 0


class _Parsed:
    def __init__(self, compounds: Sequence[Compound], evidence: Evidence, method: Learned, only_best: bool) -> None:
        self._model, self._evidence = method.model, evidence
        self._lattice = lattice = build_lattice(compounds, evidence)
        self._found = found_words(lattice) & method.bootstrapping
        self._chart = build_chart(lattice, self._found, method.bootstrapping)
        self._features = extract(lattice, evidence, self._found)
        costs, self._totals, self._chances = self._weigh(pruning=only_best)
        self._forest = self._chart.best(costs)
        best = np.exp(-self._forest.costs_of(lattice.roots) - self._totals)
        self._best = list(zip(best.tolist(), calibrated(best, self._model.calibration[0]).tolist(), strict=True))
        links = self._features.groups["matchers"][:, : 2 * len(RELATIONS)].reshape(-1, 2, len(RELATIONS)).any(axis=1)
        self._relations = links @ (1 << np.arange(len(RELATIONS)))
        self._head_sizes = (lattice.ends - lattice.starts)[self._features.words[:, [2, 1]]]

    def _weigh(self, without: Collection[str] = (), pruning: bool = False) -> tuple[Array, Array, Array]:
        """The edges' costs, each compound's log total weight, and each span's chance of being a constituent."""
        arguments = self._model.members, self._model.vocabulary.inputs(self._features, without), self._chart
        costs = pruned_costs(*arguments, self._lattice.roots) if pruning else mean_costs(*arguments)
        totals, shares = self._chart.marginals(costs, self._lattice.roots)
        chances = np.bincount(self._chart.parent, shares, self._chart.items)
        return costs, totals, calibrated(chances, self._model.calibration[1])

    def analysis(self, number: int, top: int) -> Analysis:
        compound, root = self._lattice.compounds[number], self._lattice.roots.item(number)
        raw, chance = self._best[number]
        found: list[FoundWord] = []
        parses = [Parse(self._tree(compound, self._forest.best(root), chance, found), round(chance, 4))]
        for other in islice(self._forest.derivations(root), 1, top) if top > 1 else ():
            # The runners-up share what calibration has left over, in the model's own proportions.
            share = min(math.exp(-other.cost - self._totals[number]) / max(1 - raw, 1e-12), 1) * (1 - chance)
            parses.append(Parse(self._tree(compound, other, 0, []), round(min(share, chance), 4)))
        return Analysis(compound.typed, "learned", tuple(parses), first_segmentation(compound), tuple(found))

    def _tree(self, compound: Compound, derivation: Derivation, least: float, found: list[FoundWord]) -> Tree:
        """No bracket is less sure than the tree that it is in, `least`."""
        span = self._chart.parent.item(derivation.edge)
        start, end = self._lattice.bounds(span)
        where = compound.spelling(start, end), compound.offsets[start], compound.offsets[end]
        if not derivation.left or not derivation.right:
            return Tree(*where, self._category(compound, span, start, end, found), cost=round(derivation.cost, 3))
        left, right = (self._tree(compound, part, least, found) for part in (derivation.left, derivation.right))
        relations = self._relations_between(left.head, right.head, self._chart.right.item(derivation.edge))
        certain = end - start == len(compound.text) or (start, end) in compound.pinned
        chance = 1.0 if certain else round(max(self._chances.item(span), least), 4)
        return Tree(*where, "n", left, right, relations, round(derivation.cost, 3), chance)

    def _relations_between(self, modifier: Tree, head: Tree, right: int) -> tuple[str, ...]:
        """The features have them for the first segmentation's words. Other heads, such as 大店法, are looked up."""
        if self._head_sizes[right].tolist() == [len(modifier.text), len(head.text)]:
            bits = self._relations.item(right)
            return tuple(name for bit, name in enumerate(RELATIONS) if bits >> bit & 1) if bits else ()
        shown = {
            match.matcher.relation for match in self._evidence.linked_matches(fold(modifier.text), fold(head.text))
        }
        return tuple(name for name in RELATIONS if name in shown or (name == "case" and shown.difference(RELATIONS)))

    def _category(self, compound: Compound, span: int, start: int, end: int, found: list[FoundWord]) -> Category:
        for word in compound.words:
            if word.start == start and word.end == end:
                return word.category
        text = compound.text[start:end]
        if entry := look_up(text):
            categories: list[Category] = [category_of(pos) for pos in entry.pos]
            categories.sort(key=lambda category: category == "pn")  # nearly every word is also a name
            return categories[0]
        if self._found[span]:
            found.append(FoundWord(text, f"R-({'ab'[len(text) - 2]})", 1, self._lattice.counts.item(span, WHOLE)))
        elif len(text) == 2 and (count := self._lattice.counts.item(span, ANYWHERE)):
            found.append(FoundWord(text, "model", 1, count))
        return "n"

    def explained(self, analysis: Analysis) -> Analysis:
        """For a batch of one compound."""
        lattice, compound = self._lattice, self._lattice.compounds[0]
        spans = [tuple(compound.offsets[at] for at in lattice.bounds(span)) for span in range(self._chart.items)]

        def chances(*without: str) -> dict[tuple[int, ...], float]:
            return dict(zip(spans, self._weigh(without)[2].tolist(), strict=True))

        others = islice(self._forest.derivations(lattice.roots.item(0)), 1, _RIVALS)
        rivals = [self._tree(compound, derivation, 0, []) for derivation in others]
        pinned = {(compound.offsets[start], compound.offsets[end]) for start, end in compound.pinned}
        dependencies = explain_brackets(analysis.tree, rivals, pinned, chances, self._evidence, self._model.vocabulary)
        words = (
            replace(word, examples=tuple(self._evidence.run_examples(word.word, 3, whole=word.rule != "model")))
            for word in analysis.found_words
        )
        return replace(analysis, dependencies=dependencies, found_words=tuple(words))
