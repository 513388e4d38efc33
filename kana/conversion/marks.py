"""Utiyama and Itahashi's marks, and their two baselines: pointers and the longest match.

All three search depth first and keep only the best-scoring branches. They differ in what they remember of a lesson.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from copy import deepcopy
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

_RIVALS = 200  # candidates looked at to find the ambiguous part of a compound
_ROUNDS = 8  # of stage 2; some rivals can never be shaken off


class KanaWord(NamedTuple):
    """A spelling with its reading in katakana."""

    text: str
    reading: str


Words = tuple[KanaWord, ...]
Lexicon = Callable[[str], Sequence[KanaWord]]  # the words with a reading, the most usual first


def spelling(words: Words) -> str:
    return "".join(word.text for word in words)


def _best(words: Sequence[KanaWord], score: Callable[[KanaWord], int]) -> list[KanaWord]:
    scores = list(map(score, words))
    top = max(scores, default=0)
    return [word for word, value in zip(words, scores, strict=True) if value == top]


class Longest:
    """Only score 3: the longest reading first."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def affinity(self, decided: Words) -> Callable[[KanaWord], int]:
        """How well a word goes after those already decided."""
        return lambda _: 0

    def precedence(self, decided: Words, word: KanaWord) -> tuple[bool, ...]:
        """Among branches that all survive, the lowest is taken first."""
        return ()

    def is_affix(self, word: KanaWord, first: bool, last: bool) -> bool:
        return False

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        """Teach a compound. `accepted` are other spellings that are good Japanese, and need not be told from it."""

    def candidates(self, kana: str) -> Iterator[Words]:
        @cache
        def words_at(start: int) -> list[KanaWord]:
            """Those after which the rest can be converted, so that no branch is a dead end."""
            found: list[KanaWord] = []
            for end in range(len(kana), start, -1):
                words = self._lexicon(kana[start:end])
                if words and (end == len(kana) or words_at(end)):
                    found += words
            return found

        def search(decided: Words, start: int) -> Iterator[Words]:
            def ahead(word: KanaWord) -> int:
                return max(map(self.affinity((*decided, word)), words_at(start + len(word.reading))))

            # Score 1: how well the word goes with those before it.
            kept = _best(words_at(start), self.affinity(decided))
            # Score 2: how well the best next word would go. A word that ends the compound has none, and escapes.
            final = [word for word in kept if start + len(word.reading) == len(kana)]
            kept = final + _best([word for word in kept if word not in final], ahead)
            # Score 3: the longest reading. Affixes escape.
            longest = len(kept[0].reading) if kept else 0
            first = start == 0
            kept = [word for word in kept if len(word.reading) == longest or self.is_affix(word, first, word in final)]
            kept.sort(key=lambda word: self.precedence(decided, word))
            for word in kept:
                branch = (*decided, word)
                if word in final:
                    yield branch
                else:
                    yield from search(branch, start + len(word.reading))

        return search((), 0)

    def _rivals(self, right: Words, accepted: Collection[str]) -> tuple[bool, list[Words]]:
        """Whether the search finds the compound, and what else it finds."""
        found = list(islice(self.candidates("".join(word.reading for word in right)), _RIVALS))
        return right in found, [words for words in found if spelling(words) not in (spelling(right), *accepted)]

    def _pairs_to_learn(self, right: Words, accepted: Collection[str]) -> list[tuple[KanaWord, KanaWord]]:
        """The pairs that touch an ambiguous word; every pair if the search fails or nothing is ambiguous."""
        found, rivals = self._rivals(right, accepted)
        sure: set[tuple[int, KanaWord]] = set()  # the words that every rival has too, in the same place
        if found and rivals:
            sure = set(_placed(right)).intersection(*map(_placed, rivals))
        ambiguous = [placed not in sure for placed in _placed(right)]
        return [pair for at, pair in enumerate(pairwise(right)) if ambiguous[at] or ambiguous[at + 1]]


def _placed(words: Words) -> Iterator[tuple[int, KanaWord]]:
    start = 0
    for word in words:
        yield start, word
        start += len(word.reading)


class Pointers(Longest):
    """Each word lists the words that have followed it."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        self.following: dict[KanaWord, set[KanaWord]] = {}

    def affinity(self, decided: Words) -> Callable[[KanaWord], int]:
        followers: set[KanaWord] = set()
        for earlier in decided:
            followers.update(self.following.get(earlier, ()))
        return lambda word: word in followers

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        for first, second in self._pairs_to_learn(right, accepted):
            self.following.setdefault(first, set()).add(second)


class Marks(Longest):
    """Each word has a list of features as a modifier and one as a head. Two words connect when the lists agree."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        self.modifier: dict[KanaWord, list[int]] = {}
        self.head: dict[KanaWord, list[int]] = {}
        self.equivalent: dict[int, set[int]] = {}
        self.features = 0

    def affinity(self, decided: Words) -> Callable[[KanaWord], int]:
        offered = {feature for word in decided for feature in self.modifier.get(word, ())}
        return lambda word: len(offered.intersection(self.head.get(word, ())))

    def connects(self, first: KanaWord, second: KanaWord) -> bool:
        pairs = list(zip(self.modifier.get(first, ()), self.head.get(second, ()), strict=False))
        return bool(pairs) and all(ours == theirs or theirs in self.equivalent.get(ours, ()) for ours, theirs in pairs)

    def precedence(self, decided: Words, word: KanaWord) -> tuple[bool, ...]:
        """A word that connects with the last; then one that has marks at all, since it has been of use."""
        connects = bool(decided) and self.connects(decided[-1], word)
        marked = word in self.modifier or word in self.head
        return not connects, not marked

    def is_affix(self, word: KanaWord, first: bool, last: bool) -> bool:
        """A prefix has only been a modifier, and a suffix only a head."""
        modifies, heads = word in self.modifier, word in self.head
        return (first and modifies and not heads) or (last and heads and not modifies)

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        pairs = self._pairs_to_learn(right, accepted)
        if not pairs:
            return
        for first, second in pairs:
            self._connect(first, second)
        lists = [marks for first, second in pairs for marks in (self.modifier[first], self.head[second])]
        connected, features = deepcopy(lists), self.features
        for _ in range(_ROUNDS):
            found, rivals = self._rivals(right, accepted)
            if found and not rivals:
                return
            for first, second in pairs:
                self._strengthen(self.modifier[first], self.head[second])
        for marks, before in zip(lists, connected, strict=True):  # it did not help, so the lists need not grow
            marks[:] = before
        self.features = features

    def _connect(self, first: KanaWord, second: KanaWord) -> None:
        """Stage 1."""
        modifier, head = self.modifier.setdefault(first, []), self.head.setdefault(second, [])
        if not modifier or not head:
            self._strengthen(modifier, head)
        for ours, theirs in zip(modifier, head, strict=False):
            if ours != theirs:
                self.equivalent.setdefault(ours, set()).add(theirs)
                self.equivalent.setdefault(theirs, set()).add(ours)

    def _strengthen(self, modifier: list[int], head: list[int]) -> None:
        """Stage 2: the shorter list takes the other's next feature, or both take a new one."""
        shorter, longer = sorted((modifier, head), key=len)
        if len(shorter) == len(longer):
            self.features += 1
            longer.append(self.features)
        shorter.append(longer[len(shorter)])
