"""Counts of strings that a model carries: from general text, and from the trees that it was fitted to."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....core.aliases import Counts, Indices, Keys, Matrix
from ....core.arrays import keys_of, mix

GENERAL_COUNTS = ("alone", "compounds opened", "compounds closed")
PRECEDENTS = ("a unit", "crossed")

_LONGEST = 12  # characters
# What fewer articles have would mostly be the training compounds' own parts, which new text will not find here.
_FEWEST_ARTICLES, _FEWEST_COMPOUNDS = 3, 6
_MOST_STRINGS = 330_000
_LEVELS_PER_E = 16  # a count is stored in a byte, as so many times its natural logarithm


def _short_keys(keys: Keys) -> Indices:
    """Half the size. One look-up in ten thousand then finds another string's counts, which does no harm."""
    return mix(keys).astype(np.uint32)


@dataclass(frozen=True)
class StringCounts:
    """Sorted hashes of strings, and a level for each kind of count. The strings themselves are not kept."""

    keys: Indices
    levels: Matrix

    @classmethod
    def from_counts(cls, counts: Mapping[str, Sequence[int]], kinds: Sequence[str]) -> "StringCounts":
        rows = np.array(list(counts.values()), np.int64).reshape(-1, len(kinds))
        levels = np.minimum(np.round(np.log1p(rows) * _LEVELS_PER_E), np.iinfo(np.uint8).max)
        keys, first = np.unique(_short_keys(keys_of(list(counts))), return_index=True)
        return cls(keys, levels[first].astype(np.uint8))

    def counts_of(self, keys: Keys) -> Counts:
        if not len(self.keys):
            return np.zeros((len(keys), self.levels.shape[1]), np.float32)
        wanted = _short_keys(keys)
        rows = np.searchsorted(self.keys, wanted)
        levels = self.levels.take(rows, axis=0, mode="clip").astype(np.float32)
        levels[self.keys.take(rows, mode="clip") != wanted] = 0
        return np.expm1(levels / _LEVELS_PER_E)


def general_counts(runs: Iterable[tuple[tuple[str, ...], int]]) -> StringCounts:
    """GENERAL_COUNTS of the common strings, from each distinct run's words and the number of articles that have it."""
    alone, opened, closed = Counter[str](), Counter[str](), Counter[str]()
    for words, articles in runs:
        alone["".join(words)] += articles
        for cut in range(1, len(words)):
            opened["".join(words[:cut])] += 1
            closed["".join(words[cut:])] += 1

    def weight(text: str) -> float:
        return alone[text] / _FEWEST_ARTICLES + (opened[text] + closed[text]) / _FEWEST_COMPOUNDS

    short = (text for text in alone.keys() | opened.keys() | closed.keys() if len(text) <= _LONGEST)
    common = sorted((text for text in short if weight(text) >= 1), key=lambda text: (-weight(text), text))
    counts = {text: (alone[text], opened[text], closed[text]) for text in common[:_MOST_STRINGS]}
    return StringCounts.from_counts(counts, GENERAL_COUNTS)


@dataclass(frozen=True)
class Tallies:
    general: StringCounts  # GENERAL_COUNTS, for users whose own corpus is small or of one field
    precedents: StringCounts  # PRECEDENTS: in how many gold trees the string is a unit, and in how many it crosses one


NO_TALLIES = Tallies(general_counts(()), StringCounts.from_counts({}, PRECEDENTS))
