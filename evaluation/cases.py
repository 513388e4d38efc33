"""Gold compounds made ready for training, each under several corpora, so that one model suits any."""

import math
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle

import numpy as np

from ..core.chars import WORD_RANGES
from ..corpus.article import Article
from ..index.evidence import NO_EVIDENCE, Evidence
from ..index.scan import DirectScan
from ..lexicon.brackets import Span
from ..lexicon.userwords import UserWords
from ..scanner.chart import NONE
from ..scanner.compound import Compound, prepare
from ..scanner.methods.learned import fitting
from ..scanner.methods.learned.fitting import Case, Views
from ..scanner.methods.learned.model import Encoding
from ..scanner.methods.learned.tallies import PRECEDENTS, StringCounts
from .coinages import coinages
from .gold_trees import GoldItem, Standard

_SEARCHED = 3_000_000  # characters looked through for a compound's article
_EXCERPT = 1_000  # characters, about a short article
_SHORTEST_PART, _LONGEST_PART = 3, 6
_RUN = re.compile(f"[{WORD_RANGES}]+")
_MENTIONED = 0.6  # the share of parts that a handful of articles has
_UNRELATED = 3  # articles

# Among the trees that count as right, the gold's own words and its first tree are preferred, by these costs.
_OTHER_WORD = 3.0
_LATER_TREE = 0.5

_REFUTING = 3  # a gold that crosses the dictionary's cut is rare, and counts for so many
_COINED = 0.2  # the share of the gold in which abbreviations are made up

_PRECEDENT_WORDS = 4
_PARTS = 12  # of the gold; a batch sees the precedents of all parts but its own


@dataclass(frozen=True)
class Labelled:
    """`any_scope`: its labellers let a suffix take the whole phrase, so the suffix's scope is left open."""

    gold: GoldItem
    compound: Compound
    any_scope: bool = False
    _costs: dict[Span, tuple[float, float]] = field(default_factory=dict)

    @cached_property
    def _standards(self) -> list[Standard]:
        return [Standard(tree, strict=not self.any_scope, any_scope=self.any_scope) for tree in self.gold.trees]

    def costs(self, start: int, end: int) -> tuple[float, float]:
        """How far from the gold a span is as a word, and as a phrase. It is infinite for a wrong one."""
        span = self.compound.offsets[start], self.compound.offsets[end]
        if span not in self._costs:
            word = phrase = math.inf
            for rank, standard in enumerate(self._standards):
                later = _LATER_TREE if rank else 0.0
                if standard.allows_phrase(span):
                    phrase = min(phrase, later)
                if standard.allows_word(span):
                    word = min(word, later if span in standard.gold.words else _OTHER_WORD)
            self._costs[span] = word, phrase
        return self._costs[span]

    @cached_property
    def refutes_first_segmentation(self) -> bool:
        return any(self.costs(word.start, word.end) == (math.inf, math.inf) for word in self.compound.words)

    @cached_property
    def precedents(self) -> list[tuple[str, bool]]:
        """Each stretch of a few words on which the gold has a say, and whether it is a unit there."""
        edges = sorted({0, *(word.end for word in self.compound.words)})
        found: list[tuple[str, bool]] = []
        for first, start in enumerate(edges):
            for end in edges[first + 2 : first + _PRECEDENT_WORDS + 1]:
                span = self.compound.offsets[start], self.compound.offsets[end]
                is_unit = any(span in tree.words or span in tree.brackets for tree in self.gold.trees)
                _, as_phrase = self.costs(start, end)
                is_whole = end - start == len(self.compound.text)
                if as_phrase == math.inf or (is_unit and not is_whole and not self.any_scope):
                    found.append((self.compound.text[start:end], is_unit))
        return found


def precedents_in(items: Iterable[Labelled]) -> StringCounts:
    uses = Counter(precedent for item in items for precedent in item.precedents)
    return StringCounts.from_counts({text: (uses[text, True], uses[text, False]) for text, _ in uses}, PRECEDENTS)


def case_of(batch: Sequence[Labelled], evidence: Evidence, encoding: Encoding) -> Case:
    prepared = encoding.prepare([item.compound for item in batch], evidence)
    lattice, chart = prepared.spans.lattice, prepared.chart
    by_span = [batch[owner].costs(*lattice.bounds(span)) for span, owner in enumerate(lattice.owner.tolist())]
    as_word, as_phrase = np.array(by_span).T
    distances = np.where(chart.left == NONE, as_word[chart.parent], as_phrase[chart.parent])
    features = replace(prepared.features, numbers=prepared.features.numbers.astype(np.float16))  # half the memory
    emphasis = np.array([_REFUTING if item.refutes_first_segmentation else 1 for item in batch], np.float32)
    return Case(chart, lattice.roots, features, distances, lattice.sizes, emphasis[lattice.owner[chart.parent]])


