"""Finding a key's matches in one segment."""

from collections.abc import Iterator

import numpy as np

from ..core.aliases import Array
from ..core.arrays import keys_of, ranges, spelled, word_keys
from ..core.chars import ALL_KANJI, KANJI, KATAKANA, OTHER, classes, to_codes
from .matchers import MAX_OTHER
from .segment import Segment
from .tally import NO_AFTER, NO_BEFORE, NO_BOTH, TOTAL

INSIDE = 1  # the number of the matcher XY, whose matches are read off the runs

Fact = tuple[str, int, str, int]  # X, matcher, Y, count


def runs_at(segment: Segment, positions: Array) -> Array:
    """The runs that hold these positions of the segment's text."""
    starts = segment["run_starts"]
    return np.searchsorted(starts, positions.astype(starts.dtype), "right") - 1


def occurrences(segment: Segment, text: str) -> Array:
    return segment.suffixes.find(segment.suffixes.letters(to_codes(text)))


def _kinds(segment: Segment, positions: Array) -> Array:
    return classes(segment["alphabet"].take(segment["text"].take(positions, mode="clip"), mode="clip"))


def delimited_counts(segment: Segment, starts: Array, ends: Array) -> Array:
    """How often each stretch of the segment's text stood between delimiters in the corpus."""
    before, after = _kinds(segment, starts - 1), _kinds(segment, ends)
    # Katakana delimits kanji, but not more katakana.
    opens = (before == OTHER) | ((before == KATAKANA) & (_kinds(segment, starts) != KATAKANA))
    closes = (after == OTHER) | ((after == KATAKANA) & (_kinds(segment, ends - 1) != KATAKANA))
    counts = segment["run_counts"][:, runs_at(segment, starts)].astype(np.int64)
    first, last = before == OTHER, after == OTHER
    beside_no = first * counts[NO_BEFORE] + last * counts[NO_AFTER] - (first & last) * counts[NO_BOTH]
    return (counts[TOTAL] - beside_no) * (opens & closes)


def inside_facts(segment: Segment, key: str) -> Iterator[Fact]:
    """Matches of XY. Beside a one-kanji key the other word has at most two kanji."""
    found = occurrences(segment, key)
    for key_first in (True, False):
        places = found
        for size in range(1, (MAX_OTHER if len(key) > 1 else 2) + 1):
            places = places[_kinds(segment, places + len(key) + size - 1 if key_first else places - size) == KANJI]
            starts = places if key_first else places - size
            counts = delimited_counts(segment, starts, starts + len(key) + size)
            others = (places + len(key) if key_first else starts)[counts > 0]
            codes = segment["alphabet"][segment["text"][ranges(others, np.full(len(others), size))]]
            words = word_keys(codes, np.arange(len(others)) * size, np.full(len(others), size))
            for word, count in zip(map(spelled, words.tolist()), counts[counts > 0].tolist(), strict=True):
                if key_first:
                    yield key, INSIDE, word, count
                elif word != key:  # XX is one match, not two
                    yield word, INSIDE, key, count


def _bisect(values: Array, low: Array, high: Array, wanted: Array, through: Array | None = None) -> Array:
    """Like searchsorted, with a range for each wanted value; `through` gives the order that sorts `values`."""
    for _ in range(int((high - low).max(initial=0)).bit_length()):
        middle = (low + high) >> 1
        at = middle if through is None else through.take(middle, mode="clip")
        below = (values.take(at, mode="clip") < wanted) & (low < high)
        low, high = np.where(below, middle + 1, low), np.where(below, high, middle)
    return low


def pair_ranges(segment: Segment, x: Array, y: Array) -> tuple[Array, Array]:
    """For each pair of word keys, where its rows start in the pair table, and how many there are."""
    keys, which = np.unique(x, return_inverse=True)  # fewer, and in order, which is kinder to the processor's cache
    low, high = (np.searchsorted(segment["pair_x"], keys, side)[which] for side in ("left", "right"))
    wanted = np.concatenate([y, y + np.uint64(1)])
    start, end = np.split(_bisect(segment["pair_y"], np.tile(low, 2), np.tile(high, 2), wanted), 2)
    return start, end - start


def linked_facts(segment: Segment, key: str) -> Iterator[Fact]:
    """Matches of every matcher that has a link."""
    bounds = keys_of([key]) + np.array([0, 1], np.uint64)
    as_x = np.arange(*np.searchsorted(segment["pair_x"], bounds))
    by_y = segment["pairs_by_y"]
    low, high = _bisect(segment["pair_y"], np.zeros(2, np.int64), np.full(2, len(by_y)), bounds, by_y)
    for key_first, rows in ((True, as_x), (False, by_y[low:high])):
        others = map(spelled, segment["pair_y" if key_first else "pair_x"][rows].tolist())
        numbers, counts = segment["pair_matchers"][rows].tolist(), segment["pair_counts"][rows].tolist()
        for other, number, count in zip(others, numbers, counts, strict=True):
            if ALL_KANJI.fullmatch(other) and (key_first or other != key):
                yield (key, number, other, count) if key_first else (other, number, key, count)
