"""A term's uses inside longer compounds. One counts only as a constituent: 選挙管理 in 選挙管理委員会, not 管理委員."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, combinations
from typing import Any, NamedTuple

import numpy as np

from ...core.aliases import Counts, Indices, Keys, Progress
from ...core.arrays import distinct, hashes_of, mix, ranges, string_hashes
from ...core.chars import DOT
from ...core.workers import Team, stage
from ...index.blocks import END
from ...index.evidence import WHOLE, Evidence, uses_alone
from ...index.layout import Layout, Stretches
from ...index.listing import Share, listing, shares_of
from ...index.spans import BlockSpan, spans_of
from ...lexicon.dictionary import short_words
from ...scanner.analyzer import Analyzer, evidence_of, map_analyses
from ...scanner.compound import MAX_LENGTH
from ...scanner.tree import Analysis

_TERM_BITS = 32
_OFTEN = 10  # uses
_RUNS_A_TASK = 20_000  # fewer than usual, since some of them are parsed
_SPANS_FOR_A_POOL = 30
_PARSED = 0.85  # the share of the time by which the runs are counted


@dataclass(frozen=True)
class RankedTerm:
    """A term before its entry is written. `variants` are its other spellings."""

    term: str
    score: float
    variants: tuple[str, ...] = ()


class TermCounts(NamedTuple):
    """For each term: its uses, those by itself, and the articles that have any."""

    uses: list[int]
    alone: list[int]
    articles: list[int]


class _Holders(NamedTuple):
    """Pairs of the hash of a run and the number of a term that it uses, sorted by the hash."""

    hashes: Keys
    terms: Indices


class _Holding(NamedTuple):
    """A run whose words spell a term so many `times`. Its `rivals` are the stretches of words that cross the term."""

    run: str
    term: str
    times: int
    rivals: list[str]


def _constituents(analysis: Analysis) -> list[str]:
    tree = analysis.tree
    return [node.text for node in (*tree.words, *(phrase for phrase, _, _ in tree.phrases()))]


def constituents_of(analyzer: Analyzer, runs: Sequence[str]) -> dict[str, list[str]]:
    results = map_analyses(analyzer, runs, _constituents)
    return {run: parts if isinstance(parts, list) else [run] for run, parts in zip(runs, results, strict=True)}


def nested_uses(analyzer: Analyzer, holders: Iterable[tuple[str, Iterable[str]]]) -> Iterator[tuple[str, str, int]]:
    """Of runs with the terms that they spell: each run, a term, and how many times the run uses it, if it does.

    A run is parsed only where its words and the counts leave that open.
    """
    cases: list[_Holding] = []
    for run, inside in holders:
        words: Sequence[str] = ()
        for term in inside:
            if term == run:
                yield run, term, 1
                continue
            words = words or short_words(run)[0]
            if term in words:
                yield run, term, words.count(term)
            elif case := _holding(run, words, term):
                cases.append(case)
    open_cases: dict[str, list[str]] = {}
    for case, is_clear in zip(cases, _uncontested(evidence_of(analyzer), cases), strict=True):
        if is_clear:
            yield case.run, case.term, case.times
        else:
            open_cases.setdefault(case.run, []).append(case.term)
    for run, parts in constituents_of(analyzer, list(open_cases)).items():
        yield from ((run, term, parts.count(term)) for term in open_cases[run] if term in parts)


def _holding(run: str, words: Sequence[str], term: str) -> _Holding | None:
    """None unless some of the words spell the term."""
    edges = list(accumulate(map(len, words), initial=0))
    places = [(start, start + len(term)) for start in edges if run.startswith(term, start)]
    places = [(start, end) for start, end in places if end in edges]
    rivals = [
        run[first:last]
        for start, end in places
        for first, last in combinations(edges, 2)
        if first < start < last < end or start < first < end < last
    ]
    return _Holding(run, term, len(places), rivals) if places else None


def _uncontested(evidence: Evidence, cases: Sequence[_Holding]) -> list[bool]:
    """Where the corpus often has the term by itself, and never a rival: the tree agrees in 99 of 100 such cases."""
    texts = list({text for case in cases for text in (case.term, *case.rivals)})
    alone = uses_alone(evidence, texts)
    return [alone[case.term] >= _OFTEN and not any(alone[rival] for rival in case.rivals) for case in cases]


def _spelling(runs: Iterable[str], terms: Iterable[str]) -> Iterator[tuple[str, set[str]]]:
    """Each run with the terms that it spells. A chain gives only those that none of its runs does."""
    import ahocorasick

    automaton: Any = ahocorasick.Automaton()
    for term in terms:
        automaton.add_word(term, term)
    automaton.make_automaton()
    for run in runs if len(automaton) else ():
        if inside := {term for _, term in automaton.iter(run)}:
            yield run, inside


def _count_share(analyzer: Analyzer, share: Share, numbers: Mapping[str, int]) -> tuple[Counter[int], _Holders]:
    """The uses of each term, by its number, in one share of the runs."""
    uses: Counter[int] = Counter()
    pairs: dict[tuple[str, int], None] = {}
    for chains in (False, True):
        part = listing(evidence_of(analyzer), share, longest=MAX_LENGTH, chains=chains)
        counts = dict(zip(part.texts, part.counts.tolist(), strict=True))
        spelled = _spelling(counts, (term for term in numbers if (DOT in term) == chains))
        for run, term, times in nested_uses(analyzer, spelled):
            uses[numbers[term]] += times * counts[run]
            pairs[run, numbers[term]] = None
    return uses, _Holders(hashes_of([run for run, _ in pairs]), np.array([term for _, term in pairs], np.int32))


def _count_articles(shared: tuple[Analyzer, _Holders], span: BlockSpan, size: int) -> Counts:
    analyzer, holders = shared
    evidence = evidence_of(analyzer)
    layout = Layout(span.whole_articles(evidence), evidence.segment_with(span.fingerprint).format)
    counted = Stretches.join([layout.runs(), layout.chains])
    hashes = string_hashes(layout.codes, counted.starts, counted.sizes)
    articles = np.searchsorted(layout.find(END), counted.starts)
    once = distinct(mix(hashes + articles.astype(np.uint64)))
    once = once[np.argsort(hashes[once])]  # a search in order is several times as quick
    starts, ends = (np.searchsorted(holders.hashes, hashes[once], side) for side in ("left", "right"))
    terms = holders.terms[ranges(starts, ends - starts)].astype(np.int64)
    pairs = terms << _TERM_BITS | np.repeat(articles[once], ends - starts)
    return np.bincount(terms[distinct(mix(pairs.astype(np.uint64)))], minlength=size)


def count_terms(team: Team[Analyzer], spellings: Sequence[Sequence[str]], progress: Progress | None) -> TermCounts:
    """Each term is given with all its spellings."""
    evidence = evidence_of(team.shared)
    numbers = {text: number for number, texts in enumerate(spellings) for text in texts}
    uses: Counter[int] = Counter()
    parts: list[_Holders] = []
    shares = shares_of(evidence, _RUNS_A_TASK)
    for found, holders in team.map(partial(_count_share, numbers=numbers), shares, stage(progress, 0, _PARSED)):
        uses.update(found)
        parts.append(holders)
    hashes, terms = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(hashes)
    articles = np.zeros(len(spellings), np.int64)
    with team.sharing((team.shared, _Holders(hashes[order], terms[order]))) as readers:
        count = partial(_count_articles, size=len(spellings))
        for found in readers.map(count, spans_of(evidence), stage(progress, _PARSED, 1), fewest=_SPANS_FOR_A_POOL):
            articles += found
    alone = np.bincount(list(numbers.values()), evidence.count(list(numbers))[:, WHOLE], len(spellings))
    return TermCounts([uses[number] for number in range(len(spellings))], alone.astype(int).tolist(), articles.tolist())
