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


class Word(NamedTuple):
    text: str
    reading: str


Words = tuple[Word, ...]
Lexicon = Callable[[str], Sequence[Word]]  # the words with a reading, the most usual first


def spelling(words: Words) -> str:
    return "".join(word.text for word in words)


def _best(words: Sequence[Word], score: Callable[[Word], int]) -> list[Word]:
    scores = list(map(score, words))
    top = max(scores, default=0)
    return [word for word, value in zip(words, scores, strict=True) if value == top]


class Longest:
    """Only score 3: the longest reading first."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def affinity(self, decided: Words) -> Callable[[Word], int]:
        """How well a word goes after those already decided."""
        return lambda _: 0

    def precedence(self, decided: Words, word: Word) -> tuple[bool, ...]:
        """Among branches that all survive, the lowest is taken first."""
        return ()

    def is_affix(self, word: Word, first: bool, last: bool) -> bool:
        return False

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        """Teach a compound. `accepted` are other spellings that are good Japanese, and need not be told from it."""

    def candidates(self, kana: str) -> Iterator[Words]:
        @cache
        def words_at(start: int) -> list[Word]:
            """Those after which the rest can be converted, so that no branch is a dead end."""
            found = (word for end in range(len(kana), start, -1) for word in self._lexicon(kana[start:end]))
            return [w for w in found if (end := start + len(w.reading)) == len(kana) or words_at(end)]

        def search(decided: Words, start: int) -> Iterator[Words]:
            def ahead(word: Word) -> int:
                return max(map(self.affinity((*decided, word)), words_at(start + len(word.reading))))

            kept = _best(words_at(start), self.affinity(decided))
            final = [word for word in kept if start + len(word.reading) == len(kana)]  # these escape score 2
            kept = final + _best([word for word in kept if word not in final], ahead)
            longest = len(kept[0].reading) if kept else 0
            kept = [w for w in kept if len(w.reading) == longest or self.is_affix(w, not start, w in final)]
            kept.sort(key=lambda word: self.precedence(decided, word))
            for word in kept:
                branch = (*decided, word)
                yield from [branch] if word in final else search(branch, start + len(word.reading))

        return search((), 0)

    def _rivals(self, right: Words, accepted: Collection[str]) -> tuple[bool, list[Words]]:
        """Whether the search finds the compound, and what else it finds."""
        found = list(islice(self.candidates("".join(word.reading for word in right)), _RIVALS))
        return right in found, [words for words in found if spelling(words) not in (spelling(right), *accepted)]

    def _pairs_to_learn(self, right: Words, accepted: Collection[str]) -> list[tuple[Word, Word]]:
        """The pairs that touch an ambiguous word; every pair if the search fails or nothing is ambiguous."""
        found, rivals = self._rivals(right, accepted)
        sure = set(_placed(right)).intersection(*map(_placed, rivals)) if found and rivals else set()
        return [(a[1], b[1]) for a, b in pairwise(_placed(right)) if a not in sure or b not in sure]


def _placed(words: Words) -> Iterator[tuple[int, Word]]:
    start = 0
    for word in words:
        yield start, word
        start += len(word.reading)


class Pointers(Longest):
    """Each word lists the words that have followed it."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        self.following: dict[Word, set[Word]] = {}

    def affinity(self, decided: Words) -> Callable[[Word], int]:
        return {word for earlier in decided for word in self.following.get(earlier, ())}.__contains__

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        for first, second in self._pairs_to_learn(right, accepted):
            self.following.setdefault(first, set()).add(second)


class Marks(Longest):
    """Each word has a list of features as a modifier and one as a head. Two words connect when the lists agree."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        self.modifier: dict[Word, list[int]] = {}
        self.head: dict[Word, list[int]] = {}
        self.equivalent: dict[int, set[int]] = {}
        self.features = 0

    def affinity(self, decided: Words) -> Callable[[Word], int]:
        offered = {feature for word in decided for feature in self.modifier.get(word, ())}
        return lambda word: len(offered.intersection(self.head.get(word, ())))

    def connects(self, first: Word, second: Word) -> bool:
        pairs = list(zip(self.modifier.get(first, ()), self.head.get(second, ()), strict=False))
        return bool(pairs) and all(ours == theirs or theirs in self.equivalent.get(ours, ()) for ours, theirs in pairs)

    def precedence(self, decided: Words, word: Word) -> tuple[bool, ...]:
        """A word that connects with the last; then one that has marks at all, since it has been of use."""
        return not (decided and self.connects(decided[-1], word)), word not in self.modifier and word not in self.head

    def is_affix(self, word: Word, first: bool, last: bool) -> bool:
        roles = word in self.modifier, word in self.head
        return (first and roles == (True, False)) or (last and roles == (False, True))

    def learn(self, right: Words, accepted: Collection[str]) -> None:
        pairs = self._pairs_to_learn(right, accepted)
        for first, second in pairs:
            self._connect(first, second)
        lists = [marks for first, second in pairs for marks in (self.modifier[first], self.head[second])]
        connected, features = deepcopy(lists), self.features
        for _ in range(_ROUNDS if pairs else 0):
            if self._rivals(right, accepted) == (True, []):
                return
            for first, second in pairs:
                self._strengthen(self.modifier[first], self.head[second])
        for marks, before in zip(lists, connected, strict=True):  # it did not help, so the lists need not grow
            marks[:] = before
        self.features = features

    def _connect(self, first: Word, second: Word) -> None:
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