class Excerpts:
    """The start of a corpus, in pieces of a short article's size."""

    def __init__(self, evidence: Evidence) -> None:
        contents: list[str] = []
        size = 0
        for article in evidence.segments[0].text.read_articles():
            contents.append(article.content)
            size += len(article.content)
            if size > _SEARCHED:
                break
        self._text = "\n".join(contents)
        # Searching megabytes for each part of each compound would take minutes.
        self._first_places: dict[str, int] = {}
        for run in _RUN.finditer(self._text):
            for at in range(run.start(), run.end() - _SHORTEST_PART + 1):
                for size in range(_SHORTEST_PART, min(_LONGEST_PART, run.end() - at) + 1):
                    self._first_places.setdefault(self._text[at : at + size], at)

    def _around(self, place: int) -> Article:
        start = max(place - _EXCERPT // 2, 0)
        return Article(self._text[start : start + _EXCERPT])

    def few_articles(self, batch: Sequence[Labelled], random: np.random.Generator) -> Evidence:
        """What a user with a handful of articles has: some that mention a compound or part of it, and a few others."""
        places: list[int] = random.integers(len(self._text), size=_UNRELATED).tolist()
        for item in batch:
            typed = item.compound.typed
            for start in (0, len(typed) // 2):
                part = typed[start : start + random.integers(_SHORTEST_PART, _LONGEST_PART + 1)]
                if random.random() < _MENTIONED and part in self._first_places:
                    places.append(self._first_places[part])
        # As in `annotate`, some of the compounds are in the text themselves.
        own = Article("。".join(item.compound.typed for item in batch if random.random() < _MENTIONED) + "のこと。")
        return DirectScan([own, *map(self._around, places)]).evidence()


def _without_own_precedents(batches: Sequence[Sequence[Labelled]], encoding: Encoding) -> list[Encoding]:
    """For each part of the batches. A network that saw a compound's own tree among them would learn nothing else."""
    encodings: list[Encoding] = []
    for part in range(min(_PARTS, len(batches))):
        others = (item for number, batch in enumerate(batches) if number % _PARTS != part for item in batch)
        encodings.append(replace(encoding, tallies=replace(encoding.tallies, precedents=precedents_in(others))))
    return encodings


def batches_of(
    usable: Sequence[Labelled], corpora: Sequence[Evidence], encoding: Encoding, *, are_precedents: bool
) -> list[Views]:
    """Each batch with no corpus, with each of `corpora`, and with a few articles of the smallest.

    `are_precedents`: those of the encoding were counted in these very compounds.
    """
    random = np.random.default_rng(0)
    excerpts = Excerpts(min(corpora, key=lambda corpus: corpus.characters)) if corpora else None
    shuffled = sorted(usable, key=lambda item: zlib.crc32(item.compound.text.encode()))
    batches = [shuffled[start : start + fitting.BATCH] for start in range(0, len(shuffled), fitting.BATCH)]
    encodings = _without_own_precedents(batches, encoding) if are_precedents else [encoding]
    prepared: list[Views] = []
    for batch, batch_encoding in zip(batches, cycle(encodings)):
        views = [NO_EVIDENCE, *corpora]
        if excerpts:
            views.append(excerpts.few_articles(batch, random))
        prepared.append([case_of(batch, evidence, batch_encoding) for evidence in views])
    return prepared


def coined_batches(usable: Sequence[Labelled], corpora: Sequence[Evidence], encoding: Encoding) -> list[Views]:
    """Compounds with made-up abbreviations, under the text that uses them: by itself, and beside each corpus."""
    random = np.random.default_rng(0)
    shuffled = [usable[number] for number in random.permutation(len(usable))]
    sources = int(_COINED * len(usable))
    coined = list(coinages([item.gold for item in shuffled[:sources] if not item.any_scope], random))
    encoding = replace(encoding, tallies=replace(encoding.tallies, precedents=precedents_in(shuffled[sources:])))
    batches: list[Views] = []
    for start in range(0, len(coined), fitting.BATCH):
        some = coined[start : start + fitting.BATCH]
        batch = [Labelled(coinage.gold, prepare(coinage.gold.compound, UserWords())) for coinage in some]
        own = DirectScan([Article(coinage.text) for coinage in some]).evidence()
        views = [own, own, *(own + corpus for corpus in corpora)]  # twice, since a small corpus has the most need
        batches.append([case_of(batch, evidence, encoding) for evidence in views])
    return batches
