"""Readings of words that the dictionary lacks."""

from itertools import accumulate

from ...core.chars import ALL_KANJI
from ...lexicon.dictionary import readings_of, units
from ...lexicon.script import KATAKANA, joined_on_readings, katakana, on_reading
from ...vocabulary.abbreviations.expander import Expansion
from .reader import Reader, unexplained_words

_ABBREVIATION_ENDS = "法令協連審委会省庁研銀労組団党大高税局機構線"


def _kanji_in(word: str, reading: str, at: int) -> str:
    """A kanji's on-reading as this word has it: 行 is コウ in 銀行, and ギョウ in 行政."""
    kanji = word[at]
    if at == 0 and reading.endswith(on_reading(word[1:])):
        return reading.removesuffix(on_reading(word[1:])) or on_reading(kanji)
    if at == len(word) - 1 and reading.startswith(on_reading(word[:-1])):
        rest = reading.removeprefix(on_reading(word[:-1]))
        if rest in readings_of(kanji):  # and so not voiced by its old neighbour
            return rest
    return on_reading(kanji)


def _from_full_form(reader: Reader, expansion: Expansion) -> str:
    parts: list[str] = []
    for word in unexplained_words(reader, expansion.full):
        kept = [place - word.start for place in expansion.alignment if word.start <= place < word.end]
        if len(kept) == len(word.text):
            parts.append(word.reading)
            continue
        for at in kept:
            char = word.text[at]
            part = _kanji_in(word.text, word.reading, at) if ALL_KANJI.fullmatch(char) else katakana(char)
            parts.append(on_reading(char) if part.endswith("ッ") and char != "ッ" else part)
    return joined_on_readings(parts)


def _is_in_scraps(word: str) -> bool:
    """Whether it looks like an abbreviation: the dictionary makes single kanji of it, and it ends as those do."""
    tokens = units(f"{word}の").short[:-1]
    in_singles = len(tokens) == len(word) > 2 and bool(ALL_KANJI.fullmatch(word))
    return in_singles and word[-1] in _ABBREVIATION_ENDS


def coined_reading(reader: Reader, word: str, expansion: Expansion | None = None) -> str:
    """A new word in katakana: by the user's rules, the corpus, its full form, on-readings for scraps, or as read."""
    parts = unexplained_words(reader, word)
    guess = ""
    if len(parts) > 1 and expansion and expansion.alignment and not expansion.full.isascii():
        guess = _from_full_form(reader, expansion)
    elif len(parts) == len(word) and _is_in_scraps(word):
        guess = on_reading(word)
    return guess if KATAKANA.fullmatch(guess) else "".join(part.reading for part in parts)


def _shared_out(reading: str, guesses: list[str]) -> list[str]:
    """A compound's true reading among its parts. The guesses that it bears out stay, and the others go by length."""
    first, *rest = guesses
    if not rest:
        return [reading]
    others = "".join(rest)
    size = len(reading) - len(others) if reading.endswith(others) else len(first)
    size = max(min(size, len(reading) - len(rest)), 1)
    return [reading[:size], *_shared_out(reading[size:], rest)]


def part_readings(reader: Reader, parts: list[str]) -> list[str]:
    """Each part of a compound in katakana, as it is read there."""
    words = unexplained_words(reader, "".join(parts))
    edges = {0, *(word.end for word in words)}
    readings: list[str] = []
    waiting: list[str] = []  # parts that end inside one of the reader's words
    for part, end in zip(parts, accumulate(map(len, parts)), strict=True):
        waiting.append(part)
        if end not in edges:
            continue
        start = end - len("".join(waiting))
        inside = [word.reading for word in words if start <= word.start < end]
        if len(waiting) == 1 and len(inside) > 1 and _is_in_scraps(part):
            readings.append(coined_reading(reader, part))
        else:
            guesses = [coined_reading(reader, one) for one in waiting] if len(waiting) > 1 else [""]
            readings += _shared_out("".join(inside), guesses)
        waiting = []
    return readings
