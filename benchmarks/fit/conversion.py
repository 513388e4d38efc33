"""Fit kana/conversion/data/conversion-weights.json on the train files, with no corpus, with news, and with news + more.

Each round converts the files with the weights so far, adds the candidates to those of earlier rounds, and fits a
softmax over them by Newton's method. No weight belongs to any one word.
"""

import json
from contextlib import suppress
from itertools import pairwise, product

import numpy as np
from fukugo.core.aliases import Floats, Mask, Matrix
from fukugo.core.chars import ALL_KANJI
from fukugo.kana.conversion.affinity import vectors_of
from fukugo.kana.conversion.bigrams import AFFINITY_FEATURES, PAIR_FEATURES, PLACES, WEIGHTS, WORD_FEATURES, Bigrams
from fukugo.kana.conversion.building import open_table
from fukugo.kana.conversion.derivative import Grammar
from fukugo.kana.conversion.lattice import ConversionLattice
from fukugo.kana.conversion.lessons import Lesson, read_lessons
from fukugo.kana.conversion.marks import KanaWord, Words, spelling
from fukugo.kana.conversion.table import ConversionTable
from fukugo.lexicon.script import UNVOICED, katakana
from fukugo.lexicon.thesaurus import Thesaurus

from benchmarks.common import data_from_arguments

PAIRS = (*PAIR_FEATURES, *AFFINITY_FEATURES)
NAMES = [*product(PLACES, WORD_FEATURES), *product(["pair"], PAIRS)]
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
ROUNDS = 3
CANDIDATES = 12  # for each item in each round
PENALTY, HELD_PENALTY = 1.0, 1e6  # on the squared distance from the prior
NEWTON_STEPS = 12
DAMPING = 0.7  # a full step can overshoot while the weights are far off

Entries = dict[KanaWord, tuple[int, Floats]]  # a word's number and its features
Pool = dict[Words, Floats]  # the candidates met so far for one item, with their features
Group = tuple[Matrix, Mask]  # a pool's features, and which of its candidates spell the answer


def as_weights(vector: Floats) -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for (place, name), value in zip(NAMES, vector.tolist(), strict=True):
        weights.setdefault(place, {})[name] = round(value, 3)
    return weights


def entry(bigrams: Bigrams, word: KanaWord) -> tuple[int, Floats]:
    plain = UNVOICED.get(word.reading[0], word.reading[0]) + word.reading[1:]
    for reading in (word.reading, plain):
        rows = bigrams.table.entries(reading)
        for row, number in enumerate(bigrams.table.arrays["entry_words"][rows].tolist(), rows.start):
            if bigrams.table.word(number) == word.text:
                return number, bigrams.word_features(slice(row, row + 1), len(reading), reading != word.reading)[0]
    raise LookupError(word)


def pair(bigrams: Bigrams, first: int, second: int) -> list[float]:
    counted = bigrams.pair_features(bigrams.context(first), second)
    if counted[PAIR_FEATURES.index("seen")]:
        return [*counted, *np.zeros(len(AFFINITY_FEATURES))]
    arrays = bigrams.table.arrays
    affinities = vectors_of(arrays, "left", first) @ vectors_of(arrays, "right", second).T
    return [*counted, *affinities.ravel()]


def features(bigrams: Bigrams, words: Words, entries: Entries) -> Floats:
    """In the order of NAMES: summed over the words, of the first, of the last, and summed over the pairs."""
    entries |= {word: entry(bigrams, word) for word in words if word not in entries}
    numbers, rows = zip(*(entries[word] for word in words), strict=True)
    pairs = np.zeros(len(PAIRS))
    for first, second in pairwise(numbers):
        pairs += pair(bigrams, first, second)
    return np.concatenate([sum(rows), rows[0], rows[-1], pairs])


def fit(groups: list[Group]) -> Floats:
    prior = np.array([HELD.get(name, START.get(name, 0) / 2) for name in NAMES])
    vector = np.zeros(len(NAMES))
    penalty = np.diag([HELD_PENALTY if name in HELD else PENALTY for name in NAMES])
    for _ in range(NEWTON_STEPS):
        slope, curve = penalty @ (prior - vector), penalty.copy()
        for rows, right in groups:
            scores = rows @ vector
            chances = np.exp(scores - scores.max()) + 1e-200
            chances /= chances.sum()
            centred = rows - chances @ rows
            slope += chances[right] @ centred[right] / chances[right].sum()
            curve += centred.T * chances @ centred
        vector += DAMPING * np.linalg.solve(curve, slope)
    return vector


def convert_all(table: ConversionTable, vector: Floats, gold: list[Lesson], pools: list[Pool]) -> list[Group]:
    """Add each item's candidates under these weights to its pool. Gives the pools that hold their answer."""
    bigrams = Bigrams(table, Grammar(table, Thesaurus()), as_weights(vector))
    lattice = ConversionLattice(bigrams)
    entries: Entries = {}
    groups: list[Group] = []
    right = 0
    for item, pool in zip(gold, pools, strict=True):
        found = [words for words, _ in lattice.candidates(katakana(item.kana), CANDIDATES)]
        if found and spelling(found[0]) == item.text:
            right += 1
        for words in found:
            if words not in pool and ALL_KANJI.fullmatch(spelling(words)):
                with suppress(LookupError):  # a number with its counter, whose weight is not fitted
                    pool[words] = features(bigrams, words, entries)
        answers = np.array([spelling(words) == item.text for words in pool])
        if answers.any():
            groups.append((np.array(list(pool.values())), answers))
    print(f"{table.name}: {right / len(gold):.1%} right before this round", flush=True)
    return groups


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        gold = read_lessons(data.gold("kana", "train")) + read_lessons(data.gold("derivative", "train"))
        tables = [open_table(corpus and data.index(corpus), None) for corpus in (None, "news", "news+more")]
        vector = np.array([START.get(name, 0.0) for name in NAMES])
        pools = {table: [Pool() for _ in gold] for table in tables}
        for _ in range(ROUNDS):
            groups = []
            for table in tables:
                groups += convert_all(table, vector, gold, pools[table])
            vector = fit(groups)
        WEIGHTS.write_text(json.dumps(as_weights(vector), indent=1) + "\n", "utf-8")
