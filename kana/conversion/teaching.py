"""Lessons put to use: their kana shared out among their words, and replayed to make the marks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import accumulate

from ...core.chars import ALL_KANJI, fold
from ...lexicon.script import KATAKANA, hiragana, katakana
from .bigrams import Bigrams
from .counts import has_trait
from .lessons import Lesson
from .marks import Longest, Word, Words

_UNKNOWN = -100.0  # the score of a word that the dictionary does not read so


def words_of(lesson: Lesson) -> Words:
    return tuple(map(Word, lesson.words, map(katakana, lesson.readings)))


def aligned(lesson: Lesson, bigrams: Bigrams) -> Lesson:
    """The lesson with readings. Where the dictionary cannot place the cuts, the whole compound is one word."""
    if lesson.readings:
        return lesson
    text, kana = lesson.text, katakana(lesson.kana)
    given = dict(zip(accumulate(map(len, lesson.words), initial=0), lesson.words, strict=False))

    @cache
    def best(at: int, start: int) -> tuple[float, Words] | None:
        if at == len(text) or start == len(kana):
            return (0, ()) if (at, start) == (len(text), len(kana)) else None
        ways: list[tuple[float, Words]] = []
        for end in range(start + 1, len(kana) + 1):
            found = bigrams.homophones(reading := kana[start:end], not start, end == len(kana))
            scores = {bigrams.table.word(number): score for number, score in found.items()}
            if len(given) > 1:
                scores = {given[at]: scores.get(fold(given[at]), _UNKNOWN)}
            for word, score in scores.items():
                if text.startswith(word, at) and (rest := best(at + len(word), end)):
                    ways.append((score + rest[0], (Word(word, reading), *rest[1])))
        return max(ways, default=None)

    score, words = best(0, 0) or (2 * _UNKNOWN, ())
    if score < 1.9 * _UNKNOWN:  # one unknown word is placed by its neighbours; two are not
        words = (Word(text, kana),)
    return replace(lesson, words=tuple(w.text for w in words), readings=tuple(hiragana(w.reading) for w in words))


def _short_words(bigrams: Bigrams, reading: str) -> list[Word]:
    """As in the paper's dictionary: katakana and one or two kanji. Names are left out, or one would fit every input."""
    rows, table = bigrams.table.entries(reading), bigrams.table
    traits = dict(zip(*(table.arrays[name][rows].tolist() for name in ("entry_words", "entry_traits")), strict=True))
    ranked = (n for n in bigrams.homophones(reading, False, False) if n in traits)
    texts = (
        table.word(n) for n in ranked if has_trait(traits[n], "common", "numeral", "suffix", "prefix", "adjective")
    )
    return [Word(t, reading) for t in texts if (len(t) <= 2 and ALL_KANJI.fullmatch(t)) or KATAKANA.fullmatch(t)]


def taught_search(kind: type[Longest], bigrams: Bigrams, lessons: Sequence[Lesson], own: Iterable[Words]) -> Longest:
    """Marks are a function of the lessons in their order. So only lessons are stored, and one can be forgotten."""
    added: dict[str, list[Word]] = {}
    accepted: dict[str, set[str]] = {}
    for words in (*own, *(words_of(lesson) for lesson in lessons if lesson.verdict >= 0)):
        for word in words:
            added.setdefault(word.reading, []).append(word)
    for lesson in (lesson for lesson in lessons if lesson.verdict >= 0):
        accepted.setdefault(lesson.kana, set()).add(lesson.text)
    search = kind(lru_cache(1 << 17)(lambda r: list(dict.fromkeys((*_short_words(bigrams, r), *added.get(r, ()))))))
    for lesson in (lesson for lesson in lessons if lesson.verdict == 1):
        search.learn(words_of(lesson), accepted[lesson.kana])
    return search
