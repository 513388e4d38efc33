"""A corpus's compounds ranked as terms by Nakagawa's FLR. A nested use counts only as a constituent."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import islice, pairwise

from ...core.aliases import Progress
from ...core.chars import JAPANESE
from ...index.listing import frequent
from ...lexicon.dictionary import category_of, pos_of, short_words
from ...scanner.analyzer import Analyzer, evidence_of
from ...scanner.compound import MAX_LENGTH
from .nesting import RankedTerm, constituents_of

Words = tuple[str, ...]

_MOST_WORDS = 10
_SHORTEST = 4  # characters; a shorter compound is a stem and an affix (可能性), or a scrap of a verb (目立)
_ROUND, _ROUND_OF_ALL = 40, 2000  # candidates whose containing runs are parsed together
# These make a phrase of a term, not a longer term: 経済対策等, 同委員会.
# shapes.py has longer lists; sharing those would change the terms that this ranking gives.
_LOOSE_ENDS = frozenset(
    "等 的 中 内 上 時 後 前 間 側 用 別 毎 共 同 他 以外 以上 以下 以降 以内 自体 全体 同士".split()
)
_LOOSE_STARTS = frozenset("同 各 当 本 他 某 当該 等 及 又".split())


@cache
def _role(pos_id: int) -> str:
    """Where a word may stand in a term: (a)nywhere, not (f)irst, not (l)ast, (i)nside only, or (n)owhere."""
    pos = pos_of(pos_id)
    if pos[0] not in ("名詞", "接頭辞", "接尾辞", "形状詞") or pos[1] == "数詞" or pos[2] == "助数詞":
        return "n"
    if pos[2] == "副詞可能":
        return "i"
    return {"sfix": "f", "prfx": "l", "adj": "l"}.get(category_of(pos), "a")


class _Candidates:
    """Every stretch of nominal words in a run, with the runs that hold it and each word's neighbours."""

    def __init__(self, runs: Mapping[str, int]) -> None:
        self.holders: dict[Words, list[str]] = {}
        pairs: set[tuple[str, str]] = set()
        for run in runs:
            words, tags = short_words(run)
            if len(words) > 1:
                roles = "".join(map(_role, tags))
                pairs.update(pair for at, pair in enumerate(pairwise(words)) if "n" not in roles[at : at + 2])
                for start, end in _stretches(roles):
                    self.holders.setdefault(words[start:end], []).append(run)
        self._before, self._after = Counter(second for _, second in pairs), Counter(first for first, _ in pairs)

    def importance(self, words: Words) -> float:
        """LR: the geometric mean of how many distinct words each word joins with, on each side."""
        return math.prod((self._before[word] + 1) * (self._after[word] + 1) for word in words) ** (0.5 / len(words))


@cache
def _stretches(roles: str) -> list[tuple[int, int]]:
    spans = ((a, b) for a in range(len(roles)) for b in range(a + 2, min(a + _MOST_WORDS, len(roles)) + 1))
    return [(a, b) for a, b in spans if roles[a] in "al" and roles[b - 1] in "af" and "n" not in roles[a:b]]


def _is_wanted(words: Words) -> bool:
    term = "".join(words)
    is_loose = words[0] in _LOOSE_STARTS or words[-1] in _LOOSE_ENDS
    return len(term) >= _SHORTEST and not is_loose and bool(JAPANESE.search(term))


@dataclass
class _Bound:
    """A candidate with every nested use counted, which bounds its score from above."""

    importance: float
    count: int = 0
    holders: dict[str, None] = field(default_factory=dict)  # the runs that hold it, each once and in order

    @property
    def score(self) -> float:
        return self.count * self.importance


def _bounds(runs: Mapping[str, int], wanted: Callable[[str], bool], min_count: int) -> dict[str, _Bound]:
    candidates = _Candidates(runs)
    bounds: dict[str, _Bound] = {}
    for words, inside in candidates.holders.items():
        count = sum(runs[run] for run in inside)
        term = "".join(words)
        if count >= min_count and _is_wanted(words) and wanted(term):
            # The same string may have been cut another way before.
            bound = bounds.setdefault(term, _Bound(candidates.importance(words)))
            bound.count += count
            bound.holders |= dict.fromkeys(inside)
    return bounds


def rank_by_flr(
    analyzer: Analyzer, top: int | None, wanted: Callable[[str], bool], min_count: int, progress: Progress | None
) -> list[RankedTerm]:
    """Parsing is the cost, so candidates are taken in the order of their bounds, until none can enter the top."""
    listed = frequent(evidence_of(analyzer), 1, MAX_LENGTH, shortest=3)
    runs = {run: count for part in listed for run, count, _ in part.rows()}
    parts: dict[str, list[str]] = {}  # of each run that has been parsed
    bounds = _bounds(runs, wanted, min_count)
    waiting = iter(sorted(bounds, key=lambda term: (-bounds[term].score, term)))
    scores: dict[str, float] = {}
    while terms := list(islice(waiting, _ROUND if top else _ROUND_OF_ALL)):
        best = heapq.nlargest(top or 0, scores.values())
        if top and len(best) == top and best[-1] > bounds[terms[0]].score:
            break
        holders = dict.fromkeys(run for term in terms for run in bounds[term].holders if run not in parts)
        parts |= constituents_of(analyzer, list(holders))
        for term in terms:
            count = sum(runs[run] * parts[run].count(term) for run in bounds[term].holders)
            if count >= min_count:
                scores[term] = count * bounds[term].importance
        if progress:
            progress(len(scores), 0 if top else len(bounds))
    return [RankedTerm(term, scores[term]) for term in sorted(scores, key=lambda term: (-scores[term], term))[:top]]
