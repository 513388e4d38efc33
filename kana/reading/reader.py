"""The way in: text to kana."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, get_args

from ...corpus.chars import JAPANESE, fold_with_offsets
from ...corpus.decoding import MAX_RECORD
from ...corpus.errors import InputError
from ...corpus.sources import StrPath
from ...index.evidence import EvidenceSource
from ...lexicon.dictionary import pieces, readings_of
from ...lexicon.userwords import UserWords
from ...scanner.compound import check_text
from ...scanner.tree import Tree
from ..script import KATAKANA, hiragana, katakana
from .numbers import read_numbers
from .rules import Adjacency, Record, Rule, read_rules, shipped_rules
from .selection import Selector
from .voicing import VOICES, voice_heads
from .words import Word

if TYPE_CHECKING:
    from ...scanner.analyzer import Analyzer

Style = Literal["hiragana", "katakana", "sounds"]
Ablation = Literal["cooccurrence", "words"]

_USER_WORD_COST = 80


@dataclass(frozen=True, slots=True)
class Reading:
    """One word as typed, with its offsets in the text. `reason` names the rule that decided, or the dictionary."""

    text: str
    reading: str
    start: int
    end: int
    reason: str


class Reader:
    """Reads Japanese text. It can be shared by threads and sent to other processes.

    `rules` is a rule file that adds to the shipped one, and `user_words` a word file whose readings count. The
    `evidence` serves only to find the structure of compounds, for their voicing. `without` turns off co-occurrence,
    or the words that the rules add to the dictionary.
    """

    def __init__(
        self,
        evidence: EvidenceSource | None = None,
        *,
        rules: StrPath | None = None,
        user_words: StrPath | None = None,
        without: Collection[Ablation] = (),
    ) -> None:
        if not isinstance(evidence, EvidenceSource | None):
            raise InputError("evidence must be Index(folder), DirectScan(corpus) or None")
        if not set(without) <= set(get_args(Ablation)):
            raise InputError(f"reading can be done without {' or '.join(get_args(Ablation))}")
        listed = (*shipped_rules(), *_word_records(user_words), *(() if rules is None else read_rules(rules)))
        self.__setstate__((evidence, tuple(_ablated(listed, without))))

    def __getstate__(self) -> Any:
        return self.evidence, self._rules

    def __setstate__(self, state: tuple[EvidenceSource | None, tuple[Rule, ...]]) -> None:
        self.evidence, self._rules = state
        self._selector = Selector(self._rules)
        self._analyzer: Analyzer | None = None
        self._tree = lru_cache(1 << 12)(self._analyze)

    def read(self, text: str, *, style: Style = "hiragana") -> str:
        """The text in kana. What has no reading, such as a symbol or a space, stays as it is."""
        folded, offsets = _checked(text, style)
        if folded != text:
            return "".join([word.reading for word in self._placed(text, folded, offsets, style, False)])
        words = [word for _, piece in pieces(text) for word in self._sentence(piece, False)]
        return _styled("".join([w.sound for w in words] if style == "sounds" else [w.reading for w in words]), style)

    def words(self, text: str, *, style: Style = "hiragana") -> list[Reading]:
        """The words, which together spell the text."""
        return self._placed(text, *_checked(text, style), style, True)

    def _placed(self, text: str, folded: str, offsets: list[int], style: Style, explain: bool) -> list[Reading]:
        found, start = list[Reading](), 0
        for word in (word for _, piece in pieces(folded) for word in self._sentence(piece, explain)):
            first, last = offsets[start], offsets[start := start + len(word.text)]
            silent = word.reading == word.text and not JAPANESE.search(word.text)
            reading = text[first:last] if silent else _styled(word.sound if style == "sounds" else word.reading, style)
            if first == last and found:  # ㍿ is two words, and the second has no character of its own
                found[-1] = replace(found[-1], reading=found[-1].reading + reading)
            else:
                found.append(Reading(text[first:last], reading, first, last, word.reason))
        return found or [Reading(text, text, 0, len(text), "has no reading")] * bool(text)

    def _sentence(self, text: str, explain: bool) -> list[Word]:
        words = self._selector.select(text, explain)
        present = {word.attributes for word in words}
        if any("数詞" in attributes for attributes in present):
            words = read_numbers(words)
        if any(VOICES in attributes for attributes in present):
            voice_heads(words, self._tree)
        return words

    def _analyze(self, compound: str) -> Tree | None:
        from ...scanner.analyzer import Analyzer

        self._analyzer = self._analyzer or Analyzer(self.evidence)
        with suppress(InputError):
            return self._analyzer.analyze(compound).tree
        return None


def with_rules(reader: Reader, more: Iterable[Rule]) -> Reader:
    other = Reader.__new__(Reader)
    other.__setstate__((reader.evidence, (*reader._rules, *more)))
    other._tree = reader._tree
    return other


def _checked(text: str, style: Style) -> tuple[str, list[int]]:
    if style not in ("hiragana", "katakana", "sounds"):
        raise InputError(f"unknown style {style!r}; use one of {', '.join(get_args(Style))}")
    check_text(text or " ", "text", MAX_RECORD)
    return fold_with_offsets(text)


def _styled(reading: str, style: Style) -> str:
    return reading if style == "katakana" else hiragana(reading)


def _word_records(path: StrPath | None) -> Iterator[Record]:
    for text, word in UserWords.from_file(path).by_text.items():
        if KATAKANA.fullmatch(reading := katakana(word.reading)):
            yield Record(text, ("名詞",), (), _USER_WORD_COST, (), reading, "user words", True)


def _ablated(rules: Iterable[Rule], without: Collection[Ablation]) -> Iterator[Rule]:
    for rule in rules:
        if isinstance(rule, Adjacency) or not rule.reading:
            yield rule
        elif "words" not in without or rule.is_stem or rule.reading in readings_of(rule.surface):
            yield replace(rule, cues=()) if "cooccurrence" in without else rule
