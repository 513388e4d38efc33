"""The words that a sentence is read in, and how Sudachi's become such."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from operator import attrgetter
from typing import Any

from ...core.chars import ALL_KANJI
from ...lexicon.dictionary import pos_of, tokenizer
from ...lexicon.kanji import kanji_readings
from ...lexicon.script import KATAKANA, SAME_SOUNDS, katakana, on_reading, sounds

INFLECTING = frozenset({"動詞", "形容詞", "助動詞", "動詞的", "形容詞的"})

NO_READING = "has no reading"
COUNTED = "数量"  # an attribute of a number of several digits, and of its counter
VOICES = "連濁"
FROM_RECORD = "記録"  # an attribute of every word that a record supplies
PINNED = "固定"  # and of one whose reading is settled, as by the user or the corpus: its compound does not change it

# Without the normalised form Sudachi does not join the parts of 3.5 or 1,234.
_FIELDS = frozenset({"surface", "pos", "reading_form", "dictionary_form", "normalized_form"})
_NOMINAL = frozenset({"名詞", "接頭辞", "接頭", "接尾辞", "接尾", "形状詞", "助数詞", "記号", "補助記号"})
_FEWER_FIELDS = _FIELDS - {"normalized_form"}
_JOINED_NUMBER = re.compile("[0-9〇一二三四五六七八九十百千万億兆][0-9,.〇一二三四五六七八九十百千万億兆]")
_TEXT = attrgetter("text")
_KEPT = 200_000  # words, before the memory of them is cleared
_LONGEST_INITIALS = 6  # capitals that are spelled out; more are likely a word
_KANA = re.compile("[ぁ-ゖァ-ヺー・]+")
_BEFORE_DASH = re.compile("[ぁ-ゖ]+--+")
_NUMBER_AS_NAME = re.compile("(?=.*[十百千])[一二三四五六七八九十百千]{3,}")  # the dictionary has a Mr 千三百
_WITH_UNIT = re.compile("([0-9]+)([a-z]{1,2})")
_SAY = re.compile("(^|[とうあて])[言い云謂]う")
_ENDS_IN_PARTICLE = ("接続詞", "感動詞", "副詞")  # または, こんにちは, まずは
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
    alternatives: tuple[str, ...] = ()
    joins: bool = field(init=False)  # whether it can be part of a compound
    may_change: bool = field(init=False)  # with its neighbours: a number, or a word that voices

    def __post_init__(self) -> None:
        self.may_change = "数詞" in self.attributes or VOICES in self.attributes
        self.joins = _joins(self.attributes) and not self.text.isascii()  # the weights know few Latin words

    @cached_property
    def sound(self) -> str:
        reading, attributes = self.reading, self.attributes
        if _SAY.search(self.text):  # 言う is said ゆう
            reading = reading.replace("イウ", "ユー")
        if "助詞" in attributes or (self.text.endswith("は") and not attributes.isdisjoint(_ENDS_IN_PARTICLE)):
            reading = reading[:-1] + reading[-1:].translate(_PARTICLES)
        if "カタカナ" in attributes and self.reason == "kana":  # a loan word is spelled as it is said: クゥ, ボウル
            return reading.translate(SAME_SOUNDS)
        ends_in_u = "動詞" in attributes and "意志推量形" not in attributes and reading.endswith("ウ")  # 思う
        return sounds(reading[:-1]) + "ウ" if ends_in_u else sounds(reading)

    def read_as(self, reading: str, reason: str) -> "ReadWord":
        return self if reading == self.reading else ReadWord(self.text, reading, self.attributes, self.names, reason)

    def marked(self, attribute: str) -> "ReadWord":
        return ReadWord(self.text, self.reading, self.attributes | {attribute}, self.names, self.reason)


@cache
def _joins(attributes: frozenset[str]) -> bool:
    if "漢字" in attributes:
        return not _NOMINAL.isdisjoint(attributes) and COUNTED not in attributes
    return "名詞" in attributes and attributes.isdisjoint(("数詞", "副詞可能", COUNTED))


@cache
def _attributes(pos_id: int, shape: tuple[str, ...]) -> frozenset[str]:
    return frozenset(name for part in pos_of(pos_id) for name in part.split("-") if name != "*").union(shape)


def shape_of(text: str) -> tuple[str, ...]:
    if ALL_KANJI.fullmatch(text):
        return ("漢字", "一字") if len(text) == 1 else ("漢字",)
    return ("カタカナ",) if KATAKANA.fullmatch(text) else ()


def _any_reading(char: str) -> str:
    known = kanji_readings(char)
    return known[0].reading if known else char


def _reading(text: str, listed: str, attributes: frozenset[str]) -> tuple[str, str]:
    """A word's reading and the reason for it. `listed` is Sudachi's reading."""
    if _KANA.fullmatch(text):
        return katakana(text), "kana"
    if _BEFORE_DASH.fullmatch(text):  # which Sudachi takes for a long vowel
        return katakana(text), NO_READING
    if text.upper() in _LETTERS:
        return _LETTERS[text.upper()], "spelled out"
    listed_in_kana = KATAKANA.fullmatch(listed.replace("・", ""))
    # What Sudachi says of any symbol, and of a kanji that it does not know; but 揮毫 is read so.
    read_as_symbol = listed == "キゴウ" and attributes.isdisjoint(("普通名詞", "固有名詞"))
    if (read_as_symbol or not listed_in_kana) and ALL_KANJI.search(text):
        guess = "".join(map(_any_reading, on_reading(text)))
        if guess == text:
            return katakana(guess), "not in the dictionary, and no reading is known"
        return katakana(guess), "not in the dictionary: on-reading"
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
        self._by_id: dict[int, ReadWord] = {}  # quicker to ask, for those that nearly always have one spelling

    def __call__(self, text: str) -> list[ReadWord]:
        morphemes = tokenizer("C", _FIELDS if _JOINED_NUMBER.search(text) else _FEWER_FIELDS).tokenize(text)
        by_id, make = self._by_id.get, self._word
        words = [by_id(morpheme.word_id()) or make(morpheme) for morpheme in morphemes]
        if "".join(map(_TEXT, words)) != text:  # one entry stands for several spellings: すごーい, すごーーい
            words = list(map(make, morphemes))
        if _WITH_UNIT.search(text):
            return [part for word in words for part in self._with_unit_apart(word)]
        return words

    def _with_unit_apart(self, word: ReadWord) -> list[ReadWord]:
        """The dictionary has 3m and 5g as names."""
        found = _WITH_UNIT.fullmatch(word.text)
        return self(found[1]) + self(found[2]) if found else [word]

    def _word(self, morpheme: Any) -> ReadWord:
        key = morpheme.raw_surface(), morpheme.word_id()
        if key not in self._known:
            if len(self._known) > _KEPT:
                self._known.clear()
            self._known[key] = self._new_word(morpheme)
            if not morpheme.is_oov() and not key[0].isascii() and "数詞" not in self._known[key].attributes:
                self._by_id[morpheme.word_id()] = self._known[key]
        return self._known[key]

    def _new_word(self, morpheme: Any) -> ReadWord:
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
        return ReadWord(text, reading, attributes, attributes | names, reason)
