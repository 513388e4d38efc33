"""A segment: the text and the counts of some articles as sorted arrays, in memory or mapped from one file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ..core.aliases import Array
from ..core.arrays import narrowest, ranges, starts_of, string_hashes
from ..core.errors import StoreError
from ..core.packed import Packed, read_packed, write_packed
from .blocks import Batch, Block, to_blocks
from .matchers import builtin_matchers
from .suffixes import Mapper, Suffixes
from .tally import TOTAL, Table, Tally, add, pair_keys, tally
from .text import Text

FORMAT = 1
_KIND = "index segment"
_ARRAYS = frozenset(
    "blocks block_starts article_digests article_names article_blocks alphabet text order totals "
    "run_starts run_counts run_postings run_posting_starts "
    "pair_x pair_y pair_matchers pair_counts pairs_by_y pair_postings pair_posting_starts".split()
)


@dataclass(frozen=True)
class Part:
    """A segment before it is sorted: what a worker sends back."""

    text: Text
    tally: Tally

    @classmethod
    def from_batch(cls, batch: Batch) -> "Part":
        blocks = to_blocks(batch.articles)
        return cls(Text.from_batch(batch, blocks), tally(blocks, builtin_matchers()))

    @classmethod
    def join(cls, parts: Sequence["Part"]) -> "Part":
        return cls(Text.join([part.text for part in parts]), add([part.tally for part in parts]))


def _postings(name: str, items: Array, blocks: Array, size: int) -> dict[str, Array]:
    both = items.astype(np.uint64)
    both <<= np.uint64(32)
    both |= blocks
    both.sort()
    starts = np.searchsorted(both, np.arange(size + 1, dtype=np.uint64) << np.uint64(32))
    return {f"{name}_postings": narrowest(both.astype(np.uint32)), f"{name}_posting_starts": narrowest(starts)}


def _run_arrays(runs: Table, mapper: Mapper) -> dict[str, Array]:
    return {
        **vars(Suffixes.from_runs(runs.values, runs.lengths, runs.counts[TOTAL], mapper)),
        "run_starts": narrowest(starts_of(runs.lengths + 1) + 1),
        "run_counts": narrowest(runs.counts),
        **_postings("run", runs.posting_items, runs.posting_blocks, len(runs.keys)),
    }


def _pair_arrays(pairs: Table) -> dict[str, Array]:
    x, y, matchers = pairs.values.reshape(-1, 3).T
    by_y = np.argsort(y)
    rank = np.empty(len(y), np.uint64)
    rank[by_y] = np.arange(len(y), dtype=np.uint64)
    order = np.argsort(np.unique(x, return_inverse=True)[1].astype(np.uint64) << np.uint64(32) | rank)
    rank[order] = np.arange(len(y), dtype=np.uint64)
    return {
        "pair_x": x[order],
        "pair_y": y[order],
        "pair_matchers": matchers[order].astype(np.uint8),
        "pair_counts": narrowest(pairs.counts[0][order]),
        "pairs_by_y": narrowest(rank[by_y]),
        **_postings("pair", rank[pairs.posting_items], pairs.posting_blocks, len(y)),
    }


@dataclass(frozen=True)
class Segment:
    """Immutable. docs/formats.md describes each array."""

    arrays: dict[str, Array]
    characters: int

    @classmethod
    def from_part(cls, part: Part, mapper: Mapper = map) -> "Segment":
        pairs = mapper(_pair_arrays, [part.tally.pairs])  # a pool starts on this while the runs are laid out
        counts = _run_arrays(part.tally.runs, mapper) | dict(*pairs)
        text = {name: values for name, values in vars(part.text).items() if name != "characters"}
        return cls(text | counts, part.text.characters)

    @classmethod
    def from_file(cls, path: Path, *, check: bool = False) -> "Segment":
        packed: Packed = read_packed(path, _KIND, FORMAT)
        size = packed.meta.get("characters")
        if not packed.arrays.keys() >= _ARRAYS or type(size) is not int or not 0 <= size < 1 << 60:
            raise StoreError(f"{path} is damaged: parts are missing")
        if check and not packed.is_intact():
            raise StoreError(f"{path} is damaged: it fails its checksum")
        return cls(packed.arrays, size)

    def to_file(self, path: Path) -> None:
        write_packed(path, _KIND, FORMAT, {"characters": self.characters}, self.arrays)

    @cached_property
    def text(self) -> Text:
        names = ("blocks", "block_starts", "article_digests", "article_names", "article_blocks")
        return Text(**{name: self[name] for name in names}, characters=self.characters)

    def to_part(self) -> Part:
        codes = self["alphabet"][self["text"][self["text"] > 0]]
        lengths = (np.diff(self["run_starts"]) - 1).astype(np.uint8)
        keys = string_hashes(codes, starts_of(lengths)[:-1], lengths)
        runs = Table(keys, codes, lengths, self["run_counts"].astype(np.uint32), *self._all_postings("run"))
        values = np.stack([self["pair_x"], self["pair_y"], self["pair_matchers"].astype(np.uint64)], axis=1)
        counts, lengths = self["pair_counts"].astype(np.uint32)[None], np.full(len(values), 3, np.uint8)
        pairs = Table(pair_keys(values), values.ravel(), lengths, counts, *self._all_postings("pair"))
        return Part(self.text, Tally(runs, pairs, self.text.block_count))

    def _all_postings(self, name: str) -> tuple[Array, Array]:
        sizes = np.diff(self[f"{name}_posting_starts"].astype(np.int64))
        return np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes), self[f"{name}_postings"].astype(np.uint32)

    def __getitem__(self, name: str) -> Array:
        return self.arrays[name]

    @property
    def has_runs(self) -> bool:
        """False for one that only adds the matches of a user's patterns, in the same text as another."""
        return len(self["order"]) > 0

    @cached_property
    def suffixes(self) -> Suffixes:
        return Suffixes(self["alphabet"], self["text"], self["order"], self["totals"])

    def blocks_holding(self, name: str, items: Array) -> Iterator[Block]:
        """The blocks in which any of these runs or pairs occurs, in corpus order."""
        bounds = self[f"{name}_posting_starts"]
        starts = bounds[items].astype(np.int64)
        for number in np.unique(self[f"{name}_postings"][ranges(starts, bounds[items + 1] - starts)]).tolist():
            yield self.text.block(number)
