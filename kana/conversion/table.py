"""The table that conversion reads: words by reading, with their counts in the dictionary and a corpus.

Words go by number, and word 0 is the EDGE of a compound. An entry is a word with one of its readings. The arrays are:

    words               the text of each word, in UTF-8 cut by `_starts`
    listed_words        how many of the first words are the dictionary's
    statistics          a row for each word, with the columns named below
    keys, entry_*       for each entry, sorted by the key of its reading: its word, its uses and its traits
    pair_*, tail_*      sparse rows: what follows each word, and what follows each last character
    link_*              the same for what follows each word after a particle
    left, right, vector_rows    see affinity.py
    derivatives         rows of stem, suffix and count
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...core.aliases import Array, Floats, Indices, Matrix, Progress
from ...core.arrays import starts_of, summed_cells
from ...core.cache import key_of, rows_of
from ...lexicon.script import KATAKANA
from .affinity import affinity_arrays
from .counts import CountArrays, lines_of
from .numerals import NUMBER

# The columns of `statistics`.
TOTAL = 0  # the word's uses
STARTS = 1  # those at the start of a run
ENDS = 2  # those at the end of a run
LEADERS = 3  # how many different words precede it
FOLLOWERS = 4  # how many follow it
LISTED = 5  # its uses in the dictionary's own compounds
LENGTH = 6  # in characters; negative unless it starts and ends in kanji
LINKS_OUT = 7  # how many different words it is X to, in a match
LINKS_IN = 8  # and Y

_EDGE_NUMBER = 0
_UNSEEN_USES = 0.3  # of a reading that only the dictionary has
_TAILS = 1 << 16  # rows of `tail`; a rare kanji beyond them shares the row of another character


def last_character(word: str) -> int:
    """The word's row in `tail`."""
    return ord(word[-1]) % _TAILS if word else 0


class ConversionTable:
    """`name` differs whenever the contents do."""

    def __init__(self, name: str, arrays: dict[str, Array]) -> None:
        self.name = name
        self.arrays = arrays
        self._keys = arrays["keys"].data  # a memoryview gives plain integers, which are quicker to bisect
        self.word = lru_cache(1 << 16)(self._word)

    def _word(self, number: int) -> str:
        starts = self.arrays["words_starts"]
        return self.arrays["words"][starts.item(number) : starts.item(number + 1)].tobytes().decode()

    def strings(self, name: str) -> list[str]:
        data, starts = self.arrays[name].tobytes(), self.arrays[f"{name}_starts"].tolist()
        return [data[start:end].decode() for start, end in pairwise(starts)]

    def entries(self, reading: str) -> slice:
        """The rows of the `entry_` arrays that have this reading."""
        return rows_of(self._keys, reading)

    def readings(self, reading: str) -> dict[int, float]:
        """The words that have this reading, each with the probability that it is read so."""
        rows = self.entries(reading)
        return dict(zip(self.arrays["entry_words"][rows].tolist(), self.shares(rows).tolist(), strict=True))

    def shares(self, rows: slice) -> Floats:
        """For each of these entries, the share of its word's uses that have its reading."""
        totals = self.arrays["statistics"][self.arrays["entry_words"][rows], TOTAL]
        return (self.arrays["entry_uses"][rows] + _UNSEEN_USES) / (totals + _UNSEEN_USES)

    def followers(self, name: str, row: int) -> dict[int, float]:
        """What follows a word in `pair`, by weight; or a last character in `tail`, by how many words end in it."""
        start, end = self.arrays[f"{name}_starts"][row : row + 2].tolist()
        words = self.arrays[f"{name}_words"][start:end]
        weights = self.arrays[f"{name}_weights"][start:end]
        return dict(zip(words.tolist(), weights.tolist(), strict=True))


def _strings(name: str, texts: Sequence[str]) -> dict[str, Array]:
    data = [text.encode() for text in texts]
    sizes = np.fromiter(map(len, data), np.int64, len(data))
    return {name: np.frombuffer(b"".join(data), np.uint8), f"{name}_starts": starts_of(sizes)}


