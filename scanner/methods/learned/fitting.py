"""Fitting one network: AdamW on the likelihood of all the trees that the gold allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....core.aliases import Floats, Indices, Mask
from ...chart import Chart
from .features.schema import Features
from .gradient import Dropout, TrainingPass
from .model import Encoding
from .network import Weights

BATCH = 40  # compounds
MEMBERS = 4  # networks in a model

_HIDDEN, _EMBEDDING = 96, 4
_EMBEDDING_SPREAD = 0.05
_HIDDEN_DROPOUT, _WORD_DROPOUT, _CHAR_DROPOUT = 0.2, 0.6, 0.3
# Counts are the least able to learn the gold by heart, and class vectors the most.
_SYMBOLIC_DROPOUT, _COUNT_DROPOUT, _VECTOR_DROPOUT = 0.3, 0.15, 0.5
_WEIGHT_DECAY = 0.6
_MARGIN = 1.0  # by which a wrong edge is favoured in training, so that it has to lose clearly
_MEAN_MEMORY, _SQUARE_MEMORY, _EPSILON = 0.9, 0.999, 1e-8  # Adam's usual


@dataclass(frozen=True)
class Schedule:
    """The rate holds for the first half of the steps, then falls to nothing."""

    epochs: int
    rate: float


FROM_SCRATCH = Schedule(epochs=12, rate=1.5e-3)
ADAPTING = Schedule(epochs=8, rate=1e-3)


@dataclass(frozen=True)
class Case:
    """Some compounds under one corpus. `distances` says how far each edge is from the gold: infinitely, if wrong."""

    chart: Chart
    roots: Indices
    features: Features
    distances: Floats
    sizes: Indices  # of each span, in characters
    emphasis: Floats  # of each edge: how many compounds its own counts for

    @property
    def allowed(self) -> Mask:
        return np.isfinite(self.distances)


Views = Sequence[Case]
"""The same compounds under each corpus."""


def initial_weights(encoding: Encoding, random: np.random.Generator) -> Weights:
    weights: Weights = {}
    for name, shape in encoding.sizes(_HIDDEN, _EMBEDDING).shapes().items():
        if name in ("words", "chars"):
            values = random.normal(0, _EMBEDDING_SPREAD, shape)
        elif name.endswith("bias"):
            values = np.zeros(shape)
        else:
            inputs, *_ = shape
            values = random.uniform(-1, 1, shape) / np.sqrt(inputs)
        weights[name] = values.astype(np.float32)
    return weights


def dropout_for(encoding: Encoding, weights: Weights) -> Dropout:
    rates = np.full(len(weights["encode"]), _VECTOR_DROPOUT)
    symbolic = encoding.schema.in_groups(("shape", "speech"))
    rates[: len(symbolic)] = np.where(symbolic, _SYMBOLIC_DROPOUT, _COUNT_DROPOUT)
    return Dropout(rates, _WORD_DROPOUT, _CHAR_DROPOUT, _HIDDEN_DROPOUT)


class _AdamW:
    def __init__(self, weights: Weights) -> None:
        self.weights = {name: values.copy() for name, values in weights.items()}
        self._means = {name: np.zeros_like(values) for name, values in weights.items()}
        self._squares = {name: np.zeros_like(values) for name, values in weights.items()}
        self._steps = 0

    def step(self, gradients: Weights, rate: float) -> None:
        self._steps += 1
        # Both running averages start at zero, which these make up for.
        mean_share = 1 - _MEAN_MEMORY**self._steps
        square_share = 1 - _SQUARE_MEMORY**self._steps
        for name, gradient in gradients.items():
            weights, mean, square = self.weights[name], self._means[name], self._squares[name]
            mean += (1 - _MEAN_MEMORY) * (gradient - mean)
            square += (1 - _SQUARE_MEMORY) * (gradient * gradient - square)
            weights *= 1 - rate * _WEIGHT_DECAY
            weights -= rate / mean_share * mean / (np.sqrt(square / square_share) + _EPSILON)


def _gradient(forward: TrainingPass, case: Case) -> Weights:
    """An edge's cost falls by its chance among the gold's trees, and rises by its chance among all."""
    gold_totals, wanted = case.chart.marginals(forward.costs + case.distances, case.roots)
    reachable = case.roots[np.isfinite(gold_totals)]  # the lattice may lack a gold word
    _, expected = case.chart.marginals(np.where(case.allowed, forward.costs, forward.costs - _MARGIN), reachable)
    return forward.gradient((wanted - expected) * case.emphasis / BATCH)


def fit(
    batches: Sequence[Views], encoding: Encoding, start: Weights, schedule: Schedule, random: np.random.Generator
) -> Weights:
    optimizer = _AdamW(start)
    dropout = dropout_for(encoding, start)
    order = [number for _ in range(schedule.epochs) for number in random.permutation(len(batches))]
    for step, number in enumerate(order):
        views = batches[number]
        case = views[random.integers(len(views))]
        forward = TrainingPass.run(optimizer.weights, encoding.inputs(case.features), case.chart, dropout, random)
        remaining = 1 - step / len(order)
        optimizer.step(_gradient(forward, case), schedule.rate * min(1, 2 * remaining))
    return optimizer.weights
