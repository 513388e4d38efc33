"""Soft classes of words, induced from their neighbours inside a corpus's runs: 連盟 comes out near 協会."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ....core.aliases import Floats, Indices, Matrix
from ....core.arrays import mutual_information

SIZE = 64
_LENGTH = 2.0  # of every vector
SCALE = _LENGTH / np.iinfo(np.int8).max  # vectors are stored in bytes

_WORDS = 30_000  # the most frequent, which get a vector
_CONTEXTS = 3_000  # the most frequent, which are told apart as neighbours
_COMMON = 5_000  # the most frequent, whose mean is taken off every vector
_EDGE = ""  # stands for the edge of a run, as a word
_EDGE_RANK = -1
_CONTEXT_KINDS = _CONTEXTS + 2  # with the edge, and any other word
_SLAB_ROWS = 2_000  # of the matrix, that are dense at one time
_POWER_STEPS = 6
_TINY = 1e-9


@dataclass(frozen=True)
class _Sparse:
    """A matrix's cells, row by row."""

    rows: Indices
    columns: Indices
    values: Floats
    height: int
    width: int

    def slabs(self) -> Iterator[Matrix]:
        for first in range(0, self.height, _SLAB_ROWS):
            cells = slice(*np.searchsorted(self.rows, [first, first + _SLAB_ROWS]))
            slab = np.zeros((min(_SLAB_ROWS, self.height - first), self.width), np.float32)
            slab[self.rows[cells] - first, self.columns[cells]] = self.values[cells]
            yield slab


def induce(runs: Iterable[tuple[str, ...]]) -> tuple[list[str], Matrix]:
    """Positive pointwise mutual information with the word before and the word after, reduced by a random SVD.

    Each distinct run is given once, as its words.
    """
    words, ranks = _ranked_words(runs)
    if not words:
        return [], np.zeros((0, SIZE), np.int8)
    vectors = _reduce(_associations(ranks, len(words)))
    vectors -= vectors[:_COMMON].mean(axis=0)
    vectors *= _LENGTH / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), _TINY)
    return words, np.round(vectors / SCALE).astype(np.int8)


def _ranked_words(runs: Iterable[tuple[str, ...]]) -> tuple[list[str], Indices]:
    """The most frequent words; and the runs' words one after another, between edges, each as its rank."""
    numbers = {_EDGE: 0}
    sequence = [numbers[_EDGE]]
    for parts in runs:
        if len(parts) > 1:
            sequence += (numbers.setdefault(word, len(numbers)) for word in (*parts, _EDGE))
    counts = Counter(sequence)
    words = sorted(numbers.keys() - {_EDGE}, key=lambda word: (-counts[numbers[word]], word))[:_WORDS]
    ranks = np.full(len(numbers), _WORDS)
    ranks[[numbers[word] for word in words]] = np.arange(len(words))
    ranks[numbers[_EDGE]] = _EDGE_RANK
    return words, ranks[sequence]


def _associations(ranks: Indices, words: int) -> _Sparse:
    """A row of length 1 for each word: a column for each neighbour before it, then one for each after it."""
    places = np.flatnonzero((ranks != _EDGE_RANK) & (ranks < _WORDS))
    contexts = np.minimum(ranks, _CONTEXTS) - _EDGE_RANK
    width = 2 * _CONTEXT_KINDS
    row_starts = ranks[places] * width
    before = row_starts + contexts[places - 1]
    after = row_starts + _CONTEXT_KINDS + contexts[places + 1]
    cells, together = np.unique(np.concatenate([before, after]), return_counts=True)
    rows, columns = np.divmod(cells, width)
    values = np.maximum(mutual_information(rows, columns, together), 0)
    values /= np.sqrt(np.bincount(rows, values**2) + _TINY)[rows]
    return _Sparse(rows, columns, values, words, width)


def _reduce(matrix: _Sparse) -> Matrix:
    """The rows along their SIZE main directions. Twice as many are followed, so that these come out true."""
    basis: Matrix = np.random.default_rng(0).standard_normal((matrix.width, 2 * SIZE), np.float32)
    for _ in range(_POWER_STEPS):
        stretched = np.sum([slab.T @ (slab @ basis) for slab in matrix.slabs()], axis=0)
        basis = np.linalg.qr(stretched).Q
    projected = np.vstack([slab @ basis for slab in matrix.slabs()]).astype(np.float64)
    rising = np.linalg.eigh(projected.T @ projected).eigenvectors
    return projected @ rising[:, ::-1][:, :SIZE]
