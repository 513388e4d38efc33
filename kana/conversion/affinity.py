"""How well two words would go together, for pairs never seen: a low-rank fit to the pairs that were.

Each kanji is fitted as if it were a word too, with the pairs of the words that hold it. So 声帯, which the corpus may
lack, is known by 声 and 帯.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ...core.aliases import Array, Floats, Indices, Matrix
from ...core.arrays import mutual_information, summed_cells
from ...core.chars import ALL_KANJI

SIZE = 48  # numbers in a vector
PARTS = ("word", "first kanji", "last kanji")  # a word has a vector for each

_WHOLE = PARTS.index("word")
_KANJI_SHARE = 0.5  # of a pair's weight, when a kanji stands in for its word
_PASSES = 3  # of power iteration
_SPARE = 8  # directions beyond SIZE; a random SVD finds its weakest ones poorly, so they are dropped
_SCALE = 127  # unit vectors are stored as int8


def _sparse_product(rows: Indices, columns: Indices, values: Floats, dense: Matrix, size: int) -> Matrix:
    """The sparse matrix with these cells, times a dense one."""
    return np.stack([np.bincount(rows, values * column[columns], size) for column in dense.T.copy()], axis=1)


def _orthonormal(vectors: Matrix) -> Matrix:
    squares, axes = np.linalg.eigh(vectors.T @ vectors)
    return vectors @ axes / np.sqrt(np.maximum(squares, 1e-9))


def _factors(rows: Indices, columns: Indices, weights: Floats, size: int) -> tuple[Matrix, Matrix]:
    """Positive pointwise mutual information, reduced by a random SVD to a left and a right factor."""
    rows, columns, weights = summed_cells(rows, columns, weights)
    values = mutual_information(rows, columns, weights)
    positive = values > 0
    rows, columns, values = rows[positive], columns[positive], values[positive]
    left = right = np.random.default_rng(0).standard_normal((size, SIZE + _SPARE))
    for _ in range(_PASSES):
        left = _orthonormal(_sparse_product(rows, columns, values, right, size))
        right = _sparse_product(columns, rows, values, left, size)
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
    part_shares = [1.0 if part == _WHOLE else _KANJI_SHARE for part in range(len(PARTS))]
    ways = list(product(range(len(PARTS)), repeat=2))
    lefts = np.concatenate([rows[first, left] for left, _ in ways])
    rights = np.concatenate([rows[second, right] for _, right in ways])
    damped = np.log1p(weights)
    shares = np.concatenate([damped * part_shares[left] * part_shares[right] for left, right in ways])
    kept = (lefts > 0) & (rights > 0)
    return lefts[kept], rights[kept], shares[kept]


def affinity_arrays(words: Sequence[str], first: Indices, second: Indices, weights: Floats) -> dict[str, Array]:
    """Vectors as the first word of a pair (`left`) and as the second (`right`), and each word's rows in them."""
    rows, size = _vector_rows(words, paired=np.unique(np.concatenate([first, second])))
    lefts, rights, shares = _cells(rows, first, second, weights)
    left, right = _factors(lefts, rights, shares, size)
    return {"left": _quantised(left), "right": _quantised(right), "vector_rows": rows.astype(np.uint32)}


def vectors_of(arrays: dict[str, Array], side: str, word: int) -> Matrix:
    """One row for each of the word's PARTS. `side` is "left" or "right"."""
    return arrays[side][arrays["vector_rows"][word]] * np.float32(1 / _SCALE)
