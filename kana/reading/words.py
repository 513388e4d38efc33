"""The words that a sentence is read in, and how Sudachi's become such."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from ...core.chars import ALL_KANJI
from ...lexicon.dictionary import pos_of, tokenizer
from ...lexicon.script import KATAKANA, katakana, on_reading, sounds

INFLECTING = frozenset({"動詞", "形容詞", "助動詞", "動詞的", "形容詞的"})

NO_READING = "has no reading"
VOICES = "連濁"
FROM_RECORD = "記録"  # an attribute of every word that a record supplies

# Without the normalised form Sudachi does not join the parts of 3.5 or 1,234.
_FIELDS = frozenset({"surface", "pos", "reading_form", "dictionary_form", "normalized_form"})
_KEPT = 200_000  # words, before the memory of them is cleared
_LONGEST_INITIALS = 6  # capitals that are spelled out; more are likely a word
_KANA = re.compile("[ぁ-ゖァ-ヺー・]+")
_NUMBER_AS_NAME = re.compile("(?=.*[十百千])[一二三四五六七八九十百千]{3,}")  # the dictionary has a Mr 千三百
_SAY = re.compile("(^|[とうあて])[言い云謂]う")
_PARTICLES = str.maketrans("ハヘ", "ワエ")
_LETTERS = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
        "エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー アール "
        "エス ティー ユー ブイ ダブリュー エックス ワイ ゼット".split(),
        strict=True,
    )
)


@dataclass(frozen=True, slots=True)
class WordLabels:
    """What the records with no reading add to a word."""

    attributes: frozenset[str] = frozenset()
    groups: frozenset[str] = frozenset()


@dataclass(eq=False)
class ReadWord:
    """`reading` is in katakana, or is the text itself where that has none. `names` are what a cue may call it.

    It is never changed once made, but is not frozen: that would slow the making of each by half.
    """

    text: str
    reading: str
    attributes: frozenset[str]
    names: frozenset[str]
    reason: str = "dictionary"
    may_change: bool = field(init=False)  # with its neighbours: a number, or a word that voices

    def __post_init__(self) -> None:
        self.may_change = "数詞" in self.attributes or VOICES in self.attributes

    @cached_property
    def sound(self) -> str:
        reading, attributes = self.reading, self.attributes
        if _SAY.search(self.text):  # 言う is said ゆう
            reading = reading.replace("イウ", "ユー")
        if "助詞" in attributes or ("接続詞" in attributes and self.text.endswith("は")):
            reading = reading[:-1] + reading[-1:].translate(_PARTICLES)
        ends_in_u = "動詞" in attributes and "意志推量形" not in attributes and reading.endswith("ウ")  # 思う
        return sounds(reading[:-1]) + "ウ" if ends_in_u else sounds(reading)

    def read_as(self, reading: str, reason: str) -> "ReadWord":
        return self if reading == self.reading else ReadWord(self.text, reading, self.attributes, self.names, reason)


@cache
def _attributes(pos_id: int, shape: tuple[str, ...]) -> frozenset[str]:
    return frozenset(name for part in pos_of(pos_id) for name in part.split("-") if name != "*").union(shape)


def shape_of(text: str) -> tuple[str, ...]:
    if ALL_KANJI.fullmatch(text):
        return ("漢字", "一字") if len(text) == 1 else ("漢字",)
    return ("カタカナ",) if KATAKANA.fullmatch(text) else ()


def _reading(text: str, listed: str, attributes: frozenset[str]) -> tuple[str, str]:
    """A word's reading and the reason for it. `listed` is Sudachi's reading."""
    if _KANA.fullmatch(text):
        return katakana(text), "kana"
    if text.upper() in _LETTERS:
        return _LETTERS[text.upper()], "spelled out"
    listed_in_kana = KATAKANA.fullmatch(listed.replace("・", ""))
    if not listed_in_kana and ALL_KANJI.search(text):
        guess = on_reading(text)
        if guess == text:
            return katakana(guess), "not in the dictionary, and no reading is known"
        return katakana(guess), "not in the dictionary: on-reading"
    read_as_symbol = listed == "キゴウ" and text != "記号"  # what Sudachi says of any symbol
    if listed_in_kana and not read_as_symbol:
        if attributes.isdisjoint(("補助記号", "空白")):
            return listed, "dictionary"
    elif len(text) <= _LONGEST_INITIALS and all(letter in _LETTERS for letter in text):
        return "".join(_LETTERS[letter] for letter in text), "spelled out"
    return katakana(text), NO_READING


class BaseWords:
    """Sudachi's best path through a text in plain kanji.

    `extra` gives further attributes and groups, by spelling or dictionary form.
    """

    def __init__(self, extra: Mapping[str, WordLabels]) -> None:
        self._extra = extra
        self._known: dict[tuple[str, int], ReadWord] = {}

    def __call__(self, text: str) -> list[ReadWord]:
        known, make = self._known.get, self._word
        morphemes = tokenizer("C", _FIELDS).tokenize(text)
        return [known((m.raw_surface(), m.word_id())) or make(m) for m in morphemes]

    def _word(self, morpheme: Any) -> ReadWord:
        text, form = morpheme.raw_surface(), morpheme.dictionary_form()
        attributes = _attributes(morpheme.part_of_speech_id(), shape_of(text))
        names = {text, form}
        if _NUMBER_AS_NAME.fullmatch(text):
            attributes = frozenset({"名詞", "数詞", "漢字"})
        if text.upper() in _LETTERS:  # Sudachi would read T細胞 with a ton; the rules know the units after a number
            attributes = frozenset({"名詞"})
        for name in (text, form):
            if name in self._extra:
                attributes |= self._extra[name].attributes
                names |= self._extra[name].groups
        reading, reason = _reading(text, morpheme.reading_form(), attributes)
        if len(self._known) > _KEPT:
            self._known.clear()
        word = self._known[text, morpheme.word_id()] = ReadWord(text, reading, attributes, attributes | names, reason)
        return word
