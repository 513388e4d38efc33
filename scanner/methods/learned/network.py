"""A small neural network that gives every edge of a chart its cost, with its gradient written out by hand.

Each span is encoded once. A word's cost is read off its span; a join's comes from the span and its two parts.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.aliases import Array
from ...chart import NONE, Chart
from .features import NUMBERS, SYMBOLIC

Weights = dict[str, Array]

UNKNOWN, EDGE = 0, 1  # rows of an embedding table: a word or character that training never saw; the compound's edge
EMBEDDING = 4
_HIDDEN = 64
_HOPELESS = 1e-4
_HIDDEN_DROPOUT, _WORD_DROPOUT = 0.2, 0.6
# Counts are the least able to learn the gold by heart, and class vectors the most.
_SYMBOLIC_DROPOUT, _COUNT_DROPOUT, _VECTOR_DROPOUT = 0.3, 0.15, 0.5


class Inputs(NamedTuple):
    """One row a span: numbers, and the embedding rows of four words and four characters."""

    numbers: Array
    words: Array
    chars: Array


def initial_weights(numbers: int, words: int, chars: int, random: np.random.Generator) -> Weights:
    def layer(inputs: int, *outputs: int) -> Array:
        return random.uniform(-1, 1, (inputs, *outputs)) / np.sqrt(inputs)

    weights = {
        "words": random.normal(0, 0.05, (words, EMBEDDING)),
        "chars": random.normal(0, 0.05, (chars, EMBEDDING)),
        "encode": layer(numbers + 8 * EMBEDDING, _HIDDEN),
        "encode_bias": np.zeros(_HIDDEN),
        "roles": layer(_HIDDEN, 3 * _HIDDEN),
        "join_bias": np.zeros(_HIDDEN),
        "join": layer(_HIDDEN),
        "alone": layer(_HIDDEN, 2),
        "alone_bias": np.zeros(2),
    }
    return {name: values.astype(np.float32) for name, values in weights.items()}


class _Edges(NamedTuple):
    """The joins of a chart, as rows of a table that has three roles for each span: whole, left part, right part."""

    joins: Array
    rows: tuple[Array, Array, Array]

    @classmethod
    def from_chart(cls, chart: Chart) -> "_Edges":
        joins = chart.left != NONE
        return cls(joins, (3 * chart.parent[joins], 3 * chart.left[joins] + 1, 3 * chart.right[joins] + 2))


def _embedded(weights: Weights, words: Array, chars: Array) -> Array:
    return np.hstack(
        [weights[name].take(rows, axis=0).reshape(len(rows), -1) for name, rows in (("words", words), ("chars", chars))]
    )


def _joined(weights: Weights, hidden: Array, edges: _Edges) -> Array:
    roles = (hidden @ weights["roles"]).reshape(3 * len(hidden), -1)
    joined = roles.take(edges.rows[0], axis=0)
    joined += roles.take(edges.rows[1], axis=0)
    joined += roles.take(edges.rows[2], axis=0)
    joined += weights["join_bias"]
    return np.maximum(joined, 0, out=joined)


def _costs(weights: Weights, hidden: Array, joined: Array, chart: Chart, edges: _Edges) -> Array:
    costs = (hidden @ weights["alone"] + weights["alone_bias"])[chart.parent, edges.joins.astype(np.intp)]
    costs[edges.joins] += joined @ weights["join"]
    return costs.astype(np.float64)


def mean_costs(members: list[Weights], inputs: Inputs, chart: Chart) -> Array:
    edges, size, total = _Edges.from_chart(chart), inputs.numbers.shape[1], np.zeros(len(chart.parent))
    encoded = inputs.numbers @ np.hstack([weights["encode"][:size] for weights in members])  # one product is quicker
    for weights, part in zip(members, np.hsplit(encoded, len(members)), strict=True):
        hidden = _embedded(weights, inputs.words, inputs.chars) @ weights["encode"][size:]
        hidden += part
        hidden += weights["encode_bias"]
        np.maximum(hidden, 0, out=hidden)
        total += _costs(weights, hidden, _joined(weights, hidden, edges), chart, edges)
    return total / len(members)


def pruned_costs(members: list[Weights], inputs: Inputs, chart: Chart, roots: Array) -> Array:
    """Like `mean_costs`, in half the time: an edge that the first member finds hopeless is ruled out."""
    first = mean_costs(members[:1], inputs, chart)
    hopeful = chart.marginals(first, roots)[1] > _HOPELESS
    costs = np.where(hopeful, first, np.inf)
    if len(members) == 1 or not np.isfinite(chart.best(costs).costs_of(roots)).all():
        return mean_costs(members, inputs, chart)
    used = np.zeros(chart.items + 1, bool)
    used[chart.parent[hopeful]] = used[chart.left[hopeful]] = used[chart.right[hopeful]] = True
    spans, numbers = np.flatnonzero(used[:-1]), np.append(np.cumsum(used[:-1]) - 1, NONE)
    parent, left, right = (numbers[items[hopeful]] for items in (chart.parent, chart.left, chart.right))
    kept = Chart(len(spans), parent, left, right, chart.width[hopeful])
    rest = mean_costs(members[1:], Inputs(*(rows.take(spans, axis=0) for rows in inputs)), kept)
    costs[hopeful] = (first[hopeful] + rest * (len(members) - 1)) / len(members)
    return costs


@dataclass(frozen=True)
class TrainingPass:
    """A forward pass with dropout, and what its gradient needs."""

    weights: Weights
    chart: Chart
    inputs: Inputs
    kept: Array
    encoded: Array
    hidden: Array
    joined: Array
    costs: Array

    @classmethod
    def run(cls, weights: Weights, inputs: Inputs, chart: Chart, random: np.random.Generator) -> "TrainingPass":
        def keep(like: Array, rate: Array | float) -> Array:
            return random.integers(0, 256, like.shape, np.uint8) >= np.uint8(256 * rate)

        def dropout(like: Array, rate: Array | float) -> Array:
            return keep(like, rate) * np.float32(1 / (1 - rate))

        words = inputs.words * keep(inputs.words, _WORD_DROPOUT)
        chars = inputs.chars * keep(inputs.chars, _WORD_DROPOUT / 2)
        encoded = np.hstack([inputs.numbers, _embedded(weights, words, chars)])
        widths = SYMBOLIC, NUMBERS - SYMBOLIC, encoded.shape[1] - NUMBERS
        encoded *= (kept := dropout(encoded, np.repeat([_SYMBOLIC_DROPOUT, _COUNT_DROPOUT, _VECTOR_DROPOUT], widths)))
        hidden = np.maximum(encoded @ weights["encode"] + weights["encode_bias"], 0)
        hidden *= dropout(hidden, _HIDDEN_DROPOUT)
        edges = _Edges.from_chart(chart)
        joined = _joined(weights, hidden, edges)
        joined *= dropout(joined, _HIDDEN_DROPOUT)
        costs = _costs(weights, hidden, joined, chart, edges)
        return cls(weights, chart, Inputs(inputs.numbers, words, chars), kept, encoded, hidden, joined, costs)

    def gradient(self, of_costs: Array) -> Weights:
        weights, edges, scale = self.weights, _Edges.from_chart(self.chart), np.float32(1 / (1 - _HIDDEN_DROPOUT))
        of_costs = of_costs.astype(np.float32)
        of_alone = np.zeros((len(self.hidden), 2), np.float32)
        np.add.at(of_alone, (self.chart.parent, edges.joins.astype(np.intp)), of_costs)
        of_joined = np.outer(of_costs[edges.joins], weights["join"] * scale) * (self.joined > 0)
        of_roles = _scatter(3 * len(self.hidden), np.concatenate(edges.rows), np.tile(of_joined, (3, 1)))
        of_roles = of_roles.reshape(len(self.hidden), -1)
        of_hidden = (of_roles @ weights["roles"].T + of_alone @ weights["alone"].T) * (self.hidden > 0) * scale
        size = self.inputs.numbers.shape[1]
        of_words, of_chars = np.hsplit(of_hidden @ weights["encode"][size:].T * self.kept[:, size:], 2)
        return {
            "words": _scatter(len(weights["words"]), self.inputs.words.ravel(), of_words.reshape(-1, EMBEDDING)),
            "chars": _scatter(len(weights["chars"]), self.inputs.chars.ravel(), of_chars.reshape(-1, EMBEDDING)),
            "encode": self.encoded.T @ of_hidden,
            "encode_bias": of_hidden.sum(axis=0),
            "roles": self.hidden.T @ of_roles,
            "join_bias": of_joined.sum(axis=0),
            "join": of_costs[edges.joins] @ self.joined,
            "alone": self.hidden.T @ of_alone,
            "alone_bias": of_alone.sum(axis=0),
        }


def _scatter(size: int, rows: Array, values: Array) -> Array:
    """The sum of the values that belong to each row."""
    width = values.shape[1]
    total = np.zeros(size * width, np.float32)
    np.add.at(total, (rows[:, None] * width + np.arange(width)).ravel(), values.ravel())
    return total.reshape(size, width)
