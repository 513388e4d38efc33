"""The sentences behind a count, cut from the original text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array
from ..core.arrays import keys_of, word_keys
from ..core.chars import KANJI, KATAKANA, OTHER, to_codes
from .blocks import END, Block
from .layout import Layout
from .lookup import delimited_counts, occurrences, pair_ranges, runs_at
from .matchers import Matcher
from .segment import Segment

_CONTEXT = 60
_BEFORE = re.compile(f"[^。\n{END}]*\\Z")
_AFTER = re.compile(f"[^。\n{END}]*。?")


@dataclass(frozen=True, slots=True)
class Example:
    """`match` in its sentence, with up to 60 characters on each side, and the article that it is from."""

    before: str
    match: str
    after: str
    article: str
    title: str = ""
    date: str = ""
    url: str = ""

    @property
    def sentence(self) -> str:
        return self.before + self.match + self.after


def _cut(block: Block, layout: Layout, starts: Array, ends: Array) -> Iterator[Example]:
    order = np.argsort(starts)
    starts, ends = layout.original_positions(starts[order]), layout.original_positions(ends[order])
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        before = _BEFORE.search(block.text[max(start - _CONTEXT, 0) : start])
        after = _AFTER.match(block.text[end : end + _CONTEXT])
        label = block.labels[block.text.count(END, 0, start)]
        yield Example(before[0].lstrip() if before else "", block.text[start:end], after[0] if after else "", *label)


def linked_examples(segment: Segment, x: str, matcher: Matcher, y: str) -> Iterator[Example]:
    keys = keys_of([x, y])
    (start,), (size,) = pair_ranges(segment, keys[:1], keys[1:])
    rows = start + np.flatnonzero(segment["pair_matchers"][start : start + size] == matcher.number)
    for block in segment.blocks_holding("pair", rows):
        layout = Layout(block.text)
        spans = layout.matches(matcher)
        for column, key in zip((0, 2), keys, strict=True):
            spans = spans[word_keys(layout.codes, spans[:, column], spans[:, column + 1] - spans[:, column]) == key]
        yield from _cut(block, layout, spans[:, 0], spans[:, 3])


def delimited_examples(segment: Segment, text: str) -> Iterator[Example]:
    """Where the text stands between two delimiters: the matches of XY."""
    found = occurrences(segment, text)
    found = found[delimited_counts(segment, found, found + len(text)) > 0]
    for block in segment.blocks_holding("run", runs_at(segment, found)):
        layout = Layout(block.text)
        starts = _in_runs(layout, text)[0]
        for outer, inner in ((-1, 0), (len(text), len(text) - 1)):
            beside, edge = layout.kinds[starts + outer], layout.kinds[starts + inner]
            starts = starts[(beside == OTHER) | ((beside == KATAKANA) & (edge != KATAKANA))]
        yield from _cut(block, layout, starts, starts + len(text))


def _in_runs(layout: Layout, text: str) -> tuple[Array, Array]:
    """Where the text is inside a counted run, and whether it is all of that run."""
    starts, (run_starts, run_ends) = layout.find(text), layout.runs()
    run = np.searchsorted(run_starts, starts, "right") - 1
    starts = starts[(run >= 0) & (starts + len(text) <= run_ends.take(run, mode="clip"))]
    return starts, (layout.kinds[starts - 1] < KANJI) & (layout.kinds[starts + len(text)] < KANJI)


def run_examples(segment: Segment, text: str, *, whole: bool) -> Iterator[Example]:
    """Where the text is a whole run, or with `whole` false any part of one."""
    letters = segment.suffixes.letters(to_codes(text))
    found = segment.suffixes.find(np.pad(letters, 1)) + 1 if whole else segment.suffixes.find(letters)
    for block in segment.blocks_holding("run", runs_at(segment, found)):
        layout = Layout(block.text)
        starts, alone = _in_runs(layout, text)
        starts = starts[alone] if whole else starts
        yield from _cut(block, layout, starts, starts + len(text))
