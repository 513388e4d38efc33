"""What the model knows of each span, in named groups, so that an explanation can take one group away."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.aliases import Array
from ....core.arrays import ranges, starts_of, word_keys
from ....core.chars import KANJI, KATAKANA, classes
from ....index.evidence import ANYWHERE, FINISH, START, WHOLE, Evidence
from .lattice import Lattice
from .tags import FLAG_COUNT, TAGS

RELATIONS = (
    "no",
    "adjectival",
    "argument",
    "clause",
    "coordination",
    "about",
    "case",
)  # a user's own count as the last
NUMBERS = 291  # columns in all groups together
SYMBOLIC = 127  # of them, those of shape and speech
# Counts from a larger corpus are scaled down to this size, the largest that training has shown the model.
_LARGEST_CORPUS = 150_000_000


@dataclass(frozen=True)
class Features:
    """One row a span. `words` are the spans of its first and last word, and of those beside it (or -1)."""

    groups: Mapping[str, Array]
    keys: Array
    words: Array
    chars: Array


def _one_hot(values: Array, size: int) -> Array:
    return np.eye(size, dtype=np.float32).take(values, axis=0, mode="clip")


def _logs(counts: Array) -> Array:
    return np.log1p(np.maximum(counts, 0, dtype=np.float32)) / 3


def _edge_words(lattice: Lattice) -> tuple[Array, Array]:
    """For each cut, where the word before it starts and the word after it ends.

    That is the first segmentation's word; at any other cut, two kanji that the dictionary has, else one.
    """
    numbers = np.arange(len(lattice.cuts))
    before, after = (
        np.where(lattice.first_cut, lattice.token_start, numbers - 1),
        np.where(lattice.first_cut, lattice.token_end, numbers + 1),
    )
    pairs = np.flatnonzero((lattice.end_cut - lattice.start_cut == 2) & (lattice.flags > 0))
    start, end = lattice.start_cut[pairs], lattice.end_cut[pairs]
    before[end[~lattice.first_cut[end]]] = start[~lattice.first_cut[end]]
    after[start[~lattice.first_cut[start]]] = end[~lattice.first_cut[start]]
    return before, after


def _units(lattice: Lattice) -> Array:
    """How a span lies among Sudachi's middle and long units: is one, or has an end inside one."""
    starts, ends, size = lattice.starts, lattice.ends, len(lattice.codes)
    columns: list[Array] = []
    for level in ("middle", "long"):
        unit_start, unit_end = np.full(size, -1), np.full(size, -1)
        for compound, origin in zip(lattice.compounds, lattice.origins.tolist(), strict=False):
            for start, end in getattr(compound.units, level):
                unit_start[origin + start : origin + end], unit_end[origin + start : origin + end] = (
                    origin + start,
                    origin + end,
                )
        opens, closes = unit_start[starts] == starts, unit_end[ends - 1] == ends
        within = (unit_start[starts] >= 0) & (unit_start[starts] == unit_start[ends - 1])
        cut_left, cut_right = (unit_start[starts] >= 0) & ~opens, (unit_end[ends - 1] >= 0) & ~closes
        columns += [within & opens & closes, within, cut_left & ~within, cut_right & ~within, cut_left, cut_right]
    return np.stack(columns, axis=1)


def _joined_counts(lattice: Lattice, evidence: Evidence, left: Array, right: Array, wanted: Array) -> Array:
    """The counts of two spans written one after the other."""
    counts = np.zeros((len(left), 4), np.float32)
    wanted = np.flatnonzero(wanted & (lattice.counts[left, ANYWHERE] > 0) & (lattice.counts[right, ANYWHERE] > 0))
    pairs, which = np.unique(left[wanted] * len(left) + right[wanted], return_inverse=True)
    both = np.stack(np.divmod(pairs, len(left)), axis=1)
    sizes = (lattice.ends - lattice.starts)[both]
    codes = lattice.codes[ranges(lattice.starts[both].ravel(), sizes.ravel())]
    bounds = starts_of(sizes.sum(axis=1))
    counts[wanted] = evidence.count_prefixes(codes, bounds[:-1], sizes.sum(axis=1))[bounds[1:] - 1][which]
    return counts


