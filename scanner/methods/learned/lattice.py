"""The lattice of a batch of compounds: every span that could be a word or a phrase, and the chart over them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ....core.aliases import Array
from ....core.arrays import ranges, starts_of
from ....core.chars import KANJI, KANJI_RANGES, KATAKANA_RANGES, classes, to_codes
from ....index.evidence import ANYWHERE, WHOLE, Evidence
from ...chart import NONE, Chart
from ...compound import Compound
from .tags import ENTRY, NUMERAL, SIMPLE, flags_of, tag_of

_BETWEEN_KANJI = re.compile(f"(?<=[{KANJI_RANGES}])(?<![ヶヵ])(?=[{KANJI_RANGES}])(?![々ヶヵ])")
_LONG_KATAKANA = re.compile(f"[{KATAKANA_RANGES}]{{5,}}")
_LONGEST_ENTRY = 20


@dataclass(frozen=True)
class Lattice:
    """The compounds are laid end to end, each followed by one empty place, so that a position names its compound.

    Arrays are over cuts (the positions where a word may end), or over spans (every two cuts of one compound).
    """

    compounds: Sequence[Compound]
    text: str
    codes: Array
    origins: Array  # the position of each compound
    # Over cuts:
    cuts: Array
    first_cut: Array  # true where the first segmentation cuts too
    token_start: Array  # the cut at which the first segmentation's word before this cut starts
    token_end: Array  # the cut at which its word after this cut ends
    tag_after: Array
    first_span: Array  # the span from this cut to the next
    # Over spans:
    owner: Array
    start_cut: Array
    end_cut: Array
    flags: Array
    counts: Array
    # Over compounds:
    roots: Array

    def span(self, start_cut: Array, end_cut: Array) -> Array:
        return self.first_span[start_cut] + (end_cut - start_cut - 1)

    @cached_property
    def starts(self) -> Array:
        return self.cuts[self.start_cut]

    @cached_property
    def ends(self) -> Array:
        return self.cuts[self.end_cut]

    @cached_property
    def all_kanji(self) -> Array:
        before = starts_of(classes(self.codes) == KANJI)
        return before[self.ends] - before[self.starts] == self.ends - self.starts

    def bounds(self, span: int) -> tuple[int, int]:
        """Start and end within the span's own compound."""
        origin = self.origins.item(self.owner.item(span))
        return self.cuts.item(self.start_cut.item(span)) - origin, self.cuts.item(self.end_cut.item(span)) - origin


def _inner_cuts(text: str) -> list[int]:
    """Where a word of the first segmentation might be cut instead: between kanji, or between two loan words."""
    if _LONG_KATAKANA.fullmatch(text):
        return [at for at in range(2, len(text) - 1) if flags_of(text[:at]) and flags_of(text[at:])]
    return [found.start() for found in _BETWEEN_KANJI.finditer(text)]


def _cut_rows(compounds: Sequence[Compound], origins: Sequence[int]) -> tuple[Array, list[int]]:
    rows: list[tuple[int, int, int, int]] = []
    sizes: list[int] = []
    for compound, origin in zip(compounds, origins, strict=False):
        first = before = len(rows)
        for start, end, category, pos in compound.words:
            whole = end - start == 1 or category == "num" or (start, end) in compound.fixed
            inner = () if whole else _inner_cuts(compound.text[start:end])
            here, tag = len(rows), tag_of(pos)
            rows.append((origin + start, before, here + len(inner) + 1, tag))
            rows += ((origin + start + at, here, here + len(inner) + 1, tag) for at in inner)
            before = here
        rows.append((origin + len(compound.text), before, len(rows), 0))
        sizes.append(len(rows) - first)
    return np.array(rows).T, sizes


def build_lattice(compounds: Sequence[Compound], evidence: Evidence) -> Lattice:
    text = "".join(compound.text + "\n" for compound in compounds)
    codes, origins = to_codes(text), starts_of(np.array([len(compound.text) + 1 for compound in compounds]))
    (cuts, token_start, token_end, tags), sizes = _cut_rows(compounds, origins.tolist())
    cut_bounds = starts_of(np.array(sizes))
    cut_owner, numbers = np.repeat(np.arange(len(sizes)), sizes), np.arange(len(cuts))
    later = cut_bounds[cut_owner + 1] - 1 - numbers
    first_span, start_cut, end_cut = starts_of(later)[:-1], np.repeat(numbers, later), ranges(numbers + 1, later)
    starts, ends = cuts[start_cut], cuts[end_cut]
    flags = [
        flags_of(text[a:b]) if b - a <= _LONGEST_ENTRY else 0
        for a, b in zip(starts.tolist(), ends.tolist(), strict=True)
    ]
    rest = origins[cut_owner + 1] - 1 - cuts
    counts = evidence.count_prefixes(codes, cuts, rest)[starts_of(rest)[start_cut] + ends - starts - 1]
    first_cut = np.zeros(len(cuts), bool)
    first_cut[token_start] = first_cut[token_end] = True
    roots = first_span[cut_bounds[:-1]] + later[cut_bounds[:-1]] - 1
    over_cuts = cuts, first_cut, token_start, token_end, tags, first_span
    return Lattice(
        compounds,
        text,
        codes,
        origins,
        *over_cuts,
        cut_owner[start_cut],
        start_cut,
        end_cut,
        np.array(flags),
        counts,
        roots,
    )


