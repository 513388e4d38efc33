"""The spans of a lattice with what stands around each: the facts that several features share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from .....core.aliases import Counts, Indices, Keys, Mask, Matrix
from .....core.arrays import word_keys
from .....index.evidence import ANYWHERE, FINISH, START, WHOLE, Evidence
from ..lattice import Lattice
from ..tags import FLAGS
from ..tallies import Tallies

ABSENT = -1  # in place of a span, such as the word before the first

EDGE_WORDS = ("first word", "last word", "previous word", "following word")
RIVALS = (
    "pair across the start",
    "pair across the end",
    "with the previous word",
    "with the following word",
    "without the first word",
    "without the last word",
)

Group = Literal["shape", "speech", "dictionary", "corpus", "parts", "usage", "heads", "matchers", "general"]


@dataclass(frozen=True)
class Scales:
    """What brings counts to about the size of the other inputs. A model keeps those that it was fitted with."""

    log_count: float = 3.0  # divides the logarithm of a count
    largest_corpus: float = 150e6  # characters; counts from more are scaled down to what training has shown
    small_corpus: float = 1e4  # characters; the unit of a corpus's size
    log_size: float = 5.0  # divides the logarithm of that size


@dataclass(frozen=True)
class Spans:
    """Every array has one row a span of the lattice."""

    lattice: Lattice
    evidence: Evidence
    found: Mask  # the corpus's unregistered words
    scales: Scales
    tallies: Tallies

    def __len__(self) -> int:
        return len(self.found)

    @cached_property
    def root(self) -> Indices:
        return self.lattice.roots[self.lattice.owner]

    @cached_property
    def opens(self) -> Mask:
        return self.lattice.start_cut == self.lattice.start_cut[self.root]

    @cached_property
    def closes(self) -> Mask:
        return self.lattice.end_cut == self.lattice.end_cut[self.root]

    @cached_property
    def first(self) -> Indices:
        start = self.lattice.start_cut
        return self.lattice.span(start, np.minimum(self._word_end[start], self.lattice.end_cut))

    @cached_property
    def last(self) -> Indices:
        end = self.lattice.end_cut
        return self.lattice.span(np.maximum(self._word_start[end], self.lattice.start_cut), end)

    @cached_property
    def previous(self) -> Indices:
        start = self.lattice.start_cut
        return np.where(self.opens, ABSENT, self.lattice.span(self._word_start[start], start))

    @cached_property
    def following(self) -> Indices:
        end = self.lattice.end_cut
        return np.where(self.closes, ABSENT, self.lattice.span(end, self._word_end[end]))

    @cached_property
    def itself(self) -> Indices:
        return np.arange(len(self))

    @cached_property
    def second_last(self) -> Indices:
        """The word before the last, if it is inside the span: 委員 in 管理委員会."""
        return np.where(self.last == self.itself, ABSENT, self.previous[self.last])

    @cached_property
    def second_previous(self) -> Indices:
        return np.where(self.opens, ABSENT, self.previous[self.previous])

    @cached_property
    def second_following(self) -> Indices:
        return np.where(self.closes, ABSENT, self.following[self.following])

    @cached_property
    def head_unit(self) -> Indices:
        """The last word; or, where that is one character, the last two: 委員会."""
        lattice = self.lattice
        start = np.maximum(lattice.start_cut[self.second_last], lattice.start_cut)
        has_suffix = (lattice.sizes[self.last] == 1) & (self.second_last != ABSENT)
        return np.where(has_suffix, lattice.span(start, lattice.end_cut), self.last)

    @cached_property
    def previous_unit(self) -> Indices:
        """The previous word; or, where that is one character, the previous two."""
        lattice = self.lattice
        before = lattice.span(lattice.start_cut[self.root], lattice.start_cut)
        return np.where(self.opens, ABSENT, self.head_unit[before])

    @cached_property
    def edge_words(self) -> Matrix:
        """A column for each of EDGE_WORDS."""
        return np.stack([self.first, self.last, self.previous, self.following], axis=1)

    @cached_property
    def _listed_pairs(self) -> Indices:
        return np.flatnonzero((self.lattice.sizes == 2) & (self.lattice.flags > 0))

    @cached_property
    def _word_start(self) -> Indices:
        """For each cut, where the word before it starts.

        That is the first segmentation's word; at any other cut, two kanji that the dictionary has, else the next cut.
        """
        cuts = self.lattice.cuts
        start = np.arange(len(cuts.position)) - 1
        start[self.lattice.end_cut[self._listed_pairs]] = self.lattice.start_cut[self._listed_pairs]
        return np.where(cuts.is_first, cuts.token_start, start)

    @cached_property
    def _word_end(self) -> Indices:
        """For each cut, where the word after it ends."""
        cuts = self.lattice.cuts
        end = np.arange(len(cuts.position)) + 1
        end[self.lattice.start_cut[self._listed_pairs]] = self.lattice.end_cut[self._listed_pairs]
        return np.where(cuts.is_first, cuts.token_end, end)

    @cached_property
    def rivals(self) -> Matrix:
        """A column for each of RIVALS: the spans that a tree would have in place of this one."""
        start, end = self.lattice.start_cut, self.lattice.end_cut

        def span(start_cut: Indices, end_cut: Indices, exists: Mask) -> Indices:
            return np.where(exists, self.lattice.span(start_cut, end_cut), ABSENT)

        columns = [
            span(start[self.previous], end[self.first], ~self.opens),
            span(start[self.last], end[self.following], ~self.closes),
            span(start[self.previous], end, ~self.opens),
            span(start, end[self.following], ~self.closes),
            span(end[self.first], end, end[self.first] < end),
            span(start, start[self.last], start[self.last] > start),
        ]
        return np.stack(columns, axis=1)

    @cached_property
    def keys(self) -> Keys:
        return word_keys(self.lattice.codes, self.lattice.starts, self.lattice.sizes)

    @cached_property
    def general_counts(self) -> Counts:
        """How often the span stands alone in general text, and in how many compounds it opens and closes."""
        counts = self.tallies.general.counts_of(self.keys)
        counts[self.lattice.roots] = 0
        return counts

    @cached_property
    def flags(self) -> Matrix:
        """A column for each of FLAGS."""
        bits = self.lattice.flags[:, None] >> np.arange(len(FLAGS))
        return (bits & 1).astype(np.float32)

    @cached_property
    def corpus_scale(self) -> float:
        return min(1.0, self.scales.largest_corpus / max(self.evidence.characters, 1))

    @cached_property
    def elsewhere(self) -> Counts:
        """A span's counts less what the compound itself adds to them, which says nothing about its structure.

        START and FINISH are of longer runs only.
        """
        counts = self.lattice.counts.copy()
        own = counts[self.root]
        counts[:, ANYWHERE] -= own[:, ANYWHERE]
        counts[:, START] -= counts[:, WHOLE] + np.where(self.opens, own[:, START], 0)
        counts[:, FINISH] -= counts[:, WHOLE] + np.where(self.closes, own[:, FINISH], 0)
        counts[self.lattice.roots] = 0
        return counts

    @cached_property
    def profile(self) -> Matrix:
        """The counts elsewhere as logarithms, whether each is above zero, and the shares of the first three."""
        logs = self.log_counts(self.elsewhere)
        shares = logs[:, [WHOLE, START, FINISH]] - logs[:, [ANYWHERE]]
        return np.hstack([logs, self.elsewhere > 0, shares * 2])  # doubled, since shares vary less than counts

    def logs(self, values: Matrix) -> Matrix:
        return np.log1p(np.maximum(values, 0, dtype=np.float32)) / self.scales.log_count

    def log_counts(self, counts: Counts) -> Matrix:
        return self.logs(counts * self.corpus_scale)


@dataclass(frozen=True)
class Feature:
    """Some columns that are worked out together. Its `group` says how much of it training drops."""

    name: str
    group: Group
    labels: tuple[str, ...]
    values: Callable[[Spans], Matrix]


def crossed(first: Iterable[str], second: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{outer}, {inner}" for outer in first for inner in second)


def side_by_side(values: Matrix, spans: Matrix) -> Matrix:
    """The rows of several spans for each span; zeros for an absent one."""
    padded = np.vstack([values, np.zeros_like(values[:1])])
    return padded.take(spans, axis=0).reshape(len(spans), -1)
