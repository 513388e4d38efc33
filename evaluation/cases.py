"""Gold compounds made ready for training, each under several corpora, so that one model suits any."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Mask
from ..corpus.article import Article
from ..index.evidence import NO_EVIDENCE, Evidence
from ..index.scan import DirectScan
from ..scanner.chart import NONE
from ..scanner.compound import Compound
from ..scanner.methods.learned.candidates import build_chart, found_words
from ..scanner.methods.learned.features.schema import Schema
from ..scanner.methods.learned.features.spans import Spans
from ..scanner.methods.learned.fitting import Case
from ..scanner.methods.learned.lattice import Lattice, build_lattice
from .gold_trees import GoldItem, allows_phrase, allows_word

_SEARCHED = 3_000_000  # characters looked through for a compound's article
_EXCERPT = 1_000  # characters, about a short article
_SHORTEST_PART, _LONGEST_PART = 3, 8
_MENTIONED = 0.6  # the share of parts that a handful of articles has
_UNRELATED = 3  # articles


@dataclass(frozen=True)
class Labelled:
    gold: GoldItem
    compound: Compound


def _gold_masks(lattice: Lattice, batch: Sequence[Labelled]) -> tuple[Mask, Mask]:
    """For each span: may it be a word, may it be a phrase."""
    words = np.zeros(len(lattice.owner), bool)
    phrases = np.zeros(len(lattice.owner), bool)
    for span, owner in enumerate(lattice.owner.tolist()):
        offsets, trees = batch[owner].compound.offsets, batch[owner].gold.trees
        start, end = lattice.bounds(span)
        typed = offsets[start], offsets[end]
        if any(allows_phrase(tree, typed) for tree in trees):
            phrases[span] = True
            words[span] = any(allows_word(tree, typed) for tree in trees)
    return words, phrases


def views(batch: Sequence[Labelled], corpora: Sequence[Evidence], schema: Schema) -> list[Case]:
    compounds = [item.compound for item in batch]
    lattices = [build_lattice(compounds, evidence) for evidence in corpora]
    words, phrases = _gold_masks(lattices[0], batch)  # the spans are the same under every corpus
    cases: list[Case] = []
    for lattice, evidence in zip(lattices, corpora, strict=True):
        found = found_words(lattice)
        chart = build_chart(lattice, found)
        allowed = np.where(chart.left == NONE, words[chart.parent], phrases[chart.parent])
        features = schema.extract(Spans(lattice, evidence, found, schema.scales))
        cases.append(Case(chart, lattice.roots, features, allowed))
    return cases


def excerpts(evidence: Evidence) -> list[str]:
    """The start of a corpus, in pieces of a short article's size."""
    pieces: list[str] = []
    size = 0
    for article in evidence.segments[0].text.read_articles():
        pieces += (article.content[at : at + _EXCERPT] for at in range(0, len(article.content), _EXCERPT))
        size += len(article.content)
        if size > _SEARCHED:
            break
    return pieces


def few_articles(pieces: Sequence[str], batch: Sequence[Labelled], random: np.random.Generator) -> Evidence:
    """What a user with a handful of articles has: some that mention a compound or part of it, and a few others."""
    texts = [pieces[random.integers(len(pieces))] for _ in range(_UNRELATED)]
    for item in batch:
        typed = item.compound.typed
        for start in (0, len(typed) // 2):
            part = typed[start : start + random.integers(_SHORTEST_PART, _LONGEST_PART + 1)]
            if random.random() < _MENTIONED:
                texts.append(next((piece for piece in pieces if part in piece), ""))
    articles = [Article(text) for text in texts if text]
    return DirectScan(articles).evidence() if articles else NO_EVIDENCE
