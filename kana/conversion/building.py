"""Getting a conversion table: from the cache, or by counting the dictionary and a corpus."""

import lzma
import zlib
from functools import partial
from io import BytesIO
from pathlib import Path

import numpy as np

from ...core.aliases import Array, Progress
from ...core.cache import cached
from ...core.packed import trim_mapped
from ...core.workers import Team, job_count, stage
from ...index.derived import derived_arrays, with_progress
from ...index.evidence import EvidenceSource, blaming_damage
from ...index.listing import Share
from ...lexicon.dictionary import dictionary_version
from .counting import count_segment
from .counts import CountArrays, WordCounts
from .table import ConversionTable, table_arrays
from .traits import count_dictionary

GENERAL = Path(__file__).parent / "data" / "general-counts.npz.xz"

_VERSION = "2"  # of what is counted
_MOST_SCALE = 30
_MOST_DICTIONARY_JOBS = 4  # each walks all entries
_DICTIONARY_DONE, _CORPUS_DONE = 0.3, 0.8  # shares of the time that a first use takes


def _dictionary_counts(jobs: int | None, progress: Progress | None) -> dict[str, Array]:
    workers = min(job_count(jobs), _MOST_DICTIONARY_JOBS)
    counts = WordCounts()
    with Team(None, workers) as team:
        for part in team.map(count_dictionary, [Share(at, workers) for at in range(workers)], progress, fewest=2):
            counts.update(part)
    return counts.to_arrays()


def dictionary_counts(jobs: int | None = 1, progress: Progress | None = None) -> CountArrays:
    sources = [(_VERSION + dictionary_version()).encode()]
    return cached("words", sources, partial(_dictionary_counts, jobs, progress))[1]


def corpus_counts(corpus: EvidenceSource, jobs: int | None, progress: Progress | None) -> list[CountArrays]:
    """Those of each segment, which are counted once."""
    parts: list[CountArrays] = []
    with Team(corpus, jobs) as team:
        for _, segment, its_progress in with_progress(corpus.evidence().segments, progress):
            count = partial(count_segment, segment, team, its_progress)
            parts.append(derived_arrays("counts", _VERSION + dictionary_version(), segment, count))
    return parts


def _corpus_scale(base: list[CountArrays], parts: list[CountArrays]) -> int:
    """How many times each run counts.

    A few articles would be drowned by what fukugo knows already, although they say more about their user.
    """
    base_weight, corpus_weight = (sum(counts["entry_uses"].sum() for counts in some) for some in (base, parts))
    return min(max(int((base_weight / (corpus_weight + 1)) ** 0.5), 1), _MOST_SCALE)


def _arrays(corpus: EvidenceSource | None, jobs: int | None, progress: Progress | None) -> dict[str, Array]:
    dictionary = dictionary_counts(jobs, stage(progress, 0, _DICTIONARY_DONE))
    parts = corpus_counts(corpus, jobs, stage(progress, _DICTIONARY_DONE, _CORPUS_DONE)) if corpus else []
    trim_mapped(idle=True)  # the index is not read from here on
    base = [dictionary, dict(np.load(BytesIO(lzma.decompress(GENERAL.read_bytes())), allow_pickle=False))]
    counts = WordCounts()
    for known in base:
        counts.update(known)
    scale = _corpus_scale(base, parts)
    for part in parts:
        counts.update(part, scale)
    arrays = counts.to_arrays()
    del counts  # its dictionaries take more memory than the table
    return table_arrays(arrays, dictionary, stage(progress, _CORPUS_DONE, 1))


def open_table(
    corpus: EvidenceSource | None, jobs: int | None = 1, progress: Progress | None = None
) -> ConversionTable:
    """The table of the dictionary, general text and a corpus, made now if the cache does not hold it."""
    sources = [f"{_VERSION} {dictionary_version()} {zlib.crc32(GENERAL.read_bytes())}".encode()]
    with blaming_damage(corpus):
        sources += [segment.fingerprint for segment in corpus.evidence().segments] if corpus else []
        build = partial(_arrays, corpus, jobs, progress)
        return ConversionTable(*cached("corpus" if corpus else "dictionary", sources, build))
