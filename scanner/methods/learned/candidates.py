"""Which spans of a lattice may be words and which phrases, and the chart that follows."""

from functools import cache

import numpy as np

from ....core.aliases import Mask, Matrix
from ....core.arrays import starts_of
from ....index.evidence import ANYWHERE, WHOLE
from ...chart import NONE, Chart
from .lattice import Lattice
from .tags import ENTRY, NUMERAL, SIMPLE

_SHORT_WORD = 3  # characters


def found_words(lattice: Lattice) -> Mask:
    """True for the spans of two or three kanji that the dictionary lacks and the corpus uses as whole runs.

    This is R-(a) to R-(c), but across the first segmentation's cuts too. A stem and its affix (家族/間) stay two
    words if the corpus uses the stem more often elsewhere than in this string.
    """
    numerals_before = starts_of(lattice.cuts.tag_after == NUMERAL)
    has_numeral = numerals_before[lattice.end_cut] > numerals_before[lattice.start_cut]
    short = (lattice.sizes >= 2) & (lattice.sizes <= _SHORT_WORD)
    found = short & lattice.all_kanji & ~has_numeral & (lattice.flags == 0) & (lattice.counts[:, WHOLE] > 0)

    triples = np.flatnonzero(found & (lattice.atoms == 3))
    for prefix_size in (0, 1):
        stem_start = lattice.start_cut[triples] + prefix_size
        stems = lattice.span(stem_start, stem_start + 2)
        mostly_elsewhere = lattice.counts[stems, ANYWHERE] > 2 * lattice.counts[triples, ANYWHERE]
        found[triples[lattice.is_token[stems] & mostly_elsewhere]] = False
    return found


def build_chart(lattice: Lattice, found: Mask, bootstrapping: bool = True) -> Chart:
    two_kanji = lattice.all_kanji & (lattice.sizes == 2)
    listed = (lattice.flags & SIMPLE > 0) | ((lattice.flags & ENTRY > 0) & two_kanji)
    known = lattice.is_token | listed | found
    may_be_word = known | (lattice.atoms == 1)
    if bootstrapping:
        # Two kanji that the corpus has only inside longer runs, such as 飾東 in 飾東郡, may be a word too.
        may_be_word |= two_kanji & (lattice.counts[:, ANYWHERE] > 0)
    # A short word has no phrase beside it over the same span, so that the two do not share one answer's weight.
    may_be_phrase = ~(known & (lattice.sizes <= _SHORT_WORD))
    _apply_pins(lattice, may_be_word, may_be_phrase)
    return _chart_of(lattice, may_be_word, may_be_phrase)


def _apply_pins(lattice: Lattice, may_be_word: Mask, may_be_phrase: Mask) -> None:
    for number, compound in enumerate(lattice.compounds):
        if not compound.pinned:
            continue
        for span in lattice.spans_of(number):
            start, end = lattice.bounds(span)
            may_be_word[span] &= compound.allows_word(start, end)
            needed = may_be_phrase[span] or not may_be_word[span]
            may_be_phrase[span] = needed and compound.allows_phrase(start, end)


@cache
def _splits(cuts: int) -> Matrix:
    """Start, split and end of every edge over so many cuts. A word's split is its start, and comes first."""
    rows: list[tuple[int, int, int]] = []
    for width in range(1, cuts):
        for start in range(cuts - width):
            end = start + width
            rows.append((start, start, end))
            rows += ((start, split, end) for split in range(end - 1, start, -1))  # ties go to the left-branching
    return np.array(rows)


def _chart_of(lattice: Lattice, may_be_word: Mask, may_be_phrase: Mask) -> Chart:
    tables = [_splits(atoms + 1) for atoms in lattice.atoms[lattice.roots].tolist()]
    opening_cuts = np.repeat(lattice.start_cut[lattice.roots], [len(table) for table in tables])
    start, split, end = (np.concatenate(tables) + opening_cuts[:, None]).T
    parent = lattice.span(start, end)
    is_word = split == start

    kept = np.flatnonzero(np.where(is_word, may_be_word[parent], may_be_phrase[parent]))
    widths = (end - start)[kept].astype(np.uint8)  # numpy sorts bytes by radix, which is quicker
    kept = kept[np.argsort(widths, kind="stable")]
    start, split, end, is_word = start[kept], split[kept], end[kept], is_word[kept]
    left = np.where(is_word, NONE, lattice.span(start, split))
    right = np.where(is_word, NONE, lattice.span(split, end))
    return Chart(len(lattice.sizes), parent[kept], left, right, end - start)
