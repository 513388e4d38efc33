"""The features that one model reads, by name, and their values for a lattice.

Features and their columns are only ever added, and never change their meaning: users' models depend on them.
"""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .....core.aliases import Keys, Mask, Matrix
from .counts import COUNT_FEATURES
from .form import FORM_FEATURES
from .spans import Scales, Spans

FEATURES = {feature.name: feature for feature in (*FORM_FEATURES, *COUNT_FEATURES)}


@dataclass(frozen=True)
class Features:
    """One row a span."""

    numbers: Matrix  # the schema's columns
    keys: Keys  # of the span's own text
    words: Matrix  # the spans of its first and last word, and of those beside it
    chars: Matrix  # the codes of its first and last character, and of those beside it


@dataclass(frozen=True)
class Schema:
    """`features` gives the labels of each feature's columns, in the order in which the network reads them."""

    features: Mapping[str, tuple[str, ...]]
    scales: Scales
    guessing: bool  # it was fitted with candidates for words that nothing lists

    @classmethod
    def latest(cls) -> "Schema":
        return cls({name: feature.labels for name, feature in FEATURES.items()}, Scales(), guessing=True)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Schema":
        """Raises LookupError, TypeError or ValueError for what is no schema."""
        features = {str(name): tuple(map(str, labels)) for name, labels in dict(stored["features"]).items()}
        scales = {name: float(value) for name, value in dict(stored["scales"]).items()}
        if not all(0 < value < math.inf for value in scales.values()):
            raise ValueError("a scale is not a positive number")
        return cls(features, Scales(**scales), bool(stored["guessing"]))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def unknown(self) -> list[str]:
        """The columns that this release cannot work out."""
        missing: list[str] = []
        for name, labels in self.features.items():
            if name in FEATURES:
                missing += (f"{name}: {label}" for label in labels if label not in FEATURES[name].labels)
            else:
                missing.append(name)
        return missing

    @cached_property
    def columns(self) -> dict[str, slice]:
        """Where each feature stands among the numbers."""
        columns: dict[str, slice] = {}
        start = 0
        for name, labels in self.features.items():
            columns[name] = slice(start, start + len(labels))
            start += len(labels)
        return columns

    @cached_property
    def width(self) -> int:
        return sum(map(len, self.features.values()))

    def in_groups(self, groups: Collection[str]) -> Mask:
        """For each column, whether its feature is in one of the groups."""
        chosen = np.zeros(self.width, bool)
        for name, columns in self.columns.items():
            chosen[columns] = FEATURES[name].group in groups
        return chosen

    def extract(self, spans: Spans) -> Features:
        numbers = np.empty((len(spans), self.width), np.float32)
        for name, labels in self.features.items():
            feature = FEATURES[name]
            values = feature.values(spans)
            if labels != feature.labels:
                values = values[:, [feature.labels.index(label) for label in labels]]
            numbers[:, self.columns[name]] = values
        starts, ends = spans.lattice.starts, spans.lattice.ends
        chars = spans.lattice.codes[np.stack([starts, ends - 1, starts - 1, ends], axis=1)]
        return Features(numbers, spans.keys, spans.edge_words, chars)


@cache
def format_1_schema() -> Schema:
    """A model file of format 1 names nothing: it reads these."""
    path = Path(__file__).parent.parent / "data" / "format-1.json"
    return Schema.from_json(json.loads(path.read_text("utf-8")))
