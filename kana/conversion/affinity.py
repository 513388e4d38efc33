"""How well two words would go together, for pairs never seen: a low-rank fit to the pairs that were.

Each kanji is fitted as if it were a word too, with the pairs of the words that hold it. So 声帯, which the corpus may
lack, is known by 声 and 帯.
"""

from collections.abc import Sequence

import numpy as np

from ...core.aliases import Array
from ...core.arrays import mutual_information, summed_cells
from ...core.chars import ALL_KANJI

SIZE = 48
SIDES = ("left", "right")  # as the first word of a pair, and as the second

_PASSES, _SPARE = 3, 8
_SCALE = 127


def _times(rows: Array, columns: Array, values: Array, dense: Array, size: int) -> Array:
    return np.stack([np.bincount(rows, values * column[columns], size) for column in dense.T.copy()], axis=1)


def _factors(rows: Array, columns: Array, weights: Array, size: int) -> list[Array]:
    """Positive pointwise mutual information, reduced by a random SVD."""
    rows, columns, weights = summed_cells(rows, columns, weights)
    values = mutual_information(rows, columns, weights)
    rows, columns, values = rows[values > 0], columns[values > 0], values[values > 0]
    left = right = np.random.default_rng(0).standard_normal((size, SIZE + _SPARE))
    for _ in range(_PASSES):
        left = _times(rows, columns, values, right, size)
        lengths, axes = np.linalg.eigh(left.T @ left)
        left = left @ axes / np.sqrt(np.maximum(lengths, 1e-9))
        right = _times(columns, rows, values, left, size)
    squares, axes = (part[..., -SIZE:] for part in np.linalg.eigh(right.T @ right))
    return [left @ axes * squares**0.25, right @ axes / squares**0.25]


def _unit(vectors: Array) -> Array:
    return vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-3)


def affinity_arrays(words: Sequence[str], first: Array, second: Array, weights: Array) -> dict[str, Array]:
    """Vectors for each side; and for each word the rows of its own, of its first kanji's and of its last kanji's.

    Row 0 is empty.
    """
    used = np.unique(np.concatenate([first, second]))
    kanji = [(word[0], word[-1]) if ALL_KANJI.fullmatch(word) else ("", "") for word in words]
    listed = dict.fromkeys(one for word in used.tolist() for one in kanji[word] if one)
    numbers = {one: number for number, one in enumerate(listed, len(used) + 1)}
    rows = np.array([(0, numbers.get(start, 0), numbers.get(end, 0)) for start, end in kanji])
    rows[used, 0] = np.arange(1, len(used) + 1)
    ways = [(a, b) for a in range(3) for b in range(3)]
    lefts, rights = (
        np.concatenate([rows[first, a] for a, _ in ways]),
        np.concatenate([rows[second, b] for _, b in ways]),
    )
    shares = np.concatenate([np.log1p(weights) / (1 + bool(a)) / (1 + bool(b)) for a, b in ways])
    kept = (lefts > 0) & (rights > 0)
    factors = _factors(lefts[kept], rights[kept], shares[kept], len(used) + len(numbers) + 1)
    vectors = {side: np.round(_unit(part) * _SCALE).astype(np.int8) for side, part in zip(SIDES, factors, strict=True)}
    return vectors | {"vector_rows": rows.astype(np.uint32)}


def vectors_of(arrays: dict[str, Array], side: str, word: int) -> Array:
    """Three rows: the word's own vector, its first kanji's and its last kanji's."""
    return arrays[side][arrays["vector_rows"][word]] * np.float32(1 / _SCALE)
