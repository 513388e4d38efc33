"""Platt scaling: the model's own probabilities, moved so that they are as often right as they say."""

from dataclasses import dataclass

import numpy as np

from ....core.aliases import Floats, Mask

_NEAREST = 1e-6  # to 0 and to 1, so that the log odds are finite
_LARGEST_LOG_ODDS = 30
_STEPS, _DAMPING = 60, 0.5
_PULL = 10  # towards changing nothing; it matters only for few outcomes


def log_odds(probabilities: Floats) -> Floats:
    clipped = np.clip(probabilities, _NEAREST, 1 - _NEAREST)
    return np.log(clipped / (1 - clipped))


@dataclass(frozen=True)
class Calibration:
    """A line on the log odds."""

    slope: float = 1.0
    intercept: float = 0.0

    def __call__(self, probabilities: Floats) -> Floats:
        moved = self.slope * log_odds(probabilities) + self.intercept
        return 1 / (1 + np.exp(-np.clip(moved, -_LARGEST_LOG_ODDS, _LARGEST_LOG_ODDS)))

    @classmethod
    def fit(cls, probabilities: Floats, right: Mask) -> "Calibration":
        """Logistic regression, by damped Newton steps."""
        inputs = np.stack([log_odds(probabilities), np.ones(len(probabilities))], axis=1)
        neutral = np.array([cls.slope, cls.intercept])
        line = neutral.copy()
        for _ in range(_STEPS):
            fitted = cls(*line)(probabilities)
            gradient = inputs.T @ (fitted - right) + _PULL * (line - neutral)
            curvature = inputs.T * (fitted * (1 - fitted)) @ inputs + _PULL * np.eye(len(line))
            line -= _DAMPING * np.linalg.solve(curvature, gradient)
        return cls(*line.tolist())
