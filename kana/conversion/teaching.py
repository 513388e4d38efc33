"""Lessons put to use: their kana shared out among their words, and replayed to make the marks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import accumulate

from ...core.chars import ALL_KANJI, fold
from ...lexicon.script import KATAKANA, hiragana, katakana
from .bigrams import Bigrams
from .lessons import WANTED, WRONG, Lesson
from .marks import KanaWord, Longest, Words
from .traits import has_trait

_UNKNOWN = -100.0  # the score of a word that the dictionary does not read so
# One unknown word is placed by its neighbours; two are not. Known words may score a little above 0.
_TWO_UNKNOWN = 1.9 * _UNKNOWN
_PLAIN_TRAITS = ("common", "numeral", "suffix", "prefix", "adjective")


def words_of(lesson: Lesson) -> Words:
    return tuple(map(KanaWord, lesson.words, map(katakana, lesson.readings)))


def aligned(lesson: Lesson, bigrams: Bigrams) -> Lesson:
    """The lesson with readings. Where the dictionary cannot place the cuts, the whole compound is one word."""
    if lesson.readings:
        return lesson
    words = _best_cut(lesson, bigrams) or (KanaWord(lesson.text, katakana(lesson.kana)),)
    texts = tuple(word.text for word in words)
    readings = tuple(hiragana(word.reading) for word in words)
    return replace(lesson, words=texts, readings=readings)


def _best_cut(lesson: Lesson, bigrams: Bigrams) -> Words | None:
    """The likeliest words that spell both the text and the kana. Cuts that the lesson gives in its text are kept."""
    text, kana = lesson.text, katakana(lesson.kana)
    word_starts = accumulate(map(len, lesson.words), initial=0)
    given = dict(zip(word_starts, lesson.words, strict=False))

    @cache
    def best(at: int, start: int) -> tuple[float, Words] | None:
        """The score and the words of `text[at:]` read as `kana[start:]`."""
        if at == len(text) and start == len(kana):
            return 0, ()
        if at == len(text) or start == len(kana):
            return None
        ways: list[tuple[float, Words]] = []
        for end in range(start + 1, len(kana) + 1):
            reading = kana[start:end]
            found = bigrams.homophones(reading, start == 0, end == len(kana))
            scores = {bigrams.table.word(number): score for number, score in found.items()}
            if len(given) > 1:
                scores = {given[at]: scores.get(fold(given[at]), _UNKNOWN)}
            for word, score in scores.items():
                if text.startswith(word, at) and (rest := best(at + len(word), end)):
                    rest_score, rest_words = rest
                    ways.append((score + rest_score, (KanaWord(word, reading), *rest_words)))
        return max(ways, default=None)

    whole = best(0, 0)
    if whole is None:
        return None
    score, words = whole
    return None if score < _TWO_UNKNOWN else words


def _short_words(bigrams: Bigrams, reading: str) -> list[KanaWord]:
    """As in the paper's dictionary: katakana and one or two kanji. Names are left out, or one would fit every input."""
    table = bigrams.table
    rows = table.entries(reading)
    numbers = table.arrays["entry_words"][rows].tolist()
    traits = dict(zip(numbers, table.arrays["entry_traits"][rows].tolist(), strict=True))
    words: list[KanaWord] = []
    for number in bigrams.homophones(reading, False, False):
        if number in traits and has_trait(traits[number], *_PLAIN_TRAITS):  # a voiced form has no entry here
            text = table.word(number)
            if (len(text) <= 2 and ALL_KANJI.fullmatch(text)) or KATAKANA.fullmatch(text):
                words.append(KanaWord(text, reading))
    return words


def taught_search(kind: type[Longest], bigrams: Bigrams, lessons: Sequence[Lesson], own: Iterable[Words]) -> Longest:
    """Marks are a function of the lessons in their order. So only lessons are stored, and one can be forgotten."""
    good = [lesson for lesson in lessons if lesson.verdict != WRONG]
    added: dict[str, list[KanaWord]] = {}  # by reading
    for words in (*own, *map(words_of, good)):
        for word in words:
            added.setdefault(word.reading, []).append(word)
    accepted: dict[str, set[str]] = {}  # spellings, by kana
    for lesson in good:
        accepted.setdefault(lesson.kana, set()).add(lesson.text)

    @lru_cache(1 << 17)
    def lexicon(reading: str) -> list[KanaWord]:
        words = _short_words(bigrams, reading) + added.get(reading, [])
        return list(dict.fromkeys(words))

    search = kind(lexicon)
    for lesson in good:
        if lesson.verdict == WANTED:
            search.learn(words_of(lesson), accepted[lesson.kana])
    return search
