"""Sorting the suffixes of a text in which letter 0 ends each string."""

from itertools import pairwise

import numpy as np

from ..core.aliases import Indices
from ..core.arrays import changes

_BUCKET = 250_000  # suffixes sorted at once
_MOST_BUCKETS = 24  # each one costs a pass over the text
_SAMPLING = 16  # one letter in so many is enough to size the buckets
_KEY_BITS = 64


def buckets(text: Indices) -> list[tuple[int, int]]:
    """Ranges of first letters with about the same number of suffixes, to be sorted apart."""
    sampled = np.bincount(text[::_SAMPLING], minlength=int(text.max(initial=0)) + 1)
    size = max(_BUCKET, len(text) // _MOST_BUCKETS)
    bucket_of_letter = np.cumsum(sampled) * _SAMPLING // size
    inner_cuts = np.flatnonzero(np.diff(bucket_of_letter)) + 1
    return list(pairwise([0, *inner_cuts.tolist(), len(sampled)]))


def sort_suffixes(text: Indices, positions: Indices, letter_bits: int) -> Indices:
    """Sort a few letters at a time, going deeper only where suffixes are still equal."""
    order = positions.astype(np.uint32)
    unsettled = np.arange(len(order))  # places in `order`
    ties = np.zeros(len(order), np.uint64)  # for each of those, the number of its group of equals
    depth = 0
    while len(unsettled):
        at = order[unsettled]
        keys = ties
        ended = np.zeros(len(unsettled), bool)
        free_bits = _KEY_BITS - int(ties[-1]).bit_length()
        for _ in range(free_bits // letter_bits):
            letters = text.take(at + depth, mode="clip")
            letters[ended] = 0
            if depth > 0:  # a suffix that starts with the separator goes on into its string
                ended = letters == 0
            keys = keys << np.uint64(letter_bits) | letters
            depth += 1
        by_key = np.argsort(keys)
        order[unsettled] = at[by_key]
        opens_group = changes(keys[by_key])
        is_alone = opens_group & np.append(opens_group[1:], True)
        tied = ~is_alone & ~ended[by_key]
        unsettled = unsettled[tied]
        ties = np.cumsum(opens_group[tied], dtype=np.uint64)
    return order
