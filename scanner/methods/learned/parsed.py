"""A batch of compounds through lattice, network and chart, to trees with probabilities."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from ....core.aliases import Indices, Mask
from ....core.chars import fold
from ....index.evidence import ANYWHERE, WHOLE, Evidence
from ....lexicon.brackets import Span
from ....lexicon.dictionary import Category, category_of, look_up
from ...chart import NONE, Derivation
from ...compound import Compound
from ...tree import Analysis, FoundWord, Parse, Tree, head_unit, is_affix
from ..base import first_segmentation
from .candidates import without_variants
from .features.counts import RELATIONS, known_relation, unit_links
from .model import Model
from .network import mean_costs, pruned_costs

_PROBABILITY_DIGITS, _COST_DIGITS = 4, 3
_RULE_BY_SIZE = {2: "R-(a)", 3: "R-(b)"}


class Parsed:
    """With `pruning`, only the best tree of each compound is true to the model."""

    def __init__(
        self, compounds: Sequence[Compound], evidence: Evidence, model: Model, *, bootstrapping: bool, pruning: bool
    ) -> None:
        self.model = model
        self.evidence = evidence
        prepared = model.encoding.prepare(compounds, evidence, bootstrapping)
        self.lattice = prepared.spans.lattice
        self.spans = prepared.spans
        self.chart = chart = prepared.chart
        roots = self.lattice.roots

        any_agreed = any(compound.agreed for compound in compounds)
        inputs = model.encoding.inputs(prepared.features)
        if pruning and not any_agreed:
            costs = pruned_costs(model.members, inputs, chart, roots)
        else:
            costs = mean_costs(model.members, inputs, chart)
        if not any_agreed:
            costs = without_variants(chart, costs, self.lattice.sizes)
        self._log_totals, edge_chances = chart.marginals(costs, roots)
        self._span_chances = model.for_brackets(np.bincount(chart.parent, edge_chances, chart.items))
        self._forest = chart.best(costs)
        self._chosen = chart.best(np.where(self._agreeing(), costs, np.inf)) if any_agreed else self._forest
        self._raw_chances = np.exp(-self._chosen.costs_of(roots) - self._log_totals)
        self._tree_chances = model.for_trees(self._raw_chances)

    def _agreeing(self) -> Mask:
        """The edges of each compound's agreed tree; all its edges if it has none, or its lattice lacks that tree."""
        chart, lattice = self.chart, self.lattice
        words, phrases = np.ones(chart.items, bool), np.ones(chart.items, bool)
        for number, compound in enumerate(lattice.compounds):
            if compound.agreed:
                for span in lattice.spans_of(number):
                    words[span] = lattice.bounds(span) in compound.agreed.words
                    phrases[span] = lattice.bounds(span) in compound.agreed.brackets
        agreeing = np.where(chart.left == NONE, words[chart.parent], phrases[chart.parent])
        lacking = np.isinf(chart.best(np.where(agreeing, 0, np.inf)).costs_of(lattice.roots))
        return agreeing | lacking[lattice.owner[chart.parent]]

    def chances_by_span(self, number: int) -> dict[Span, float]:
        """That each stretch of the compound, as typed, is a word or a phrase."""
        offsets = self.lattice.compounds[number].offsets
        chances: dict[Span, float] = {}
        for span in self.lattice.spans_of(number):
            start, end = self.lattice.bounds(span)
            chances[offsets[start], offsets[end]] = self._span_chances.item(span)
        return chances

    def analysis(self, number: int, top: int) -> Analysis:
        compound = self.lattice.compounds[number]
        chance = self._tree_chances.item(number)
        found: list[FoundWord] = []
        best = self._tree(compound, self._chosen.best(self.lattice.roots.item(number)), chance, found)
        parses = [Parse(best, round(chance, _PROBABILITY_DIGITS))]
        if top > 1:
            parses += islice(self.runners_up(number), top - 1)
        return Analysis(compound.typed, "learned", tuple(parses), first_segmentation(compound), tuple(found))

    def runners_up(self, number: int) -> Iterator[Parse]:
        """They share what calibration has left over, in the model's own proportions."""
        compound, root = self.lattice.compounds[number], self.lattice.roots.item(number)
        best_chance = self._tree_chances.item(number)
        raw_rest = max(1 - self._raw_chances.item(number), 1e-12)
        passed = 0 if compound.agreed else 1  # an agreed tree need not be the first
        for derivation in islice(self._forest.derivations(root), passed, None):
            raw = math.exp(-derivation.cost - self._log_totals[number])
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
        relations = self._relations(left, right, self.chart.right.item(derivation.edge))
        if end - start == len(compound.text) or (start, end) in compound.pinned:
            chance = 1.0
        else:
            chance = round(max(self._span_chances.item(span), least), _PROBABILITY_DIGITS)
        return Tree(text, typed_start, typed_end, "n", left, right, relations, cost, chance)

    @cached_property
    def _relation_bits(self) -> Indices:
        """For each span, a bit for each of RELATIONS that links its last unit and the unit before the span."""
        return unit_links(self.spans).any(axis=1) @ (1 << np.arange(len(RELATIONS)))

    def _relations(self, left: Tree, right: Tree, right_span: int) -> tuple[str, ...]:
        """The features have them for the first segmentation's words. Other heads, such as 大店法, are looked up."""
        if not self.evidence.characters or is_affix(left) or is_affix(right):
            return ()
        modifier, head = head_unit(left), head_unit(right)
        modifier_size = self.lattice.sizes.item(self.spans.previous_unit.item(right_span))
        head_size = self.lattice.sizes.item(self.spans.head_unit.item(right_span))
        if modifier_size == len(modifier) and head_size == len(head):
            bits = self._relation_bits.item(right_span)
            return tuple(name for bit, name in enumerate(RELATIONS) if bits >> bit & 1) if bits else ()
        shown = set(map(known_relation, self.evidence.relations(fold(modifier), fold(head))))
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
        elif (
            len(text) in _RULE_BY_SIZE
            and self.lattice.all_kanji[span]
            and (count := self.lattice.counts.item(span, ANYWHERE))
        ):
            found.append(FoundWord(text, "model", 1, count))
        return "n"
