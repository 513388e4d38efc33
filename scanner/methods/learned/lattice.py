"""The lattice of a batch of compounds: every span that could be a word or a phrase, with its counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.aliases import Codes, Counts, Indices, Mask
from ....core.arrays import ranges, starts_of
from ....core.chars import KANJI, classes, is_hiragana, to_codes
from ....index.evidence import Evidence
from ...compound import Compound
from .cutting import Tokens, cut_positions
from .tags import flags_of

SEPARATOR = "\n"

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
    def is_hiragana(self) -> Mask:
        """For each position."""
        return is_hiragana(self.codes)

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


def _find_cuts(
    compounds: Sequence[Compound], text: str, codes: Codes, origins: Indices, evidence: Evidence, guessing: bool
) -> Cuts:
    tokens = Tokens.from_compounds(compounds, origins)
    position = cut_positions(tokens, text, codes, evidence, guessing)
    owner = np.searchsorted(origins, position, "right") - 1
    token = np.searchsorted(tokens.starts, position, "right") - 1
    is_first = tokens.starts[token] == position
    token_before = np.where(is_first & (position > origins[owner]), token - 1, token)
    token_start = np.searchsorted(position, tokens.starts[token_before])
    token_end = np.searchsorted(position, tokens.ends[token])
    first_span = starts_of(_later_cuts(owner))[:-1]
    return Cuts(position, owner, is_first, token_start, token_end, tokens.tags[token], first_span)


def _later_cuts(owners: Indices) -> Indices:
    """For each cut, how many follow it in its compound: so many spans start there."""
    return np.searchsorted(owners, owners, "right") - 1 - np.arange(len(owners))


def _flags(text: str, starts: Indices, ends: Indices) -> Indices:
    bounds = zip(starts.tolist(), ends.tolist(), strict=True)
    return np.array([flags_of(text[start:end]) if end - start <= _LONGEST_ENTRY else 0 for start, end in bounds])


def build_lattice(compounds: Sequence[Compound], evidence: Evidence, *, guessing: bool = True) -> Lattice:
    text = "".join(compound.text + SEPARATOR for compound in compounds)
    codes = to_codes(text)
    origins = starts_of(np.array([len(compound.text) + len(SEPARATOR) for compound in compounds]))
    cuts = _find_cuts(compounds, text, codes, origins, evidence, guessing)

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