def found_words(lattice: Lattice) -> Array:
    """True for the spans of two or three kanji that the dictionary lacks and the corpus uses as whole runs.

    This is R-(a) to R-(c), but across the first segmentation's cuts too. A stem and its affix (家族/間) stay two
    words if the corpus uses the stem more often elsewhere than in this string.
    """
    sizes, numerals = lattice.ends - lattice.starts, starts_of(lattice.tag_after == NUMERAL)
    found = (sizes >= 2) & (sizes <= 3) & lattice.all_kanji & (lattice.flags == 0)
    found &= (lattice.counts[:, WHOLE] > 0) & (numerals[lattice.end_cut] == numerals[lattice.start_cut])
    triples = np.flatnonzero(found & (lattice.end_cut - lattice.start_cut == 3))
    for offset in (0, 1):
        stem_start = lattice.start_cut[triples] + offset
        stems = lattice.span(stem_start, stem_start + 2)
        is_word = lattice.first_cut[stem_start] & (lattice.token_end[stem_start] == stem_start + 2)
        found[triples[is_word & (lattice.counts[stems, ANYWHERE] > 2 * lattice.counts[triples, ANYWHERE])]] = False
    return found


@cache
def _splits(size: int) -> Array:
    """Start, split and end of every edge over so many cuts; a word's split is its start, and comes first."""
    spans = ((start, start + width) for width in range(1, size) for start in range(size - width))
    return np.array([(a, split, b) for a, b in spans for split in (a, *range(b - 1, a, -1))])


def build_chart(lattice: Lattice, found: Array, bootstrapping: bool = True) -> Chart:
    """A short word has no phrase beside it over the same span, so that the two do not share one answer's weight."""
    sizes, atoms = lattice.ends - lattice.starts, lattice.end_cut - lattice.start_cut
    token = lattice.first_cut[lattice.start_cut] & (lattice.token_end[lattice.start_cut] == lattice.end_cut)
    two_kanji = lattice.all_kanji & (sizes == 2)
    listed = (lattice.flags & SIMPLE > 0) | ((lattice.flags & ENTRY > 0) & two_kanji)
    # Two kanji that the corpus has only inside longer runs, such as 飾東 in 飾東郡, may be a word too.
    attested = two_kanji & (lattice.counts[:, ANYWHERE] > 0) & bootstrapping
    may_be_word = (atoms == 1) | token | listed | found | attested
    may_be_phrase = ~((listed | found | token) & (sizes <= 3))
    _apply_pins(lattice, may_be_word, may_be_phrase)

    first_cuts = lattice.start_cut[lattice.roots]
    tables = [_splits(size) for size in (atoms[lattice.roots] + 1).tolist()]
    start, split, end = (np.concatenate(tables) + np.repeat(first_cuts, [len(table) for table in tables])[:, None]).T
    parent, word = lattice.span(start, end), split == start
    kept = np.flatnonzero(np.where(word, may_be_word[parent], may_be_phrase[parent]))
    kept = kept[np.argsort((end - start)[kept].astype(np.uint8), kind="stable")]
    start, split, end, word = start[kept], split[kept], end[kept], word[kept]
    left, right = (np.where(word, NONE, lattice.span(*bounds)) for bounds in ((start, split), (split, end)))
    return Chart(len(sizes), parent[kept], left, right, end - start)


def _apply_pins(lattice: Lattice, may_be_word: Array, may_be_phrase: Array) -> None:
    for number, compound in enumerate(lattice.compounds):
        for span in range(*np.searchsorted(lattice.owner, [number, number + 1])) if compound.pinned else ():
            start, end = lattice.bounds(span)
            may_be_word[span] &= compound.allows_word(start, end)
            may_be_phrase[span] = compound.allows_phrase(start, end) and (may_be_phrase[span] or not may_be_word[span])
