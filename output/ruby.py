"""Readings as HTML ruby, over the kanji alone."""

import re
from collections.abc import Iterable
from html import escape

from ..core.chars import ALL_KANJI, fold, fold_with_offsets
from ..kana.reading.reader import Reading
from ..lexicon.script import hiragana

_KANA_RUN = re.compile("([ぁ-ゖァ-ヴー]+)")
_LONGEST = 40  # characters of a word whose okurigana are looked for
# A style that spells sounds may write these otherwise.
_SOUNDS = {
    "う": "[うー]",
    "い": "[いーゆ]",
    "お": "[おー]",
    "え": "[えー]",
    "は": "[はわ]",
    "を": "[をお]",
    "づ": "[づず]",
}


def _annotated(base: str, reading: str) -> str:
    if not ALL_KANJI.search(fold(base)):
        return escape(base)
    return f"<ruby>{escape(base)}<rp>(</rp><rt>{escape(reading)}</rt><rp>)</rp></ruby>"


def _word(word: Reading) -> str:
    """取り扱い is 取(と)り扱(あつか)い: the kana of the spelling are found in the reading, and the rest goes above."""
    text, offsets = fold_with_offsets(word.text)
    if word.reading == word.text or not ALL_KANJI.search(text):
        return escape(word.text)
    parts = [part for part in _KANA_RUN.split(text) if part]
    kana = ("".join(_SOUNDS.get(k, k) for k in hiragana(p)) if _KANA_RUN.fullmatch(p) else ".+" for p in parts)
    pattern, reading = "".join(f"({part})" for part in kana), hiragana(word.reading)
    found = len(text) <= _LONGEST and re.fullmatch(pattern, reading)
    other = found and re.fullmatch(pattern.replace(".+", ".+?"), reading)
    if not found or not other or found.groups() != other.groups():  # もののけ fits 物の怪 in two ways
        return _annotated(word.text, word.reading)
    pieces, start = list[str](), 0
    for number, part in enumerate(parts, 1):
        base = word.text[offsets[start] : offsets[start := start + len(part)]]
        pieces.append(_annotated(base, word.reading[slice(*found.span(number))]))
    return "".join(pieces)


def ruby(words: Iterable[Reading]) -> str:
    """An HTML fragment. Markup in the text stays text."""
    return "".join(map(_word, words))
