"""Strings as numbers, and the few array idioms that the index is made of."""

from collections.abc import Sequence

import numpy as np

from .aliases import Array
from .chars import to_codes

MAX_RUN = 64  # longer stretches of word characters are not words, and are not counted

_POWERS = np.cumprod(np.full(MAX_RUN + 1, 0x9E3779B97F4A7C15, np.uint64))
_LONG = np.uint64(1 << 63)
_CODE_BITS = 21


def starts_of(lengths: Array) -> Array:
    """Where each of consecutive pieces starts, then where the last ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def ranges(starts: Array, lengths: Array) -> Array:
    """Every position of every range, one range after another."""
    packed = starts_of(lengths)
    return np.arange(packed[-1]) + np.repeat(starts - packed[:-1], lengths)


def changes(values: Array) -> Array:
    """True where a value differs from the one before."""
    new = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=new[1:])
    return new


def representatives(keys: Array) -> Array:
    """For each position, one position that all with its key share. The keys must be well mixed.

    Every key claims a slot of a table; those that lose theirs to another key try again. This beats sorting.
    """
    shared = np.empty(len(keys), np.int32)
    waiting, scrambled = np.arange(len(keys), dtype=np.int32), keys
    while len(waiting):
        bits = len(waiting).bit_length()
        slots = (scrambled >> np.uint64(64 - bits)).view(np.int64)
        table = np.empty(1 << bits, np.int32)
        table[slots] = waiting
        shared[waiting] = winners = table.take(slots)
        lost = np.flatnonzero(keys.take(winners) != keys.take(waiting))
        waiting, scrambled = waiting[lost], scrambled[lost] * _POWERS[0]
    return shared


def distinct(keys: Array) -> Array:
    """One position for each distinct key."""
    return np.flatnonzero(representatives(keys) == np.arange(len(keys), dtype=np.int32))


def group(keys: Array) -> tuple[Array, Array]:
    """One position for each distinct key, and the number of each position's group."""
    shared = representatives(keys)
    chosen = shared == np.arange(len(keys), dtype=np.int32)
    return np.flatnonzero(chosen), (np.cumsum(chosen, dtype=np.int32) - 1).take(shared).view(np.uint32)


def summed_cells(rows: Array, columns: Array, weights: Array) -> tuple[Array, Array, Array]:
    """A sparse matrix with each cell once, row by row."""
    cells, which = np.unique(rows << 32 | columns, return_inverse=True)
    return cells >> 32, cells & 0xFFFFFFFF, np.bincount(which, weights)


def narrowest(values: Array) -> Array:
    return values.astype(np.min_scalar_type(int(values.max(initial=0))), copy=False)


def mix(values: Array) -> Array:
    """Spread every bit of 64-bit numbers over all the others."""
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0xD6E8FEB86659FD93)
    values = (values ^ (values >> np.uint64(29))) * np.uint64(0xC2B2AE3D27D4EB4F)
    return values ^ (values >> np.uint64(32))


def string_hashes(codes: Array, starts: Array, lengths: Array) -> Array:
    """A 64-bit hash of each string of 1 to MAX_RUN characters."""
    hashes = codes[starts] * _POWERS[0]
    alive = np.flatnonzero(lengths > 1)
    for offset in range(1, int(lengths.max(initial=0))):
        hashes[alive] += codes[starts[alive] + offset] * _POWERS[offset]
        alive = alive[lengths[alive] > offset + 1]
    return hashes


def word_keys(codes: Array, starts: Array, lengths: Array) -> Array:
    """A number for each word: up to three characters spelled out, so that they can be read back; else a hash."""
    keys = np.zeros(len(starts), np.uint64)
    for offset in range(3):
        chars = codes.take(starts + offset, mode="clip") * (lengths > offset)
        keys = keys << np.uint64(_CODE_BITS) | chars.astype(np.uint64)
    long = np.flatnonzero(lengths > 3)
    keys[long] = string_hashes(codes, starts[long], np.minimum(lengths[long], MAX_RUN + 1)) | _LONG
    return keys


def keys_of(words: Sequence[str]) -> Array:
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    return word_keys(to_codes("".join(words) + "\0"), starts_of(lengths)[:-1], lengths)


def spelled(key: int) -> str:
    """The word of a key, or "" if the key is a hash."""
    if key >> 63:
        return ""
    codes = (key >> 2 * _CODE_BITS, key >> _CODE_BITS & 0x1FFFFF, key & 0x1FFFFF)
    return "".join(chr(code) for code in codes if 0 < code < 0x110000)


def mutual_information(rows: Array, columns: Array, counts: Array) -> Array:
    """Pointwise, for each cell of a sparse matrix. The columns' totals are flattened, or rare ones would rule."""
    smoothed = np.bincount(columns, counts) ** 0.75
    return np.log(counts * smoothed.sum() / np.bincount(rows, counts)[rows] / smoothed[columns])
