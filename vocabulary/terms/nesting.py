"""A term's uses inside longer compounds. One counts only as a constituent: 選挙管理 in 選挙管理委員会, not 管理委員."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...core.aliases import Progress
from ...core.arrays import distinct, mix, ranges, starts_of
from ...core.chars import DOT
from ...index.evidence import Evidence
from ...lexicon.dictionary import short_words
from ...scanner.analyzer import Analyzer
from ...scanner.compound import MAX_LENGTH
from ...scanner.tree import Analysis, Tree

_TERM_BITS = 32


@dataclass(frozen=True)
class RankedTerm:
    """A term before its entry is written. `variants` are its other spellings."""

    term: str
    score: float
    variants: tuple[str, ...] = ()


def constituents(tree: Tree) -> list[str]:
    return [node.text for node in (*tree.words, *(phrase for phrase, _, _ in tree.phrases()))]


class Nesting:
    def __init__(self, analyzer: Analyzer, evidence: Evidence) -> None:
        self.analyzer = analyzer
        self.evidence = evidence
        self._parts: dict[str, list[str]] = {}  # the constituents of each run that has been parsed

    @cached_property
    def runs(self) -> dict[str, tuple[int, int]]:
        """And chains."""
        return self.evidence.runs(2, MAX_LENGTH) | self.evidence.chains(2, MAX_LENGTH)

    def parse(self, runs: Iterable[str], progress: Progress | None = None) -> None:
        new = [run for run in dict.fromkeys(runs) if run not in self._parts]
        for done, (run, result) in enumerate(zip(new, self.analyzer.analyze_all(new), strict=True), 1):
            self._parts[run] = constituents(result.tree) if isinstance(result, Analysis) else [run]
            if progress:
                progress(done, len(new))

    def uses(self, term: str, holders: Iterable[str]) -> dict[str, int]:
        """How often the corpus has the term in each of these runs, which must have been parsed."""
        found = {run: self.runs[run][0] * self._parts[run].count(term) for run in holders}
        return {run: count for run, count in found.items() if count}

    def all_uses(self, terms: Collection[str], progress: Progress | None = None) -> dict[str, dict[str, int]]:
        """For each term, the runs that use it and how often. A run is parsed only where its words leave it open."""
        uses: dict[str, dict[str, int]] = {term: {} for term in terms}
        open_cases: dict[str, list[str]] = {}
        for run, inside in self._holding(terms):
            count, _ = self.runs[run]
            words, _ = short_words(run) if inside != {run} else ((run,), None)
            for term in inside:
                if term == run:
                    uses[term][run] = count
                elif term in words:
                    uses[term][run] = count * words.count(term)
                elif any(_is_aligned(term, words, at) for at in range(len(words))):
                    open_cases.setdefault(term, []).append(run)
        self.parse((run for runs in open_cases.values() for run in runs), progress)
        for term, runs in open_cases.items():
            uses[term] |= self.uses(term, runs)
        return uses

    def _holding(self, terms: Collection[str]) -> Iterable[tuple[str, set[str]]]:
        """Each run with the terms that it spells. A chain gives only those that none of its runs does."""
        import ahocorasick

        if not terms:
            return
        automaton: Any = ahocorasick.Automaton()
        for term in terms:
            automaton.add_word(term, term)
        automaton.make_automaton()
        for run in self.runs:
            if inside := {term for _, term in automaton.iter(run) if (DOT in term) == (DOT in run)}:
                yield run, inside

    def article_counts(self, groups: Sequence[Iterable[str]]) -> list[int]:
        """For each group of runs, the number of articles that have any of them."""
        groups_of: dict[str, list[int]] = {}
        for number, runs in enumerate(groups):
            for run in runs:
                groups_of.setdefault(run, []).append(number)
        sizes = np.array([len(numbers) for numbers in groups_of.values()], np.int64)
        numbers = np.array([number for some in groups_of.values() for number in some], np.int64)
        starts = starts_of(sizes)
        counts = np.zeros(len(groups), np.int64)
        for runs, articles in self.evidence.articles_with(list(groups_of)):
            found = numbers[ranges(starts[runs], sizes[runs])]
            pairs = found << _TERM_BITS | np.repeat(articles, sizes[runs])
            counts += np.bincount(found[distinct(mix(pairs.astype(np.uint64)))], minlength=len(groups))
        return counts.tolist()


def _is_aligned(term: str, words: Sequence[str], first: int) -> bool:
    """Whether the words from this one on spell the term."""
    rest = term
    for word in words[first:]:
        if not rest or not rest.startswith(word):
            break
        rest = rest.removeprefix(word)
    return not rest
