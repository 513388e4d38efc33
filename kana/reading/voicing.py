"""Sequential voicing, which marks a word as the whole right branch of a bracket.

会社 is voiced in [[持株 会社] 制度] and not in [大手 [会社 役員]], where it only begins a branch.
"""

from collections.abc import Callable

from ...lexicon.script import voiced
from ...scanner.tree import Analysis
from .words import INFLECTING, PINNED, VOICES, ReadWord

_NOMINAL = frozenset({"名詞", "名詞的"})
# After these a noun starts a new phrase: 毎日会社へ, 彼等会社側.
_APART = frozenset({"副詞可能", "数詞", "助数詞", "代名詞", "複数"})
_REACH = 4  # words on each side that are analysed with it


def _joins(word: ReadWord) -> bool:
    return not _NOMINAL.isdisjoint(word.attributes) and _APART.isdisjoint(word.attributes)


def _is_right_branch(words: list[ReadWord], at: int, analyze: Callable[[str], Analysis | None]) -> bool:
    first, last = at - 1, at
    while first > max(at - _REACH, 0) and _joins(words[first - 1]):
        first -= 1
    while last + 1 < min(len(words), at + _REACH) and _joins(words[last + 1]):
        last += 1
    if last == at:  # the last word of a compound is always a whole right branch
        return True
    analysis = analyze("".join(word.text for word in words[first : last + 1]))
    if analysis is None:
        return True
    start = sum(len(word.text) for word in words[first:at])
    end = start + len(words[at].text)
    return not any(right.start == start and right.end > end for _, _, right in analysis.tree.phrases())


def voice_heads(words: list[ReadWord], analyze: Callable[[str], Analysis | None]) -> None:
    for at, word in enumerate(words):
        may_voice = VOICES in word.attributes and INFLECTING.isdisjoint(word.attributes)
        if not may_voice or at == 0:
            continue
        if _joins(words[at - 1]) and _is_right_branch(words, at, analyze):
            words[at] = word.read_as(voiced(word.reading), f"voiced as the head of a compound; {word.reason}")
        elif len(word.text) > 1:  # one kanji may yet turn out to be part of a word
            words[at] = word.marked(PINNED)
