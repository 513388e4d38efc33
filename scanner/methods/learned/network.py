"""A small neural network that gives every edge of a chart its cost.

Each span is encoded once. A word's cost is read off its span; a join's comes from the span and its two parts.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.aliases import Array, Floats, Indices, Mask, Matrix
from ...chart import NONE, Chart

Weights = dict[str, Array]
"""By the names of `Sizes.shapes`."""

# The first rows of an embedding table: a word or character that training never saw, and the compound's edge.
UNKNOWN, EDGE = 0, 1
RESERVED_ROWS = 2

WORD_SLOTS = CHAR_SLOTS = 4  # a span's first and last, and the two beside it
ROLES = 3  # that a span can have in a join
_WHOLE, _LEFT, _RIGHT = range(ROLES)
EDGE_KINDS = 2  # a word, or a phrase

_HOPELESS = 1e-4  # the probability of an edge


class Inputs(NamedTuple):
    """One row a span: numbers, and the embedding rows of words and of characters."""

    numbers: Matrix
    words: Matrix
    chars: Matrix

    def take(self, spans: Indices) -> "Inputs":
        return Inputs(*(rows.take(spans, axis=0) for rows in self))


@dataclass(frozen=True)
class Sizes:
    numbers: int
    words: int
    chars: int
    embedding: int
    hidden: int

    def shapes(self) -> dict[str, tuple[int, ...]]:
        embedded = (WORD_SLOTS + CHAR_SLOTS) * self.embedding
        return {
            "words": (self.words, self.embedding),
            "chars": (self.chars, self.embedding),
            "encode": (self.numbers + embedded, self.hidden),
            "encode_bias": (self.hidden,),
            "roles": (self.hidden, ROLES * self.hidden),
            "join_bias": (self.hidden,),
            "join": (self.hidden,),
            "alone": (self.hidden, EDGE_KINDS),
            "alone_bias": (EDGE_KINDS,),
        }


class Joins(NamedTuple):
    """The edges of a chart that join two parts, as rows of a table that has each span in each of its roles."""

    edges: Mask
    whole: Indices
    left: Indices
    right: Indices

    @classmethod
    def from_chart(cls, chart: Chart) -> "Joins":
        edges = chart.left != NONE
        return cls(
            edges,
            whole=ROLES * chart.parent[edges] + _WHOLE,
            left=ROLES * chart.left[edges] + _LEFT,
            right=ROLES * chart.right[edges] + _RIGHT,
        )

    @property
    def kinds(self) -> Indices:
        """For each edge of the chart, its column of the weights `alone`."""
        return self.edges.astype(np.intp)


def embed(weights: Weights, inputs: Inputs) -> Matrix:
    count = len(inputs.numbers)
    words = weights["words"].take(inputs.words, axis=0).reshape(count, -1)
    chars = weights["chars"].take(inputs.chars, axis=0).reshape(count, -1)
    return np.hstack([words, chars])


def join_layer(weights: Weights, hidden: Matrix, joins: Joins) -> Matrix:
    roles = (hidden @ weights["roles"]).reshape(ROLES * len(hidden), -1)
    joined = roles.take(joins.whole, axis=0)
    joined += roles.take(joins.left, axis=0)
    joined += roles.take(joins.right, axis=0)
    joined += weights["join_bias"]
    return np.maximum(joined, 0, out=joined)


def edge_costs(weights: Weights, hidden: Matrix, joined: Matrix, chart: Chart, joins: Joins) -> Floats:
    span_costs = hidden @ weights["alone"] + weights["alone_bias"]
    costs = span_costs[chart.parent, joins.kinds]
    costs[joins.edges] += joined @ weights["join"]
    return costs.astype(np.float64)


def mean_costs(members: list[Weights], inputs: Inputs, chart: Chart) -> Floats:
    joins = Joins.from_chart(chart)
    width = inputs.numbers.shape[1]
    encoded = inputs.numbers @ np.hstack([weights["encode"][:width] for weights in members])  # one product is quicker
    total = np.zeros(len(chart.parent))
    for weights, from_numbers in zip(members, np.hsplit(encoded, len(members)), strict=True):
        hidden = embed(weights, inputs) @ weights["encode"][width:]
        hidden += from_numbers
        hidden += weights["encode_bias"]
        np.maximum(hidden, 0, out=hidden)
        total += edge_costs(weights, hidden, join_layer(weights, hidden, joins), chart, joins)
    return total / len(members)


def pruned_costs(members: list[Weights], inputs: Inputs, chart: Chart, roots: Indices) -> Floats:
    """Like `mean_costs`, in half the time: an edge that the first member finds hopeless is ruled out."""
    scout, *others = members
    scouted = mean_costs([scout], inputs, chart)
    _, chances = chart.marginals(scouted, roots)
    hopeful = chances > _HOPELESS
    costs = np.where(hopeful, scouted, np.inf)
    if not others or not np.isfinite(chart.best(costs).costs_of(roots)).all():
        return mean_costs(members, inputs, chart)
    pruned, spans = chart.with_only(hopeful)
    rest = mean_costs(others, inputs.take(spans), pruned)
    costs[hopeful] = (scouted[hopeful] + rest * len(others)) / len(members)
    return costs
