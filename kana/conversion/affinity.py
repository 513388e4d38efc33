"""How well two words would go together, for pairs never seen: a low-rank fit to the pairs that were.

Each kanji is fitted as if it were a word too, with the pairs of the words that hold it. So 声帯, which the corpus may
lack, is known by 声 and 帯.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ...core.aliases import Array, Floats, Indices, Matrix, Progress
from ...core.arrays import changes, mutual_information, summed_cells
from ...core.chars import ALL_KANJI

SIZE = 48  # numbers in a vector
PARTS = ("word", "first kanji", "last kanji")  # a word has a vector for each

_WHOLE = PARTS.index("word")
_KANJI_SHARE = 0.5  # of a pair's weight, when a kanji stands in for its word
_PASSES = 3  # of power iteration
_SPARE = 8  # directions beyond SIZE; a random SVD finds its weakest ones poorly, so they are dropped
_CELLS_AT_ONCE = 4096  # so that their terms stay in the processor's cache
_SCALE = 127  # unit vectors are stored as int8


class _RowMajor:
    """A sparse matrix with its cells row by row."""

    def __init__(self, rows: Indices, columns: Indices, values: Floats) -> None:
        order = np.argsort(rows, kind="stable")
        self._rows, self._columns = rows[order].astype(np.int32), columns[order].astype(np.int32)
        self._values = values[order].astype(np.float32)

    def times(self, dense: Matrix) -> Matrix:
        result = np.zeros(dense.shape, np.float32)
        for start in range(0, len(self._rows), _CELLS_AT_ONCE):
            some = slice(start, start + _CELLS_AT_ONCE)
            terms = dense.take(self._columns[some], axis=0)
            terms *= self._values[some, None]
            firsts = np.flatnonzero(changes(self._rows[some]))
            result[self._rows[some][firsts]] += np.add.reduceat(terms, firsts)
        return result


def _orthonormal(vectors: Matrix) -> Matrix:
    squares, axes = np.linalg.eigh((vectors.T @ vectors).astype(np.float64))
    return vectors @ (axes / np.sqrt(np.maximum(squares, 1e-9))).astype(np.float32)


def _factors(
    rows: Indices, columns: Indices, weights: Floats, size: int, progress: Progress | None
) -> tuple[Matrix, Matrix]:
    """Positive pointwise mutual information, reduced by a random SVD to a left and a right factor."""
    values = mutual_information(rows, columns, weights)
    positive = values > 0
    rows, columns, values = rows[positive], columns[positive], values[positive]
    matrix, transposed = _RowMajor(rows, columns, values), _RowMajor(columns, rows, values)
    left = right = np.random.default_rng(0).standard_normal((size, SIZE + _SPARE), np.float32)
    for done in range(_PASSES):
        if progress:
            progress(done + 1, _PASSES + 1)
        left = _orthonormal(matrix.times(right))
        right = transposed.times(left)
    squares, axes = np.linalg.eigh(right.T @ right)  # of the singular values, the smallest first
    strongest = axes[:, -SIZE:]
    roots = squares[-SIZE:] ** 0.25  # each side takes the square root of a singular value
    return left @ strongest * roots, right @ strongest / roots


def _quantised(vectors: Matrix) -> Matrix:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-3  # an empty vector stays empty
    return np.round(vectors / lengths * _SCALE).astype(np.int8)


def _vector_rows(words: Sequence[str], paired: Indices) -> tuple[Matrix, int]:
    """For each word the row of each of its PARTS, and the number of rows.

    Row 0 is empty. Then come the words that are in some pair, and then their kanji.
    """
    ends = [(word[0], word[-1]) if ALL_KANJI.fullmatch(word) else ("", "") for word in words]
    first_kanji_row = 1 + len(paired)
    kanji_rows: dict[str, int] = {}
    for word in paired.tolist():
        for kanji in ends[word]:
            if kanji and kanji not in kanji_rows:
                kanji_rows[kanji] = first_kanji_row + len(kanji_rows)
    rows = np.array([(0, kanji_rows.get(first, 0), kanji_rows.get(last, 0)) for first, last in ends])
    rows[paired, _WHOLE] = np.arange(1, first_kanji_row)
    return rows, first_kanji_row + len(kanji_rows)


def _cells(rows: Matrix, first: Indices, second: Indices, weights: Floats) -> tuple[Indices, Indices, Floats]:
    """Each pair of words counts for every part of its first word with every part of its second."""
    damped = np.log1p(weights)
    kanji = [part for part in range(len(PARTS)) if part != _WHOLE]
    blocks: list[tuple[Indices, Indices, Floats]] = []
    # Words and kanji have rows apart, so these four blocks share no cell, and each can be summed by itself.
    for left_parts, right_parts in product([[_WHOLE], kanji], repeat=2):
        ways = list(product(left_parts, right_parts))
        lefts = np.concatenate([rows[first, left] for left, _ in ways])
        rights = np.concatenate([rows[second, right] for _, right in ways])
        share = _KANJI_SHARE ** ((left_parts is kanji) + (right_parts is kanji))
        kept = (lefts > 0) & (rights > 0)
        lefts, rights, shares = summed_cells(lefts[kept], rights[kept], np.tile(damped * share, len(ways))[kept])
        blocks.append((lefts.astype(np.int32), rights.astype(np.int32), shares.astype(np.float32)))
    lefts, rights, shares = map(np.concatenate, zip(*blocks, strict=True))
    return lefts, rights, shares


def affinity_arrays(
    words: Sequence[str], first: Indices, second: Indices, weights: Floats, progress: Progress | None
) -> dict[str, Array]:
    """Vectors as the first word of a pair (`left`) and as the second (`right`), and each word's rows in them."""
    # By spelling, since the words' numbers depend on how many jobs counted them, and the fit starts by row.
    paired = sorted(np.unique(np.concatenate([first, second])).tolist(), key=words.__getitem__)
    rows, size = _vector_rows(words, np.array(paired, np.int64))
    left, right = _factors(*_cells(rows, first, second, weights), size, progress)
    return {"left": _quantised(left), "right": _quantised(right), "vector_rows": rows.astype(np.uint32)}


def vectors_of(arrays: dict[str, Array], side: str, word: int) -> Matrix:
    """One row for each of the word's PARTS. `side` is "left" or "right"."""
    return arrays[side][arrays["vector_rows"][word]] * np.float32(1 / _SCALE)
