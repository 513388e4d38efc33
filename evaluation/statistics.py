"""How sure a measured accuracy is."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_Z = 1.959964  # standard deviations, on each side, that hold 95% of a normal distribution
_BINS = 10


@dataclass(frozen=True, slots=True)
class Score:
    """How many of the items were right."""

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
        size = self.total + _Z**2
        centre = self.right + _Z**2 / 2
        spread = _Z * math.sqrt(self.right * (1 - self.accuracy) + _Z**2 / 4)
        low = (centre - spread) / size
        high = (centre + spread) / size
        return max(low, 0.0), min(high, 1.0)


def mcnemar(first: Sequence[bool], second: Sequence[bool]) -> float:
    """The exact two-sided p-value that two systems, run on the same items, are equally good."""
    wins = sum(a and not b for a, b in zip(first, second, strict=True))
    losses = sum(b and not a for a, b in zip(first, second, strict=True))
    # If they are, each item on which they differ is the toss of a fair coin.
    tosses = wins + losses
    tail = sum(math.comb(tosses, heads) for heads in range(min(wins, losses) + 1))
    return min(1.0, 2 * tail / 2**tosses)


def calibration_error(probabilities: Sequence[float], outcomes: Sequence[bool]) -> float:
    """The mean gap between stated probability and accuracy, over ten bins of equal width."""
    gaps = [0.0] * _BINS
    for probability, right in zip(probabilities, outcomes, strict=True):
        place = min(int(probability * _BINS), _BINS - 1)  # a probability of 1 belongs to the last bin
        gaps[place] += probability - right
    return sum(map(abs, gaps)) / max(len(outcomes), 1)