def _sparse(name: str, rows: Indices, columns: Indices, weights: Floats, size: int) -> dict[str, Array]:
    rows, columns, weights = summed_cells(rows, columns, weights)
    return {
        f"{name}_starts": starts_of(np.bincount(rows, minlength=size)),
        f"{name}_words": columns.astype(np.uint32),
        f"{name}_weights": weights.astype(np.float32),
    }


def _signed_length(word: str) -> int:
    """Kana and letters sort before 㐀, the first kanji. So does 々, which may end a word of kanji."""
    word = word.replace(NUMBER, "一")
    if word < "㐀" or word[-1] < "々" or "ぁ" <= word[-1] <= "ー":
        return -len(word)
    return len(word)


def _cells(counts: CountArrays, name: str) -> tuple[Indices, Indices, Floats]:
    return (
        counts[f"{name}_first"].astype(np.int64),
        counts[f"{name}_second"].astype(np.int64),
        counts[f"{name}_weights"],
    )


def _statistics(words: Sequence[str], counts: CountArrays, dictionary: CountArrays) -> Matrix:
    size = len(words)
    first, second, weights = _cells(counts, "pair")
    at_start, at_end = first == _EDGE_NUMBER, second == _EDGE_NUMBER
    inner = ~(at_start | at_end)
    columns = {
        TOTAL: np.bincount(counts["entry_words"], counts["entry_uses"], size),
        STARTS: np.bincount(second, np.where(at_start, weights, 0), size),
        ENDS: np.bincount(first, np.where(at_end, weights, 0), size),
        LEADERS: np.bincount(second[inner], minlength=size),
        FOLLOWERS: np.bincount(first[inner], minlength=size),
        LISTED: np.bincount(dictionary["entry_words"], dictionary["entry_uses"], size),
        LENGTH: np.array([_signed_length(word) for word in words]),
        LINKS_OUT: np.bincount(counts["link_first"], minlength=size),
        LINKS_IN: np.bincount(counts["link_second"], minlength=size),
    }
    return np.stack([columns[column].astype(np.float32) for column in sorted(columns)], axis=1)


def _pair_arrays(words: Sequence[str], counts: CountArrays, progress: Progress | None) -> dict[str, Array]:
    first, second, weights = _cells(counts, "pair")
    inner = (first != _EDGE_NUMBER) & (second != _EDGE_NUMBER)
    first, second, weights = first[inner], second[inner], weights[inner]
    tails = np.array([last_character(word) for word in words])
    return {
        **_sparse("pair", first, second, weights, len(words)),
        **_sparse("link", *_cells(counts, "link"), len(words)),
        **_sparse("tail", tails[first], second, weights > 0, _TAILS),  # each kind of pair counts once
        **affinity_arrays(words, first, second, weights, progress),
    }


def _entry_arrays(counts: CountArrays) -> dict[str, Array]:
    readings = lines_of(counts["readings"])
    keys = {kana: key_of(kana) for kana in set(readings) if KATAKANA.fullmatch(kana) or kana.startswith(NUMBER)}
    all_keys = np.array([keys.get(kana, 0) for kana in readings], np.uint64)
    rows = np.argsort(all_keys, kind="stable")[np.count_nonzero(all_keys == 0) :]
    return {"keys": all_keys[rows]} | {
        name: counts[name][rows] for name in ("entry_words", "entry_uses", "entry_traits")
    }


def table_arrays(counts: CountArrays, dictionary: CountArrays, progress: Progress | None) -> dict[str, Array]:
    """The arrays of a table. The counts of the `dictionary` must have been the first of those added."""
    entries, words = _entry_arrays(counts), lines_of(counts["words"])
    return {
        **_strings("words", words),
        "listed_words": np.array([len(lines_of(dictionary["words"]))]),
        "statistics": _statistics(words, counts, dictionary),
        **entries,
        **_pair_arrays(words, counts, progress),
        "derivatives": np.stack(_cells(counts, "derivative"), axis=1).astype(np.uint32),
    }
