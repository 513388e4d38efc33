"""Soft classes of words, induced from their neighbours inside a corpus's runs: 連盟 comes out near 協会."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from ....core.aliases import Array
from ....core.arrays import mutual_information
from ....lexicon.dictionary import units

SIZE = 64
SCALE = 2 / 127  # vectors have length 2 and are stored in bytes

_WORDS, _CONTEXTS = 30_000, 3_000
_LONGEST_RUN = 14
_ROWS = 2_000  # of the matrix, that are dense at one time


def induce(runs: Iterable[str]) -> tuple[list[str], Array]:
    """Positive pointwise mutual information with the word before and the word after, reduced by a random SVD."""
    cut = ([run[t.start : t.end] for t in units(run).short] for run in sorted(runs) if 1 < len(run) <= _LONGEST_RUN)
    numbers: dict[str, int] = {"": 0}  # the edge of a run
    sequence = [numbers.setdefault(word, len(numbers)) for words in cut if len(words) > 1 for word in ("", *words)]
    counts = Counter(sequence)
    words = sorted(numbers.keys() - {""}, key=lambda word: (-counts[numbers[word]], word))[:_WORDS]
    if not words:
        return [], np.zeros((0, SIZE), np.int8)
    ranks = np.full(len(numbers), _WORDS)
    ranks[[numbers[word] for word in words]] = np.arange(len(words))
    ranks[0] = -1
    ranked = ranks[[*sequence, 0]]
    places = np.flatnonzero((ranked >= 0) & (ranked < _WORDS))
    width = _CONTEXTS + 2
    contexts = np.minimum(ranked, _CONTEXTS) + 1
    cells = (
        np.concatenate([contexts[places - 1], contexts[places + 1] + width]) + np.tile(ranked[places], 2) * 2 * width
    )
    cells, together = np.unique(cells, return_counts=True)
    rows, columns = np.divmod(cells, 2 * width)
    values = np.maximum(mutual_information(rows, columns, together), 0)
    values /= np.sqrt(np.bincount(rows, values**2) + 1e-9)[rows]
    vectors = _reduce(rows, columns, values, (len(words), 2 * width))
    vectors -= vectors[:5000].mean(axis=0)
    vectors *= 2 / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return words, np.round(vectors / SCALE).astype(np.int8)


def _reduce(rows: Array, columns: Array, values: Array, shape: tuple[int, int]) -> Array:
    def slabs() -> Iterator[Array]:
        for first in range(0, shape[0], _ROWS):
            cells = slice(*np.searchsorted(rows, [first, first + _ROWS]))
            slab = np.zeros((min(_ROWS, shape[0] - first), shape[1]), np.float32)
            slab[rows[cells] - first, columns[cells]] = values[cells]
            yield slab

    basis: Array = np.random.default_rng(0).standard_normal((shape[1], 2 * SIZE), np.float32)
    for _ in range(6):
        basis = np.linalg.qr(np.sum([slab.T @ (slab @ basis) for slab in slabs()], axis=0))[0]
    projected = np.vstack([slab @ basis for slab in slabs()]).astype(np.float64)
    return projected @ np.linalg.eigh(projected.T @ projected)[1][:, : -SIZE - 1 : -1]
