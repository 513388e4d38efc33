"""A beam search through the words that a reading allows, under the corpus's scores and the user's lessons."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from operator import itemgetter

from .bigrams import NO_CONTEXT, Bigrams
from .marks import KanaWord, Words
from .numerals import amounts

# Both grow by one for each further candidate that is asked for.
_WIDTH = 8  # unseen next words tried after the best path; twice as many paths are kept at each place
_BEAM = 7.0  # how far below the best a kept path may score
_LONGEST_READING = 20  # kana, of one word
_TAUGHT_PAIR = 12.0  # above the best of its homophones in that place
_TAUGHT_WORD = 2.0  # likewise, for a word taught by itself
_UNLISTED = -8.0  # the score of a taught word that the table lacks
_NUMBER_WEIGHT = 1.3  # of the log probability of a number; set, since the gold has few
_SHORTEST_TAUGHT = 3  # kana; a shorter word taught by itself would take over every compound

# A path: its score, last word's number, spelling, the path before it, and where the last word starts.
# It is a plain tuple because the innermost loop makes them, and a class would slow that down.
_Path = tuple[float, int, str, "_Path | None", int]
_SCORE, _LAST_WORD, _SPELLING = 0, 1, 2
_Paths = dict[str, _Path]  # the best path with each spelling, among those that end at one place


class ConversionLattice:
    """`taught` are compounds with their readings in katakana, the oldest first."""

    def __init__(self, bigrams: Bigrams, taught: Iterable[Words] = ()) -> None:
        self._bigrams = bigrams
        self._unlisted: dict[str, int] = {}  # numbered from -1 down
        self._taught_words: dict[str, dict[int, bool]] = {}  # by reading; true if taught as a word by itself
        self._taught_pairs: dict[tuple[int, str], int] = {}  # a word and the next one's reading, to the next
        for words in taught:
            self._teach(words)
        self._leaders = {first for first, _ in self._taught_pairs}  # never pruned, or their pairs would be lost
        self._unlisted_texts = list(self._unlisted)

    def _teach(self, words: Words) -> None:
        numbers = [self._number(word) for word in words]
        for number, word in zip(numbers, words, strict=True):
            known = self._taught_words.setdefault(word.reading, {})
            was_by_itself = known.pop(number, False)  # put back last, so that the newest lesson wins
            known[number] = was_by_itself or len(words) == 1
        for (first, second), word in zip(pairwise(numbers), words[1:], strict=True):
            self._taught_pairs[first, word.reading] = second

    def _number(self, word: KanaWord) -> int:
        for number in self._bigrams.homophones(word.reading, False, False):
            if self._text(number) == word.text:
                return number
        return self._unlisted.setdefault(word.text, -1 - len(self._unlisted))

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
            # An unlisted word is scored as word 0, which nothing is known to precede.
            yield following, scores[following] + self._bigrams.pair_score(context, max(following, 0))
        if taught := self._taught_pairs.get((word, reading)):
            yield taught, max(scores.values()) + _TAUGHT_PAIR

    def _kept(self, paths: _Paths, width: int, beam: float) -> list[_Path]:
        ranked = sorted(paths.values(), key=itemgetter(_SCORE), reverse=True)
        if not ranked:
            return []
        floor = ranked[0][_SCORE] - beam
        return [
            path
            for rank, path in enumerate(ranked)
            if (rank < 2 * width and path[_SCORE] > floor) or path[_LAST_WORD] in self._leaders
        ]

    def _first_words(self, reading: str, last: bool, width: int) -> _Paths:
        paths: _Paths = {}
        for rank, (word, score) in enumerate(self._homophones(reading, True, last).items()):
            if rank < 2 * width or word in self._leaders:
                text = self._text(word)
                paths[text] = score, word, text, None, 0
        return paths

    def candidates(self, kana: str, count: int) -> list[tuple[Words, float]]:
        """The best spellings, each with its score."""
        size = len(kana)
        width = _WIDTH + count - 1
        beam = _BEAM + count - 1
        ending_at: list[_Paths] = [{} for _ in range(size + 1)]
        for end in range(1, min(size, _LONGEST_READING) + 1):
            ending_at[end] = self._first_words(kana[:end], end == size, width)
        self._add_amounts(kana, 0, [], ending_at)
        for start in range(1, size):
            kept = self._kept(ending_at[start], width, beam)
            if not kept:
                continue
            for end in range(start + 1, min(size, start + _LONGEST_READING) + 1):
                reading = kana[start:end]
                scores = self._homophones(reading, False, end == size)
                if scores:
                    self._extend(kept, start, reading, scores, width, ending_at[end])
            self._add_amounts(kana, start, kept, ending_at)
        ranked = sorted(ending_at[size].values(), key=lambda path: (-path[_SCORE], path[_SPELLING]))
        return [(self._words(path, kana), path[_SCORE]) for path in ranked[:count]]

    def _extend(
        self, paths: list[_Path], start: int, reading: str, scores: dict[int, float], width: int, longer: _Paths
    ) -> None:
        """Add to `longer` each path followed by a word with this reading. A worse path gets fewer guesses."""
        for rank, path in enumerate(paths, 1):
            path_score, last_word, path_text, _, _ = path
            for word, step_score in self._steps(last_word, reading, scores, width // rank):
                text = path_text + self._text(word)
                score = path_score + step_score
                if text not in longer or longer[text][_SCORE] < score:
                    longer[text] = score, word, text, path, start

    def _add_amounts(self, kana: str, start: int, paths: list[_Path], ending_at: list[_Paths]) -> None:
        """Add each number with a counter that starts here: after these paths, or at the very start after none."""
        for amount in amounts(kana, start):
            found = self._bigrams.amount(amount.word, amount.end - start, start == 0, amount.end == len(kana))
            if not found:
                continue
            word, own_score = found
            for path in paths or [None]:
                score, text = own_score + _NUMBER_WEIGHT * amount.odds, amount.text
                if path:
                    context = self._bigrams.context(path[_LAST_WORD]) if path[_LAST_WORD] > 0 else NO_CONTEXT
                    score, text = path[_SCORE] + score + self._bigrams.pair_score(context, word), path[_SPELLING] + text
                if text not in ending_at[amount.end] or ending_at[amount.end][text][_SCORE] < score:
                    ending_at[amount.end][text] = score, word, text, path, start

    def _words(self, path: _Path, kana: str) -> Words:
        _, _, text, before, start = path
        last = KanaWord(text[len(before[_SPELLING]) :] if before else text, kana[start:])
        if before is None:
            return (last,)
        return (*self._words(before, kana[:start]), last)
