"""The table that conversion reads: words by reading, with their counts in the dictionary and a corpus."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import chain, pairwise

import numpy as np

from ...core.aliases import Array, Progress
from ...core.arrays import starts_of, summed_cells
from ...core.cache import cached, key_of, rows_of
from ...core.chars import fold
from ...core.workers import job_count, process_pool
from ...index.evidence import EvidenceSource, blaming_damage
from ...lexicon.dictionary import dictionary_version
from ...lexicon.script import KATAKANA
from ...lexicon.userwords import UserWords
from ...vocabulary.words import ranked_candidates
from .affinity import affinity_arrays
from .counts import EDGE, Counts, count_dictionary, count_runs, okurigana_runs

_UNSEEN_USES = 0.3  # of a reading that only the dictionary has

_LONGEST_RUN, _CHUNK = 14, 50_000
_MOST_SCALE = 30

# Columns of a word's statistics: its uses, those at a run's start and end, how many words precede and follow it,
# its uses in the dictionary's compounds, and its length, negative if it ends in kana.
TOTAL, STARTS, ENDS, LEADERS, FOLLOWERS, LISTED, LENGTH = range(7)


def _strings(name: str, texts: Sequence[str]) -> dict[str, Array]:
    data = [text.encode() for text in texts]
    sizes = np.fromiter(map(len, data), np.int64, len(data))
    return {name: np.frombuffer(b"".join(data), np.uint8), f"{name}_starts": starts_of(sizes)}


def _sparse(name: str, rows: Array, columns: Array, weights: Array, size: int) -> dict[str, Array]:
    rows, columns, weights = summed_cells(rows, columns, weights)
    return {
        f"{name}_starts": starts_of(np.bincount(rows, minlength=size)),
        f"{name}_words": columns.astype(np.uint32),
        f"{name}_weights": weights.astype(np.float32),
    }


def last_character(word: str) -> int:
    return ord(word[-1]) & 0xFFFF if word else 0


def _arrays(counts: Counts, dictionary: "Table | None") -> dict[str, Array]:
    entries = [key for key in dict.fromkeys(chain(counts.traits, counts.readings)) if KATAKANA.fullmatch(key[1])]
    entries.sort(key=lambda entry: key_of(entry[1]))
    known = dictionary.strings("words") if dictionary else [EDGE]  # these keep their numbers
    words = list(dict.fromkeys(chain(known, (word for word, _ in chain(entries, counts.readings)))))
    numbers, size = {word: number for number, word in enumerate(words)}, len(words)
    first, second = np.array([[numbers[a], numbers[b]] for a, b in counts.pairs]).T
    weights, inner = np.array(list(counts.pairs.values()), np.float32), (first > 0) & (second > 0)
    totals = np.bincount(first, weights, size)
    statistics = [
        totals,
        np.bincount(second, weights * (first == 0), size),
        np.bincount(first, weights * (second == 0), size),
        np.bincount(second, inner, size),
        np.bincount(first, inner, size),
        np.pad(dictionary.arrays["statistics"][:, TOTAL], (0, size - len(known))) if dictionary else totals,
        [len(word) * (-1 if word < "㐀" or word[-1] < "々" or "ぁ" <= word[-1] <= "ー" else 1) for word in words],
    ]
    first, second, weights = first[inner], second[inner], weights[inner]
    derivatives = [(numbers[stem], numbers[suffix], n) for (stem, suffix), n in counts.derivatives.items()]
    return {
        **_strings("words", words),
        **_strings("readings", [reading for _, reading in entries]),
        "statistics": np.stack(statistics, axis=1).astype(np.float32),
        "keys": np.array([key_of(reading) for _, reading in entries], np.uint64),
        "entry_words": np.array([numbers[word] for word, _ in entries], np.uint32),
        "entry_uses": np.array([counts.readings[key] for key in entries], np.float32),
        "entry_traits": np.array([counts.traits.get(key, 0) for key in entries], np.uint32),
        **_sparse("pair", first, second, weights, size),
        **_sparse("tail", np.array(list(map(last_character, words)))[first], second, weights > 0, 1 << 16),
        **affinity_arrays(words, first, second, weights),
        "derivatives": np.array(derivatives, np.uint32).reshape(-1, 3),
    }


class Table:
    """`name` differs whenever the contents do."""

    def __init__(self, name: str, arrays: dict[str, Array]) -> None:
        self.name, self.arrays = name, arrays
        self._keys = arrays["keys"].data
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

    def shares(self, rows: slice) -> Array:
        totals = self.arrays["statistics"][self.arrays["entry_words"][rows], TOTAL]
        return (self.arrays["entry_uses"][rows] + _UNSEEN_USES) / (totals + _UNSEEN_USES)

    def followers(self, name: str, row: int) -> dict[int, float]:
        """What follows a word in `pair`, by weight; or a last character in `tail`, by how many words end in it."""
        rows = slice(*self.arrays[f"{name}_starts"][row : row + 2].tolist())
        words, weights = self.arrays[f"{name}_words"][rows], self.arrays[f"{name}_weights"][rows]
        return dict(zip(words.tolist(), weights.tolist(), strict=True))

    def to_counts(self) -> Counts:
        arrays, words = self.arrays, self.strings("words")
        spellings = map(words.__getitem__, arrays["entry_words"].tolist())
        entries = list(zip(spellings, self.strings("readings"), strict=True))
        first = np.repeat(np.arange(len(words)), np.diff(arrays["pair_starts"])).tolist()
        inner = zip(first, arrays["pair_words"].tolist(), arrays["pair_weights"].tolist(), strict=True)
        pairs = Counter({(words[a], words[b]): int(weight) for a, b, weight in inner})
        for word, (starts, ends) in zip(words, arrays["statistics"][:, [STARTS, ENDS]].tolist(), strict=True):
            if starts:
                pairs[EDGE, word] = int(starts)
            if ends:
                pairs[word, EDGE] = int(ends)
        readings = Counter({key: int(n) for key, n in zip(entries, arrays["entry_uses"].tolist(), strict=True) if n})
        return Counts(dict(zip(entries, arrays["entry_traits"].tolist(), strict=True)), readings, pairs)


def _corpus_arrays(corpus: EvidenceSource, jobs: int | None, progress: Progress | None) -> dict[str, Array]:
    dictionary, evidence = open_table(None, jobs, progress), corpus.evidence()
    found = Counter({run: count for run, (count, _) in evidence.runs(2, _LONGEST_RUN).items()})
    for segment in (segment for segment in evidence.segments if segment.has_runs):
        for number in range(segment.text.block_count):
            found.update(okurigana_runs(fold(segment.text.block(number).text)))
            if progress:
                progress(number, 3 * segment.text.block_count)
    runs = sorted(found.items())
    chunks = [runs[start : start + _CHUNK] for start in range(0, len(runs), _CHUNK)]
    new_words = {word for _, word, kind, _, _ in ranked_candidates(evidence, UserWords(), 2) if kind == "kanji"}
    counts = dictionary.to_counts()
    # A few articles would be drowned by the dictionary's own compounds, although they say more about their user.
    ratio = dictionary.arrays["statistics"][:, TOTAL].sum() / (sum(count.bit_length() for _, count in runs) + 1)
    work = partial(count_runs, new_words=new_words, scale=min(max(int(ratio**0.5), 1), _MOST_SCALE))
    with process_pool(min(job_count(jobs), max(len(chunks) // 2, 1))) as run:
        for done, part in enumerate(run(work, chunks), 1):
            counts.update(part)
            if progress:
                progress(len(chunks) + done, 3 * len(chunks))
    return _arrays(counts, dictionary)


def open_table(corpus: EvidenceSource | None, jobs: int | None = 1, progress: Progress | None = None) -> Table:
    """The table of the dictionary and a corpus, made now if the cache does not hold it."""
    sources = [dictionary_version().encode()]
    if corpus is None:
        return Table(*cached("dictionary", sources, lambda: _arrays(count_dictionary(progress), None)))
    sources += (segment["article_digests"].tobytes() for segment in corpus.evidence().segments)
    with blaming_damage(corpus):
        return Table(*cached("corpus", sources, partial(_corpus_arrays, corpus, jobs, progress)))
