"""Fit kana/conversion/data/conversion-weights.json on the train files, with no corpus, with news, and with news + more.

Each round converts the files with the weights so far, adds the candidates to those of earlier rounds, and fits a
softmax over them by Newton's method. No weight belongs to any one word.
"""

import json
from itertools import pairwise

import numpy as np
from fukugo.core.chars import ALL_KANJI
from fukugo.kana.conversion.affinity import vectors_of
from fukugo.kana.conversion.bigrams import AFFINITY_FEATURES, PAIR_FEATURES, PLACES, WEIGHTS, WORD_FEATURES, Bigrams
from fukugo.kana.conversion.derivative import Grammar
from fukugo.kana.conversion.lattice import Lattice
from fukugo.kana.conversion.lessons import read_lessons
from fukugo.kana.conversion.marks import Word, Words, spelling
from fukugo.kana.conversion.table import open_table
from fukugo.lexicon.script import UNVOICED, katakana
from fukugo.lexicon.thesaurus import Thesaurus

from benchmarks.common import data_from_arguments

PAIRS = (*PAIR_FEATURES, *AFFINITY_FEATURES)
NAMES = [*((place, name) for place in PLACES for name in WORD_FEATURES), *(("pair", name) for name in PAIRS)]
START = {
    ("any", "total"): 1,
    ("any", "reading share"): 1,
    ("any", "cost"): -1,
    ("any", "voiced"): -5,
    ("any", "word"): -12,
    ("pair", "pair"): 1,
}
# Set, not fitted. The gold has only kanji, which says nothing against kana. The default thesaurus adds little to the
# vectors, but a user's may.
HELD = {("any", "kana"): -1.5, ("pair", "derivative grammar"): 0.15}
ROUNDS, CANDIDATES, PENALTY = 3, 12, 1.0


def as_weights(vector: np.ndarray) -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for (place, name), value in zip(NAMES, vector.tolist(), strict=True):
        weights.setdefault(place, {})[name] = round(value, 3)
    return weights


def entry(bigrams: Bigrams, word: Word) -> tuple[int, np.ndarray]:
    plain = UNVOICED.get(word.reading[0], word.reading[0]) + word.reading[1:]
    for reading in (word.reading, plain):
        rows = bigrams.table.entries(reading)
        for row, number in enumerate(bigrams.table.arrays["entry_words"][rows].tolist(), rows.start):
            if bigrams.table.word(number) == word.text:
                return number, bigrams.word_features(slice(row, row + 1), len(reading), reading != word.reading)[0]
    raise LookupError(word)


def pair(bigrams: Bigrams, first: int, second: int) -> list[float]:
    counted, arrays = bigrams.pair_features(bigrams.context(first), second), bigrams.table.arrays
    affinities = vectors_of(arrays, "left", first) @ vectors_of(arrays, "right", second).T
    return [*counted, *affinities.ravel() * (not counted[0])]


def features(bigrams: Bigrams, words: Words, entries: dict[Word, tuple[int, np.ndarray]]) -> np.ndarray:
    entries |= {word: entry(bigrams, word) for word in words if word not in entries}
    numbers, rows = zip(*map(entries.__getitem__, words), strict=True)
    pairs = [pair(bigrams, a, b) for a, b in pairwise(numbers)]
    return np.concatenate([sum(rows), rows[0], rows[-1], np.sum([[0] * len(PAIRS), *pairs], axis=0)])


def fit(groups: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """Each group is its candidates' features, and which of them spell the answer."""
    prior = np.array([HELD.get(name, START.get(name, 0) / 2) for name in NAMES])
    vector, penalty = np.zeros(len(NAMES)), np.diag([1e6 if name in HELD else PENALTY for name in NAMES])
    for _ in range(12):
        slope, curve = penalty @ (prior - vector), penalty.copy()
        for rows, right in groups:
            scores = rows @ vector
            chances = np.exp(scores - scores.max()) + 1e-200
            chances /= chances.sum()
            centred = rows - chances @ rows
            slope += chances[right] @ centred[right] / chances[right].sum()
            curve += centred.T * chances @ centred
        vector += 0.7 * np.linalg.solve(curve, slope)
    return vector


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        gold = [item for name in ("kana", "derivative") for item in read_lessons(data.gold(name, "train"))]
        tables = [open_table(corpus and data.index(corpus), None) for corpus in (None, "news", "news+more")]
        vector = np.array([START.get(name, 0.0) for name in NAMES])
        pools = [[dict[Words, np.ndarray]() for _ in gold] for _ in tables]
        for _ in range(ROUNDS):
            groups = []
            for table, pool in zip(tables, pools, strict=True):
                bigrams, entries = Bigrams(table, Grammar(table, Thesaurus()), as_weights(vector)), {}
                lattice, right = Lattice(bigrams), 0
                for item, seen in zip(gold, pool, strict=True):
                    found = [words for words, _ in lattice.candidates(katakana(item.kana), CANDIDATES)]
                    new = (words for words in found if words not in seen and ALL_KANJI.fullmatch(spelling(words)))
                    seen |= {words: features(bigrams, words, entries) for words in new}
                    right += bool(found) and spelling(found[0]) == item.text
                    if (answers := np.array([spelling(words) == item.text for words in seen])).any():
                        groups.append((np.array(list(seen.values())), answers))
                print(f"{table.name}: {right / len(gold):.1%} right before this round", flush=True)
            vector = fit(groups)
        WEIGHTS.write_text(json.dumps(as_weights(vector), indent=1) + "\n", "utf-8")
