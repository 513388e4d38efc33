"""Features that need no corpus: a span's shape, its parts of speech, and what the dictionary says of it."""

from collections.abc import Iterable

import numpy as np

from .....core.aliases import Indices, Mask, Matrix
from .....core.arrays import starts_of
from .....core.chars import DIGIT, DOT, KANJI, KATAKANA, LATIN, to_codes
from .....lexicon.brackets import Span
from ..lattice import Lattice
from ..tags import FLAGS, TAGS
from .spans import ABSENT, RIVALS, Feature, Spans, crossed, side_by_side

_SIZES = ("1", "2", "3", "4", "5", "6", "7 or more")
_WORD_SIZES = ("1", "2", "3 or more")
_TOKENS = ("1", "2", "3", "4 or more")
_PLACE = ("opens", "closes", "starts at a first cut", "ends at a first cut", "characters after", "characters before")
_SCRIPTS = ("starts in katakana", "ends in katakana", "starts in another script", "ends in another script")
_SCRIPT_PLACES = ("all", "some", "first", "last", "before", "after")
_EXTENT = (
    "characters",
    "words",
    "compound's characters",
    "previous word's characters",
    "following word's characters",
    "previous word of one",
    "following word of one",
)
_COORDINATORS = to_codes("・対兼")
_COORDINATION = (
    *("holds a dot", "a dot before", "a dot after", "ends in a mark"),
    *crossed(("after a mark", "before a mark"), ("is", "same tag", "same script", "same last character")),
)
_UNIT = ("is one", "within one", "leaves one at the start", "leaves one at the end", "starts inside", "ends inside")


def _one_hot(values: Indices, labels: tuple[str, ...]) -> Matrix:
    """A value past the last label counts as the last."""
    return np.eye(len(labels), dtype=np.float32).take(values, axis=0, mode="clip")


def _size(spans: Spans) -> Matrix:
    return _one_hot(spans.lattice.sizes - 1, _SIZES)


def _tokens(spans: Spans) -> Matrix:
    lattice = spans.lattice
    cuts_before = starts_of(lattice.cuts.is_first)
    inner_cuts = cuts_before[lattice.end_cut] - cuts_before[lattice.start_cut + 1]
    return _one_hot(inner_cuts, _TOKENS)


def _word_size(spans: Spans, words: Indices) -> Matrix:
    return _one_hot(spans.lattice.sizes[words] - 1, _WORD_SIZES)


def _place(spans: Spans) -> Matrix:
    lattice = spans.lattice
    columns = [
        spans.opens,
        spans.closes,
        lattice.cuts.is_first[lattice.start_cut],
        lattice.cuts.is_first[lattice.end_cut],
        spans.logs(lattice.ends[spans.root] - lattice.ends),
        spans.logs(lattice.starts - lattice.starts[spans.root]),
    ]
    return np.stack(columns, axis=1)


def _scripts(spans: Spans) -> Matrix:
    lattice = spans.lattice
    edges = lattice.kinds[np.stack([lattice.starts, lattice.ends - 1], axis=1)]
    return np.hstack([edges == KATAKANA, (edges != KATAKANA) & (edges != KANJI)])


def _tag_after(spans: Spans, cuts: Indices) -> Matrix:
    return _one_hot(spans.lattice.cuts.tag_after[cuts], TAGS)


def _previous_tag(spans: Spans) -> Matrix:
    tags = _tag_after(spans, spans.lattice.start_cut - 1)
    tags[spans.opens] = 0
    return tags


def _following_tag(spans: Spans) -> Matrix:
    tags = _tag_after(spans, spans.lattice.end_cut)
    tags[spans.closes] = 0
    return tags


def _among_units(lattice: Lattice, units: Iterable[list[Span]]) -> Matrix:
    """How a span lies among some of Sudachi's longer units, which are given for each compound."""
    unit_start = np.full(len(lattice.codes), -1)
    unit_end = np.full(len(lattice.codes), -1)
    for spans, origin in zip(units, lattice.origins.tolist(), strict=False):
        for start, end in spans:
            unit_start[origin + start : origin + end] = origin + start
            unit_end[origin + start : origin + end] = origin + end

    first_unit_start = unit_start[lattice.starts]
    last_unit_end = unit_end[lattice.ends - 1]
    starts_inside = (first_unit_start >= 0) & (first_unit_start != lattice.starts)
    ends_inside = (last_unit_end >= 0) & (last_unit_end != lattice.ends)
    within = (first_unit_start >= 0) & (first_unit_start == unit_start[lattice.ends - 1])
    is_one = within & ~starts_inside & ~ends_inside
    return np.stack([is_one, within, starts_inside & ~within, ends_inside & ~within, starts_inside, ends_inside], 1)


def _middle_units(spans: Spans) -> Matrix:
    return _among_units(spans.lattice, (compound.units.middle for compound in spans.lattice.compounds))


def _long_units(spans: Spans) -> Matrix:
    return _among_units(spans.lattice, (compound.units.long for compound in spans.lattice.compounds))


