"""The spellings that a corpus has for one word: 光ファイバ and 光ファイバー, 取扱 and 取り扱い, 髙島 and 高島."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Literal

from ..core.chars import DOT, KANJI_RANGES, KATAKANA_RANGES
from ..lexicon.dictionary import normalized_words
from ..lexicon.spellings import modern

Difference = Literal["kanji", "okurigana", "katakana", "case"]

_OKURIGANA = re.compile(f"(?<=[{KANJI_RANGES}])[ぁ-ゖ]{{1,2}}(?![ぁ-ゖ])")
_LOAN_WORD = re.compile(f"[{KATAKANA_RANGES}]{{3,}}")
_LOAN_SOUNDS = (
    ("ヴァ", "バ"),
    ("ヴィ", "ビ"),
    ("ヴェ", "ベ"),
    ("ヴォ", "ボ"),
    ("ヴ", "ブ"),
    ("ェイ", "ェ"),
    ("ー", ""),
)
_LARGE_KANA = str.maketrans("ァィゥェォ", "アイウエオ")
_LONG_LOAN = 6  # characters; from here up, two that differ only in a final ー are one word even if it is unlisted


def _plain_sounds(found: re.Match[str]) -> str:
    word = found[0]
    for spelled, plain in _LOAN_SOUNDS:
        word = word.replace(spelled, plain)
    return word.translate(_LARGE_KANA)


def outline(text: str) -> str:
    """What all spellings of a word share. Other words may share it too: ビル and ビール."""
    return _LOAN_WORD.sub(_plain_sounds, _OKURIGANA.sub("", modern(text.replace(DOT, "")))).lower()


@lru_cache(maxsize=1 << 16)
def _identity(text: str) -> str:
    """The same for two spellings that the dictionary takes for one word."""
    forms: list[str] = []
    for form, is_listed in normalized_words(modern(text.replace(DOT, ""))):
        forms.append(form if is_listed or len(form) < _LONG_LOAN - 1 else form.rstrip("ー"))
    return "".join(forms).lower()


def difference(first: str, second: str) -> Difference:
    if first.lower() == second.lower():
        return "case"
    if modern(first) == modern(second):
        return "kanji"
    return "okurigana" if _OKURIGANA.sub("", first) == _OKURIGANA.sub("", second) else "katakana"


def spelling_groups(counts: Mapping[str, int]) -> Iterator[list[str]]:
    """Each set of two or more spellings of one word, the commonest first."""
    for alike in _grouped(counts, outline):
        for spellings in _grouped(alike, _identity):
            yield sorted(spellings, key=lambda text: (-counts[text], text))


def _grouped(texts: Iterable[str], key: Callable[[str], str]) -> Iterator[list[str]]:
    groups: dict[str, list[str]] = {}
    for text in texts:
        groups.setdefault(key(text), []).append(text)
    return (group for group in groups.values() if len(group) > 1)
