"""Counts of runs, chains and linked pairs: made for a batch of text in one pass, and added up across batches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array, Counts, Indices, Keys, Mask
from ..core.arrays import distinct, group, mix, ranges, starts_of, string_hashes, word_keys
from ..core.chars import NO
from .blocks import END, Block
from .layout import NO_STRETCHES, Layout, Pairs, Stretches
from .matchers import Matcher

# The kinds of count of a run. の beside a run is no delimiter, so matcher 1 needs those cases apart.
TOTAL, ARTICLES, NO_BEFORE, NO_AFTER, NO_BOTH = range(5)

PAIR_VALUES = 3  # X, Y and the matcher's number

Selector = Callable[[Layout], Indices]
"""Gives the sorted positions in a text that are of interest."""


@dataclass(frozen=True)
class Counted:
    """Distinct items with their counts and the blocks that hold them.

    An item is `lengths[i]` consecutive `values`: a run's characters, or a pair's X, Y and matcher.
    """

    keys: Keys
    values: Array
    lengths: Indices
    counts: Counts  # one row a kind of count
    posting_items: Indices
    posting_blocks: Indices


@dataclass(frozen=True)
class Tally:
    runs: Counted
    chains: Counted
    pairs: Counted
    blocks: int
    format: int


def pair_keys(x: Keys, y: Keys, matchers: Keys) -> Keys:
    return mix(mix(mix(x) + y) + matchers)


def tally(
    blocks: Sequence[Block],
    matchers: Sequence[Matcher],
    format: int,
    *,
    with_runs: bool = True,
    select: Selector | None = None,
) -> Tally:
    """Count in blocks that hold whole articles. With `select`, only what touches a selected position."""
    layout = Layout("".join(block.text for block in blocks), format)
    block_ends = layout.folded_positions(np.cumsum([len(block.text) for block in blocks], dtype=np.int64))
    runs = layout.runs() if with_runs else NO_STRETCHES
    chains = layout.chains if with_runs else NO_STRETCHES
    linking = [matcher for matcher in matchers if matcher.links]
    found = [layout.matches(matcher) for matcher in linking]
    pairs = Pairs.join(found)
    numbers = np.repeat([matcher.number for matcher in linking], [len(some.x.starts) for some in found])
    if select:
        hits = select(layout)
        runs = runs.only(_touches(runs, hits))
        chains = chains.only(_touches(chains, hits))
        touched = _touches(pairs.whole, hits)
        pairs, numbers = pairs.only(touched), numbers[touched]
    return Tally(
        _count_strings(layout, runs, block_ends),
        _count_strings(layout, chains, block_ends),
        _count_pairs(layout, pairs, numbers.astype(np.uint64), block_ends),
        len(blocks),
        format,
    )


def _touches(stretches: Stretches, positions: Indices) -> Mask:
    return np.searchsorted(positions, stretches.starts) < np.searchsorted(positions, stretches.ends)


def _distinct(items: Indices, places: Indices) -> tuple[Indices, Indices]:
    """The distinct (item, place) pairs."""
    kept = distinct(mix(items.astype(np.uint64) << np.uint64(32) | places.astype(np.uint64)))
    return items[kept], places[kept].astype(np.uint32)


def _part_numbers(positions: Indices, part_ends: Indices) -> Indices:
    """For sorted positions, the number of the part that each lies in."""
    sizes = np.diff(np.searchsorted(positions, part_ends), prepend=0)
    return np.repeat(np.arange(len(part_ends), dtype=np.uint32), sizes)


def _count_strings(layout: Layout, found: Stretches, block_ends: Indices) -> Counted:
    starts, lengths = found.starts, found.sizes
    hashes = string_hashes(layout.codes, starts, lengths)
    first, items = group(hashes)
    no_before, no_after = layout.kinds[starts - 1] == NO, layout.kinds[found.ends] == NO
    once_an_article, _ = _distinct(items, _part_numbers(starts, layout.find(END)))
    by_kind = (items, once_an_article, items[no_before], items[no_after], items[no_before & no_after])
    counts = np.array([np.bincount(uses, minlength=len(first)) for uses in by_kind], np.uint32)
    values = layout.codes[ranges(starts[first], lengths[first])]
    posting_items, posting_blocks = _distinct(items, _part_numbers(starts, block_ends))
    return Counted(hashes[first], values, lengths[first].astype(np.uint8), counts, posting_items, posting_blocks)


def _count_pairs(layout: Layout, pairs: Pairs, numbers: Keys, block_ends: Indices) -> Counted:
    x = word_keys(layout.codes, pairs.x.starts, pairs.x.sizes)
    y = word_keys(layout.codes, pairs.y.starts, pairs.y.sizes)
    keys = pair_keys(x, y, numbers)
    first, items = group(keys)
    values = np.stack([x[first], y[first], numbers[first]], axis=1).ravel()
    lengths = np.full(len(first), PAIR_VALUES, np.uint8)
    counts = np.bincount(items, minlength=len(first)).astype(np.uint32)[None]
    posting_items, posting_blocks = _distinct(items, np.searchsorted(block_ends, pairs.x.starts, "right"))
    return Counted(keys[first], values, lengths, counts, posting_items, posting_blocks)


def add(tallies: Sequence[Tally]) -> Tally:
    """The tally of the texts one after another. They must be of one format."""
    if len(tallies) == 1:
        return tallies[0]
    *offsets, blocks = starts_of(np.array([part.blocks for part in tallies])).tolist()
    return Tally(
        _add_counted([part.runs for part in tallies], offsets),
        _add_counted([part.chains for part in tallies], offsets),
        _add_counted([part.pairs for part in tallies], offsets),
        blocks,
        tallies[0].format,
    )


def _add_counted(parts: Sequence[Counted], block_offsets: Sequence[int]) -> Counted:
    keys = np.concatenate([part.keys for part in parts])
    first, items = group(keys)
    is_first = np.zeros(len(keys), bool)
    is_first[first] = True

    counts = np.zeros((len(parts[0].counts), len(first)), np.uint32)
    values: list[Array] = []
    posting_items: list[Indices] = []
    posting_blocks: list[Indices] = []
    done = 0
    for part, offset in zip(parts, block_offsets, strict=True):
        own = slice(done, done + len(part.keys))
        done = own.stop
        for total, addition in zip(counts, part.counts, strict=True):
            np.add.at(total, items[own], addition)
        values.append(part.values[np.repeat(is_first[own], part.lengths)])
        posting_items.append(items[own][part.posting_items])
        posting_blocks.append(part.posting_blocks + np.uint32(offset))
    lengths = np.concatenate([part.lengths for part in parts])[first]
    postings = np.concatenate(posting_items), np.concatenate(posting_blocks)
    return Counted(keys[first], np.concatenate(values), lengths, counts, *postings)
