"""Rule lines that would mend a reader's errors on a gold file, and break none of its other sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ..core.aliases import Progress, StrPath
from ..core.chars import ALL_KANJI, KANJI_RANGES, fold
from ..kana.reading.reader import Reader, Reading, Style, with_rules
from ..kana.reading.rules import parse_line
from ..lexicon.dictionary import readings_of
from ..lexicon.script import KATAKANA, katakana, on_reading, spelled, voiced
from .gold_readings import GoldSentence, comparable, read_sentences, style_of

_MOST_WORDS = 3  # that one record may span
_CUES = 4  # tried for each error
_COST = 110  # above Sudachi's word, so that the record does nothing without its cue
_WRITABLE = re.compile(f"[{KANJI_RANGES}ぁ-ゖァ-ヴーA-Za-z0-9]+")
_CONTENT = re.compile(f"[{KANJI_RANGES}ァ-ヴ]")


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A line for a rule file, and the sentences that it mends."""

    line: str
    fixed: tuple[str, ...]


def _readings(surface: str, between: str) -> Iterator[str]:
    """The gold may spell sounds (こーこー), so a spelling known from elsewhere is tried before its own."""
    known = [*readings_of(surface), katakana(on_reading(surface))]
    yield from (*known, *map(voiced, known))
    yield spelled(katakana(between))


def _mend(words: Sequence[Reading], gold: str) -> tuple[int, int, str, str] | None:
    """Start, end and spelling of the shortest stretch of words that another reading would mend, and that reading."""
    wanted, kana = comparable(gold), "".join(filter(str.isalnum, gold))
    for size in range(1, _MOST_WORDS + 1):
        for start in range(len(words) - size + 1):
            surface = fold("".join(word.text for word in words[start : start + size]))
            if not _WRITABLE.fullmatch(surface) or not ALL_KANJI.search(surface):
                continue
            before, after = ("".join(word.reading for word in part) for part in (words[:start], words[start + size :]))
            if not wanted.startswith(comparable(before)) or not wanted.endswith(comparable(after)[1:]):
                continue
            for reading in _readings(surface, kana[len(comparable(before)) : len(kana) - len(comparable(after))]):
                if KATAKANA.fullmatch(reading) and comparable(before + reading + after) == wanted:
                    return start, start + size, surface, reading
    return None


def _cues(words: Sequence[Reading], start: int, end: int) -> Iterator[str]:
    """The nearest content words, each with its side and distance."""
    places = sorted(
        (at for at in range(len(words)) if not start <= at < end), key=lambda at: max(start - at, at - end + 1)
    )
    for at in places:
        if _WRITABLE.fullmatch(text := fold(words[at].text)) and _CONTENT.search(text):
            distance = at - start if at < start else at - end + 1
            # A neighbour goes by its text, since distances count Sudachi's words and a record may have joined some.
            yield f"{text}@{distance:+}" if abs(distance) > 1 else f"{text}@{'-' if distance < 0 else '+'}0"


def _lines(reader: Reader, sentence: GoldSentence, style: Style) -> Iterator[tuple[str, str]]:
    words = reader.words(sentence.text, style=style)
    if mend := _mend(words, sentence.reading):
        start, end, surface, reading = mend
        for cue in islice(_cues(words, start, end), _CUES):
            yield surface, f"{surface}, 名詞, , {_COST}, , {cue}, {reading}"


def _is_right(reader: Reader, sentence: GoldSentence, style: Style) -> bool:
    return comparable(reader.read(sentence.text, style=style)) == comparable(sentence.reading)


def suggest_rules(
    reader: Reader, gold: StrPath, *, encoding: str | None = None, progress: Progress | None = None
) -> list[Suggestion]:
    """Each line is tried on top of those before it, so they can all be taken together."""
    style = style_of(sentences := read_sentences(gold, encoding))
    right = {sentence: _is_right(reader, sentence, style) for sentence in sentences}
    folded, found = {sentence: fold(sentence.text) for sentence in right}, list[Suggestion]()
    for done, sentence in enumerate(wrong := [sentence for sentence in right if not right[sentence]]):
        if progress:
            progress(done, len(wrong))
        for surface, line in () if right[sentence] else _lines(reader, sentence, style):
            trial = with_rules(reader, parse_line(line, "suggested"))
            now = {other: _is_right(trial, other, style) for other in right if surface in folded[other]}
            if now[sentence] and all(now[other] for other in now if right[other]):
                found.append(Suggestion(line, tuple(other.text for other in now if now[other] and not right[other])))
                reader, right = trial, right | now
                break
    return found
