"""A beam search through the words that a reading allows, under the corpus's scores and the user's lessons."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from operator import itemgetter

from .bigrams import NO_CONTEXT, Bigrams
from .marks import Word, Words

_WIDTH, _BEAM = 8, 7.0  # paths kept at each place, and how far below the best they may score
_LONGEST_READING = 20
_TAUGHT_PAIR = 12.0  # above the best of its homophones in that place
_TAUGHT_WORD = 2.0
_UNLISTED = -8.0  # the score of a taught word that the table lacks
_SHORTEST_TAUGHT = 3  # kana; a shorter word taught by itself would take over every compound

# A path: its score, last word's number, spelling, the path before it, and where the last word starts.
_Path = tuple[float, int, str, "_Path | None", int]


class Lattice:
    """`taught` are compounds with their readings in katakana, the oldest first."""

    def __init__(self, bigrams: Bigrams, taught: Iterable[Words] = ()) -> None:
        self._bigrams = bigrams
        self._unlisted: dict[str, int] = {}  # numbered from -1 down
        self._taught_words: dict[str, dict[int, bool]] = {}  # by reading; true if taught as a word by itself
        self._taught_pairs: dict[tuple[int, str], int] = {}  # a word and the next one's reading, to the next
        for words in taught:
            numbers = [self._number(word) for word in words]
            for number, word in zip(numbers, words, strict=True):
                known = self._taught_words.setdefault(word.reading, {})
                known[number] = known.pop(number, False) or len(words) == 1
            for (first, second), word in zip(pairwise(numbers), words[1:], strict=True):
                self._taught_pairs[first, word.reading] = second
        self._leaders = {first for first, _ in self._taught_pairs}  # never pruned, or their pairs would be lost
        self._unlisted_texts = list(self._unlisted)

    def _number(self, word: Word) -> int:
        listed = (n for n in self._bigrams.homophones(word.reading, False, False) if self._text(n) == word.text)
        return next(listed, None) or self._unlisted.setdefault(word.text, -1 - len(self._unlisted))

    def _text(self, number: int) -> str:
        return self._bigrams.table.word(number) if number > 0 else self._unlisted_texts[-1 - number]

    def _homophones(self, reading: str, first: bool, last: bool) -> dict[int, float]:
        scores = self._bigrams.homophones(reading, first, last)
        if reading not in self._taught_words:
            return scores
        scores = dict(scores)
        for number, by_itself in self._taught_words[reading].items():
            scores[number] = max(scores.get(number, _UNLISTED), _UNLISTED)
            if by_itself and len(reading) >= _SHORTEST_TAUGHT:
                scores[number] = max(scores.values()) + _TAUGHT_WORD
        return dict(sorted(scores.items(), key=itemgetter(1), reverse=True))

    def _steps(self, word: int, reading: str, scores: dict[int, float], guesses: int) -> Iterator[tuple[int, float]]:
        """The next words worth trying, each with its score: those seen after this word, and the likeliest others."""
        context = self._bigrams.context(word) if word > 0 else NO_CONTEXT
        nexts = context.followers.keys() & scores.keys()
        nexts.update(islice(scores, guesses))
        for following in nexts:
            yield following, scores[following] + self._bigrams.pair_score(context, max(following, 0))
        if taught := self._taught_pairs.get((word, reading)):
            yield taught, max(scores.values()) + _TAUGHT_PAIR

    def _kept(self, paths: dict[str, _Path], width: int, beam: float) -> list[_Path]:
        ranked = sorted(paths.values(), key=itemgetter(0), reverse=True)
        return [
            path
            for rank, path in enumerate(ranked)
            if (rank < 2 * width and path[0] > ranked[0][0] - beam) or path[1] in self._leaders
        ]

    def candidates(self, kana: str, count: int) -> list[tuple[Words, float]]:
        """The best spellings, each with its score."""
        width, size = _WIDTH + count - 1, len(kana)
        paths: list[dict[str, _Path]] = [{} for _ in range(size + 1)]
        for end in range(1, min(size, _LONGEST_READING) + 1):
            for rank, (word, score) in enumerate(self._homophones(kana[:end], True, end == size).items()):
                if rank < 2 * width or word in self._leaders:
                    text = self._text(word)
                    paths[end][text] = score, word, text, None, 0
        for start in range(1, size):
            kept = self._kept(paths[start], width, _BEAM + count - 1)
            for end in range(start + 1, min(size, start + _LONGEST_READING) + 1) if kept else ():
                scores, here = self._homophones(reading := kana[start:end], False, end == size), paths[end]
                for rank, path in enumerate(kept, 1) if scores else ():
                    for word, score in self._steps(path[1], reading, scores, width // rank):
                        text, score = path[2] + self._text(word), path[0] + score
                        if text not in here or here[text][0] < score:
                            here[text] = score, word, text, path, start
        ranked = sorted(paths[size].values(), key=lambda path: (-path[0], path[2]))
        return [(self._words(path, kana), path[0]) for path in ranked[:count]]

    def _words(self, path: _Path, kana: str) -> Words:
        _, word, _, before, start = path
        return (*(self._words(before, kana[:start]) if before else ()), Word(self._text(word), kana[start:]))
