"""A network's answers to compounds that it was not fitted to, and the calibration that they give."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..scanner.chart import NONE, Derivation
from ..scanner.methods.learned.calibration import Calibration
from ..scanner.methods.learned.candidates import without_variants
from ..scanner.methods.learned.fitting import Case
from ..scanner.methods.learned.model import Encoding
from ..scanner.methods.learned.network import Weights, mean_costs


@dataclass(frozen=True, slots=True)
class Outcome:
    chance: float
    right: bool


@dataclass(frozen=True, slots=True)
class Trial:
    tree: Outcome
    brackets: tuple[Outcome, ...]


def _edges(derivation: Derivation | None) -> list[int]:
    """The top edge first."""
    if derivation is None:
        return []
    return [derivation.edge, *_edges(derivation.left), *_edges(derivation.right)]


def trials_of(members: list[Weights], encoding: Encoding, case: Case) -> Iterator[Trial]:
    chart, allowed = case.chart, case.allowed
    costs = mean_costs(members, encoding.inputs(case.features), chart)
    costs = without_variants(chart, costs, case.sizes)
    forest = chart.best(costs)
    log_totals, edge_chances = chart.marginals(costs, case.roots)
    span_chances = np.bincount(chart.parent, edge_chances, chart.items)
    for root, log_total in zip(case.roots.tolist(), log_totals.tolist(), strict=True):
        best = forest.best(root)
        edges = _edges(best)
        inner_joins = [edge for edge in edges[1:] if chart.left[edge] != NONE]
        brackets = (Outcome(span_chances.item(chart.parent[edge]), allowed.item(edge)) for edge in inner_joins)
        yield Trial(Outcome(math.exp(-best.cost - log_total), bool(allowed[edges].all())), tuple(brackets))


def calibrate(outcomes: Sequence[Outcome]) -> Calibration:
    chances = np.array([outcome.chance for outcome in outcomes], float)
    return Calibration.fit(chances, np.array([outcome.right for outcome in outcomes], bool))
