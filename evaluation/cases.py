"""Gold compounds made ready for training, each under several corpora, so that one model suits any."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array
from ..corpus.article import Article
from ..index.evidence import NO_EVIDENCE, Evidence
from ..index.scan import DirectScan
from ..scanner.chart import NONE, Chart
from ..scanner.compound import Compound
from ..scanner.methods.learned.features import Features, extract
from ..scanner.methods.learned.lattice import Lattice, build_chart, build_lattice, found_words
from .gold_trees import GoldItem, allows_phrase, allows_word

_SEARCHED = 3_000_000  # characters looked through for a compound's article
_EXCERPT = 1_000


@dataclass(frozen=True)
class Case:
    """Some compounds under one corpus. `allowed` marks the edges that one of a compound's gold trees allows."""

    lattice: Lattice
    chart: Chart
    features: Features
    allowed: Array


def _gold_masks(lattice: Lattice, items: Sequence[GoldItem]) -> Array:
    """For each span: may it be a word, may it be a phrase."""
    masks = np.zeros((len(lattice.owner), 2), bool)
    for span, owner in enumerate(lattice.owner.tolist()):
        offsets, trees = lattice.compounds[owner].offsets, items[owner].trees
        start, end = lattice.bounds(span)
        typed = offsets[start], offsets[end]
        if any(allows_phrase(tree, typed) for tree in trees):
            masks[span] = any(allows_word(tree, typed) for tree in trees), True
    return masks


def cases(items: Sequence[GoldItem], compounds: Sequence[Compound], corpora: Sequence[Evidence]) -> Iterator[Case]:
    masks: Array | None = None
    for evidence in corpora:
        lattice = build_lattice(compounds, evidence)
        masks = _gold_masks(lattice, items) if masks is None else masks  # the spans are the same under every corpus
        found = found_words(lattice)
        chart = build_chart(lattice, found)
        allowed = masks[chart.parent, (chart.left != NONE).astype(np.intp)]
        yield Case(lattice, chart, extract(lattice, evidence, found), allowed)


def excerpts(evidence: Evidence) -> list[str]:
    """The start of a corpus, in pieces of a short article's size."""
    pieces: list[str] = []
    size = 0
    for article in evidence.segments[0].text.read_articles():
        pieces += (article.content[at : at + _EXCERPT] for at in range(0, len(article.content), _EXCERPT))
        if (size := size + len(article.content)) > _SEARCHED:
            break
    return pieces


def few_articles(pieces: Sequence[str], compounds: Sequence[Compound], random: np.random.Generator) -> Evidence:
    """What a user with a handful of articles has: some that mention a compound or part of it, and a few others."""
    parts = [c.typed[start : start + int(random.integers(3, 9))] for c in compounds for start in (0, len(c.typed) // 2)]
    texts: list[str] = [
        next((piece for piece in pieces if part in piece), "") for part in parts if random.random() < 0.6
    ]
    texts += [pieces[int(random.integers(len(pieces)))] for _ in range(3)]
    return DirectScan([Article(text) for text in texts if text]).evidence() if any(texts) else NO_EVIDENCE
