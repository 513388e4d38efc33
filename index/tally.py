"""Counts of runs and of linked pairs: made for a batch of text in one pass, and added up across batches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array
from ..core.arrays import distinct, group, mix, ranges, starts_of, string_hashes, word_keys
from ..core.chars import NO
from .blocks import END, Block
from .layout import Layout
from .matchers import Matcher

# Columns of a run's counts. の beside a run is no delimiter, so matcher 1 needs those cases apart.
TOTAL, ARTICLES, NO_BEFORE, NO_AFTER, NO_BOTH = range(5)

Selector = Callable[[Layout], Array]
"""Gives the sorted positions in a text that are of interest."""


@dataclass(frozen=True)
class Table:
    """Distinct items with their counts and the blocks that hold them.

    An item is `lengths[i]` consecutive `values`: a run's characters, or a pair's X, Y and matcher.
    """

    keys: Array
    values: Array
    lengths: Array
    counts: Array  # one row a column of counts
    posting_items: Array
    posting_blocks: Array


@dataclass(frozen=True)
class Tally:
    runs: Table
    pairs: Table
    blocks: int


def pair_keys(pairs: Array) -> Array:
    return mix(mix(mix(pairs[:, 0]) + pairs[:, 1]) + pairs[:, 2])


def tally(
    blocks: Sequence[Block], matchers: Sequence[Matcher], *, with_runs: bool = True, select: Selector | None = None
) -> Tally:
    """Count in blocks that hold whole articles. With `select`, only what touches a selected position."""
    layout = Layout("".join(block.text for block in blocks))
    block_ends = layout.folded_positions(np.cumsum([len(block.text) for block in blocks], dtype=np.int64))
    starts, ends = layout.runs() if with_runs else (np.zeros(0, np.int64), np.zeros(0, np.int64))
    found = [(matcher.number, layout.matches(matcher)) for matcher in matchers if matcher.links]
    spans = np.concatenate([np.zeros((0, 4), np.int64), *(rows for _, rows in found)])
    numbers = np.repeat([number for number, _ in found], [len(rows) for _, rows in found]).astype(np.uint64)
    if select:
        hits = select(layout)
        touched = np.searchsorted(hits, starts) < np.searchsorted(hits, ends)
        starts, ends = starts[touched], ends[touched]
        touched = np.searchsorted(hits, spans[:, 0]) < np.searchsorted(hits, spans[:, 3])
        spans, numbers = spans[touched], numbers[touched]
    return Tally(_runs(layout, starts, ends, block_ends), _pairs(layout, spans, numbers, block_ends), len(blocks))


def _distinct(groups: Array, places: Array) -> tuple[Array, Array]:
    """The distinct (group, place) pairs."""
    kept = distinct(mix(groups.astype(np.uint64) << np.uint64(32) | places.astype(np.uint64)))
    return groups[kept], places[kept].astype(np.uint32)


def _part_numbers(positions: Array, part_ends: Array) -> Array:
    """For sorted positions, the number of the part that each lies in."""
    sizes = np.diff(np.searchsorted(positions, part_ends), prepend=0)
    return np.repeat(np.arange(len(part_ends), dtype=np.uint32), sizes)


def _runs(layout: Layout, starts: Array, ends: Array, block_ends: Array) -> Table:
    lengths = ends - starts
    hashes = string_hashes(layout.codes, starts, lengths)
    first, groups = group(hashes)
    before, after = layout.kinds[starts - 1] == NO, layout.kinds[ends] == NO
    in_articles, _ = _distinct(groups, _part_numbers(starts, layout.find(END)))
    columns = (groups, in_articles, groups[before], groups[after], groups[before & after])
    counts = np.array([np.bincount(column, minlength=len(first)) for column in columns], np.uint32)
    values = layout.codes[ranges(starts[first], lengths[first])]
    postings = _distinct(groups, _part_numbers(starts, block_ends))
    return Table(hashes[first], values, lengths[first].astype(np.uint8), counts, *postings)


def _pairs(layout: Layout, spans: Array, numbers: Array, block_ends: Array) -> Table:
    x = word_keys(layout.codes, spans[:, 0], spans[:, 1] - spans[:, 0])
    y = word_keys(layout.codes, spans[:, 2], spans[:, 3] - spans[:, 2])
    pairs = np.stack([x, y, numbers], axis=1)
    keys = pair_keys(pairs)
    first, groups = group(keys)
    counts = np.bincount(groups, minlength=len(first)).astype(np.uint32)[None]
    postings = _distinct(groups, np.searchsorted(block_ends, spans[:, 0], "right"))
    return Table(keys[first], pairs[first].ravel(), np.full(len(first), 3, np.uint8), counts, *postings)


def add(tallies: Sequence[Tally]) -> Tally:
    """The tally of the texts one after another."""
    if len(tallies) == 1:
        return tallies[0]
    offsets = starts_of(np.array([part.blocks for part in tallies])).tolist()
    runs = _add_tables([part.runs for part in tallies], offsets)
    return Tally(runs, _add_tables([part.pairs for part in tallies], offsets), offsets[-1])


def _add_tables(tables: Sequence[Table], block_offsets: Sequence[int]) -> Table:
    keys = np.concatenate([table.keys for table in tables])
    first, groups = group(keys)
    bounds = np.cumsum([len(table.keys) for table in tables])[:-1]
    parts = np.split(groups, bounds)
    counts = np.zeros((len(tables[0].counts), len(first)), np.uint32)
    for table, part in zip(tables, parts, strict=True):
        for total, column in zip(counts, table.counts, strict=True):
            np.add.at(total, part, column)
    lengths, chosen = np.concatenate([table.lengths for table in tables]), np.zeros(len(keys), bool)
    chosen[first] = True
    masks = np.split(chosen, bounds)
    values = np.concatenate([t.values[np.repeat(mask, t.lengths)] for t, mask in zip(tables, masks, strict=True)])
    items = np.concatenate([part[table.posting_items] for table, part in zip(tables, parts, strict=True)])
    blocks = np.concatenate([t.posting_blocks + np.uint32(at) for t, at in zip(tables, block_offsets, strict=False)])
    return Table(keys[first], values, lengths[first], counts, items, blocks)
