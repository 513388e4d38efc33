"""Ichimaru's grammar of derivatives: a stem takes the suffixes that its relatives in the thesaurus are seen with.

A noun is a word of the thesaurus, or a node followed by a suffix; a node rewrites to any word below it, each as likely
as the next. So an example at a node gives each of its words the example's frequency over the number of words.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ...core.aliases import Array
from ...core.cache import cached, key_of, rows_of
from ...core.chars import ALL_KANJI
from ...lexicon.thesaurus import ClassPath, Thesaurus
from .marks import Word, Words
from .table import Table

MAX_LEVELS = 3
DISCOUNT = 0.07  # the chance that a suffix which a word takes is also taken by the class above it
PLAIN_NOUNS = 7.78  # for each derivative in running text


class Rules(NamedTuple):
    """The suffixes of one node, `level` steps above a word, and their weights."""

    level: int
    weights: dict[int, float]
    total: float


def is_stem(word: str) -> bool:
    return len(word) == 2 and bool(ALL_KANJI.fullmatch(word))


def _leaves(thesaurus: Thesaurus, stem: str) -> list[ClassPath]:
    """One for each sense. A stem that the thesaurus lacks is a class by itself."""
    return [(*path, stem) for path in thesaurus.senses(stem) or [(stem,)]]


def _upwards(leaf: ClassPath) -> Iterator[ClassPath]:
    return (leaf[:depth] for depth in range(len(leaf), max(len(leaf) - MAX_LEVELS, 1) - 1, -1))


def _generalised(samples: dict[tuple[ClassPath, int], float]) -> dict[tuple[ClassPath, int], float]:
    below: defaultdict[tuple[ClassPath, int], list[float]] = defaultdict(list)
    for (node, suffix), frequency in samples.items():
        if len(node) > 1:
            below[node[:-1], suffix].append(frequency)
    return {key: DISCOUNT * fmean(frequencies) for key, frequencies in below.items()}


def _node_name(node: ClassPath, level: int) -> str:
    return f"{level}/{'/'.join(node)}"


def _arrays(examples: Iterable[tuple[str, int, int]], stems: list[str], thesaurus: Thesaurus) -> dict[str, Array]:
    leaves = {stem: _leaves(thesaurus, stem) for stem in stems}
    sizes = Counter(leaf[:depth] for senses in leaves.values() for leaf in senses for depth in range(1, len(leaf) + 1))
    samples = {(leaf, suffix): count / len(leaves[stem]) for stem, suffix, count in examples for leaf in leaves[stem]}
    total, rows = sum(samples.values()) or 1, list[tuple[int, int, float]]()
    for level in range(MAX_LEVELS + 1):
        rows += ((key_of(_node_name(node, level)), s, f / total / sizes[node]) for (node, s), f in samples.items())
        samples = _generalised(samples)
    rows.sort()
    return {
        "keys": np.array([row[0] for row in rows], np.uint64),
        "suffixes": np.array([row[1] for row in rows], np.uint32),
        "weights": np.array([row[2] for row in rows], np.float32),
        "plain": np.array([PLAIN_NOUNS / max(sum(map(len, leaves.values())), 1)]),
    }


class Grammar:
    """Weights are probabilities times 1 + PLAIN_NOUNS, a factor that every noun shares."""

    def __init__(self, table: Table, thesaurus: Thesaurus, levels: int = MAX_LEVELS) -> None:
        def build() -> dict[str, Array]:
            words = table.strings("words")
            examples = ((words[stem], suffix, n) for stem, suffix, n in table.arrays["derivatives"].tolist())
            return _arrays(examples, list(filter(is_stem, words)), thesaurus)

        _, self._arrays = cached("grammar", [table.name.encode(), repr(thesaurus.paths).encode()], build)
        self._table, self._thesaurus, self._levels = table, thesaurus, levels
        self._rules = lru_cache(1 << 15)(self._read_rules)

    def _read_rules(self, node: ClassPath, level: int) -> Rules:
        rows = rows_of(self._arrays["keys"].data, _node_name(node, level))
        weights = self._arrays["weights"][rows].tolist()
        return Rules(level, dict(zip(self._arrays["suffixes"][rows].tolist(), weights, strict=True)), sum(weights))

    def rules(self, stem: str) -> list[Rules]:
        """Those of each node met in the search upward from the stem."""
        paths = (enumerate(_upwards(leaf)) for leaf in _leaves(self._thesaurus, stem)) if is_stem(stem) else ()
        found = (self._rules(node, level) for path in paths for level, node in path if level <= self._levels)
        return [rules for rules in found if rules.total]

    def candidates(self, kana: str, count: int) -> list[tuple[Words, float]]:
        """Derivatives and plain nouns, each with the log of its probability summed over its derivations."""
        word, found = self._table.word, dict[Words, float]()
        for number, share in self._table.readings(kana).items():
            plain = self._arrays["plain"].item() * len(self._thesaurus.senses(word(number))) * is_stem(word(number))
            found[(Word(word(number), kana),)] = plain * share
        for cut in range(1, len(kana)):
            suffixes = self._table.readings(kana[cut:])
            for stem, share in self._table.readings(kana[:cut]).items() if suffixes else ():
                for rules in self.rules(word(stem)):
                    for suffix in rules.weights.keys() & suffixes.keys():
                        words = Word(word(stem), kana[:cut]), Word(word(suffix), kana[cut:])
                        found[words] = found.get(words, 0) + rules.weights[suffix] * share * suffixes[suffix]
        ranked = sorted(found.items(), key=lambda item: (-item[1], item[0]))[:count]
        return [(words, math.log(weight / (1 + PLAIN_NOUNS))) for words, weight in ranked if weight]
