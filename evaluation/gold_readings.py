"""Sentences with their readings, and when two readings count as the same."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..core.aliases import StrPath
from ..core.errors import FileError
from ..corpus.rows import read_rows
from ..corpus.sources import display_name
from ..kana.conversion.lessons import KANA_HEADERS
from ..lexicon.script import hiragana

SENTENCE_HEADERS = ("sentence", "text", "文")

_ROWS = (
    "あかさたなはまやらわがざだばぱぁゃゎ",
    "いきしちにひみりぎじぢびぴぃ",
    "うくすつぬふむゆるぐずづぶぷぅゅゔ",
    "えけせてねへめれげぜでべぺぇ",
    "おこそとのほもよろをごぞどぼぽぉょ",
)
_VOWELS = {kana: row[0] for row in _ROWS for kana in row}
_ALIKE = str.maketrans("をぢづはへ", "おじずわえ")
_MAY_BE_READ_LONG = re.compile("[ー\uff70A-Za-zＡ-Ｚａ-ｚ%％]")  # as in エー and パーセント


class GoldSentence(NamedTuple):
    text: str
    reading: str


def comparable(reading: str) -> str:
    """Without what spelling and sound differ in: script, punctuation, long vowels, and を ぢ づ は へ."""
    plain = hiragana(unicodedata.normalize("NFKC", reading)).translate(_ALIKE)
    kept: list[str] = []
    vowel = ""  # of the kana before
    for kana in filter(str.isalnum, plain):
        if vowel and (kana == "ー" or vowel + kana in ("おう", "えい")):
            kana = vowel
        kept.append(kana)
        vowel = _VOWELS.get(kana, "")
    return "".join(kept)


def style_of(sentences: Iterable[GoldSentence]) -> Literal["hiragana", "sounds"]:
    """A file spells sounds if its readings have long-vowel marks that nothing in its sentences explains."""
    for text, reading in sentences:
        if "ー" in reading and not _MAY_BE_READ_LONG.search(text):
            return "sounds"
    return "hiragana"


def read_sentences(path: StrPath, encoding: str | None = None) -> list[GoldSentence]:
    sentences: list[GoldSentence] = []
    for row in read_rows(path, (SENTENCE_HEADERS, KANA_HEADERS), encoding):
        if not all(row.cells):
            raise row.error("expected a sentence, a tab, and its reading in kana")
        sentences.append(GoldSentence(*row.cells))
    if not sentences:
        raise FileError(f"{display_name(path)} has no rows")
    return sentences