def _links(evidence: Evidence, x: Array, y: Array) -> Array:
    """Linked matches of each pair of word keys, by relation."""
    names = (matcher.relation if matcher.relation in RELATIONS else "case" for matcher in evidence.matchers)
    relations = np.array([0, *map(RELATIONS.index, names)])
    counts = np.zeros((len(x), len(RELATIONS)), np.float32)
    for pairs, numbers, found in evidence.links(x, y):
        np.add.at(counts, (pairs, relations[numbers]), found)
    return counts


class _Around(NamedTuple):
    """For each span: the spans of its first and last word and of the words beside it, and whether there are such."""

    first: Array
    last: Array
    previous: Array
    following: Array
    opens: Array
    closes: Array
    root: Array

    @classmethod
    def from_lattice(cls, lattice: Lattice) -> "_Around":
        start, end, root = lattice.start_cut, lattice.end_cut, lattice.roots[lattice.owner]
        opens, closes, (before, after) = start == start[root], end == end[root], _edge_words(lattice)
        return cls(
            lattice.span(start, np.minimum(after[start], end)),
            lattice.span(np.maximum(before[end], start), end),
            np.where(opens, -1, lattice.span(before[start], start)),
            np.where(closes, -1, lattice.span(end, after[end])),
            opens,
            closes,
            root,
        )


def _shape(lattice: Lattice, around: _Around) -> list[Array]:
    starts, ends, kinds = lattice.starts, lattice.ends, classes(lattice.codes)
    first_cuts, sizes = starts_of(lattice.first_cut), ends - starts
    columns = [around.opens, around.closes, lattice.first_cut[lattice.start_cut], lattice.first_cut[lattice.end_cut]]
    columns += [_logs(ends[around.root] - ends), _logs(starts - starts[around.root])]
    columns += [kinds[at] == KATAKANA for at in (starts, ends - 1)]
    columns += [(kinds[at] != KATAKANA) & (kinds[at] != KANJI) for at in (starts, ends - 1)]
    return [
        _one_hot(sizes - 1, 7),
        _one_hot(first_cuts[lattice.end_cut] - first_cuts[lattice.start_cut + 1], 4),
        _one_hot(sizes[around.last] - 1, 3),
        _one_hot(sizes[around.first] - 1, 3),
        np.stack(columns, axis=1),
    ]


def _speech(lattice: Lattice, around: _Around, flags: Array) -> list[Array]:
    tags = _one_hot(lattice.tag_after, len(TAGS))
    outside = tags[lattice.start_cut - 1] * ~around.opens[:, None], tags[lattice.end_cut] * ~around.closes[:, None]
    return [flags[around.first], flags[around.last], tags[lattice.start_cut], tags[lattice.end_cut - 1], *outside]


def _parts(lattice: Lattice, around: _Around, scale: float) -> Array:
    """A span's counts, less what the compound itself adds to them, which says nothing about its structure."""
    counts, own = lattice.counts.copy(), lattice.counts[around.root]
    counts[:, ANYWHERE] -= own[:, ANYWHERE]
    counts[:, START] -= counts[:, WHOLE] + around.opens * own[:, START]
    counts[:, FINISH] -= counts[:, WHOLE] + around.closes * own[:, FINISH]
    counts[lattice.roots] = 0
    logs = _logs(counts * scale)
    return np.hstack([logs, counts > 0, (logs[:, :ANYWHERE] - logs[:, ANYWHERE:]) * 2])


