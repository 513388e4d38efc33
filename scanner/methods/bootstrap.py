"""The WORDLIST, the evidence base and the bootstrapping search of Hisamitsu and Nitta (section 2.3)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...index.evidence import Evidence, Match
from ...lexicon.dictionary import category_of, look_up
from ...lexicon.userwords import UserWords
from ..compound import Compound, Word
from ..tree import FoundWord

_REACH = 2  # characters that a search for a key of one kanji sees on either side of it


@dataclass(frozen=True)
class Rules:
    """R-(a), R-(b) and R-(d): what a match of XY says, given the dictionary."""

    user_words: UserWords

    def _registered(self, word: str) -> bool:
        return word in self.user_words.by_text or look_up(word) is not None

    def _has_other_cut(self, x: str, y: str) -> bool:
        """Whether XY also divides, elsewhere, into two registered words."""
        both = x + y
        cuts = (at for at in range(1, len(both)) if at != len(x))
        return any(self._registered(both[:at]) and self._registered(both[at:]) for at in cuts)

    def unregistered(self, x: str, y: str, *, key_first: bool) -> str | None:
        """The rule by which XY is an unregistered word, for a key of one kanji."""
        other = y if key_first else x
        if self._registered(x + y):
            return None
        if len(other) == 1:
            return "R-(a)"
        entry = look_up(other) if key_first else None
        if entry and any(category_of(pos) == "sn" for pos in entry.pos):
            return None  # 大変化 is an adjective and its noun
        return None if self._has_other_cut(x, y) else "R-(b)"

    def cooccur(self, x: str, y: str) -> bool:
        """R-(d), for a longer key: XY counts as X modifying Y, unless it can be cut elsewhere."""
        return not self._has_other_cut(x, y)


@dataclass(frozen=True)
class Search:
    """One key's part of the evidence base, and the matches of XY that may be unregistered words."""

    matches: Mapping[str, Sequence[Match]]  # by the other word
    total: int  # of the counts of `matches`
    unsplit: Mapping[tuple[str, str], int]  # the count of each X and Y


def search(key: str, evidence: Evidence, rules: Rules) -> Search:
    matches: dict[str, list[Match]] = {}
    unsplit: dict[tuple[str, str], int] = {}
    total = 0
    for match in evidence.matches(key):
        if not match.matcher.links and len(key) == 1:
            unsplit[match.x, match.y] = match.count
        elif match.matcher.links or rules.cooccur(match.x, match.y):
            other = match.y if match.x == key else match.x
            matches.setdefault(other, []).append(match)
            total += match.count
    return Search(matches, total, unsplit)


def _neighbours(compound: Compound) -> Iterator[tuple[str, str, bool]]:
    """R-(c): X and Y, where one is a word of one character and the other lies beside it; and whether X is that one."""
    text, words = compound.text, compound.words
    for at, word in enumerate(words):
        if word.end - word.start != 1 or word.category == "num":
            continue
        key = text[word.start]
        for last in words[at + 1 : at + 1 + _REACH]:
            if last.end - word.end <= _REACH and last.category != "num":
                yield key, text[word.end : last.end], True
        for first in words[max(at - _REACH, 0) : at]:
            if word.start - first.start <= _REACH and first.category != "num":
                yield text[first.start : word.start], key, False


def bootstrap(compound: Compound, searched: Callable[[str], Search], rules: Rules) -> list[FoundWord]:
    """Search every word of the WORDLIST, add the unregistered words that turn up, and go on until none does."""
    wordlist = dict.fromkeys(compound.text[word.start : word.end] for word in compound.words)
    found: list[FoundWord] = []
    waiting = list(wordlist)
    rounds = 0
    while waiting:
        rounds += 1
        results = {key: searched(key) for key in waiting}
        waiting = []
        for x, y, key_first in _neighbours(compound):
            word = x + y
            result = results.get(x if key_first else y)
            count = result.unsplit.get((x, y), 0) if result else 0
            if not count or word in wordlist:
                continue
            rule = rules.unregistered(x, y, key_first=key_first)
            if rule:
                wordlist[word] = None
                waiting.append(word)
                found.append(FoundWord(word, rule, rounds, count))
    return found


class _Segmentation(NamedTuple):
    words: tuple[Word, ...]
    support: int  # how often the corpus uses the new words among them

    def extended(self, word: Word, count: int = 0) -> "_Segmentation":
        return _Segmentation((*self.words, word), self.support + count)

    def rank(self) -> tuple[int, int]:
        return len(self.words), -self.support


def segment_again(compound: Compound, found: Sequence[FoundWord]) -> tuple[Word, ...]:
    """Fewest words first; among equals, the new words that the corpus uses most."""
    counts = {word.word: word.count for word in found}
    best = [_Segmentation((), 0)]  # best[n] covers the first n words of the first segmentation
    for at, word in enumerate(compound.words):
        options = [best[at].extended(word)]
        for before, first in enumerate(compound.words[:at]):
            count = counts.get(compound.text[first.start : word.end])
            if count and compound.allows_word(first.start, word.end):
                options.append(best[before].extended(Word(first.start, word.end, "n"), count))
        best.append(min(options, key=_Segmentation.rank))
    return best[-1].words
