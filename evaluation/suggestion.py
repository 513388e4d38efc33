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
    """A `line` for a rule file, and the sentences that it has `fixed`. `suggest_rules` makes them.

    >>> from fukugo import Suggestion
    >>> Suggestion("日本, 名詞, , 110, , 旗@+2, ニッポン", ("日本の旗",)).fixed
    ('日本の旗',)
    """

    line: str
    fixed: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Mend:
    """The words from `start` to `end`, which spell `surface`, should be read as `reading`."""

    start: int
    end: int
    surface: str
    reading: str


def _readings(surface: str, between: str) -> Iterator[str]:
    """The gold may spell sounds (こーこー), so a spelling known from elsewhere is tried before its own."""
    known = [*readings_of(surface), katakana(on_reading(surface))]
    yield from (*known, *map(voiced, known))
    yield spelled(katakana(between))


def _mend(words: Sequence[Reading], gold: str) -> _Mend | None:
    """The shortest stretch of words that another reading would mend."""
    wanted = comparable(gold)
    kana = "".join(filter(str.isalnum, gold))
    for size in range(1, _MOST_WORDS + 1):
        for start in range(len(words) - size + 1):
            end = start + size
            surface = fold("".join(word.text for word in words[start:end]))
            if not _WRITABLE.fullmatch(surface) or not ALL_KANJI.search(surface):
                continue
            before = "".join(word.reading for word in words[:start])
            after = "".join(word.reading for word in words[end:])
            head, tail = comparable(before), comparable(after)
            # The tail's first kana is not compared: after the new reading it may count as a long vowel.
            if not wanted.startswith(head) or not wanted.endswith(tail[1:]):
                continue
            for reading in _readings(surface, kana[len(head) : len(kana) - len(tail)]):
                if KATAKANA.fullmatch(reading) and comparable(before + reading + after) == wanted:
                    return _Mend(start, end, surface, reading)
    return None


def _cues(words: Sequence[Reading], mend: _Mend) -> Iterator[str]:
    """The nearest content words, each with its side and distance."""
    left = [(at - mend.start, words[at]) for at in range(mend.start)]
    right = list(enumerate(words[mend.end :], 1))
    by_distance = dict(left + right)
    for distance in sorted(by_distance, key=abs):
        text = fold(by_distance[distance].text)
        if not _WRITABLE.fullmatch(text) or not _CONTENT.search(text):
            continue
        # A neighbour goes by its text, since distances count Sudachi's words and a record may have joined some.
        if distance == -1:
            yield f"{text}@-0"
        elif distance == 1:
            yield f"{text}@+0"
        else:
            yield f"{text}@{distance:+}"


def _lines(reader: Reader, sentence: GoldSentence, style: Style) -> Iterator[tuple[str, str]]:
    """Rule lines that might mend the sentence, each after its word."""
    words = reader.words(sentence.text, style=style)
    if mend := _mend(words, sentence.reading):
        for cue in islice(_cues(words, mend), _CUES):
            yield mend.surface, f"{mend.surface}, 名詞, , {_COST}, , {cue}, {mend.reading}"


def _is_right(reader: Reader, sentence: GoldSentence, style: Style) -> bool:
    return comparable(reader.read(sentence.text, style=style)) == comparable(sentence.reading)


def suggest_rules(
    reader: Reader, gold: StrPath, *, encoding: str | None = None, progress: Progress | None = None
) -> list[Suggestion]:
    """Rule lines that mend errors of `reader` on the `gold` file of sentences and readings, and cause none there.

    Each line is tried on top of those before it, so they can all be taken together. `encoding` is the file's, if it
    should not be guessed. `progress` is told how many of the wrong sentences have been tried.

    >>> from pathlib import Path
    >>> from fukugo import Reader, suggest_rules
    >>> _ = Path("gold.tsv").write_text("日本の旗\\tにっぽんのはた", "utf-8")
    >>> suggest_rules(Reader(), "gold.tsv")[0].line
    '日本, 名詞, , 110, , 旗@+2, ニッポン'
    """
    sentences = read_sentences(gold, encoding)
    style = style_of(sentences)
    right = {sentence: _is_right(reader, sentence, style) for sentence in sentences}
    folded = {sentence: fold(sentence.text) for sentence in right}
    wrong = [sentence for sentence in right if not right[sentence]]
    found: list[Suggestion] = []
    for done, sentence in enumerate(wrong):
        if progress:
            progress(done, len(wrong))
        if right[sentence]:  # an earlier line mended it too
            continue
        for surface, line in _lines(reader, sentence, style):
            trial = with_rules(reader, parse_line(line, "suggested"))
            now = {other: _is_right(trial, other, style) for other in right if surface in folded[other]}
            breaks_another = any(right[other] and not now[other] for other in now)
            if now[sentence] and not breaks_another:
                fixed = tuple(other.text for other in now if now[other] and not right[other])
                found.append(Suggestion(line, fixed))
                reader = trial
                right |= now
                break
    return found
