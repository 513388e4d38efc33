"""Ichimaru's grammar of derivatives: a stem takes the suffixes that its relatives in the thesaurus are seen with.

A noun is a word of the thesaurus, or a node followed by a suffix; a node rewrites to any word below it, each as likely
as the next. So an example at a node gives each of its words the example's frequency over the number of words.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache, partial
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ...core.aliases import Array
from ...core.cache import cached, key_of, rows_of
from ...core.chars import ALL_KANJI
from ...lexicon.dictionary import dictionary_version
from ...lexicon.thesaurus import ClassPath, Thesaurus
from .counts import lines_of, packed_lines
from .marks import KanaWord, Words
from .table import ConversionTable

MAX_LEVELS = 3
DISCOUNT = 0.07  # the chance that a suffix which a word takes is also taken by the class above it
PLAIN_NOUNS = 7.78  # for each derivative in running text

_Samples = dict[tuple[ClassPath, int], float]  # how often a node is seen with a suffix


class SuffixRules(NamedTuple):
    """The suffixes of one node, `level` steps above a word, and their weights."""

    level: int
    weights: dict[int, float]
    total: float


def is_stem(word: str) -> bool:
    return len(word) == 2 and bool(ALL_KANJI.fullmatch(word))


def _leaves(thesaurus: Thesaurus, stem: str) -> list[ClassPath]:
    """One for each sense. A stem that the thesaurus lacks is a class by itself."""
    return [(*path, stem) for path in thesaurus.senses(stem) or [(stem,)]]


def _upwards(leaf: ClassPath) -> list[ClassPath]:
    """The leaf and the classes above it, by level."""
    return [leaf[: len(leaf) - level] for level in range(min(MAX_LEVELS + 1, len(leaf)))]


def _generalised(samples: _Samples) -> _Samples:
    """The samples one level up."""
    below: defaultdict[tuple[ClassPath, int], list[float]] = defaultdict(list)
    for (node, suffix), frequency in samples.items():
        if len(node) > 1:
            below[node[:-1], suffix].append(frequency)
    return {key: DISCOUNT * fmean(frequencies) for key, frequencies in below.items()}


def _node_name(node: ClassPath, level: int) -> str:
    return f"{level}/{'/'.join(node)}"


def _class_sizes(words: Iterable[str], thesaurus: Thesaurus) -> Counter[str]:
    """The leaves under each class, by its path. All of them are under the empty one."""
    leaves = (leaf for stem in filter(is_stem, words) for leaf in _leaves(thesaurus, stem))
    return Counter("/".join(leaf[:depth]) for leaf in leaves for depth in range(len(leaf)))


def _all_class_sizes(words: list[str], listed: int, thesaurus: Thesaurus) -> Counter[str]:
    """The first `listed` words are the dictionary's. They are most of any table, and are looked up only once."""

    def build() -> dict[str, Array]:
        sizes = _class_sizes(words[:listed], thesaurus)
        return {"paths": packed_lines(sizes), "sizes": np.array(list(sizes.values()), np.int64)}

    _, arrays = cached("classes", [f"{dictionary_version()} {listed} {thesaurus.paths!r}".encode()], build)
    sizes = _class_sizes(words[listed:], thesaurus)
    sizes.update(dict(zip(lines_of(arrays["paths"]), arrays["sizes"].tolist(), strict=True)))
    return sizes


def _arrays(table: ConversionTable, thesaurus: Thesaurus) -> dict[str, Array]:
    words = table.strings("words")
    sizes = _all_class_sizes(words, table.arrays["listed_words"].item(), thesaurus)
    samples: _Samples = {}
    for stem, suffix, count in table.arrays["derivatives"].tolist():
        leaves = _leaves(thesaurus, words[stem])
        for leaf in leaves:
            samples[leaf, suffix] = count / len(leaves)
    total = sum(samples.values()) or 1

    rows: list[tuple[int, int, float]] = []
    for level in range(MAX_LEVELS + 1):
        for (node, suffix), frequency in samples.items():
            size = sizes["/".join(node)] if level else 1
            rows.append((key_of(_node_name(node, level)), suffix, frequency / total / size))
        samples = _generalised(samples)
    rows.sort()
    return {
        "keys": np.array([key for key, _, _ in rows], np.uint64),
        "suffixes": np.array([suffix for _, suffix, _ in rows], np.uint32),
        "weights": np.array([weight for _, _, weight in rows], np.float32),
        "plain": np.array([PLAIN_NOUNS / max(sizes[""], 1)]),  # the weight of one sense as a plain noun
    }


class Grammar:
    """Weights are probabilities times 1 + PLAIN_NOUNS, a factor that every noun shares."""

    def __init__(self, table: ConversionTable, thesaurus: Thesaurus, levels: int = MAX_LEVELS) -> None:
        build = partial(_arrays, table, thesaurus)
        _, self._arrays = cached("grammar", [table.name.encode(), repr(thesaurus.paths).encode()], build)
        self._table, self._thesaurus, self._levels = table, thesaurus, levels
        self._rules = lru_cache(1 << 15)(self._read_rules)

    def _read_rules(self, node: ClassPath, level: int) -> SuffixRules:
        rows = rows_of(self._arrays["keys"].data, _node_name(node, level))
        weights = self._arrays["weights"][rows].tolist()
        return SuffixRules(
            level, dict(zip(self._arrays["suffixes"][rows].tolist(), weights, strict=True)), sum(weights)
        )

    def rules(self, stem: str) -> list[SuffixRules]:
        """Those of each node met in the search upward from the stem."""
        if not is_stem(stem):
            return []
        found: list[SuffixRules] = []
        for leaf in _leaves(self._thesaurus, stem):
            for level, node in enumerate(_upwards(leaf)[: self._levels + 1]):
                rules = self._rules(node, level)
                if rules.total:
                    found.append(rules)
        return found

    def candidates(self, kana: str, count: int) -> list[tuple[Words, float]]:
        """Derivatives and plain nouns, each with the log of its probability summed over its derivations."""
        found = self._plain_nouns(kana)
        for cut in range(1, len(kana)):
            found |= self._derivatives(kana[:cut], kana[cut:])
        best = sorted(found, key=lambda words: (-found[words], words))[:count]
        return [(words, math.log(found[words] / (1 + PLAIN_NOUNS))) for words in best if found[words]]

    def _plain_nouns(self, kana: str) -> dict[Words, float]:
        found: dict[Words, float] = {}
        for number, share in self._table.readings(kana).items():
            text = self._table.word(number)
            if is_stem(text):
                weight = self._arrays["plain"].item() * len(self._thesaurus.senses(text))
                found[(KanaWord(text, kana),)] = weight * share
        return found

    def _derivatives(self, stem_kana: str, suffix_kana: str) -> dict[Words, float]:
        suffix_shares = self._table.readings(suffix_kana)
        if not suffix_shares:
            return {}
        text_of = self._table.word
        found: dict[Words, float] = {}
        for stem, stem_share in self._table.readings(stem_kana).items():
            for rules in self.rules(text_of(stem)):
                for suffix in rules.weights.keys() & suffix_shares.keys():
                    words = KanaWord(text_of(stem), stem_kana), KanaWord(text_of(suffix), suffix_kana)
                    found[words] = found.get(words, 0) + rules.weights[suffix] * stem_share * suffix_shares[suffix]
        return found
