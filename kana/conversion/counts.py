"""Counts of words, readings and pairs of words, as arrays that can be stored and added together."""

from array import array
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ...core.aliases import Array, Floats, Indices
from ...core.arrays import summed_cells

EDGE = ""  # stands before the first word of a compound and after the last; it is word 0

CountArrays = Mapping[str, Array]
"""`words` and `readings` are lines of text. An entry is a word with a reading: `entry_words`, `entry_uses` and
`entry_traits`. Each of SPARSE has `_first`, `_second` and `_weights`."""

# Words that are neighbours in a run; a two-kanji stem and its suffix; and X and Y of the index's matchers.
SPARSE = ("pair", "derivative", "link")

_MOST_CELLS = 2_500_000  # of each sparse table; past that the rarest go, so that any corpus fits in memory


def packed_lines(texts: Iterable[str]) -> Array:
    return np.frombuffer("".join([f"{text}\n" for text in texts]).encode(), np.uint8)


def lines_of(packed: Array) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]


def _numbered(numbers: dict[str, int], texts: list[str]) -> Indices:
    """The number of each text; a new one takes the next."""
    return np.array([numbers.setdefault(text, len(numbers)) for text in texts], np.int64)


class _GrowingMatrix:
    """A sparse matrix that is being added to."""

    def __init__(self) -> None:
        self.firsts, self.seconds, self.weights = array("q"), array("q"), array("f")

    def extend(self, firsts: Indices, seconds: Indices, weights: Floats) -> None:
        self.firsts.frombytes(firsts.astype(np.int64).tobytes())
        self.seconds.frombytes(seconds.astype(np.int64).tobytes())
        self.weights.frombytes(weights.astype(np.float32).tobytes())
        if len(self.weights) > 2 * _MOST_CELLS:
            cells = self.summed()
            self.__init__()
            self.extend(*cells)

    def summed(self) -> tuple[Indices, Indices, Floats]:
        firsts, seconds, weights = summed_cells(*map(np.asarray, (self.firsts, self.seconds, self.weights)))
        kept = np.sort(np.argsort(-weights, kind="stable")[:_MOST_CELLS]) if len(weights) > _MOST_CELLS else slice(None)
        return firsts[kept], seconds[kept], weights[kept]


class WordCounts:
    """Words and entries are numbered as they come. The counts are weighted."""

    def __init__(self) -> None:
        self.words: dict[str, int] = {EDGE: 0}
        self._entries: dict[str, int] = {}  # by word, tab, reading
        self._entry_words, self._uses, self._traits = array("I"), array("f"), array("I")
        self._cells = {name: _GrowingMatrix() for name in SPARSE}

    def word(self, text: str) -> int:
        return self.words.setdefault(text, len(self.words))

    def entry(self, text: str, reading: str, traits: int = 0) -> int:
        number = self._entries.setdefault(f"{text}\t{reading}", len(self._entries))
        if number == len(self._uses):
            self._entry_words.append(self.word(text))
            self._uses.append(0)
            self._traits.append(0)
        self._traits[number] |= traits
        return number

    def add(self, entries: Sequence[int], weight: float) -> None:
        """A compound of these entries."""
        words = [0]
        for entry in entries:
            self._uses[entry] += weight
            words.append(self._entry_words[entry])
        pairs = self._cells["pair"]
        pairs.firsts.extend(words)
        pairs.seconds.extend(words[1:])
        pairs.seconds.append(0)
        pairs.weights.extend([weight] * len(words))

    def add_cells(self, name: str, firsts: Indices, seconds: Indices, weights: Floats) -> None:
        self._cells[name].extend(firsts, seconds, weights)

    def update(self, other: CountArrays, scale: float = 1) -> None:
        """What this has for an entry's traits stays, if it has any."""
        words, readings = lines_of(other["words"]), lines_of(other["readings"])
        numbers = _numbered(self.words, words)
        pairs = zip(other["entry_words"].tolist(), readings, strict=True)
        entries = _numbered(self._entries, [f"{words[word]}\t{reading}" for word, reading in pairs])
        for column in (self._entry_words, self._uses, self._traits):
            column.frombytes(bytes(column.itemsize * (len(self._entries) - len(column))))
        np.asarray(self._entry_words)[entries] = numbers[other["entry_words"]]
        uses, traits = np.asarray(self._uses), np.asarray(self._traits)
        uses[entries] += scale * other["entry_uses"]
        traits[entries] = np.where(traits[entries], traits[entries], other["entry_traits"])
        for name in SPARSE:
            firsts, seconds = numbers[other[f"{name}_first"]], numbers[other[f"{name}_second"]]
            self.add_cells(name, firsts, seconds, other[f"{name}_weights"] * np.float32(scale if name == "pair" else 1))

    def to_arrays(self) -> dict[str, Array]:
        arrays = {
            "words": packed_lines(self.words),
            "readings": packed_lines(key.partition("\t")[2] for key in self._entries),
            "entry_words": np.array(self._entry_words, np.uint32),
            "entry_uses": np.array(self._uses, np.float32),
            "entry_traits": np.array(self._traits, np.uint32),
        }
        for name, cells in self._cells.items():
            firsts, seconds, weights = cells.summed()
            arrays[f"{name}_first"], arrays[f"{name}_second"] = firsts.astype(np.uint32), seconds.astype(np.uint32)
            arrays[f"{name}_weights"] = weights.astype(np.float32)
        return arrays
