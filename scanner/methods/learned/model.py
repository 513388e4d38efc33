"""A fitted model, and its file."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from ....core.aliases import Array, StrPath
from ....core.arrays import keys_of, spelled
from ....core.errors import StoreError
from ....core.packed import read_packed, write_packed
from .features import NUMBERS, Features
from .network import EDGE, EMBEDDING, UNKNOWN, Inputs, Weights
from .vectors import SCALE, SIZE

FORMAT = 1
SHIPPED = Path(__file__).parent / "data" / "model.fukugo"
INPUT_SIZE = NUMBERS + 4 * SIZE


def _rows(table: Array, keys: Array) -> Array:
    """The place of each key in a sorted table, or -1."""
    at = np.searchsorted(table, keys)
    return np.where(np.append(table, table.dtype.type(0))[at] == keys, at, -1)


@dataclass(frozen=True)
class Vocabulary:
    """Sorted keys of the words that have a class vector, and of the words and characters with an embedding."""

    vector_words: Array
    vectors: Array
    words: Array
    chars: Array

    @cached_property
    def _floats(self) -> Array:
        return np.vstack([self.vectors, np.zeros((1, SIZE), np.int8)])  # the last row serves -1

    def inputs(self, features: Features, without: Collection[str] = ()) -> Inputs:
        """What the network reads. A group that is left out reads as zeros: as if nothing were known."""
        vector_rows, word_rows = (np.append(_rows(t, features.keys), -1) for t in (self.vector_words, self.words))
        word_rows = np.where(word_rows < 0, UNKNOWN, word_rows + 2)
        word_rows[-1] = EDGE
        char_rows = _rows(self.chars, features.chars)
        char_rows = np.where(features.chars == ord("\n"), EDGE, np.where(char_rows < 0, UNKNOWN, char_rows + 2))
        if "words" in without:
            vector_rows[:], word_rows[:-1], char_rows[char_rows != EDGE] = -1, UNKNOWN, UNKNOWN
        numbers = np.empty((len(features.keys), INPUT_SIZE), np.float32)
        groups = [values * 0 if name in without else values for name, values in features.groups.items()]
        np.concatenate(groups, axis=1, out=numbers[:, :NUMBERS])
        vectors = self._floats.take(vector_rows[features.words], axis=0).reshape(len(numbers), -1)
        np.multiply(vectors, np.float32(SCALE), out=numbers[:, NUMBERS:])
        return Inputs(numbers, word_rows[features.words], char_rows)

    def neighbours(self, word: str, count: int) -> list[str]:
        """Familiar words whose class is nearest to this one's."""
        row, familiar = _rows(self.vector_words, keys_of([word]))[0], _rows(self.vector_words, self.words)
        if row < 0:
            return []
        familiar = familiar[(familiar >= 0) & (familiar != row)]
        nearest = familiar[np.argsort(-(self.vectors[familiar].astype(np.int32) @ self.vectors[row]), kind="stable")]
        return [text for key in self.vector_words[nearest[: 4 * count]].tolist() if (text := spelled(key))][:count]


def log_odds(probabilities: Array) -> Array:
    clipped = np.clip(probabilities, 1e-6, 1 - 1e-6)
    return np.log(clipped / (1 - clipped))


def calibrated(probabilities: Array, line: Array) -> Array:
    return 1 / (1 + np.exp(-np.clip(line[0] * log_odds(probabilities) + line[1], -30, 30)))


@dataclass(frozen=True)
class Model:
    """`calibration` has a slope and an intercept on the log odds: one line for trees, one for brackets."""

    vocabulary: Vocabulary
    members: list[Weights]
    calibration: Array

    def to_file(self, path: StrPath) -> None:
        stacked = {f"network_{name}": np.stack([member[name] for member in self.members]) for name in self.members[0]}
        tables = {name: getattr(self.vocabulary, name) for name in ("vector_words", "vectors", "words", "chars")}
        write_packed(Path(path), "model", FORMAT, {}, {**tables, **stacked, "calibration": self.calibration})

    @classmethod
    def from_file(cls, path: StrPath) -> "Model":
        packed = read_packed(Path(path), "model", FORMAT)
        if not packed.is_intact():
            raise StoreError(f"{path} is damaged: it fails its checksum")
        arrays = {name: np.array(array) for name, array in packed.arrays.items()}  # let go of the file
        if not _fits(arrays):
            raise StoreError(f"{path} is damaged: its parts do not fit together")
        names = [name for name in arrays if name.startswith("network_")]
        count = len(arrays["network_join"])
        members = [{name.removeprefix("network_"): arrays[name][number] for name in names} for number in range(count)]
        vocabulary = Vocabulary(*(arrays[name] for name in ("vector_words", "vectors", "words", "chars")))
        return cls(vocabulary, members, arrays["calibration"])


def _fits(arrays: dict[str, Array]) -> bool:
    try:
        (count, hidden), (classed,) = arrays["network_join"].shape, arrays["vector_words"].shape
        (words,), (chars,) = arrays["words"].shape, arrays["chars"].shape
    except (KeyError, ValueError):
        return False
    shapes = {
        "vectors": (classed, SIZE),
        "calibration": (2, 2),
        "network_words": (count, words + 2, EMBEDDING),
        "network_chars": (count, chars + 2, EMBEDDING),
        "network_encode": (count, INPUT_SIZE + 8 * EMBEDDING, hidden),
        "network_encode_bias": (count, hidden),
        "network_roles": (count, hidden, 3 * hidden),
        "network_join_bias": (count, hidden),
        "network_join": (count, hidden),
        "network_alone": (count, hidden, 2),
        "network_alone_bias": (count, 2),
    }
    sound = all(
        n in arrays and arrays[n].shape == shape and (abs(arrays[n]) < 1e3).all() for n, shape in shapes.items()
    )
    return sound and count * hidden > 0 and len(arrays) == len(shapes) + 3


@cache
def shipped_model() -> Model:
    return Model.from_file(SHIPPED)
