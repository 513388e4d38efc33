"""Getting a conversion table: from the cache, or by counting the dictionary and a corpus."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from ...core.aliases import Array, Progress
from ...core.cache import cached
from ...core.chars import KANJI_RANGES, KATAKANA_RANGES, WORD_RANGES, fold
from ...core.workers import job_count, process_pool
from ...index.evidence import Evidence, EvidenceSource, blaming_damage
from ...lexicon.dictionary import dictionary_version
from ...lexicon.userwords import UserWords
from ...vocabulary.words import ranked_candidates
from .counts import count_dictionary, count_runs, okurigana_runs, run_weight
from .table import TOTAL, ConversionTable, table_arrays

_SHORTEST_RUN, _LONGEST_RUN = 2, 14  # characters
_LEAST_USES = 2  # of a run that is taken for a new word
_CHUNK = 50_000  # runs that a worker counts at a time
_CHUNKS_A_WORKER = 2  # at least; with fewer a process does not repay its start
_MOST_SCALE = 30
_STAGES = 3  # equal parts of the progress shown: finding runs, counting them, making the arrays
_WITHOUT_HIRAGANA = re.compile(f"(?=.*[{KANJI_RANGES}{KATAKANA_RANGES}])[{WORD_RANGES}]+")


def _runs(evidence: Evidence, progress: Progress | None) -> list[tuple[str, int]]:
    """The index's runs and those with okurigana, in order, each with its count."""
    runs = evidence.runs(_SHORTEST_RUN, _LONGEST_RUN)
    # Those with hiragana are found below, so that an index of any format gives them.
    found = Counter({run: count for run, (count, _) in runs.items() if _WITHOUT_HIRAGANA.fullmatch(run)})
    for segment in evidence.segments:
        if not segment.has_runs:
            continue
        for number in range(segment.text.block_count):
            found.update(okurigana_runs(fold(segment.text.block(number).text)))
            if progress:
                progress(number, _STAGES * segment.text.block_count)
    return sorted(found.items())


def _new_words(evidence: Evidence) -> set[str]:
    return {candidate.word for candidate in ranked_candidates(evidence, UserWords(), _LEAST_USES, ["kanji"])}


def _corpus_scale(dictionary: ConversionTable, runs: Sequence[tuple[str, int]]) -> int:
    """How many times each run counts.

    A few articles would be drowned by the dictionary's own compounds, although they say more about their user.
    """
    dictionary_weight = dictionary.arrays["statistics"][:, TOTAL].sum()
    corpus_weight = sum(run_weight(count) for _, count in runs)
    ratio = dictionary_weight / (corpus_weight + 1)
    return min(max(int(ratio**0.5), 1), _MOST_SCALE)


def _corpus_arrays(corpus: EvidenceSource, jobs: int | None, progress: Progress | None) -> dict[str, Array]:
    dictionary = open_table(None, jobs, progress)
    evidence = corpus.evidence()
    runs = _runs(evidence, progress)
    chunks = [runs[start : start + _CHUNK] for start in range(0, len(runs), _CHUNK)]
    count_chunk = partial(count_runs, new_words=_new_words(evidence), scale=_corpus_scale(dictionary, runs))
    workers = min(job_count(jobs), max(len(chunks) // _CHUNKS_A_WORKER, 1))
    counts = dictionary.to_counts()
    with process_pool(workers) as run:
        for done, part in enumerate(run(count_chunk, chunks), 1):
            counts.update(part)
            if progress:
                progress(len(chunks) + done, _STAGES * len(chunks))
    return table_arrays(counts, dictionary)


def open_table(
    corpus: EvidenceSource | None, jobs: int | None = 1, progress: Progress | None = None
) -> ConversionTable:
    """The table of the dictionary and a corpus, made now if the cache does not hold it."""
    sources = [dictionary_version().encode()]
    if corpus is None:
        name, arrays = cached("dictionary", sources, lambda: table_arrays(count_dictionary(progress), None))
        return ConversionTable(name, arrays)
    sources += [segment.text.article_digests.tobytes() for segment in corpus.evidence().segments]
    with blaming_damage(corpus):
        name, arrays = cached("corpus", sources, partial(_corpus_arrays, corpus, jobs, progress))
        return ConversionTable(name, arrays)
