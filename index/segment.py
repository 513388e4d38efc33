"""A segment: the text and the counts of some articles as sorted arrays, in memory or mapped from one file."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..core.aliases import Array
from ..core.chars import DOT
from ..core.errors import StoreError
from ..core.packed import read_packed, write_packed
from .blocks import ArticleBatch, Block, to_blocks
from .layout import FORMAT, Layout
from .links import Links
from .matchers import builtin_matchers
from .strings import Strings, no_strings
from .suffixes import Mapper
from .tally import Tally, add, tally
from .text import Text

# A segment is built in memory, so it is closed at so many characters of text, or of distinct runs.
SEGMENT_TEXT = 150_000_000
SEGMENT_RUNS = 9_500_000

_PARTS_HELD = 12
_KIND = "index segment"
_RUNS, _CHAINS = "", "chain_"  # before the names of their arrays
_LARGEST_TEXT = 1 << 60


@dataclass(frozen=True)
class Part:
    """A segment before it is sorted: what a worker sends back."""

    text: Text
    tally: Tally

    @classmethod
    def from_batch(cls, batch: ArticleBatch, format: int = FORMAT) -> "Part":
        blocks = to_blocks(batch.articles)
        return cls(Text.from_batch(batch, blocks), tally(blocks, builtin_matchers(format), format))

    @classmethod
    def join(cls, parts: Sequence["Part"]) -> "Part":
        return cls(Text.join([part.text for part in parts]), add([part.tally for part in parts]))


@dataclass(frozen=True)
class Segment:
    """Immutable. docs/formats.md describes each array."""

    text: Text
    runs: Strings
    chains: Strings
    links: Links
    format: int

    @classmethod
    def from_part(cls, part: Part, mapper: Mapper = map) -> "Segment":
        counts = part.tally
        # A pool starts on these while the runs are laid out.
        links = mapper(Links.from_counted, [counts.pairs])
        chains = mapper(Strings.from_counted, [counts.chains])
        runs = Strings.from_counted(counts.runs, mapper)
        return cls(part.text, runs, next(iter(chains)), next(iter(links)), counts.format)

    def to_part(self) -> Part:
        counted = self.runs.to_counted(), self.chains.to_counted(), self.links.to_counted()
        return Part(self.text, Tally(*counted, self.text.block_count, self.format))

    @classmethod
    def from_file(cls, path: Path, *, check: bool = False) -> "Segment":
        packed = read_packed(path, _KIND, FORMAT)
        if check and not packed.is_intact():
            raise StoreError(f"{path} is damaged: it fails its checksum")
        arrays, size = packed.arrays, packed.meta.get("characters")
        if type(size) is not int or not 0 <= size < _LARGEST_TEXT:
            raise StoreError(f"{path} is damaged: parts are missing")
        try:
            runs = Strings.from_arrays(arrays, _RUNS)
            chains = Strings.from_arrays(arrays, _CHAINS) if packed.version > 1 else no_strings()
            return cls(Text.from_arrays(arrays, size), runs, chains, Links.from_arrays(arrays), packed.version)
        except KeyError:
            raise StoreError(f"{path} is damaged: parts are missing") from None

    def to_arrays(self) -> dict[str, Array]:
        arrays = self.text.to_arrays() | self.runs.to_arrays(_RUNS) | self.links.to_arrays()
        return arrays | self.chains.to_arrays(_CHAINS) if self.format > 1 else arrays

    def to_file(self, path: Path) -> None:
        write_packed(path, _KIND, self.format, {"characters": self.characters}, self.to_arrays())

    @property
    def characters(self) -> int:
        return self.text.characters

    @cached_property
    def fingerprint(self) -> bytes:
        """The same for two segments only if they hold the same articles, laid out and counted alike."""
        text = self.text
        parts = (bytes([self.format]), text.article_digests.tobytes(), text.block_starts.tobytes(), text.ruby.tobytes())
        return hashlib.sha256(b"".join(parts)).digest()

    @property
    def has_runs(self) -> bool:
        """False for one that only adds the matches of a user's patterns, in the same text as another."""
        return len(self.runs.suffixes.order) > 0

    def strings_with(self, text: str) -> Strings:
        """The table in which a text would be."""
        return self.chains if DOT in text else self.runs

    def laid_out(self, numbers: Sequence[int]) -> Iterator[tuple[Block, Layout]]:
        for block in map(self.text.block, numbers):
            yield block, Layout(block.text, self.format)


def segment_sized(parts: Iterable[Part]) -> Iterator[Part]:
    held: list[Part] = []
    for part in parts:
        held.append(part)
        if len(held) == _PARTS_HELD:
            held = [Part.join(held)]
            if held[0].text.characters > SEGMENT_TEXT or len(held[0].tally.runs.values) > SEGMENT_RUNS:
                yield held.pop()
    if held:
        held = [Part.join(held)]
        yield held.pop()
