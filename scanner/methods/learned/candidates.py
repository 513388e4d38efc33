"""Which spans of a lattice may be words and which phrases, and the chart that follows."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ....core.aliases import Floats, Indices, Mask, Matrix
from ....core.arrays import starts_of
from ....core.chars import DIGIT, DOT, KATAKANA, LATIN, to_codes
from ....index.evidence import ANYWHERE, WHOLE
from ...chart import NONE, Chart
from .cutting import SHORTEST_CHAIN, is_plain_chain
from .lattice import Lattice
from .tags import ENTRY, NUMERAL, SIMPLE

_SHORT_WORD = 3  # characters
_MOST_SCRAPS = 4  # pieces that the first segmentation may have made of a word that is not all kanji
_LONGEST_GUESS = 5  # characters, of a word that ends in kanji; a longer one is a compound
_IN_CODES = to_codes("-&.+/'")  # Wi-Fi, M&A


class _Roles(NamedTuple):
    word: Mask
    phrase: Mask


def _has_numeral(lattice: Lattice) -> Mask:
    numerals_before = starts_of(lattice.cuts.tag_after == NUMERAL)
    return numerals_before[lattice.end_cut] > numerals_before[lattice.start_cut]


def _short_kanji(lattice: Lattice) -> Mask:
    return (lattice.sizes >= 2) & (lattice.sizes <= _SHORT_WORD) & lattice.all_kanji


def found_words(lattice: Lattice) -> Mask:
    """True for the spans of two or three kanji that the dictionary lacks and the corpus uses as whole runs.

    This is R-(a) to R-(c), but across the first segmentation's cuts too. A stem and its affix (家族/間) stay two
    words if the corpus uses the stem more often elsewhere than in this string.
    """
    found = _short_kanji(lattice) & ~_has_numeral(lattice) & (lattice.flags == 0) & (lattice.counts[:, WHOLE] > 0)
    stems = np.flatnonzero(lattice.is_token & (lattice.sizes == 2))
    start, end = lattice.start_cut[stems], lattice.end_cut[stems]
    root = lattice.roots[lattice.owner[stems]]
    with_prefix = lattice.span(np.maximum(start - 1, lattice.start_cut[root]), end)
    with_suffix = lattice.span(start, np.minimum(end + 1, lattice.end_cut[root]))
    for longer in (with_prefix, with_suffix):
        mostly_elsewhere = lattice.counts[stems, ANYWHERE] > 2 * lattice.counts[longer, ANYWHERE]
        found[longer[mostly_elsewhere]] = False
    return found


def _known_words(lattice: Lattice, found: Mask) -> Mask:
    two_kanji = lattice.all_kanji & (lattice.sizes == 2)
    listed = (lattice.flags & SIMPLE > 0) | ((lattice.flags & ENTRY > 0) & two_kanji)
    return lattice.is_token | listed | found


def _is_loan(lattice: Lattice) -> Mask:
    return lattice.holds(lattice.kinds == KATAKANA) == lattice.sizes


def _guessed_words(lattice: Lattice, bootstrapping: bool) -> Mask:
    """What might be one word though nothing lists it: a name, a loan word, a code, a verb with its okurigana."""
    in_code = (lattice.kinds == LATIN) | (lattice.kinds == DIGIT) | np.isin(lattice.codes, _IN_CODES)
    code = lattice.holds(in_code) == lattice.sizes
    scraps = (lattice.holds(lattice.is_hiragana) > 0) & (lattice.atoms <= _MOST_SCRAPS)
    scraps &= lattice.is_hiragana[lattice.ends - 1] | (lattice.sizes <= _LONGEST_GUESS)
    entry = (lattice.flags > 0) & (lattice.sizes <= _LONGEST_GUESS)
    # Three kanji are an abbreviation only if the corpus has them; two may be a given name.
    plausible = ~lattice.all_kanji | (lattice.counts[:, ANYWHERE] > 0) | (lattice.sizes < _SHORT_WORD)
    short = plausible & (lattice.sizes <= _SHORT_WORD)
    guessed = _is_loan(lattice) | code | scraps | entry | short
    if not bootstrapping:
        guessed &= entry | ~lattice.all_kanji
    return guessed


def _plain_chains(lattice: Lattice) -> Mask:
    """Long, unlisted katakana that everyday loan words spell from end to end."""
    long = (lattice.sizes >= SHORTEST_CHAIN) & (lattice.flags == 0) & (lattice.atoms > 1) & _is_loan(lattice)
    for span in np.flatnonzero(long).tolist():
        long[span] = is_plain_chain(lattice.text[lattice.starts.item(span) : lattice.ends.item(span)])
    return long


def _roles(lattice: Lattice, found: Mask, bootstrapping: bool, guessing: bool) -> _Roles:
    known = _known_words(lattice, found)
    word = known | (lattice.atoms == 1)
    if bootstrapping:
        # Two kanji that the corpus has only inside longer runs, such as 飾東 in 飾東郡, may be a word too.
        word |= lattice.all_kanji & (lattice.sizes == 2) & (lattice.counts[:, ANYWHERE] > 0)
    if guessing:
        word |= _guessed_words(lattice, bootstrapping)
        word &= ~_plain_chains(lattice)
    has_dot = lattice.holds(lattice.codes == ord(DOT)) > 0
    word &= ~has_dot | (lattice.atoms == 1)
    # A short word has no phrase beside it over the same span, so that the two do not share one answer's weight.
    phrase = ~(known & word & (lattice.sizes <= _SHORT_WORD))
    return _Roles(word, phrase)


def _apply_pins(lattice: Lattice, roles: _Roles) -> None:
    for number, compound in enumerate(lattice.compounds):
        if not compound.pinned:
            continue
        for span in lattice.spans_of(number):
            start, end = lattice.bounds(span)
            roles.word[span] &= compound.allows_word(start, end)
            needed = roles.phrase[span] or not roles.word[span]
            roles.phrase[span] = needed and compound.allows_phrase(start, end)


def _coordinating_dots(lattice: Lattice) -> Mask:
    """For each cut, whether a ・ follows that stands between two words, and that no pin has a say in."""
    position = lattice.cuts.position
    is_dot = lattice.codes == ord(DOT)
    is_word = ~is_dot & (lattice.codes != lattice.codes[-1])
    dots = (is_dot & np.roll(is_word, 1) & np.roll(is_word, -1))[position]
    dots &= np.roll(position, -1) == position + 1
    for cut in np.flatnonzero(dots).tolist():
        owner = lattice.cuts.owner.item(cut)
        at = position.item(cut) - lattice.origins.item(owner)
        compound = lattice.compounds[owner]
        dots[cut] = not any(start <= at < end for start, end in compound.pinned)
    return dots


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


def without_variants(chart: Chart, costs: Floats, sizes: Indices) -> Floats:
    """The costs with each short span only a word or only a phrase, whichever is better.

    容疑者 and [容疑 者] say the same, so neither should make the other look doubtful.
    """
    best_edges = chart.best(costs).best_edges
    is_word = chart.left == NONE
    is_variant = (sizes[chart.parent] <= _SHORT_WORD) & (is_word != is_word[best_edges[chart.parent]])
    return np.where(is_variant, np.inf, costs)


def build_chart(lattice: Lattice, found: Mask, *, bootstrapping: bool = True, guessing: bool = True) -> Chart:
    """`guessing` offers words that nothing lists, which only a model that was fitted with them can judge."""
    roles = _roles(lattice, found, bootstrapping, guessing)
    _apply_pins(lattice, roles)
    tables = [_splits(atoms + 1) for atoms in lattice.atoms[lattice.roots].tolist()]
    opening_cuts = np.repeat(lattice.start_cut[lattice.roots], [len(table) for table in tables])
    start, split, end = (np.concatenate(tables) + opening_cuts[:, None]).T
    parent = lattice.span(start, end)
    is_word = split == start

    # ・ joins its whole left side, and then the right: [[A ・] B].
    dots = _coordinating_dots(lattice)
    misplaces_dot = dots[start] | (dots[end - 1] & (split != end - 1))
    kept = np.flatnonzero(np.where(is_word, roles.word[parent], roles.phrase[parent] & ~misplaces_dot))
    widths = (end - start)[kept].astype(np.uint8)  # numpy sorts bytes by radix, which is quicker
    kept = kept[np.argsort(widths, kind="stable")]
    start, split, end, is_word = start[kept], split[kept], end[kept], is_word[kept]
    left = np.where(is_word, NONE, lattice.span(start, split))
    right = np.where(is_word, NONE, lattice.span(split, end))
    return Chart(len(lattice.sizes), parent[kept], left, right, end - start)