def _listed_rivals(spans: Spans) -> Matrix:
    return side_by_side(spans.lattice.flags[:, None] > 0, spans.rivals)


def _make_up(spans: Spans) -> Matrix:
    lattice = spans.lattice
    scripts = (lattice.kinds == KATAKANA, lattice.is_hiragana, lattice.kinds == LATIN, lattice.kinds == DIGIT)
    columns: list[Mask] = []
    for script in scripts:
        held = lattice.holds(script)
        columns += held == lattice.sizes, held > 0, script[lattice.starts], script[lattice.ends - 1]
        columns += script[lattice.starts - 1], script[lattice.ends]
    return np.stack(columns, axis=1)


def _extent(spans: Spans) -> Matrix:
    lattice = spans.lattice
    cuts_before = starts_of(lattice.cuts.is_first)
    tokens = cuts_before[lattice.end_cut] - cuts_before[lattice.start_cut]
    sizes = [lattice.sizes, tokens, lattice.sizes[spans.root]]
    beside = [np.where(word == ABSENT, 0, lattice.sizes[word]) for word in (spans.previous, spans.following)]
    return np.hstack([2 * spans.logs(np.stack(sizes + beside, axis=1)), np.stack(beside, axis=1) == 1])


def _tags_inside(spans: Spans) -> Matrix:
    lattice = spans.lattice
    before = np.cumsum(_one_hot(lattice.cuts.tag_after, TAGS), axis=0)
    before = np.vstack([np.zeros_like(before[:1]), before])
    return before.take(lattice.end_cut, axis=0) > before.take(lattice.start_cut, axis=0)


def _coordination(spans: Spans) -> Matrix:
    """The two sides of ・ tend to be alike: a span after one is compared with what stands before it, and so on."""
    lattice = spans.lattice
    is_mark = np.isin(lattice.codes, _COORDINATORS)
    is_dot = lattice.codes == ord(DOT)
    dots_before = starts_of(is_dot)
    columns = [
        lattice.holds(is_dot) > 0,
        dots_before[lattice.starts] > dots_before[lattice.starts[spans.root]],
        dots_before[lattice.ends] < dots_before[lattice.ends[spans.root]],
        is_mark[lattice.ends - 1],
    ]
    follows_mark, precedes_mark = is_mark[lattice.starts - 1], is_mark[lattice.ends]
    traits = lattice.cuts.tag_after[lattice.start_cut], lattice.kinds[lattice.starts], lattice.codes[lattice.ends - 1]
    sides = ((follows_mark, spans.last, spans.second_previous), (precedes_mark, spans.first, spans.second_following))
    for beside_mark, own, other in sides:
        columns.append(beside_mark)
        compared = beside_mark & (other != ABSENT)
        for trait in traits:
            columns.append(compared & (trait[own] == trait[other]))
    return np.stack(columns, axis=1)


def _entries_of(spans: Spans, words: Indices) -> Matrix:
    return side_by_side(spans.flags, words[:, None])


FORM_FEATURES = (
    Feature("size", "shape", _SIZES, _size),
    Feature("first segmentation's words", "shape", _TOKENS, _tokens),
    Feature("last word's size", "shape", _WORD_SIZES, lambda spans: _word_size(spans, spans.last)),
    Feature("first word's size", "shape", _WORD_SIZES, lambda spans: _word_size(spans, spans.first)),
    Feature("place", "shape", _PLACE, _place),
    Feature("scripts", "shape", _SCRIPTS, _scripts),
    Feature("first word's entries", "speech", FLAGS, lambda spans: spans.flags.take(spans.first, axis=0)),
    Feature("last word's entries", "speech", FLAGS, lambda spans: spans.flags.take(spans.last, axis=0)),
    Feature("first tag", "speech", TAGS, lambda spans: _tag_after(spans, spans.lattice.start_cut)),
    Feature("last tag", "speech", TAGS, lambda spans: _tag_after(spans, spans.lattice.end_cut - 1)),
    Feature("previous tag", "speech", TAGS, _previous_tag),
    Feature("following tag", "speech", TAGS, _following_tag),
    Feature("entries", "dictionary", FLAGS, lambda spans: spans.flags),
    Feature("middle units", "dictionary", _UNIT, _middle_units),
    Feature("long units", "dictionary", _UNIT, _long_units),
    Feature("listed rivals", "dictionary", RIVALS, _listed_rivals),
    Feature("make-up", "shape", crossed(("katakana", "hiragana", "Latin", "digits"), _SCRIPT_PLACES), _make_up),
    Feature("extent", "shape", _EXTENT, _extent),
    Feature("coordination", "shape", _COORDINATION, _coordination),
    Feature("tags inside", "speech", TAGS, _tags_inside),
    Feature("previous word's entries", "speech", FLAGS, lambda spans: _entries_of(spans, spans.previous)),
    Feature("following word's entries", "speech", FLAGS, lambda spans: _entries_of(spans, spans.following)),
)
