"""Strings as numbers, and the few array idioms that the index is made of."""

import sys
from collections.abc import Sequence

import numpy as np

from .aliases import Array, Codes, Counts, Floats, Indices, Keys, Mask
from .chars import to_codes

MAX_RUN = 64  # longer stretches of word characters are not words, and are not counted

_MULTIPLIER = 0x9E3779B97F4A7C15  # 2**64 over the golden ratio: odd, and with its bits well spread
_POWERS = np.cumprod(np.full(MAX_RUN + 1, _MULTIPLIER, np.uint64))

# A word's key is either its code points side by side, or a hash with the top bit set.
_CODE_BITS = sys.maxunicode.bit_length()
_CODE_MASK = (1 << _CODE_BITS) - 1
_HASH_BIT = 63
_HASHED = np.uint64(1 << _HASH_BIT)
_SPELLED_LENGTH = _HASH_BIT // _CODE_BITS

_COLUMN_BITS = 32  # a cell of a sparse matrix is one number: its row, then its column
_COLUMN_MASK = (1 << _COLUMN_BITS) - 1
_SMOOTHING = 0.75  # word2vec's exponent for the frequencies of contexts


def starts_of(lengths: Indices) -> Indices:
    """Where each of consecutive pieces starts, then where the last ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def ranges(starts: Indices, lengths: Indices) -> Indices:
    """Every position of every range, one range after another."""
    packed = starts_of(lengths)
    return np.arange(packed[-1]) + np.repeat(starts - packed[:-1], lengths)


def changes(values: Array) -> Mask:
    """True where a value differs from the one before."""
    new = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=new[1:])
    return new


def representatives(keys: Keys) -> Indices:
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
        winners = table.take(slots)
        shared[waiting] = winners
        lost = np.flatnonzero(keys.take(winners) != keys.take(waiting))
        waiting, scrambled = waiting[lost], scrambled[lost] * _POWERS[0]
    return shared


def distinct(keys: Keys) -> Indices:
    """One position for each distinct key."""
    return np.flatnonzero(representatives(keys) == np.arange(len(keys), dtype=np.int32))


def group(keys: Keys) -> tuple[Indices, Indices]:
    """One position for each distinct key, and the number of each position's group."""
    shared = representatives(keys)
    chosen = shared == np.arange(len(keys), dtype=np.int32)
    numbers = np.cumsum(chosen, dtype=np.int32) - 1
    return np.flatnonzero(chosen), numbers.take(shared).view(np.uint32)


def summed_cells(rows: Indices, columns: Indices, weights: Floats) -> tuple[Indices, Indices, Floats]:
    """A sparse matrix with each cell once, row by row."""
    cells, which = np.unique(rows << _COLUMN_BITS | columns, return_inverse=True)
    return cells >> _COLUMN_BITS, cells & _COLUMN_MASK, np.bincount(which, weights)


def narrowest(values: Array) -> Array:
    """Numbers from 0 up, in the smallest type that holds them."""
    return values.astype(np.min_scalar_type(int(values.max(initial=0))), copy=False)


def mix(values: Keys) -> Keys:
    """Spread every bit of 64-bit numbers over all the others."""
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0xD6E8FEB86659FD93)
    values = (values ^ (values >> np.uint64(29))) * np.uint64(0xC2B2AE3D27D4EB4F)
    return values ^ (values >> np.uint64(32))


def string_hashes(codes: Codes, starts: Indices, lengths: Indices) -> Keys:
    """A 64-bit hash of each string of 1 to MAX_RUN characters."""
    hashes = codes[starts] * _POWERS[0]
    alive = np.flatnonzero(lengths > 1)
    for offset in range(1, int(lengths.max(initial=0))):
        hashes[alive] += codes[starts[alive] + offset] * _POWERS[offset]
        alive = alive[lengths[alive] > offset + 1]
    return hashes


def hashes_of(texts: Sequence[str]) -> Keys:
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    return string_hashes(to_codes("".join(texts)), starts_of(lengths)[:-1], lengths)


def word_keys(codes: Codes, starts: Indices, lengths: Indices) -> Keys:
    """A number for each word: up to three characters spelled out, so that they can be read back; else a hash."""
    keys = np.zeros(len(starts), np.uint64)
    for offset in range(_SPELLED_LENGTH):
        chars = codes.take(starts + offset, mode="clip")
        chars *= lengths > offset  # zero past the end of a word; far quicker than assigning through a mask
        keys = keys << np.uint64(_CODE_BITS) | chars.astype(np.uint64)
    long = np.flatnonzero(lengths > _SPELLED_LENGTH)
    keys[long] = string_hashes(codes, starts[long], np.minimum(lengths[long], MAX_RUN + 1)) | _HASHED
    return keys


def keys_of(words: Sequence[str]) -> Keys:
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    codes = to_codes("".join(words) + "\0")  # never empty, since nothing can be taken from an empty array
    return word_keys(codes, starts_of(lengths)[:-1], lengths)


def spelled(key: int) -> str:
    """The word of a key, or "" if the key is a hash."""
    if key >> _HASH_BIT:
        return ""
    codes = (key >> (2 * _CODE_BITS), (key >> _CODE_BITS) & _CODE_MASK, key & _CODE_MASK)
    return "".join(chr(code) for code in codes if 0 < code <= sys.maxunicode)


def mutual_information(rows: Indices, columns: Indices, counts: Counts) -> Floats:
    """Pointwise, for each cell of a sparse matrix. The columns' totals are flattened, or rare ones would rule."""
    smoothed = np.bincount(columns, counts) ** _SMOOTHING
    row_totals = np.bincount(rows, counts)
    return np.log(counts * smoothed.sum() / row_totals[rows] / smoothed[columns])
