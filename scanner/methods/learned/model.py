"""A fitted model, and its file. docs/formats.md describes the file."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ....core.aliases import Array, StrPath
from ....core.errors import StoreError
from ....core.packed import Packed, read_packed, write_packed
from ....index.evidence import Evidence
from ...chart import Chart
from ...compound import Compound
from .calibration import Calibration
from .candidates import build_chart, found_words
from .features.schema import Features, Schema, format_1_schema
from .features.spans import Spans
from .lattice import build_lattice
from .network import RESERVED_ROWS, WORD_SLOTS, Inputs, Sizes, Weights
from .tallies import GENERAL_COUNTS, NO_TALLIES, PRECEDENTS, StringCounts, Tallies
from .templates import with_templates
from .vocabulary import Vocabulary

FORMAT = 2
SHIPPED = Path(__file__).parent / "data" / "model.fukugo"

_KIND = "model"
_NETWORK = "network_"  # before the name of each array of weights
_TABLES = ("vector_words", "vectors", "words", "chars")
_TALLIES = {"general": GENERAL_COUNTS, "precedents": PRECEDENTS}
_FORMAT_1_VECTOR_SCALE = 2 / 127
_LARGEST_WEIGHT = 1e3  # training never comes near it, and far larger ones would overflow


@dataclass(frozen=True)
class Prepared:
    """A batch of compounds, ready for the network."""

    spans: Spans
    chart: Chart
    features: Features


@dataclass(frozen=True)
class Encoding:
    """All that turns a span into the network's inputs."""

    schema: Schema
    vocabulary: Vocabulary
    tallies: Tallies

    def prepare(self, compounds: Sequence[Compound], evidence: Evidence, bootstrapping: bool = True) -> Prepared:
        lattice = build_lattice(
            [with_templates(compound) for compound in compounds], evidence, guessing=self.schema.guessing
        )
        found = found_words(lattice) & bootstrapping
        chart = build_chart(lattice, found, bootstrapping=bootstrapping, guessing=self.schema.guessing)
        spans = Spans(lattice, evidence, found, self.schema.scales, self.tallies)
        return Prepared(spans, chart, self.schema.extract(spans))

    def inputs(self, features: Features) -> Inputs:
        return self.vocabulary.inputs(features)

    def sizes(self, hidden: int, embedding: int) -> Sizes:
        vocabulary = self.vocabulary
        return Sizes(
            numbers=self.schema.width + WORD_SLOTS * vocabulary.vectors.shape[1],
            words=len(vocabulary.words) + RESERVED_ROWS,
            chars=len(vocabulary.chars) + RESERVED_ROWS,
            embedding=embedding,
            hidden=hidden,
        )


@dataclass(frozen=True)
class Model:
    """`members` are networks whose costs are averaged. `dictionary` is the release that it was fitted with."""

    encoding: Encoding
    members: list[Weights]
    for_trees: Calibration
    for_brackets: Calibration
    dictionary: str

    def to_file(self, path: StrPath) -> None:
        vocabulary = self.encoding.vocabulary
        arrays = {name: getattr(vocabulary, name) for name in _TABLES}
        for name in _TALLIES:
            counts: StringCounts = getattr(self.encoding.tallies, name)
            arrays |= {f"{name}_keys": counts.keys, f"{name}_levels": counts.levels}
        for name in self.members[0]:
            arrays[_NETWORK + name] = np.stack([member[name] for member in self.members])
        arrays["calibration"] = np.array([astuple(self.for_trees), astuple(self.for_brackets)])
        meta = self.encoding.schema.to_json() | {"vector_scale": vocabulary.vector_scale, "dictionary": self.dictionary}
        write_packed(Path(path), _KIND, FORMAT, meta, arrays)

    @classmethod
    def from_file(cls, path: StrPath) -> "Model":
        packed = read_packed(Path(path), _KIND, FORMAT)
        if not packed.is_intact():
            raise StoreError(f"{path} is damaged: it fails its checksum")
        try:
            model = _unpack(packed)
        except (LookupError, TypeError, ValueError):
            raise StoreError(f"{path} is damaged: its parts do not fit together") from None
        if unknown := model.encoding.schema.unknown():
            raise StoreError(f"{path} needs a feature that this fukugo lacks ({unknown[0]}). Upgrade fukugo.")
        return model


def _unpack(packed: Packed) -> Model:
    arrays = {name: np.array(array) for name, array in packed.arrays.items()}  # let go of the file
    meta = packed.meta
    tallies = NO_TALLIES
    if packed.version == 1:
        meta = format_1_schema().to_json() | {"vector_scale": _FORMAT_1_VECTOR_SCALE, "dictionary": ""}
    else:
        tallies = Tallies(**{name: _pop_counts(arrays, name) for name in _TALLIES})
    vocabulary = Vocabulary(**{name: arrays.pop(name) for name in _TABLES}, vector_scale=float(meta["vector_scale"]))
    _check_vocabulary(vocabulary)
    encoding = Encoding(Schema.from_json(meta), vocabulary, tallies)

    calibration = arrays.pop("calibration")
    _check_numbers(calibration, (2, 2))
    for_trees, for_brackets = (Calibration(*line) for line in calibration.tolist())
    stacked = {name.removeprefix(_NETWORK): values for name, values in arrays.items()}
    return Model(encoding, _members(stacked, encoding), for_trees, for_brackets, str(meta["dictionary"]))


def _pop_counts(arrays: dict[str, Array], name: str) -> StringCounts:
    counts = StringCounts(arrays.pop(f"{name}_keys"), arrays.pop(f"{name}_levels"))
    (strings,) = counts.keys.shape
    _check_numbers(counts.levels, (strings, len(_TALLIES[name])))
    return counts


def _members(stacked: Mapping[str, Array], encoding: Encoding) -> list[Weights]:
    count, hidden = stacked["join"].shape
    *_, embedding = stacked["words"].shape
    shapes = encoding.sizes(hidden, embedding).shapes()
    if stacked.keys() != shapes.keys() or not count * hidden * embedding:
        raise ValueError("the networks are not whole")
    for name, shape in shapes.items():
        _check_numbers(stacked[name], (count, *shape))
    return [{name: values[number] for name, values in stacked.items()} for number in range(count)]


def _check_vocabulary(vocabulary: Vocabulary) -> None:
    lists = vocabulary.vector_words, vocabulary.words, vocabulary.chars
    if any(keys.ndim != 1 for keys in lists) or not math.isfinite(vocabulary.vector_scale):
        raise ValueError("the vocabulary is not whole")
    _, size = vocabulary.vectors.shape
    _check_numbers(vocabulary.vectors, (len(vocabulary.vector_words), size))


def _check_numbers(values: Array, shape: tuple[int, ...]) -> None:
    if values.shape != shape or not (abs(values) < _LARGEST_WEIGHT).all():
        raise ValueError("an array has another shape, or wild numbers")


@cache
def shipped_model() -> Model:
    return Model.from_file(SHIPPED)
