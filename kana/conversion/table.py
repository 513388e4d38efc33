"""The table that conversion reads: words by reading, with their counts in the dictionary and a corpus.

Words go by number, and word 0 is the EDGE of a compound. An entry is a word with one of its readings. The arrays are:

    words, readings     the text of each word, and the reading of each entry, in UTF-8 cut by `_starts`
    statistics          a row for each word, with the columns named below
    keys, entry_*       for each entry, sorted by the key of its reading: its word, its uses and its traits
    pair_*, tail_*      sparse rows: what follows each word, and what follows each last character
    left, right, vector_rows    see affinity.py
    derivatives         rows of stem, suffix and count
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np

from ...core.aliases import Array, Floats, Indices, Matrix
from ...core.arrays import starts_of, summed_cells
from ...core.cache import key_of, rows_of
from ...lexicon.script import KATAKANA
from .affinity import affinity_arrays
from .counts import EDGE, WordCounts

# The columns of `statistics`.
TOTAL = 0  # the word's uses
STARTS = 1  # those at the start of a run
ENDS = 2  # those at the end of a run
LEADERS = 3  # how many different words precede it
FOLLOWERS = 4  # how many follow it
LISTED = 5  # its uses in the dictionary's own compounds
LENGTH = 6  # in characters; negative unless it starts and ends in kanji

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

    def to_counts(self) -> WordCounts:
        """The counts that the table was made from, less its derivatives, so that a corpus's can be added."""
        words = self.strings("words")
        spellings = [words[number] for number in self.arrays["entry_words"].tolist()]
        entries = list(zip(spellings, self.strings("readings"), strict=True))
        traits = dict(zip(entries, self.arrays["entry_traits"].tolist(), strict=True))
        uses = zip(entries, self.arrays["entry_uses"].tolist(), strict=True)
        readings = Counter({entry: int(count) for entry, count in uses if count})
        return WordCounts(traits, readings, self._pair_counts(words))

    def _pair_counts(self, words: list[str]) -> Counter[tuple[str, str]]:
        arrays = self.arrays
        firsts = np.repeat(np.arange(len(words)), np.diff(arrays["pair_starts"]))
        inner = zip(firsts.tolist(), arrays["pair_words"].tolist(), arrays["pair_weights"].tolist(), strict=True)
        pairs = Counter({(words[first], words[second]): int(weight) for first, second, weight in inner})
        for word, (starts, ends) in zip(words, arrays["statistics"][:, [STARTS, ENDS]].tolist(), strict=True):
            if starts:
                pairs[EDGE, word] = int(starts)
            if ends:
                pairs[word, EDGE] = int(ends)
        return pairs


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
    if word < "㐀" or word[-1] < "々" or "ぁ" <= word[-1] <= "ー":
        return -len(word)
    return len(word)


def _statistics(
    words: Sequence[str], first: Indices, second: Indices, weights: Floats, dictionary: ConversionTable | None
) -> Matrix:
    """`first`, `second` and `weights` are the pairs, those with an edge among them."""
    size = len(words)
    at_start, at_end = first == _EDGE_NUMBER, second == _EDGE_NUMBER
    inner = ~(at_start | at_end)
    totals = np.bincount(first, weights, size)
    listed = dictionary.arrays["statistics"][:, TOTAL] if dictionary else totals
    columns = {
        TOTAL: totals,
        STARTS: np.bincount(second, np.where(at_start, weights, 0), size),
        ENDS: np.bincount(first, np.where(at_end, weights, 0), size),
        LEADERS: np.bincount(second[inner], minlength=size),
        FOLLOWERS: np.bincount(first[inner], minlength=size),
        LISTED: np.pad(listed, (0, size - len(listed))),
        LENGTH: np.array([_signed_length(word) for word in words]),
    }
    return np.stack([columns[column] for column in sorted(columns)], axis=1).astype(np.float32)


def _pair_arrays(words: Sequence[str], first: Indices, second: Indices, weights: Floats) -> dict[str, Array]:
    inner = (first != _EDGE_NUMBER) & (second != _EDGE_NUMBER)
    first, second, weights = first[inner], second[inner], weights[inner]
    tails = np.array([last_character(word) for word in words])
    return {
        **_sparse("pair", first, second, weights, len(words)),
        **_sparse("tail", tails[first], second, weights > 0, _TAILS),  # each kind of pair counts once
        **affinity_arrays(words, first, second, weights),
    }


def table_arrays(counts: WordCounts, dictionary: ConversionTable | None) -> dict[str, Array]:
    """The arrays of a table. The words of `dictionary`, which `counts` must include, keep their numbers."""
    counted = dict.fromkeys(chain(counts.traits, counts.readings))
    entries = [(word, reading) for word, reading in counted if KATAKANA.fullmatch(reading)]
    entries.sort(key=_key_of_entry)

    known = dictionary.strings("words") if dictionary else [EDGE]
    spellings = (word for word, _ in chain(entries, counts.readings))
    words = list(dict.fromkeys(chain(known, spellings)))
    numbers = {word: number for number, word in enumerate(words)}

    first, second = np.array([[numbers[left], numbers[right]] for left, right in counts.pairs]).T
    weights = np.array(list(counts.pairs.values()), np.float32)
    derivatives = [(numbers[stem], numbers[suffix], count) for (stem, suffix), count in counts.derivatives.items()]
    return {
        **_strings("words", words),
        **_strings("readings", [reading for _, reading in entries]),
        "statistics": _statistics(words, first, second, weights, dictionary),
        "keys": np.array([key_of(reading) for _, reading in entries], np.uint64),
        "entry_words": np.array([numbers[word] for word, _ in entries], np.uint32),
        "entry_uses": np.array([counts.readings[entry] for entry in entries], np.float32),
        "entry_traits": np.array([counts.traits.get(entry, 0) for entry in entries], np.uint32),
        **_pair_arrays(words, first, second, weights),
        "derivatives": np.array(derivatives, np.uint32).reshape(-1, 3),
    }


def _key_of_entry(entry: tuple[str, str]) -> int:
    _, reading = entry
    return key_of(reading)
