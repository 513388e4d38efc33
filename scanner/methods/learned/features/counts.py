"""Features from the corpus: how a span, its words and its rivals are used, and how the matchers link them."""

import numpy as np

from .....core.aliases import Counts, Indices, Keys, Mask, Matrix
from .....core.arrays import ranges, starts_of
from .....index.evidence import ANYWHERE, WHOLE, Evidence
from ..tallies import GENERAL_COUNTS, PRECEDENTS
from .spans import ABSENT, EDGE_WORDS, RIVALS, Feature, Spans, crossed, side_by_side

RELATIONS = ("no", "adjectival", "argument", "clause", "coordination", "about", "case")
DIRECTIONS = ("forward", "backward")

_PLACES = ("alone", "opening", "closing", "anywhere")  # WHOLE, START, FINISH and ANYWHERE
_SEEN = tuple(f"ever {place}" for place in _PLACES)
_PROFILE = (*_PLACES, *_SEEN, "share alone", "share opening", "share closing")
_SHORT_PROFILE = (*_PLACES, "ever alone", "ever anywhere")
_LINKS = (*crossed(DIRECTIONS, RELATIONS), "all")


def known_relation(relation: str) -> str:
    """The relation of a user's own pattern is weighed as `case`."""
    return relation if relation in RELATIONS else "case"


def _corpus_size(spans: Spans) -> Matrix:
    size = spans.evidence.characters * spans.corpus_scale / spans.scales.small_corpus
    return np.full((len(spans), 1), np.log1p(size) / spans.scales.log_size)


def _compound_counts(spans: Spans) -> Matrix:
    return spans.log_counts(spans.lattice.counts[spans.root][:, [WHOLE, ANYWHERE]])


def _rival_counts(spans: Spans) -> Matrix:
    columns = [_PROFILE.index(label) for label in _SHORT_PROFILE]
    return side_by_side(spans.profile[:, columns], spans.rivals)


def _joined_counts(spans: Spans, left: Indices, right: Indices, wanted: Mask) -> Counts:
    """The counts of two spans written one after the other, where that is wanted."""
    lattice = spans.lattice
    counts = np.zeros((len(spans), len(_PLACES)), np.float32)
    rows = np.flatnonzero(wanted & (lattice.counts[left, ANYWHERE] > 0) & (lattice.counts[right, ANYWHERE] > 0))
    distinct, pair_of_row = np.unique(left[rows] * len(spans) + right[rows], return_inverse=True)
    pairs = np.stack(np.divmod(distinct, len(spans)), axis=1)
    sizes = lattice.sizes[pairs]
    codes = lattice.codes[ranges(lattice.starts[pairs].ravel(), sizes.ravel())]
    lengths = sizes.sum(axis=1)
    bounds = starts_of(lengths)
    prefix_counts = spans.evidence.count_prefixes(codes, bounds[:-1], lengths)
    counts[rows] = prefix_counts[bounds[1:] - 1][pair_of_row]
    return counts


def _heads_joined(spans: Spans) -> Matrix:
    """A span's last word is the head that the word before the span would modify, were the span a right part."""
    lattice = spans.lattice
    adjacent = ~spans.opens & (spans.last == np.arange(len(spans)))
    counts = _joined_counts(spans, spans.previous, spans.last, ~spans.opens & ~adjacent)
    both = lattice.span(lattice.start_cut[spans.previous[adjacent]], lattice.end_cut[adjacent])
    counts[adjacent] = lattice.counts[both]
    counts[adjacent, ANYWHERE] -= lattice.counts[spans.root[adjacent], ANYWHERE]
    return np.hstack([spans.log_counts(counts), counts > 0])


def _ends_joined(spans: Spans) -> Matrix:
    apart = spans.lattice.ends[spans.first] < spans.lattice.starts[spans.last]
    return spans.log_counts(_joined_counts(spans, spans.first, spans.last, apart))


def _by_relation(evidence: Evidence, x: Keys, y: Keys) -> Counts:
    """The linked matches of each pair of words, with a column for each of RELATIONS."""
    column_of = np.array([RELATIONS.index(known_relation(matcher.relation)) for matcher in evidence.matchers])
    counts = np.zeros((len(x), len(RELATIONS)), np.float32)
    for pairs, matcher_numbers, found in evidence.links(x, y):
        np.add.at(counts, (pairs, column_of[matcher_numbers - 1]), found)
    return counts


