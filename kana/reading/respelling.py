"""A sentence in the spelling that the dictionary knows: today's kanji, and no marks of repetition."""

import re
from collections.abc import Callable

from ...core.chars import KANJI_RANGES
from ...lexicon.script import UNVOICED, hiragana, katakana, voiced
from ...lexicon.spellings import OLD_KANJI, modern
from .words import ReadWord

_KANA_MARK = re.compile("([ぁ-ゖァ-ヺ])([ゝゞヽヾ])")
_KANJI_MARK = re.compile(f"([{KANJI_RANGES}]{{2}})々々|([{KANJI_RANGES}])々")
_OLD = re.compile(f"[{OLD_KANJI}]")
_ANY = re.compile(f"[ゝゞヽヾ々{OLD_KANJI}]")


def _repeated_kana(found: re.Match[str]) -> str:
    kana, mark = found.groups()
    plain = UNVOICED.get(katakana(kana), katakana(kana))
    again = voiced(plain) if mark in "ゞヾ" else plain
    return kana + (hiragana(again) if mark in "ゝゞ" else again)


def _repeated_kanji(found: re.Match[str]) -> str:
    return 2 * (found[1] or found[2])


def _has_loose_mark(word: ReadWord) -> bool:
    return word.text.startswith("々") or ("々" in word.text and word.reason != "dictionary")


def _scraps(words: list[ReadWord]) -> int:
    return len(words) + sum(word.reason != "dictionary" for word in words)


def respelled(text: str, cut: Callable[[str], list[ReadWord]]) -> tuple[str, list[ReadWord]]:
    """A text of the same length, and its words. 人々 and 澁谷 stay: a change must leave fewer scraps."""
    if not _ANY.search(text):
        return text, cut(text)
    text = _KANA_MARK.sub(_repeated_kana, text)
    words = cut(text)
    if _OLD.search(text):
        other = _OLD.sub(lambda found: modern(found[0]), text)
        if _scraps(other_words := cut(other)) < _scraps(words):
            text, words = other, other_words
    if any(map(_has_loose_mark, words)):
        loose = [_has_loose_mark(word) for word in words for _ in word.text]
        text = _KANJI_MARK.sub(lambda found: _repeated_kanji(found) if loose[found.end() - 1] else found[0], text)
        words = cut(text)
    return text, words
