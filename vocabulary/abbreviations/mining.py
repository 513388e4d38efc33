"""The short forms of a whole corpus that are worth a closer look."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice

from ...core.aliases import Progress
from ...index.evidence import ANYWHERE, WHOLE, Evidence
from ...index.listing import frequent
from .alignment import align, words_of
from .candidates import FullForm, Sources
from .features import quick_features
from .ranking import shipped_ranking

_LONGEST_SHORT, _SHORTEST_FULL, _LONGEST_FULL = 10, 4, 20
_MOST_WORDS = 7
_MOST_FULLS = 120_000  # the most frequent runs
_KEPT_OF_A_WORD = 3  # characters, at most, of a word that is not kept whole
_MOST_DROPPED = 2  # words
_PROGRESS_STEP = 2_000
_FULLS_OF_EACH = 4  # the most frequent that a short form is tried with
_HOPELESS = -2.5  # log odds
_UNFIT = re.compile("[0-9]|^[ -~]+$")


def _shortenings(words: Sequence[str], may_start: Callable[[str], bool]) -> Iterator[str]:
    """What the words' starts spell, as far as some run starts so. At least one word is cut short."""
    states = {("", 0, False)}
    for word in words:
        following: set[tuple[str, int, bool]] = set()
        for spelled, dropped, is_cut in states:
            if dropped < _MOST_DROPPED:
                following.add((spelled, dropped + 1, is_cut))
            for size in {*range(1, min(len(word), _KEPT_OF_A_WORD) + 1), len(word)}:
                if may_start(spelled + word[:size]):
                    following.add((spelled + word[:size], dropped, is_cut or size < len(word)))
        states = following
    return (spelled for spelled, _, is_cut in states if is_cut)


def _commonest_fulls(evidence: Evidence, among: Collection[str] | None) -> list[str]:
    """The runs that could be full forms, by the number of their articles."""
    best: list[tuple[int, str]] = []
    for part in frequent(evidence, 1, _LONGEST_FULL):
        rows = part.rows() if among is None else (row for row in part.rows() if row[0] in among)
        best += [(-articles, run) for run, _, articles in rows if len(run) >= _SHORTEST_FULL and not _UNFIT.search(run)]
        best = sorted(best)[:_MOST_FULLS]
    return [run for _, run in best]


def _aligned_pairs(
    sources: Sources, fulls: Collection[str] | None, min_count: int, progress: Progress | None
) -> Iterator[tuple[str, str]]:
    evidence = sources.evidence
    shorts = {text for part in frequent(evidence, min_count, _LONGEST_SHORT) for text in part.texts}
    in_order = sorted(shorts)

    def begins_one(text: str) -> bool:
        at = bisect_left(in_order, text)
        return at < len(in_order) and in_order[at].startswith(text)

    fulls = _commonest_fulls(evidence, fulls)
    tried: Counter[str] = Counter()
    for done, full in enumerate(fulls):
        if progress and done % _PROGRESS_STEP == 0:
            progress(done, len(fulls))
        words = [text for text, _ in words_of(full)]
        if not 1 < len(words) <= _MOST_WORDS:
            continue
        for short in sorted(set(_shortenings(words, begins_one))):
            if short in shorts and short not in full and tried[short] < _FULLS_OF_EACH:
                tried[short] += 1
                yield short, full


def _defined_pairs(sources: Sources, min_count: int) -> Iterator[tuple[str, str]]:
    defined = sources.notes.definitions
    uses = sources.evidence.count(list(defined))[:, ANYWHERE].tolist()
    for (short, definitions), count in zip(defined.items(), uses, strict=True):
        if count >= min_count:
            yield short, max(definitions, key=lambda definition: definition.count).full


def likely_shorts(
    sources: Sources, min_count: int, progress: Progress | None = None, among: Collection[str] | None = None
) -> list[str]:
    """The likeliest first, by the features that are quick to get. With `among`, one of the two forms is among those."""
    ranking = shipped_ranking()
    defined = [pair for pair in _defined_pairs(sources, min_count) if among is None or any(t in among for t in pair)]
    pairs = iter([*defined, *_aligned_pairs(sources, among, min_count, progress)])
    scores: dict[str, float] = {}
    while some := [(short, FullForm(full, align(short, full))) for short, full in islice(pairs, _PROGRESS_STEP)]:
        found = ranking.screen.scores(quick_features(some, sources, ranking.habits)).tolist()
        for (short, _), score in zip(some, found, strict=True):
            scores[short] = max(scores.get(short, score), score)
    return sorted((short for short in scores if scores[short] > _HOPELESS), key=lambda short: (-scores[short], short))


def possible_shorts(full: str, sources: Sources) -> list[str]:
    """The runs that may be short for this, the likeliest first."""
    ranking = shipped_ranking()
    words = [text for text, _ in words_of(full)]
    spelled = set(_shortenings(words, lambda start: len(start) <= _LONGEST_SHORT)) if len(words) <= _MOST_WORDS else ()
    shorts = sorted(short for short in spelled if len(short) > 1 and short not in full)
    used = sources.evidence.count(shorts)[:, WHOLE].tolist()
    shorts = [short for short, count in zip(shorts, used, strict=True) if count]
    for short, definitions in sources.notes.definitions.items():
        if short not in shorts and any(definition.full.endswith(full) for definition in definitions):
            shorts.append(short)
    pairs = [(short, FullForm(full, align(short, full))) for short in shorts]
    scores = dict(zip(shorts, ranking.screen.scores(quick_features(pairs, sources, ranking.habits)), strict=True))
    return sorted((short for short in shorts if scores[short] > _HOPELESS), key=lambda short: -scores[short])
