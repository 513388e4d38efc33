"""The WORDLIST, the evidence base and the bootstrapping search of Hisamitsu and Nitta (section 2.3)."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...index.evidence import Evidence, Match
from ...lexicon.dictionary import category_of, look_up
from ...lexicon.userwords import UserWords
from ..compound import Compound, Word
from ..tree import FoundWord


@dataclass(frozen=True)
class Rules:
    """R-(a), R-(b) and R-(d): what a match of XY says, given the dictionary."""

    user_words: UserWords

    def _registered(self, word: str) -> bool:
        return word in self.user_words.by_text or look_up(word) is not None

    def _has_other_cut(self, x: str, y: str) -> bool:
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
    total: int
    unsplit: Mapping[tuple[str, str], int]


def search(key: str, evidence: Evidence, rules: Rules) -> Search:
    matches: dict[str, list[Match]] = {}
    unsplit: dict[tuple[str, str], int] = {}
    for match in evidence.matches(key):
        if not match.matcher.links and len(key) == 1:
            unsplit[match.x, match.y] = match.count
        elif match.matcher.links or rules.cooccur(match.x, match.y):
            matches.setdefault(match.y if match.x == key else match.x, []).append(match)
    return Search(matches, sum(match.count for found in matches.values() for match in found), unsplit)


def neighbours(compound: Compound) -> Iterator[tuple[str, str, bool, int]]:
    """R-(c): the XY made of a one-character word and the next one or two, or the previous. Also its start."""
    text, words = compound.text, compound.words
    for at, word in enumerate(words):
        if word.end - word.start == 1 and word.category != "num":
            for last in words[at + 1 : at + 3]:
                if last.end - word.end <= 2 and last.category != "num":
                    yield text[word.start], text[word.end : last.end], True, word.start
            for first in words[max(at - 2, 0) : at]:
                if word.start - first.start <= 2 and first.category != "num":
                    yield text[first.start : word.start], text[word.start], False, first.start


def bootstrap(compound: Compound, searched: Callable[[str], Search], rules: Rules) -> list[FoundWord]:
    """Search every word of the WORDLIST, add the unregistered words that turn up, and go on until none does."""
    wordlist = dict.fromkeys(compound.text[word.start : word.end] for word in compound.words)
    found: list[FoundWord] = []
    waiting, rounds = list(wordlist), 0
    while waiting:
        rounds += 1
        results, waiting = {key: searched(key) for key in waiting}, []
        for x, y, key_first, _ in neighbours(compound):
            result = results.get(x if key_first else y)
            count = result.unsplit.get((x, y), 0) if result else 0
            if count and x + y not in wordlist and (rule := rules.unregistered(x, y, key_first=key_first)):
                wordlist[x + y] = None
                waiting.append(x + y)
                found.append(FoundWord(x + y, rule, rounds, count))
    return found


def segment_again(compound: Compound, found: Sequence[FoundWord]) -> tuple[Word, ...]:
    """Fewest words first; among equals, the new words that the corpus uses most."""
    counts = {word.word: word.count for word in found}
    best: list[tuple[int, int, tuple[Word, ...]]] = [(0, 0, ())]
    for at, word in enumerate(compound.words):
        options = [(best[at][0] + 1, best[at][1], (*best[at][2], word))]
        for before, first in enumerate(compound.words[:at]):
            count = counts.get(compound.text[first.start : word.end])
            if count and compound.allows_word(first.start, word.end):
                size, support, words = best[before]
                options.append((size + 1, support - count, (*words, Word(first.start, word.end, "n"))))
        best.append(min(options, key=lambda option: option[:2]))
    return best[-1][2]
