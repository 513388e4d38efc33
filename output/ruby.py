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


def _pattern(part: str) -> str:
    """What a run of kana, or of other characters, may be in the reading."""
    if not _KANA_RUN.fullmatch(part):
        return ".+"
    return "".join(_SOUNDS.get(kana, kana) for kana in hiragana(part))


def _only_fit(parts: list[str], reading: str) -> re.Match[str] | None:
    """A group for each part, if the reading can be shared out in just one way. もののけ fits 物の怪 in two."""
    pattern = "".join(f"({_pattern(part)})" for part in parts)
    greedy = re.fullmatch(pattern, reading)
    if not greedy:
        return None
    lazy = re.fullmatch(pattern.replace(".+", ".+?"), reading)
    return greedy if lazy and lazy.groups() == greedy.groups() else None


def _word(word: Reading) -> str:
    """取り扱い is 取(と)り扱(あつか)い: the kana of the spelling are found in the reading, and the rest goes above."""
    text, offsets = fold_with_offsets(word.text)
    if word.reading == word.text or not ALL_KANJI.search(text):
        return escape(word.text)
    parts = [part for part in _KANA_RUN.split(text) if part]
    fit = _only_fit(parts, hiragana(word.reading)) if len(text) <= _LONGEST else None
    if not fit:
        return _annotated(word.text, word.reading)
    pieces: list[str] = []
    start = 0
    for group, part in enumerate(parts, 1):
        end = start + len(part)
        base = word.text[offsets[start] : offsets[end]]
        pieces.append(_annotated(base, word.reading[fit.start(group) : fit.end(group)]))
        start = end
    return "".join(pieces)


def ruby(words: Iterable[Reading]) -> str:
    """An HTML fragment of the `words` that `Reader.words` gives. Markup in the text stays text.

    >>> from fukugo import Reader, ruby
    >>> ruby(Reader().words("読む"))
    '<ruby>読<rp>(</rp><rt>よ</rt><rp>)</rp></ruby>む'
    """
    return "".join(map(_word, words))