def _heads(lattice: Lattice, evidence: Evidence, around: _Around, scale: float) -> list[Array]:
    """A span's last word is the head that the word before the span would modify, were the span a right part."""
    adjacent = ~around.opens & (around.last == np.arange(len(around.last)))
    counts = _joined_counts(lattice, evidence, around.previous, around.last, ~around.opens & ~adjacent)
    both = lattice.span(lattice.start_cut[around.previous[adjacent]], lattice.end_cut[adjacent])
    counts[adjacent] = lattice.counts[both]
    counts[adjacent, ANYWHERE] -= lattice.counts[around.root[adjacent], ANYWHERE]
    apart = lattice.ends[around.first] < lattice.starts[around.last]
    ends_joined = _joined_counts(lattice, evidence, around.first, around.last, apart)
    return [_logs(counts * scale), counts > 0, _logs(ends_joined * scale)]


def _matchers(lattice: Lattice, evidence: Evidence, around: _Around, keys: Array, scale: float) -> list[Array]:
    """By relation between the two heads, each way round; then totals between the whole span and its neighbours."""
    seen, spans = lattice.counts[:, ANYWHERE] > 0, np.arange(len(keys))

    def both_ways(first: Array, second: Array) -> Array:
        links = np.zeros((len(keys), 2, len(RELATIONS)), np.float32)
        wanted = np.flatnonzero((first >= 0) & (second >= 0) & seen[first] & seen[second])
        x, y = keys[first[wanted]], keys[second[wanted]]
        links[wanted, 0], links[wanted, 1] = _links(evidence, x, y), _links(evidence, y, x)
        return links * scale

    heads = both_ways(around.previous, around.last)
    wholes = (both_ways(*pair).sum(axis=2) for pair in ((around.previous, spans), (spans, around.following)))
    return [_logs(values) for values in (heads.reshape(len(keys), -1), heads.sum(axis=(1, 2))[:, None], *wholes)]


def _rivals(lattice: Lattice, around: _Around) -> Array:
    """The word pairs across a span's two ends, and the span with one word more or less at either end; or -1."""
    start, end, inner, outer = lattice.start_cut, lattice.end_cut, ~around.opens, ~around.closes
    bounds = (
        (start[around.previous], end[around.first], inner),
        (start[around.last], end[around.following], outer),
        (start[around.previous], end, inner),
        (start, end[around.following], outer),
        (end[around.first], end, end[around.first] < end),
        (start, start[around.last], start[around.last] > start),
    )
    return np.stack([np.where(exists, lattice.span(a, b), -1) for a, b, exists in bounds], axis=1)


def _gather(values: Array, spans: Array) -> Array:
    """The rows of several spans side by side; zeros for -1."""
    return np.vstack([values, values[:1] * 0])[spans].reshape(len(spans), -1)


def extract(lattice: Lattice, evidence: Evidence, found: Array) -> Features:
    around, starts, ends = _Around.from_lattice(lattice), lattice.starts, lattice.ends
    scale = min(1.0, _LARGEST_CORPUS / max(evidence.characters, 1))
    flags = (lattice.flags[:, None] >> np.arange(FLAG_COUNT) & 1).astype(np.float32)
    parts, keys = _parts(lattice, around, scale), word_keys(lattice.codes, starts, ends - starts)
    words = np.stack([around.first, around.last, around.previous, around.following], axis=1)
    rivals = _rivals(lattice, around)
    size = np.full((len(keys), 1), np.log1p(evidence.characters * scale / 1e4) / 5)
    groups = {
        "shape": _shape(lattice, around),
        "speech": _speech(lattice, around, flags),
        "dictionary": [flags, _units(lattice), _gather(lattice.flags[:, None] > 0, rivals)],
        "corpus": [size, _logs(lattice.counts[around.root][:, [WHOLE, ANYWHERE]] * scale)],
        "parts": [parts, found[:, None], _gather(parts[:, [0, 1, 2, 3, 4, 7]], rivals)],
        "usage": [_gather(parts, words)],
        "heads": _heads(lattice, evidence, around, scale),
        "matchers": _matchers(lattice, evidence, around, keys, scale),
    }
    chars = lattice.codes[np.stack([starts, ends - 1, starts - 1, ends], axis=1)]
    return Features(
        {name: np.hstack(columns, dtype=np.float32) for name, columns in groups.items()}, keys, words, chars
    )
