"""The network's pass in training, with dropout, and its gradient written out by hand."""

from dataclasses import dataclass

import numpy as np

from ....core.aliases import Array, Floats, Indices, Mask, Matrix
from ...chart import Chart
from .network import EDGE_KINDS, ROLES, UNKNOWN, Inputs, Joins, Weights, edge_costs, embed, join_layer

_LEVELS = 256  # of the random bytes that decide what is dropped


@dataclass(frozen=True)
class Dropout:
    """The share that is dropped."""

    inputs: Floats  # for each column that is encoded
    words: float
    chars: float
    hidden: float


def _kept(like: Array, rate: Floats | float, random: np.random.Generator) -> Mask:
    return random.integers(0, _LEVELS, like.shape, np.uint8) >= np.uint8(_LEVELS * rate)


def _factors(like: Array, rate: Floats | float, random: np.random.Generator) -> Matrix:
    """Zero where a value is dropped; elsewhere what keeps the mean as it was."""
    return _kept(like, rate, random) * np.float32(1 / (1 - rate))


@dataclass(frozen=True)
class TrainingPass:
    """A forward pass, and what its gradient needs."""

    weights: Weights
    chart: Chart
    joins: Joins
    dropout: Dropout
    inputs: Inputs  # after words and characters were dropped
    input_factors: Matrix
    encoded: Matrix
    hidden: Matrix
    joined: Matrix
    costs: Floats

    @classmethod
    def run(
        cls, weights: Weights, inputs: Inputs, chart: Chart, dropout: Dropout, random: np.random.Generator
    ) -> "TrainingPass":
        words = np.where(_kept(inputs.words, dropout.words, random), inputs.words, UNKNOWN)
        chars = np.where(_kept(inputs.chars, dropout.chars, random), inputs.chars, UNKNOWN)
        inputs = Inputs(inputs.numbers, words, chars)
        encoded = np.hstack([inputs.numbers, embed(weights, inputs)])
        input_factors = _factors(encoded, dropout.inputs, random)
        encoded *= input_factors
        hidden = np.maximum(encoded @ weights["encode"] + weights["encode_bias"], 0)
        hidden *= _factors(hidden, dropout.hidden, random)
        joins = Joins.from_chart(chart)
        joined = join_layer(weights, hidden, joins)
        joined *= _factors(joined, dropout.hidden, random)
        costs = edge_costs(weights, hidden, joined, chart, joins)
        return cls(weights, chart, joins, dropout, inputs, input_factors, encoded, hidden, joined, costs)

    def gradient(self, of_costs: Floats) -> Weights:
        """From the loss's gradient by each edge's cost. `of_x` is its gradient by x."""
        weights, joins = self.weights, self.joins
        spans = len(self.hidden)
        kept_factor = np.float32(1 / (1 - self.dropout.hidden))
        of_costs = of_costs.astype(np.float32)

        of_alone = np.zeros((spans, EDGE_KINDS), np.float32)
        np.add.at(of_alone, (self.chart.parent, joins.kinds), of_costs)
        of_joined = np.outer(of_costs[joins.edges], weights["join"] * kept_factor) * (self.joined > 0)
        role_rows = np.concatenate([joins.whole, joins.left, joins.right])
        of_roles = _summed_rows(ROLES * spans, role_rows, np.tile(of_joined, (ROLES, 1))).reshape(spans, -1)
        of_hidden = of_roles @ weights["roles"].T + of_alone @ weights["alone"].T
        of_hidden = of_hidden * (self.hidden > 0) * kept_factor

        width = self.inputs.numbers.shape[1]
        of_embedded = of_hidden @ weights["encode"][width:].T * self.input_factors[:, width:]
        word_columns = self.inputs.words.shape[1] * weights["words"].shape[1]
        return {
            "words": _of_table(weights["words"], self.inputs.words, of_embedded[:, :word_columns]),
            "chars": _of_table(weights["chars"], self.inputs.chars, of_embedded[:, word_columns:]),
            "encode": self.encoded.T @ of_hidden,
            "encode_bias": of_hidden.sum(axis=0),
            "roles": self.hidden.T @ of_roles,
            "join_bias": of_joined.sum(axis=0),
            "join": of_costs[joins.edges] @ self.joined,
            "alone": self.hidden.T @ of_alone,
            "alone_bias": of_alone.sum(axis=0),
        }


def _of_table(table: Matrix, rows: Matrix, of_embedded: Matrix) -> Matrix:
    size, embedding = table.shape
    return _summed_rows(size, rows.ravel(), of_embedded.reshape(-1, embedding))


def _summed_rows(size: int, rows: Indices, values: Matrix) -> Matrix:
    """The sum of the values that belong to each row. numpy adds far quicker into one dimension than into two."""
    width = values.shape[1]
    cells = rows[:, None] * width + np.arange(width)
    total = np.zeros(size * width, np.float32)
    np.add.at(total, cells.ravel(), values.ravel())
    return total.reshape(size, width)
