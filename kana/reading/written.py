"""The readings that a corpus itself gives: 常磐(ときわ), and the ruby of Aozora texts, web pages and documents."""

import re
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from typing import Any

import ahocorasick

from ...core.aliases import Progress
from ...core.chars import ALL_KANJI, KANJI_RANGES, fold
from ...core.packed import trim_mapped
from ...index.derived import derived_json, with_progress
from ...index.evidence import ANYWHERE, Evidence
from ...index.examples import block_examples
from ...index.segment import Segment
from ...lexicon.dictionary import dictionary_version, look_up, plain_kanji
from ...lexicon.kanji import can_be_read, kanji_readings
from ...lexicon.script import KATAKANA, hiragana, katakana
from .words import PINNED, ReadWord

_VERSION = "1"
_LONGEST = 16  # characters of a word
_IN_BRACKETS = re.compile(r"[(（]([ぁ-ゖ][ぁ-ゖー 　・]{1,40})[)）、,，/／]")
_KANJI_BACKWARDS = re.compile(f"」?([{KANJI_RANGES}]+(?:[ 　][{KANJI_RANGES}]+)?)")
_GAPS = re.compile("[ 　・]+")
_KANA_A_KANJI = (1, 3)  # the fewest and the most, in a reading that the kanji do not explain
# The share of its uses in which a word of the dictionary must be so read. A poet's 本気《まじ》 is not every 本気.
_LISTED_SHARE = 0.1
_ALTERNATIVE_SHARE = 0.25
_ATTRIBUTES = frozenset({"名詞", "漢字", PINNED})


@dataclass(frozen=True, slots=True)
class _Written:
    """`segment` and `block` are where it first is."""

    reading: str
    alternatives: tuple[str, ...]
    segment: int
    block: int


def _is_plausible(word: str, kana: str) -> bool:
    """For a name with a reading of its own: both ends must fit, or 銀行(みずほ) would pass."""
    fewest, most = _KANA_A_KANJI
    opens = kana.startswith(tuple(known.reading for known in kanji_readings(word[0]) if len(known.reading) > 1))
    closes = kana.endswith(tuple(known.reading for known in kanji_readings(word[-1]) if len(known.reading) > 1))
    return fewest * len(word) < len(kana) <= most * len(word) and opens and closes


def _glossed(kanji: str, inside: str) -> tuple[str, str] | None:
    """The end of the kanji before a bracket that the kana in it read, and that reading."""
    pieces = _GAPS.split(katakana(inside))  # a surname and a given name, or else alternatives
    for kana in dict.fromkeys(("".join(pieces), pieces[0])):
        for start in range(max(len(kanji) - len(kana), 0), len(kanji) - 1):
            if can_be_read(kanji[start:], kana):
                return kanji[start:], kana
    whole = "".join(pieces)
    return (kanji, whole) if len(kanji) > 1 and _is_plausible(kanji, whole) and not look_up(kanji) else None


def _pairs(segment: Segment, progress: Progress | None) -> Iterator[tuple[str, str, int]]:
    for number in range(segment.text.block_count):
        text = segment.text.block(number).text
        for found in _IN_BRACKETS.finditer(text):
            before = _KANJI_BACKWARDS.match(text[max(found.start() - _LONGEST, 0) : found.start()][::-1])
            if before and (pair := _glossed(fold(_GAPS.sub("", before[1][::-1])), found[1])):
                yield *pair, number
        if progress:
            progress(number + 1, segment.text.block_count)
    trim_mapped()
    for word, written, number in segment.text.rubies():
        word, kana = fold(word), katakana(_GAPS.sub("", fold(written)))
        is_word = len(word) > 1 and ALL_KANJI.fullmatch(word) and KATAKANA.fullmatch(kana)
        if is_word and (not look_up(word) or can_be_read(word, kana)):
            yield word, kana, number


def _rows(segment: Segment, progress: Progress | None) -> list[tuple[str, str, int, int, bool]]:
    """Each word and reading with its count, its first block, and whether the dictionary has the word."""
    counts: Counter[tuple[str, str]] = Counter()
    blocks: dict[tuple[str, str], int] = {}
    for word, kana, block in _pairs(segment, progress):
        counts[word, kana] += 1
        blocks.setdefault((word, kana), block)
    return [(*pair, count, blocks[pair], bool(look_up(pair[0]))) for pair, count in counts.items()]


def _chosen(evidence: Evidence, progress: Progress | None) -> dict[str, _Written]:
    counts: dict[str, Counter[str]] = {}
    places: dict[tuple[str, str], tuple[int, int]] = {}
    listed: dict[str, None] = {}
    for number, segment, its_progress in with_progress(evidence.segments, progress):
        rows = derived_json("written", _VERSION + dictionary_version(), segment, partial(_rows, segment, its_progress))
        for word, kana, count, block, is_listed in rows:
            counts.setdefault(word, Counter())[kana] += count
            places.setdefault((word, kana), (number, block))
            if is_listed:
                listed[word] = None
    uses = dict(zip(listed, evidence.count(list(listed))[:, ANYWHERE].tolist(), strict=True)) if listed else {}
    chosen: dict[str, _Written] = {}
    for word, readings in counts.items():
        (best, count), *others = readings.most_common()
        if count >= _LISTED_SHARE * uses.get(word, 0):
            alternatives = tuple(kana for kana, times in others if times >= _ALTERNATIVE_SHARE * readings.total())
            chosen[word] = _Written(best, alternatives, *places[word, best])
    return chosen


class WrittenReadings:
    def __init__(self, evidence: Evidence, progress: Progress | None) -> None:
        self._evidence = evidence
        self._automaton: Any = ahocorasick.Automaton()
        for word, written in _chosen(evidence, progress).items():
            self._automaton.add_word(plain_kanji(word), (word, written))
        self._automaton.make_automaton()
        self._lock = threading.Lock()  # an automaton is not thread safe

    def applied(self, words: list[ReadWord], explain: bool) -> list[ReadWord]:
        """A written reading takes the place of whole words, the longest first; but never of the user's own."""
        with self._lock:
            hits = list(self._automaton.iter("".join([word.text for word in words]))) if len(self._automaton) else []
        for last, (text, written) in sorted(hits, key=lambda hit: -len(hit[1][0])):
            edges = list(accumulate((len(word.text) for word in words), initial=0))
            if last + 1 in edges and last + 1 - len(text) in edges:
                span = slice(edges.index(last + 1 - len(text)), edges.index(last + 1))
                if not any(PINNED in word.attributes or "動詞" in word.attributes for word in words[span]):
                    reason = self._citation(text, written) if explain else ""
                    words[span] = [
                        ReadWord(text, written.reading, _ATTRIBUTES, _ATTRIBUTES, reason, written.alternatives)
                    ]
        return words

    def _citation(self, word: str, written: _Written) -> str:
        segment = self._evidence.segments[written.segment]
        examples = list(block_examples(segment, written.block, word))
        examples += block_examples(segment, written.block, f"{word[-1]}(")  # of a name with a space in it
        kana = hiragana(written.reading)
        glossed = (example for example in examples if kana in _GAPS.sub("", example.after))
        example = next(glossed, examples[0] if examples else None)
        return f"so read in the corpus: {example.sentence} ({example.article})" if example else "so read in the corpus"
