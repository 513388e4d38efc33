"""The chart parser that serves every method.

A chart holds items (a span of a compound in some state) and edges (one way to build an item: as a word, or from
two smaller items). A cost model says which edges exist and what each costs. The parser works bottom-up, one
width of item at a time, for all the compounds of a batch at once.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.aliases import Floats, Indices, Mask
from ..core.arrays import changes

NONE = -1  # in place of a child; arrays over items have one more cell, at the end, for it

_LOWEST_LOG = -1e30  # in place of minus infinity, which cannot be subtracted from itself


class Derivation(NamedTuple):
    cost: float
    edge: int
    left: "Derivation | None"
    right: "Derivation | None"


class _Level(NamedTuple):
    """The edges of one width."""

    edges: slice
    parents: Indices
    starts: Indices  # where each parent's edges start among them


@dataclass(frozen=True)
class Chart:
    """Edges must be sorted by their parent's width, then by parent, then by preference among equal costs."""

    items: int
    parent: Indices
    left: Indices
    right: Indices
    width: Indices

    @cached_property
    def _levels(self) -> list[_Level]:
        levels: list[_Level] = []
        for start, end in pairwise([*np.flatnonzero(changes(self.width)).tolist(), len(self.width)]):
            parents = self.parent[start:end]
            starts = np.flatnonzero(changes(parents))
            levels.append(_Level(slice(start, end), parents[starts], starts))
        return levels

    def _bottom_up(self, costs: Floats, combine: np.ufunc, empty: float) -> tuple[Floats, Floats]:
        """Each item's value, which combines its edges' totals; and those totals, which include the children's."""
        values = np.full(self.items + 1, empty)
        values[NONE] = 0
        totals = np.empty(len(costs))
        for edges, parents, starts in self._levels:
            totals[edges] = costs[edges] + values[self.left[edges]] + values[self.right[edges]]
            values[parents] = combine.reduceat(totals[edges], starts)
        return values, totals

    def best(self, costs: Floats) -> "Forest":
        values, totals = self._bottom_up(costs, np.minimum, np.inf)
        winners = np.flatnonzero(totals == values[self.parent])
        winners = winners[changes(self.parent[winners])]  # the first of equals
        best_edges = np.full(self.items, NONE)
        best_edges[self.parent[winners]] = winners
        return Forest(self, costs, values, best_edges)

    def marginals(self, costs: Floats, roots: Indices) -> tuple[Floats, Floats]:
        """With a tree's weight exp(-cost): the log of each root's total weight, and each edge's probability."""
        inside, totals = self._bottom_up(-costs, np.logaddexp, -np.inf)
        shares = np.exp(totals - np.maximum(inside[self.parent], _LOWEST_LOG))
        reached = np.zeros(self.items + 1)
        reached[roots] = 1
        for edges, _, _ in reversed(self._levels):
            shares[edges] *= reached[self.parent[edges]]
            np.add.at(reached, self.left[edges], shares[edges])
            np.add.at(reached, self.right[edges], shares[edges])
        return inside[roots], shares

    def with_only(self, edges: Mask) -> tuple["Chart", Indices]:
        """The chart of these edges and the items that they touch, and the number that each of those had here."""
        parent, left, right = self.parent[edges], self.left[edges], self.right[edges]
        used = np.zeros(self.items + 1, bool)
        for items in (parent, left, right):
            used[items] = True
        kept = np.flatnonzero(used[:NONE])
        renumbered = np.cumsum(used) - 1
        renumbered[NONE] = NONE
        return Chart(len(kept), renumbered[parent], renumbered[left], renumbered[right], self.width[edges]), kept

    @cached_property
    def _edge_bounds(self) -> tuple[Indices, Indices]:
        first = np.flatnonzero(changes(self.parent))
        starts, ends = np.zeros(self.items, np.int64), np.zeros(self.items, np.int64)
        starts[self.parent[first]] = first
        ends[self.parent[first]] = np.append(first[1:], len(self.parent))
        return starts, ends

    def edges_of(self, item: int) -> range:
        starts, ends = self._edge_bounds
        return range(starts[item], ends[item])


class _Choice(NamedTuple):
    """An edge with the rank of the derivation that each child takes."""

    cost: float
    edge: int
    left_rank: int
    right_rank: int


class Forest:
    """A parsed chart. Runners-up are worked out only when asked for (Huang and Chiang's lazy k-best)."""

    def __init__(self, chart: Chart, costs: Floats, values: Floats, best_edges: Indices) -> None:
        self._chart = chart
        self._costs = costs
        self._values = values
        self.best_edges = best_edges
        self._ranked: dict[int, tuple[list[Derivation], Iterator[Derivation]]] = {}

    def costs_of(self, items: Indices) -> Floats:
        return self._values[items]

    def best(self, item: int) -> Derivation:
        edge = self.best_edges.item(item)
        left, right = self._chart.left.item(edge), self._chart.right.item(edge)
        return Derivation(
            self._values.item(item),
            edge,
            None if left == NONE else self.best(left),
            None if right == NONE else self.best(right),
        )

    def derivations(self, item: int) -> Iterator[Derivation]:
        """Every way to build the item, cheapest first."""
        heap = [self._cheapest(edge) for edge in self._chart.edges_of(item)]
        heapq.heapify(heap)
        while heap and heap[0].cost < np.inf:
            choice = heapq.heappop(heap)
            left = self._nth(self._chart.left.item(choice.edge), choice.left_rank)
            right = self._nth(self._chart.right.item(choice.edge), choice.right_rank)
            yield Derivation(choice.cost, choice.edge, left, right)
            # Each pair of ranks is reached once: down the left child's list only while the right is at its best.
            self._offer(heap, choice.edge, choice.left_rank, choice.right_rank + 1)
            if choice.right_rank == 0:
                self._offer(heap, choice.edge, choice.left_rank + 1, 0)

    def _cheapest(self, edge: int) -> _Choice:
        left = self._values.item(self._chart.left.item(edge))
        right = self._values.item(self._chart.right.item(edge))
        return _Choice(self._costs.item(edge) + left + right, edge, 0, 0)

    def _offer(self, heap: list[_Choice], edge: int, left_rank: int, right_rank: int) -> None:
        """Add the choice, unless a child has no derivation of that rank."""
        cost = self._costs.item(edge)
        for child, rank in ((self._chart.left.item(edge), left_rank), (self._chart.right.item(edge), right_rank)):
            part = self._nth(child, rank)
            if part:
                cost += part.cost
            elif rank > 0:
                return
        heapq.heappush(heap, _Choice(cost, edge, left_rank, right_rank))

    def _nth(self, item: int, rank: int) -> Derivation | None:
        if item == NONE:
            return None
        if item not in self._ranked:
            self._ranked[item] = [], self.derivations(item)
        known, more = self._ranked[item]
        while len(known) <= rank and (derivation := next(more, None)):
            known.append(derivation)
        return known[rank] if rank < len(known) else None