def _links_between(spans: Spans, first: Indices, second: Indices) -> Counts:
    """By span, direction and relation."""
    seen = spans.lattice.counts[:, ANYWHERE] > 0
    rows = np.flatnonzero((first != ABSENT) & (second != ABSENT) & seen[first] & seen[second])
    x, y = spans.keys[first[rows]], spans.keys[second[rows]]
    both_ways = _by_relation(spans.evidence, np.concatenate([x, y]), np.concatenate([y, x]))
    links = np.zeros((len(spans), len(DIRECTIONS), len(RELATIONS)), np.float32)
    links[rows] = np.stack(np.split(both_ways, len(DIRECTIONS)), axis=1)
    return links * spans.corpus_scale


def unit_links(spans: Spans) -> Counts:
    """Between the unit before a span and its last unit."""
    return _links_between(spans, spans.previous_unit, spans.head_unit)


def _head_links(spans: Spans) -> Matrix:
    links = _links_between(spans, spans.previous, spans.last).reshape(len(spans), -1)
    return spans.logs(np.hstack([links, links.sum(axis=1, keepdims=True)]))


def _previous_links(spans: Spans) -> Matrix:
    return spans.logs(_links_between(spans, spans.previous, np.arange(len(spans))).sum(axis=-1))


def _following_links(spans: Spans) -> Matrix:
    return spans.logs(_links_between(spans, np.arange(len(spans)), spans.following).sum(axis=-1))


def _units_joined(spans: Spans) -> Matrix:
    """As for the heads, but a suffix keeps its stem: 総合 and 研究所, where 総合 and 所 say nothing."""
    wanted = ~spans.opens & (spans.head_unit != spans.itself)
    counts = _joined_counts(spans, spans.previous_unit, spans.head_unit, wanted)
    links = unit_links(spans).sum(axis=-1)
    return np.hstack([spans.log_counts(counts), counts[:, [ANYWHERE]] > 0, spans.logs(links)])


def _unit_counts(spans: Spans) -> Matrix:
    return side_by_side(spans.profile[:, : len(_PLACES)], np.stack([spans.head_unit, spans.previous_unit], axis=1))


def _general_counts(spans: Spans) -> Matrix:
    related = np.hstack([spans.itself[:, None], spans.edge_words, spans.rivals])
    return side_by_side(spans.logs(spans.general_counts), related)


def _precedents(spans: Spans) -> Matrix:
    counts = spans.tallies.precedents.counts_of(spans.keys)
    related = np.hstack([spans.itself[:, None], spans.rivals])
    return side_by_side(np.log1p(counts), related)


COUNT_FEATURES = (
    Feature("corpus size", "corpus", ("characters",), _corpus_size),
    Feature("compound's counts", "corpus", ("alone", "anywhere"), _compound_counts),
    Feature("counts", "parts", _PROFILE, lambda spans: spans.profile),
    Feature("found word", "parts", ("found",), lambda spans: spans.found[:, None]),
    Feature("rivals' counts", "parts", crossed(RIVALS, _SHORT_PROFILE), _rival_counts),
    Feature(
        "words' counts",
        "usage",
        crossed(EDGE_WORDS, _PROFILE),
        lambda spans: side_by_side(spans.profile, spans.edge_words),
    ),
    Feature("heads joined", "heads", (*_PLACES, *_SEEN), _heads_joined),
    Feature("first and last word joined", "heads", _PLACES, _ends_joined),
    Feature("links between heads", "matchers", _LINKS, _head_links),
    Feature("links with the previous word", "matchers", DIRECTIONS, _previous_links),
    Feature("links with the following word", "matchers", DIRECTIONS, _following_links),
    Feature("units joined", "heads", (*_PLACES, "ever anywhere", *DIRECTIONS), _units_joined),
    Feature("units' counts", "usage", crossed(("last unit", "previous unit"), _PLACES), _unit_counts),
    Feature("general counts", "general", crossed(("whole", *EDGE_WORDS, *RIVALS), GENERAL_COUNTS), _general_counts),
    Feature("precedents", "general", crossed(("whole", *RIVALS), PRECEDENTS), _precedents),
)
