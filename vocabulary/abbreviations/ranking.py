"""The fitted model that shares probability out among a short form's candidates and "none of these"."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...core.aliases import Floats, Matrix
from .features import Habits, Named, as_matrix

SHIPPED = Path(__file__).parent / "data" / "ranking.json"


@dataclass(frozen=True)
class Scorer:
    """A candidate's score is linear in its features, plus one hidden layer. "None" scores 0."""

    features: Sequence[str]
    linear: Floats
    hidden: Matrix
    output: Floats

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Scorer":
        return cls(stored["features"], *(np.array(stored[name]) for name in ("linear", "hidden", "output")))

    def scores(self, rows: Sequence[Named]) -> Floats:
        inputs = as_matrix(rows, self.features)
        return inputs @ self.linear + np.maximum(inputs @ self.hidden, 0) @ self.output

    def probabilities(self, rows: Sequence[Named], prior_odds: float = 1.0) -> Floats:
        """`prior_odds` multiplies those of any answer against "none"."""
        scores = self.scores(rows) + np.log(prior_odds)
        return np.exp(scores - np.logaddexp.reduce(np.append(scores, 0)))


@dataclass(frozen=True)
class Ranking:
    scorer: Scorer
    screen: Scorer  # without the slow features, for sifting a whole corpus
    habits: Habits


@cache
def shipped_ranking() -> Ranking:
    stored = json.loads(SHIPPED.read_text("utf-8"))
    return Ranking(Scorer.from_json(stored["scorer"]), Scorer.from_json(stored["screen"]), Habits(stored["habits"]))
