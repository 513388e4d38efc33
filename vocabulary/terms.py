"""A corpus's compounds ranked as terms by Nakagawa's FLR. A nested use counts only as a constituent."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, pairwise

import numpy as np

from ..core.aliases import Progress
from ..core.arrays import distinct, mix, ranges, starts_of
from ..core.chars import JAPANESE, fold
from ..core.errors import InputError
from ..index.evidence import Evidence, blaming_damage
from ..lexicon.dictionary import category_of, pos_of, short_words
from ..scanner.analyzer import Analyzer
from ..scanner.compound import MAX_LENGTH
from ..scanner.tree import Analysis, Tree

Words = tuple[str, ...]

_MOST_WORDS = 10
_SHORTEST = 4  # characters; a shorter compound is a stem and an affix (可能性), or a scrap of a verb (目立)
_ROUND = 40  # candidates whose containing runs are parsed together
# These make a phrase of a term, not a longer term: 経済対策等, 同委員会.
_LOOSE_ENDS = frozenset(
    "等 的 中 内 上 時 後 前 間 側 用 別 毎 共 同 他 以外 以上 以下 以降 以内 自体 全体 同士".split()
)
_LOOSE_STARTS = frozenset("同 各 当 本 他 某 当該 等 及 又".split())


@dataclass(frozen=True, slots=True)
class Term:
    """A compound of the corpus, as `find_terms` lists it: the `term`, its `score` (FLR) and its `tree`.

    `count` and `articles` take in the uses as a constituent of a longer compound; `alone` does not.

    >>> from fukugo import Analyzer, Article, DirectScan, find_terms
    >>> corpus = DirectScan([Article("選挙管理委員会が開く。選挙管理が要る。")])
    >>> (term,) = find_terms(Analyzer(corpus))
    >>> term.term, term.head, term.count, term.alone
    ('選挙管理', '管理', 2, 1)
    """

    term: str
    score: float
    count: int
    alone: int
    articles: int
    tree: Tree

    @property
    def head(self) -> str:
        return self.tree.head.text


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

    def __init__(self, runs: Mapping[str, tuple[int, int]]) -> None:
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


def _is_wanted(words: Words, head: str, part: str) -> bool:
    term = "".join(words)
    if len(term) < _SHORTEST or words[0] in _LOOSE_STARTS or words[-1] in _LOOSE_ENDS or not JAPANESE.search(term):
        return False
    tails = (["".join(words[at:]) for at in range(1, len(words))]) if head else [""]
    return head in tails and part in term


def _constituents(tree: Tree) -> list[str]:
    return [node.text for node in (*tree.words, *(phrase for phrase, _, _ in tree.phrases()))]


def find_terms(
    analyzer: Analyzer,
    *,
    top: int | None = 100,
    head: str = "",
    part: str = "",
    min_count: int = 2,
    progress: Progress | None = None,
) -> list[Term]:
    """The `top` terms of the corpus of `analyzer`, best first; None gives all.

    `head` is what they must end in, and `part` what they must contain. Each is used at least `min_count` times.
    `progress` is told the work done and the whole.

    >>> from fukugo import Analyzer, Article, DirectScan, find_terms
    >>> corpus = DirectScan([Article("育児休業制度と交通安全の話だ。")])
    >>> [term.term for term in find_terms(Analyzer(corpus), head="安全", min_count=1)]
    ['交通安全']
    """
    if not isinstance(analyzer, Analyzer) or analyzer.evidence is None:
        raise InputError("terms come from a corpus: give an Analyzer that has an Index or a DirectScan")
    evidence = analyzer.evidence.evidence()
    head = fold(head).lstrip("〜~")
    part = fold(part)
    with blaming_damage(analyzer.evidence):
        runs = evidence.runs(3, MAX_LENGTH)
    candidates = _Candidates(runs)
    bounds: dict[str, tuple[float, float]] = {}  # each term's count with every nested use, and its importance
    holders: dict[str, dict[str, None]] = {}  # the runs that hold it, each once and in order
    for words, inside in candidates.holders.items():
        if (len(inside) >= min_count or runs[inside[0]][0] >= min_count) and _is_wanted(words, head, part):
            term, weight = "".join(words), candidates.importance(words)
            earlier, weight = bounds.get(term, (0, weight))  # the same string may have been cut another way
            bounds[term] = earlier + sum(runs[run][0] for run in inside), weight
            holders.setdefault(term, {}).update(dict.fromkeys(inside))
    # Parsing is the cost. Counting every nested use bounds a score from above, so most runs need no parsing.
    waiting = iter(sorted(bounds, key=lambda term: (-bounds[term][0] * bounds[term][1], term)))
    parts: dict[str, list[str]] = {}  # the constituents of each run that has been parsed
    scored: dict[str, tuple[float, int]] = {}  # each term's score and count
    while terms := list(islice(waiting, _ROUND if top else 50 * _ROUND)):
        best = heapq.nlargest(top or 0, (score for score, _ in scored.values()))
        if top and len(best) == top and best[-1] > math.prod(bounds[terms[0]]):
            break
        new = list(dict.fromkeys(run for term in terms for run in holders[term] if run not in parts))
        parts |= {run: _constituents(tree) for run, tree in _trees(analyzer, new)}
        for term in terms:
            count = sum(runs[run][0] * parts.get(run, []).count(term) for run in holders[term])
            if count >= min_count:
                scored[term] = count * bounds[term][1], count
        if progress:
            progress(len(scored), 0 if top else len(bounds))
    chosen = sorted(scored, key=lambda term: (-scored[term][0], term))[:top]
    uses = [[run for run in holders[term] if term in parts.get(run, ())] for term in chosen]
    trees = dict(_trees(analyzer, chosen))
    return [
        Term(term, round(scored[term][0], 1), scored[term][1], runs.get(term, (0, 0))[0], articles, trees[term])
        for term, articles in zip(chosen, _article_counts(evidence, uses), strict=True)
    ]


def _trees(analyzer: Analyzer, compounds: Sequence[str]) -> Iterator[tuple[str, Tree]]:
    return (
        (result.compound, result.tree) for result in analyzer.analyze_all(compounds) if isinstance(result, Analysis)
    )


def _article_counts(evidence: Evidence, groups: Sequence[Iterable[str]]) -> list[int]:
    """For each group of runs, the number of articles that have any of them."""
    members: dict[str, list[int]] = {}
    for number, runs in enumerate(groups):
        for run in runs:
            members.setdefault(run, []).append(number)
    sizes = np.array([len(numbers) for numbers in members.values()], np.int64)
    flat, starts = np.array([n for numbers in members.values() for n in numbers], np.int64), starts_of(sizes)
    counts = np.zeros(len(groups), np.int64)
    for runs, articles in evidence.articles_with(list(members)):
        numbers = flat[ranges(starts[runs], sizes[runs])]
        once = distinct(mix((numbers << 32 | np.repeat(articles, sizes[runs])).astype(np.uint64)))
        counts += np.bincount(numbers[once], minlength=len(groups))
    return counts.tolist()
