"""How sure a measured accuracy is."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_Z = 1.959964
_BINS = 10


@dataclass(frozen=True, slots=True)
class Score:
    right: int
    total: int

    @classmethod
    def from_outcomes(cls, outcomes: Iterable[bool]) -> "Score":
        listed = list(outcomes)
        return cls(sum(listed), len(listed))

    @property
    def accuracy(self) -> float:
        return self.right / self.total if self.total else 0.0

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval."""
        centre, size = self.right + _Z**2 / 2, self.total + _Z**2
        spread = _Z * math.sqrt(self.right * (1 - self.accuracy) + _Z**2 / 4)
        return max((centre - spread) / size, 0.0), min((centre + spread) / size, 1.0)


def mcnemar(first: Sequence[bool], second: Sequence[bool]) -> float:
    """The exact two-sided p-value that two systems, run on the same items, are equally good."""
    wins = sum(a and not b for a, b in zip(first, second, strict=True))
    losses = sum(b and not a for a, b in zip(first, second, strict=True))
    tail = sum(math.comb(wins + losses, k) for k in range(min(wins, losses) + 1))
    return min(1.0, 2 * tail / 2 ** (wins + losses))


def calibration_error(probabilities: Sequence[float], outcomes: Sequence[bool]) -> float:
    """The mean gap between stated probability and accuracy, over ten bins of equal width."""
    gaps = [0.0] * _BINS
    for probability, right in zip(probabilities, outcomes, strict=True):
        gaps[min(int(probability * _BINS), _BINS - 1)] += probability - right
    return sum(map(abs, gaps)) / max(len(outcomes), 1)
