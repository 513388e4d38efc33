"""The way in: text to kana."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal, get_args

from ...core.aliases import Progress, StrPath
from ...core.chars import KANJI_RANGES, fold_with_offsets
from ...core.checks import check_text
from ...core.errors import InputError
from ...corpus.decoding import MAX_RECORD
from ...index.evidence import EvidenceSource, blaming_damage, check_source
from ...lexicon.dictionary import pieces, readings_of
from ...lexicon.script import hiragana, katakana, user_readings
from ...scanner.tree import Analysis
from .compounds import CompoundReader
from .numbers import read_numbers
from .recutting import recut
from .rules import Adjacency, Record, Rule, read_rules, shipped_rules
from .selection import Selector
from .voicing import voice_heads
from .words import NO_READING, ReadWord
from .written import WrittenReadings

if TYPE_CHECKING:
    from ...scanner.analyzer import Analyzer

Style = Literal["hiragana", "katakana", "sounds"]
Ablation = Literal["cooccurrence", "words"]

_STYLES = get_args(Style)
_USER_WORD_COST = 80  # below a record's usual cost, so that the user's word wins
# As in 4 月 1 日, which text from a PDF or from Markdown often has.
_SPACE_BY_NUMBER = re.compile(f"(?<=[0-9]) (?=[{KANJI_RANGES}つカケ%]|か[月国所条])|(?<=[年月日時分第約]) (?=[0-9])")
_MAY_CHANGE = attrgetter("may_change")


@dataclass(frozen=True, slots=True)
class Reading:
    """One word: its `text` as typed, its `reading`, and its `start` and `end` in the text that was read.

    `reason` names the rule that decided, or the dictionary. A `doubtful` reading is a guess, or has likely
    `alternatives`.

    >>> from fukugo import Reader
    >>> Reader().words("経済の話")[0]
    Reading(text='経済', reading='けいざい', start=0, end=2, reason='dictionary')
    """

    text: str
    reading: str
    start: int
    end: int
    reason: str
    doubtful: bool = field(default=False, repr=False)
    alternatives: tuple[str, ...] = field(default=(), repr=False)


class Reader:
    """Reads Japanese text. It can be shared by threads and sent to other processes.

    `rules` is a rule file that adds to the shipped one, and `user_words` a word file whose readings count. The
    `evidence` teaches the readings that it writes in brackets or as ruby; `progress` is told how far the first search
    for them is. `without` turns off "cooccurrence", or the "words" that the rules add to the dictionary.

    >>> from fukugo import Reader
    >>> Reader().read("額に汗して働く")
    'ひたいにあせしてはたらく'
    """

    def __init__(
        self,
        evidence: EvidenceSource | None = None,
        *,
        rules: StrPath | None = None,
        user_words: StrPath | None = None,
        without: Collection[Ablation] = (),
        progress: Progress | None = None,
    ) -> None:
        check_source(evidence)
        if not set(without) <= set(get_args(Ablation)):
            raise InputError(f"reading can be done without {' or '.join(get_args(Ablation))}")
        listed = [*shipped_rules(), *_word_records(user_words)]
        if rules is not None:
            listed += read_rules(rules)
        self._set_up(evidence, user_words, tuple(_ablated(listed, without)), _written(evidence, progress))

    def __getstate__(self) -> Any:
        return self.evidence, self._user_words, self._rules

    def __setstate__(self, state: tuple[EvidenceSource | None, StrPath | None, tuple[Rule, ...]]) -> None:
        evidence, user_words, rules = state
        self._set_up(evidence, user_words, rules, _written(evidence, None))

    def _set_up(
        self,
        evidence: EvidenceSource | None,
        user_words: StrPath | None,
        rules: tuple[Rule, ...],
        written: WrittenReadings | None,
    ) -> None:
        self.evidence, self._user_words, self._rules, self._written = evidence, user_words, rules, written
        self._selector = Selector(self._rules)
        self._compounds = CompoundReader()
        self._analyzer: Analyzer | None = None
        self._analysis = lru_cache(1 << 12)(self._analyze)

    def read(self, text: str, *, style: Style = "hiragana") -> str:
        """The text in kana. What has no reading, such as a symbol or a space, stays as it is."""
        folded, offsets = _checked(text, style)
        words = self._words(folded, explain=False)
        readings = _readings(words, style, text, offsets if folded != text else None)
        return _styled("".join(readings), style) or text

    def words(self, text: str, *, style: Style = "hiragana") -> list[Reading]:
        """The words, which together spell the text."""
        return self._placed(text, style, explain=True)

    def _placed(self, text: str, style: Style, explain: bool) -> list[Reading]:
        folded, offsets = _checked(text, style)
        words = self._words(folded, explain)
        found: list[Reading] = []
        start = 0  # in the folded text
        for word, reading in zip(words, _readings(words, style, text, offsets), strict=True):
            end = start + len(word.text)
            first, last = offsets[start], offsets[end]
            start = end
            if first == last and found:  # ㍿ is two words, and the second has no character of its own
                found[-1] = replace(found[-1], reading=found[-1].reading + _styled(reading, style))
            else:
                others = tuple(_styled(_form(word.read_as(kana, ""), style), style) for kana in word.alternatives)
                doubtful = bool(others) or word.reason.startswith("not in the dictionary")
                found.append(
                    Reading(text[first:last], _styled(reading, style), first, last, word.reason, doubtful, others)
                )
        if text and not found:  # folding left nothing of it
            return [Reading(text, text, 0, len(text), NO_READING)]
        return found

    def _words(self, folded: str, explain: bool) -> list[ReadWord]:
        found: list[ReadWord] = []
        for _, sentence in pieces(folded):
            words = first_reading(self, sentence, explain)
            if parts := recut(words, self._analysis):
                words = [word for part in parts for word in first_reading(self, part, explain)]
            if self._written:
                words = self._written.applied(words, explain)
            found += self._compounds.reread(words)
        return found

    def _analyze(self, compound: str) -> Analysis | None:
        from ...scanner.analyzer import Analyzer

        self._analyzer = self._analyzer or Analyzer(self.evidence, user_words=self._user_words)
        with suppress(InputError):
            return self._analyzer.analyze(compound)
        return None


def first_reading(reader: Reader, sentence: str, explain: bool = False) -> list[ReadWord]:
    """By the dictionary and the rules, before compounds are read as wholes."""
    words = reader._selector.select(sentence, explain)
    if any(map(_MAY_CHANGE, words)):
        words = read_numbers(words)
        voice_heads(words, reader._analysis)
    return words


def unexplained_words(reader: Reader, text: str, style: Style = "katakana") -> list[Reading]:
    """As `Reader.words`, but with no search for the sentences that a reason would cite."""
    return reader._placed(text, style, explain=False)


def with_rules(reader: Reader, more: Iterable[Rule]) -> Reader:
    other = Reader.__new__(Reader)
    other._set_up(reader.evidence, reader._user_words, (*reader._rules, *more), reader._written)
    other._analysis, other._compounds = reader._analysis, reader._compounds
    return other


def _checked(text: str, style: Style) -> tuple[str, list[int]]:
    if style not in _STYLES:
        raise InputError(f"unknown style {style!r}; use one of {', '.join(_STYLES)}")
    check_text(text or " ", "text", MAX_RECORD)
    folded, offsets = fold_with_offsets(text)
    if " " in folded and (gaps := {found.start() for found in _SPACE_BY_NUMBER.finditer(folded)}):
        return _SPACE_BY_NUMBER.sub("", folded), [offset for at, offset in enumerate(offsets) if at not in gaps]
    return folded, offsets


def _written(evidence: EvidenceSource | None, progress: Progress | None) -> WrittenReadings | None:
    with blaming_damage(evidence):
        return WrittenReadings(evidence.evidence(), progress) if evidence else None


def _form(word: ReadWord, style: Style) -> str:
    return word.sound if style == "sounds" else word.reading


def _readings(words: list[ReadWord], style: Style, text: str, offsets: list[int] | None) -> list[str]:
    """In katakana. With `offsets`, a word that has no reading is given as it was typed."""
    readings = [word.sound for word in words] if style == "sounds" else [word.reading for word in words]
    if not offsets:
        return readings
    start = 0
    for at, word in enumerate(words):
        end = start + len(word.text)
        if word.reason == NO_READING:
            readings[at] = katakana(text[offsets[start] : offsets[end]])
        start = end
    return readings


def _styled(reading: str, style: Style) -> str:
    return reading if style == "katakana" else hiragana(reading)


def _word_records(path: StrPath | None) -> Iterator[Record]:
    for text, reading in user_readings(path).items():
        yield Record(
            surface=text,
            attributes=("名詞",),
            groups=(),
            cost=_USER_WORD_COST,
            cues=(),
            reading=reading,
            place="user words",
            own=True,
        )


def _ablated(rules: Iterable[Rule], without: Collection[Ablation]) -> Iterator[Rule]:
    for rule in rules:
        if isinstance(rule, Adjacency) or not rule.reading:
            yield rule
        elif "words" not in without or rule.is_stem or rule.reading in readings_of(rule.surface):
            yield replace(rule, cues=()) if "cooccurrence" in without else rule
