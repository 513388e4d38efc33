"""The sentences behind a count, cut from the original text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Indices, Mask
from ..core.arrays import keys_of, ranges, word_keys
from ..core.chars import DOT, KATAKANA, OTHER
from .blocks import END, Block
from .layout import NO_STRETCHES, Layout, Stretches
from .matchers import Matcher
from .segment import Segment

_CONTEXT = 60
_BEFORE = re.compile(f"[^。\n{END}]*\\Z")
_AFTER = re.compile(f"[^。\n{END}]*。?")


@dataclass(frozen=True, slots=True)
class Example:
    """`match` in its sentence, with up to 60 characters on each side, and the article that it is from.

    `before` and `after` are the rest of the sentence; `article`, `title`, `date` and `url` are the article's.

    >>> from fukugo import DirectScan
    >>> sample = DirectScan.sample()
    >>> sample.examples(sample.matches("大店法", "改正")[0])[0].sentence
    '大店法の改正、商店街に波紋'
    """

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


def _cut(block: Block, layout: Layout, found: Stretches) -> Iterator[Example]:
    found = found.only(np.argsort(found.starts))
    starts, ends = layout.original_positions(found.starts), layout.original_positions(found.ends)
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        before = _BEFORE.search(block.text[max(start - _CONTEXT, 0) : start])
        after = _AFTER.match(block.text[end : end + _CONTEXT])
        label = block.labels[block.text.count(END, 0, start)]
        yield Example(before[0].lstrip() if before else "", block.text[start:end], after[0] if after else "", *label)


def block_examples(segment: Segment, number: int, text: str) -> Iterator[Example]:
    """Wherever one block has the folded text."""
    for block, layout in segment.laid_out([number]):
        starts = layout.find(text)
        yield from _cut(block, layout, Stretches(starts, starts + len(text)))


def linked_examples(segment: Segment, x: str, matcher: Matcher, y: str) -> Iterator[Example]:
    links, x_key, y_key = segment.links, keys_of([x]), keys_of([y])
    rows = ranges(*links.rows_of(x_key, y_key))
    rows = rows[links.matchers[rows] == matcher.number]
    for block, layout in segment.laid_out(links.postings.holding(rows)):
        pairs = layout.matches(matcher.in_format(segment.format))
        has_x = word_keys(layout.codes, pairs.x.starts, pairs.x.sizes) == x_key
        has_y = word_keys(layout.codes, pairs.y.starts, pairs.y.sizes) == y_key
        yield from _cut(block, layout, pairs.whole.only(has_x & has_y))


def _counted(layout: Layout, text: str) -> tuple[Stretches, Stretches]:
    """Where the text is inside a counted run or chain, and that run or chain."""
    starts = layout.find(text)
    counted = layout.chains if DOT in text else layout.runs()
    if not len(counted.starts):
        return NO_STRETCHES, NO_STRETCHES
    found = Stretches(starts, starts + len(text))
    holders = counted.only(np.searchsorted(counted.starts, starts, "right") - 1)
    inside = (holders.starts <= found.starts) & (found.ends <= holders.ends)
    return found.only(inside), holders.only(inside)


def _is_edge(outside: Indices, inside: Indices, ends_holder: Mask) -> Mask:
    """Katakana delimits kanji, but not more katakana."""
    return (ends_holder & (outside == OTHER)) | ((outside == KATAKANA) & (inside != KATAKANA))


def delimited_examples(segment: Segment, text: str) -> Iterator[Example]:
    """Where the text stands between two delimiters: the matches of XY."""
    strings = segment.strings_with(text)
    places = strings.occurrences(text)
    places = places[strings.delimited_counts(places, places + len(text)) > 0]
    for block, layout in segment.laid_out(strings.postings.holding(strings.at(places))):
        found, holders = _counted(layout, text)
        kinds = layout.kinds
        opens = _is_edge(kinds[found.starts - 1], kinds[found.starts], found.starts == holders.starts)
        closes = _is_edge(kinds[found.ends], kinds[found.ends - 1], found.ends == holders.ends)
        yield from _cut(block, layout, found.only(opens & closes))


def run_examples(segment: Segment, text: str, *, whole: bool) -> Iterator[Example]:
    """Where the text is a whole run or chain, or with `whole` false any part of one."""
    strings = segment.strings_with(text)
    places = strings.occurrences(text, whole=whole)
    for block, layout in segment.laid_out(strings.postings.holding(strings.at(places))):
        found, holders = _counted(layout, text)
        yield from _cut(block, layout, found.only(holders.sizes == len(text)) if whole else found)
