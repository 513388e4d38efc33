"""All the distinct runs of a corpus, a share at a time, so that the memory does not grow with their number."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.aliases import Codes, Counts, Indices
from ..core.arrays import MAX_RUN, group, mix, ranges, starts_of, string_hashes
from ..core.chars import from_codes
from ..core.packed import trim_mapped
from .evidence import Evidence
from .strings import Strings
from .tally import ARTICLES, NO_AFTER, NO_BEFORE, NO_BOTH, TOTAL

_RUNS_A_SHARE = 120_000
_USUAL_MOST, _MOST_RUNS = 100, 250_000  # shares; and runs in one, which comes first
_CHARACTERS_FOR_A_USE = 100_000_000


class Share(NamedTuple):
    """One of so many. A run is in the same share whichever segment has it."""

    number: int
    of: int


@dataclass(frozen=True)
class Listing:
    """Strings with their `counts` in all segments, the `articles` that have them, and their uses `beside_no`: の."""

    texts: list[str]
    counts: Counts
    articles: Counts
    beside_no: Counts

    def rows(self) -> Iterator[tuple[str, int, int]]:
        """Each string with its count and its articles."""
        return zip(self.texts, self.counts.tolist(), self.articles.tolist(), strict=True)


def shares_of(evidence: Evidence, runs: int = _RUNS_A_SHARE) -> list[Share]:
    """Of about so many runs; but each share costs a look at every run, so a huge corpus has larger ones."""
    every = sum(len(segment.runs.starts) for segment in evidence.segments)
    total = 1 + max(min(every // runs, _USUAL_MOST), every // _MOST_RUNS)
    return [Share(number, total) for number in range(total)]


def _in_share(table: Strings, share: Share, shortest: int, longest: int) -> tuple[Codes, Indices, Counts]:
    """The characters of the strings end to end, their lengths, and a row for each of Listing's counts."""
    numbers = np.flatnonzero(table.lots % np.uint16(share.of) == share.number)
    starts = table.starts[numbers].astype(np.int64)
    sizes = table.starts[numbers + 1] - starts - 1
    fits = (sizes >= shortest) & (sizes <= longest)
    counts = table.counts[:, numbers[fits]].astype(np.int64)
    beside_no = counts[NO_BEFORE] + counts[NO_AFTER] - counts[NO_BOTH]
    codes = table.codes(ranges(starts[fits], sizes[fits]))
    trim_mapped()
    return codes, sizes[fits], np.stack([counts[TOTAL], counts[ARTICLES], beside_no])


def listing(
    evidence: Evidence, share: Share, *, least: int = 1, shortest: int = 2, longest: int = MAX_RUN, chains: bool = False
) -> Listing:
    """The runs of a share, or its chains, that occur at `least` so often."""
    tables = [segment.chains if chains else segment.runs for segment in evidence.segments]
    parts = [_in_share(table, share, shortest, longest) for table in tables if len(table.starts) > 1]
    if not any(len(sizes) for _, sizes, _ in parts):
        return Listing([], *np.zeros((3, 0), np.int64))
    codes, sizes, counts = (np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True))
    starts = starts_of(sizes)[:-1]
    if len(parts) > 1:
        chosen, which = group(mix(string_hashes(codes, starts, sizes)))
        counts = np.stack([np.bincount(which, row) for row in counts]).astype(np.int64)
        starts, sizes = starts[chosen], sizes[chosen]
    kept = counts[0] >= least
    starts, sizes = starts[kept], sizes[kept]
    with_gaps = codes.take(ranges(starts, sizes + 1), mode="clip")
    with_gaps[starts_of(sizes + 1)[1:] - 1] = 0
    return Listing(from_codes(with_gaps).split("\0")[:-1], *counts[:, kept])


def least_listed(evidence: Evidence) -> int:
    """The count from which a job keeps a string in memory. It grows with the corpus, so that their number does not."""
    return 1 + evidence.characters // _CHARACTERS_FOR_A_USE


def frequent(
    evidence: Evidence, least: int, longest: int, *, shortest: int = 2, chains: bool = False
) -> Iterator[Listing]:
    """Share by share. Past a hundred million characters `least` is raised, by `least_listed`."""
    least = max(least, least_listed(evidence))
    return (
        listing(evidence, share, least=least, shortest=shortest, longest=longest, chains=chains)
        for share in shares_of(evidence)
    )
