"""A batch of compounds through lattice, network and chart, to trees with probabilities."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from ....core.aliases import Floats, Indices
from ....core.chars import fold
from ....index.evidence import ANYWHERE, WHOLE, Evidence
from ....lexicon.dictionary import Category, category_of, look_up
from ...chart import Derivation
from ...compound import Compound
from ...tree import Analysis, FoundWord, Parse, Tree
from ..base import first_segmentation
from .candidates import build_chart, found_words
from .features.counts import DIRECTIONS, HEAD_LINKS, RELATIONS, known_relation
from .features.spans import Spans
from .lattice import build_lattice
from .model import Model
from .network import mean_costs, pruned_costs

_PROBABILITY_DIGITS, _COST_DIGITS = 4, 3
_RULE_BY_SIZE = {2: "R-(a)", 3: "R-(b)"}


@dataclass(frozen=True)
class Weighing:
    costs: Floats  # of each edge
    log_totals: Floats  # of the weights of all of each compound's trees
    chances: Floats  # that each span is a constituent, calibrated


class Parsed:
    def __init__(
        self, compounds: Sequence[Compound], evidence: Evidence, model: Model, *, bootstrapping: bool, pruning: bool
    ) -> None:
        self.model = model
        self.evidence = evidence
        self.lattice = build_lattice(compounds, evidence)
        found = found_words(self.lattice) & bootstrapping
        self.chart = build_chart(self.lattice, found, bootstrapping)
        self.spans = Spans(self.lattice, evidence, found, model.encoding.schema.scales)
        self.features = model.encoding.schema.extract(self.spans)
        self.weighing = self.weigh(pruning=pruning)
        self.forest = self.chart.best(self.weighing.costs)
        self._raw_chances = np.exp(-self.forest.costs_of(self.lattice.roots) - self.weighing.log_totals)
        self._tree_chances = model.for_trees(self._raw_chances)

    def weigh(self, without: Collection[str] = (), *, pruning: bool = False) -> Weighing:
        """`without` names the groups of features to leave out."""
        chart, roots = self.chart, self.lattice.roots
        inputs = self.model.encoding.inputs(self.features, without)
        if pruning:
            costs = pruned_costs(self.model.members, inputs, chart, roots)
        else:
            costs = mean_costs(self.model.members, inputs, chart)
        log_totals, edge_chances = chart.marginals(costs, roots)
        chances = np.bincount(chart.parent, edge_chances, chart.items)
        return Weighing(costs, log_totals, self.model.for_brackets(chances))

    def analysis(self, number: int, top: int) -> Analysis:
        compound = self.lattice.compounds[number]
        chance = self._tree_chances.item(number)
        found: list[FoundWord] = []
        best = self._tree(compound, self.forest.best(self.lattice.roots.item(number)), chance, found)
        parses = [Parse(best, round(chance, _PROBABILITY_DIGITS))]
        if top > 1:
            parses += islice(self.runners_up(number), top - 1)
        return Analysis(compound.typed, "learned", tuple(parses), first_segmentation(compound), tuple(found))

    def runners_up(self, number: int) -> Iterator[Parse]:
        """They share what calibration has left over, in the model's own proportions."""
        compound = self.lattice.compounds[number]
        best_chance = self._tree_chances.item(number)
        raw_rest = max(1 - self._raw_chances.item(number), 1e-12)
        for derivation in islice(self.forest.derivations(self.lattice.roots.item(number)), 1, None):
            raw = math.exp(-derivation.cost - self.weighing.log_totals[number])
            chance = min(raw / raw_rest, 1) * (1 - best_chance)
            yield Parse(self._tree(compound, derivation, 0, []), round(min(chance, best_chance), _PROBABILITY_DIGITS))

    def _tree(self, compound: Compound, derivation: Derivation, least: float, found: list[FoundWord]) -> Tree:
        """No bracket is less sure than the tree that it is in, `least`. Unregistered words are added to `found`."""
        span = self.chart.parent.item(derivation.edge)
        start, end = self.lattice.bounds(span)
        typed_start, typed_end = compound.offsets[start], compound.offsets[end]
        text = compound.typed[typed_start:typed_end]
        cost = round(derivation.cost, _COST_DIGITS)
        if not derivation.left or not derivation.right:
            return Tree(text, typed_start, typed_end, self._category(compound, span, start, end, found), cost=cost)

        left = self._tree(compound, derivation.left, least, found)
        right = self._tree(compound, derivation.right, least, found)
        relations = self._relations(left.head, right.head, self.chart.right.item(derivation.edge))
        if end - start == len(compound.text) or (start, end) in compound.pinned:
            chance = 1.0
        else:
            chance = round(max(self.weighing.chances.item(span), least), _PROBABILITY_DIGITS)
        return Tree(text, typed_start, typed_end, "n", left, right, relations, cost, chance)

    @cached_property
    def _relation_bits(self) -> Indices:
        """For each span, a bit for each of RELATIONS that links its last word and the word before the span."""
        schema = self.model.encoding.schema
        if schema.features.get(HEAD_LINKS.name) == HEAD_LINKS.labels:
            links = self.features.numbers[:, schema.columns[HEAD_LINKS.name]]
        else:
            links = HEAD_LINKS.values(self.spans)
        by_relation = links[:, : len(DIRECTIONS) * len(RELATIONS)].reshape(-1, len(DIRECTIONS), len(RELATIONS))
        return by_relation.any(axis=1) @ (1 << np.arange(len(RELATIONS)))

    def _relations(self, modifier: Tree, head: Tree, right: int) -> tuple[str, ...]:
        """The features have them for the first segmentation's words. Other heads, such as 大店法, are looked up."""
        modifier_size = self.lattice.sizes.item(self.spans.previous.item(right))
        head_size = self.lattice.sizes.item(self.spans.last.item(right))
        if modifier_size == len(modifier.text) and head_size == len(head.text):
            bits = self._relation_bits.item(right)
            return tuple(name for bit, name in enumerate(RELATIONS) if bits >> bit & 1) if bits else ()
        matches = self.evidence.linked_matches(fold(modifier.text), fold(head.text))
        shown = {known_relation(match.matcher.relation) for match in matches}
        return tuple(name for name in RELATIONS if name in shown)

    def _category(self, compound: Compound, span: int, start: int, end: int, found: list[FoundWord]) -> Category:
        for word in compound.words:
            if word.start == start and word.end == end:
                return word.category
        text = compound.text[start:end]
        if entry := look_up(text):
            categories: list[Category] = [category_of(pos) for pos in entry.pos]
            return min(categories, key=lambda category: category == "pn")  # nearly every word is also a name
        if self.spans.found[span]:
            found.append(FoundWord(text, _RULE_BY_SIZE[len(text)], 1, self.lattice.counts.item(span, WHOLE)))
        elif len(text) == 2 and (count := self.lattice.counts.item(span, ANYWHERE)):
            found.append(FoundWord(text, "model", 1, count))
        return "n"
