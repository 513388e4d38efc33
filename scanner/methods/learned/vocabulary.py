"""The words and characters that a model knows, and the network's inputs that come of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.aliases import Array, Codes, Indices, Keys, Matrix
from .features.schema import Features
from .lattice import SEPARATOR
from .network import EDGE, RESERVED_ROWS, UNKNOWN, Inputs

_MISSING = -1


def _rows(table: Array, keys: Array) -> Indices:
    """The place of each key in a sorted table, or _MISSING."""
    if not len(table):
        return np.full(keys.shape, _MISSING)
    at = np.searchsorted(table, keys)
    return np.where(table.take(at, mode="clip") == keys, at, _MISSING)


def _embedding_rows(table: Array, keys: Array) -> Indices:
    rows = _rows(table, keys)
    return np.where(rows == _MISSING, UNKNOWN, rows + RESERVED_ROWS)


@dataclass(frozen=True)
class Vocabulary:
    """Sorted keys of the words that have a class vector, and of the words and characters with an embedding."""

    vector_words: Keys
    vectors: Matrix  # bytes, to be multiplied by `vector_scale`
    words: Keys
    chars: Codes
    vector_scale: float

    @cached_property
    def _padded_vectors(self) -> Matrix:
        """With a last row of zeros, which serves a missing word."""
        return np.vstack([self.vectors, np.zeros((1, self.vectors.shape[1]), np.int8)])

    def inputs(self, features: Features) -> Inputs:
        """What the network reads."""
        vector_rows = _rows(self.vector_words, features.keys)
        word_rows = _embedding_rows(self.words, features.keys)
        char_rows = _embedding_rows(self.chars, features.chars)
        char_rows[features.chars == ord(SEPARATOR)] = EDGE
        # An absent word is span -1, and so gets what is appended.
        word_rows = np.append(word_rows, EDGE)[features.words]
        vector_rows = np.append(vector_rows, _MISSING)[features.words]

        count, width = features.numbers.shape
        vectors = self._padded_vectors.take(vector_rows, axis=0).reshape(count, -1)
        numbers = np.empty((count, width + vectors.shape[1]), np.float32)
        numbers[:, :width] = features.numbers
        np.multiply(vectors, np.float32(self.vector_scale), out=numbers[:, width:])
        return Inputs(numbers, word_rows, char_rows)
