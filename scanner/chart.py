"""The chart parser that serves every method.

A chart holds items (a span of a compound in some state) and edges (one way to build an item: as a word, or from
two smaller items). A cost model says which edges exist and what each costs. The parser works bottom-up, one
width of item at a time, for all the compounds of a batch at once.
"""

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.aliases import Array
from ..core.arrays import changes

NONE = -1  # in place of a child; arrays over items have one more cell, at the end, for it


class Derivation(NamedTuple):
    cost: float
    edge: int
    left: "Derivation | None"
    right: "Derivation | None"


@dataclass(frozen=True)
class Chart:
    """Edges must be sorted by their parent's width, then by parent, then by preference among equal costs."""

    items: int
    parent: Array
    left: Array
    right: Array
    width: Array

    @cached_property
    def _levels(self) -> list[tuple[slice, Array, Array]]:
        """For each width: its edges, where each parent's edges start among them, and the parents."""
        bounds = [*np.flatnonzero(changes(self.width)).tolist(), len(self.width)]
        levels = [slice(start, end) for start, end in itertools.pairwise(bounds)]
        firsts = [np.flatnonzero(changes(self.parent[level])) for level in levels]
        return [(level, first, self.parent[level][first]) for level, first in zip(levels, firsts, strict=True)]

    def _bottom_up(self, costs: Array, combine: np.ufunc, empty: float) -> tuple[Array, Array]:
        values, totals = np.full(self.items + 1, empty), np.empty(len(costs))
        values[NONE] = 0
        for level, first, parents in self._levels:
            totals[level] = costs[level] + values[self.left[level]] + values[self.right[level]]
            values[parents] = combine.reduceat(totals[level], first)
        return values, totals

    def best(self, costs: Array) -> "Forest":
        values, totals = self._bottom_up(costs, np.minimum, np.inf)
        winners = np.flatnonzero(totals == values[self.parent])
        winners = winners[changes(self.parent[winners])]
        best_edges = np.full(self.items, NONE)
        best_edges[self.parent[winners]] = winners
        return Forest(self, costs, values, best_edges)

    def marginals(self, costs: Array, roots: Array) -> tuple[Array, Array]:
        """With a tree's weight exp(-cost): the log of each root's total weight, and each edge's probability."""
        inside, totals = self._bottom_up(-costs, np.logaddexp, -np.inf)
        shares = np.exp(totals - np.maximum(inside[self.parent], -1e30))
        reached = np.zeros(self.items + 1)
        reached[roots] = 1
        for level, _, _ in reversed(self._levels):
            shares[level] *= reached[self.parent[level]]
            np.add.at(reached, self.left[level], shares[level])
            np.add.at(reached, self.right[level], shares[level])
        return inside[roots], shares

    @cached_property
    def edges_of(self) -> tuple[Array, Array]:
        """Where each item's edges start and end."""
        first = np.flatnonzero(changes(self.parent))
        starts, ends = np.zeros(self.items, np.int64), np.zeros(self.items, np.int64)
        starts[self.parent[first]], ends[self.parent[first]] = first, np.append(first[1:], len(self.parent))
        return starts, ends


class Forest:
    """A parsed chart. Runners-up are worked out only when asked for (Huang and Chiang's lazy k-best)."""

    def __init__(self, chart: Chart, costs: Array, values: Array, best_edges: Array) -> None:
        self._chart, self._costs, self._values, self._best_edges = chart, costs, values, best_edges
        self._ranked: dict[int, tuple[list[Derivation], Iterator[Derivation]]] = {}

    def costs_of(self, items: Array) -> Array:
        return self._values[items]

    def best(self, item: int) -> Derivation:
        edge = self._best_edges.item(item)
        left, right = self._chart.left.item(edge), self._chart.right.item(edge)
        return Derivation(
            self._values.item(item),
            edge,
            None if left == NONE else self.best(left),
            None if right == NONE else self.best(right),
        )

    def derivations(self, item: int) -> Iterator[Derivation]:
        """Every way to build the item, cheapest first."""
        starts, ends = self._chart.edges_of
        edges = range(starts[item], ends[item])
        children = {edge: (self._chart.left.item(edge), self._chart.right.item(edge)) for edge in edges}
        heap = [
            (self._costs.item(e) + self._values.item(a) + self._values.item(b), e, 0, 0)
            for e, (a, b) in children.items()
        ]
        heapq.heapify(heap)
        while heap and heap[0][0] < np.inf:
            cost, edge, left_rank, right_rank = heapq.heappop(heap)
            left, right = children[edge]
            yield Derivation(cost, edge, self._nth(left, left_rank), self._nth(right, right_rank))
            # Each pair of ranks is reached once: down the left child's list only while the right is at its best.
            for ranks in [(left_rank, right_rank + 1), *([(left_rank + 1, 0)] if right_rank == 0 else [])]:
                parts = [self._nth(child, rank) for child, rank in zip((left, right), ranks, strict=True)]
                if all(part or not rank for part, rank in zip(parts, ranks, strict=True)):
                    heapq.heappush(heap, (sum((p.cost for p in parts if p), self._costs.item(edge)), edge, *ranks))

    def _nth(self, item: int, rank: int) -> Derivation | None:
        if item == NONE:
            return None
        if item not in self._ranked:
            self._ranked[item] = [], self.derivations(item)
        known, more = self._ranked[item]
        while len(known) <= rank and (derivation := next(more, None)):
            known.append(derivation)
        return known[rank] if rank < len(known) else None
