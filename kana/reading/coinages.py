"""Readings of words that the dictionary lacks."""

import re
from collections import Counter
from itertools import accumulate, islice

from ...core.chars import ALL_KANJI, KANJI_RANGES
from ...lexicon.dictionary import readings_of, units
from ...lexicon.script import KATAKANA, joined_on_readings, katakana, on_reading
from ...vocabulary.abbreviations.expander import Expansion
from .reader import Reader

_ABBREVIATION_ENDS = "法令協連審委会省庁研銀労組団党大高税局機構線"
_BLOCKS_READ = 200
_MOST_KANA = 3  # for one kanji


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
    for word in reader.words(expansion.full, style="katakana"):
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


def _written_reading(reader: Reader, word: str) -> str:
    """The reading that the corpus most often gives in brackets, as in 要潤(かなめ・じゅん); or nothing."""
    if not reader.evidence or not ALL_KANJI.fullmatch(word):
        return ""
    written = re.compile(rf"{word}(?<![{KANJI_RANGES}の].{{{len(word)}}})[(（《]([ぁ-ゖー 　・]+)[)）》、,/]")
    readings: Counter[str] = Counter()
    for text in islice(reader.evidence.evidence([word]).texts_with(word), _BLOCKS_READ):
        for found in written.finditer(text):
            first, *_ = pieces = re.split("[ 　・]+", katakana(found[1]))
            # The pieces are a surname and a given name, or else alternatives.
            reading = first if len(first) >= 2 * len(word) else "".join(pieces)
            if len(word) <= len(reading) <= _MOST_KANA * len(word):
                readings[reading] += 1
    return max(readings, key=readings.__getitem__, default="")


def coined_reading(reader: Reader, word: str, expansion: Expansion | None = None) -> str:
    """A new word in katakana: by the user's rules, the corpus, its full form, on-readings for scraps, or as read."""
    parts = reader.words(word, style="katakana")
    guess = _written_reading(reader, word) if len(parts) > 1 else ""
    if not guess and len(parts) > 1 and expansion and expansion.alignment and not expansion.full.isascii():
        guess = _from_full_form(reader, expansion)
    elif not guess and len(parts) == len(word) and _is_in_scraps(word):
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


def part_readings(reader: Reader, parts: list[str], *, by_corpus: bool = True) -> list[str]:
    """Each part of a compound in katakana, as it is read there; `by_corpus`, also by a reading in brackets."""
    words = reader.words("".join(parts), style="katakana")
    edges = {0, *(word.end for word in words)}
    readings: list[str] = []
    for part, end in zip(parts, accumulate(map(len, parts)), strict=True):
        start = end - len(part)
        inside = [word.reading for word in words if start <= word.start < end]
        if {start, end} <= edges and (len(inside) == 1 or not _is_in_scraps(part)):
            readings.append("".join(inside))
        else:
            readings.append(coined_reading(reader, part))
    written = _written_reading(reader, "".join(parts)) if by_corpus and len(words) > 1 and len(parts) > 1 else ""
    # A far shorter one is of the first part alone: 摂津国(せっつ).
    return _shared_out(written, readings) if written and len(written) >= len("".join(readings)) - 1 else readings
