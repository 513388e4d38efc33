"""The lattice of a batch of compounds: every span that could be a word or a phrase, with its counts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.aliases import Codes, Counts, Indices, Mask
from ....core.arrays import ranges, starts_of
from ....core.chars import KANJI, KANJI_RANGES, KATAKANA_RANGES, classes, to_codes
from ....index.evidence import Evidence
from ...compound import Compound, Word
from .tags import flags_of, tag_of

SEPARATOR = "\n"

_BETWEEN_KANJI = re.compile(f"(?<=[{KANJI_RANGES}])(?<![ヶヵ])(?=[{KANJI_RANGES}])(?![々ヶヵ])")
_LONG_KATAKANA = re.compile(f"[{KATAKANA_RANGES}]{{5,}}")
_LONGEST_ENTRY = 20  # characters; a longer span is not looked up


@dataclass(frozen=True)
class Cuts:
    """The positions at which a word may end. Every array is over cuts, and all but `position` name cuts by number."""

    position: Indices
    owner: Indices  # the compound that it is in
    is_first: Mask  # the first segmentation cuts here too
    token_start: Indices  # where the first segmentation's word before this cut starts
    token_end: Indices  # where its word after this cut ends
    tag_after: Indices  # the tag of that word
    first_span: Indices  # the span from this cut to the next


@dataclass(frozen=True)
class Lattice:
    """The compounds are laid end to end, each followed by a separator, so that a position names its compound.

    A span runs between any two cuts of one compound. Spans are in the order of their start, then of their end.
    """

    compounds: Sequence[Compound]
    text: str
    codes: Codes
    cuts: Cuts
    # Over compounds:
    origins: Indices  # the position at which it starts
    roots: Indices  # the span that covers it
    # Over spans:
    start_cut: Indices
    end_cut: Indices
    flags: Indices  # see tags.py
    counts: Counts  # WHOLE, START, FINISH and ANYWHERE

    def span(self, start_cut: Indices, end_cut: Indices) -> Indices:
        return self.cuts.first_span[start_cut] + (end_cut - start_cut - 1)

    @cached_property
    def owner(self) -> Indices:
        return self.cuts.owner[self.start_cut]

    @cached_property
    def starts(self) -> Indices:
        return self.cuts.position[self.start_cut]

    @cached_property
    def ends(self) -> Indices:
        return self.cuts.position[self.end_cut]

    @cached_property
    def sizes(self) -> Indices:
        return self.ends - self.starts

    @cached_property
    def atoms(self) -> Indices:
        """How many pieces the cuts make of each span."""
        return self.end_cut - self.start_cut

    @cached_property
    def is_token(self) -> Mask:
        """The span is a word of the first segmentation."""
        return self.cuts.is_first[self.start_cut] & (self.cuts.token_end[self.start_cut] == self.end_cut)

    @cached_property
    def kinds(self) -> Indices:
        """The class of the character at each position."""
        return classes(self.codes)

    @cached_property
    def all_kanji(self) -> Mask:
        return self.holds(self.kinds == KANJI) == self.sizes

    def holds(self, positions: Mask) -> Indices:
        """How many of the positions each span has."""
        before = starts_of(positions)
        return before[self.ends] - before[self.starts]

    def bounds(self, span: int) -> tuple[int, int]:
        """Start and end within the span's own compound."""
        origin = self.origins.item(self.owner.item(span))
        return self.starts.item(span) - origin, self.ends.item(span) - origin

    def spans_of(self, compound: int) -> range:
        first, end = np.searchsorted(self.owner, [compound, compound + 1])
        return range(first, end)


def _inner_cuts(compound: Compound, word: Word) -> list[int]:
    """Where a word of the first segmentation might be cut instead: between kanji, or between two loan words."""
    text = compound.text[word.start : word.end]
    if len(text) == 1 or word.category == "num" or (word.start, word.end) in compound.fixed:
        return []
    if _LONG_KATAKANA.fullmatch(text):
        return [at for at in range(2, len(text) - 1) if flags_of(text[:at]) and flags_of(text[at:])]
    return [found.start() for found in _BETWEEN_KANJI.finditer(text)]


def _find_cuts(compounds: Sequence[Compound], origins: Sequence[int]) -> Cuts:
    rows: list[tuple[int, int, int, int, int]] = []  # plain tuples, since this loop is hot
    for owner, (compound, origin) in enumerate(zip(compounds, origins, strict=False)):
        previous = len(rows)
        for word in compound.words:
            inner = _inner_cuts(compound, word)
            here = len(rows)
            following = here + len(inner) + 1
            start = origin + word.start
            tag = tag_of(word.pos)
            rows.append((start, owner, previous, following, tag))
            for offset in inner:
                rows.append((start + offset, owner, here, following, tag))
            previous = here
        rows.append((origin + len(compound.text), owner, previous, len(rows), 0))
    position, owners, token_start, token_end, tag_after = np.array(rows).T
    is_first = np.zeros(len(rows), bool)
    is_first[token_start] = True
    is_first[token_end] = True
    first_span = starts_of(_later_cuts(owners))[:-1]
    return Cuts(position, owners, is_first, token_start, token_end, tag_after, first_span)


def _later_cuts(owners: Indices) -> Indices:
    """For each cut, how many follow it in its compound: so many spans start there."""
    return np.searchsorted(owners, owners, "right") - 1 - np.arange(len(owners))


def _flags(text: str, starts: Indices, ends: Indices) -> Indices:
    bounds = zip(starts.tolist(), ends.tolist(), strict=True)
    return np.array([flags_of(text[start:end]) if end - start <= _LONGEST_ENTRY else 0 for start, end in bounds])


def build_lattice(compounds: Sequence[Compound], evidence: Evidence) -> Lattice:
    text = "".join(compound.text + SEPARATOR for compound in compounds)
    codes = to_codes(text)
    origins = starts_of(np.array([len(compound.text) + len(SEPARATOR) for compound in compounds]))
    cuts = _find_cuts(compounds, origins.tolist())

    numbers = np.arange(len(cuts.position))
    later = _later_cuts(cuts.owner)
    start_cut = np.repeat(numbers, later)
    end_cut = ranges(numbers + 1, later)
    starts, ends = cuts.position[start_cut], cuts.position[end_cut]

    # Each span is a prefix of what remains of its compound from its start, and one search counts all of those.
    remaining = origins[cuts.owner + 1] - len(SEPARATOR) - cuts.position
    prefix_counts = evidence.count_prefixes(codes, cuts.position, remaining)
    counts = prefix_counts[starts_of(remaining)[start_cut] + (ends - starts) - 1]

    opening = np.searchsorted(cuts.owner, np.arange(len(compounds)))
    roots = cuts.first_span[opening] + later[opening] - 1
    return Lattice(compounds, text, codes, cuts, origins, roots, start_cut, end_cut, _flags(text, starts, ends), counts)
