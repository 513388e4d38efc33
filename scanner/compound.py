"""A compound made ready for parsing: checked, folded, and cut into its first segmentation."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ..core.chars import JAPANESE, fold_with_offsets
from ..core.checks import check_text
from ..core.errors import InputError
from ..lexicon.brackets import Bracketing, Span, crosses
from ..lexicon.dictionary import Category, Pos, Token, Units, category_of, is_unknown_kanji, look_up, units
from ..lexicon.userwords import UserWords

MAX_LENGTH = 60

NOUN: Pos = ("名詞", "普通名詞", "一般", "*", "*", "*")
_NUMERAL: Pos = ("名詞", "数詞", "*", "*", "*", "*")
_COUNTER: Pos = ("名詞", "普通名詞", "助数詞可能", "*", "*", "*")
_PREFIX: Pos = ("接頭辞", "*", "*", "*", "*", "*")
_BEFORE_TITLES = frozenset("前元現")
_DIGITS = "[〇一二三四五六七八九十百千]+"
_KANJI_NUMBER = re.compile(
    f"(?<=第){_DIGITS}(?=(?P<counter>[条項号章節]))|{_DIGITS}・{_DIGITS}(?=パーセント|メートル|キロ)"
)
_NUMERAL_PREFIXES = frozenset("約第")
_UNFIT = re.compile(r"[\s\[\]\x00-\x1f\x7f]")


class Word(NamedTuple):
    start: int
    end: int
    category: Category
    pos: Pos = NOUN


@dataclass(frozen=True, slots=True)
class Compound:
    """Spans count the characters of `text`, the folded form; `offsets` leads back to `typed`."""

    typed: str
    text: str
    offsets: list[int]
    words: tuple[Word, ...]
    units: Units
    fixed: frozenset[Span]  # the user's words, which stay whole
    pinned: frozenset[Span]  # the user's words and brackets, which nothing may cross
    ruled: frozenset[Span] = frozenset()  # those of `pinned` that a rule added; one may be inside a word
    agreed: Bracketing | None = None  # the tree that the rest of its text has settled on

    def spelling(self, start: int, end: int) -> str:
        return self.typed[self.offsets[start] : self.offsets[end]]

    def allows_phrase(self, start: int, end: int) -> bool:
        if not self.pinned:
            return True
        cuts_word = any(a < start < b or a < end < b for a, b in self.fixed)
        return not cuts_word and not any(crosses((start, end), span) for span in self.pinned)

    def allows_word(self, start: int, end: int) -> bool:
        holds_pin = any(start <= a and b <= end for a, b in self.pinned - self.ruled) and (start, end) not in self.fixed
        return not holds_pin and self.allows_phrase(start, end)


def prepare(compound: str, user_words: UserWords) -> Compound:
    typed = compound.strip()
    text, offsets = fold_with_offsets(typed)
    check_text(text, "compound", MAX_LENGTH)
    if not JAPANESE.search(text):
        raise InputError(f"{typed!r} is not Japanese: it has no kanji or kana")
    if _UNFIT.search(text):
        raise InputError(f"{typed!r} has a space, a bracket or a control character; give one unbroken compound")
    found = units(text)
    fixed, pinned = _user_spans(text, found, user_words)
    tokens = _around(text, fixed) if fixed else _with_whole_numbers(text, found.short)
    words = _categorise(text, tokens, fixed)
    return Compound(typed, text, offsets, words, found, frozenset(fixed), frozenset(pinned))


def _is_by_chance(word: str, start: int, found: Units) -> bool:
    """Whether a user's word only happens to be spelled here, as 京都 is in 東京都知事."""
    end = start + len(word)
    edges = {0, *(token.end for token in found.short)}
    if start in edges and end in edges:
        return False
    if start not in edges and look_up(word):
        return True
    spans = [(token.start, token.end) for token in found.short] + found.long
    return any(unit_start <= start and end <= unit_end for unit_start, unit_end in spans)


def _user_spans(text: str, found: Units, user_words: UserWords) -> tuple[dict[Span, Category | None], set[Span]]:
    """The user's words with their categories; and those words and their brackets."""
    fixed: dict[Span, Category | None] = {}
    pinned: set[Span] = set()
    for start, word in user_words.occurrences(text):
        tree = word.bracketing
        end = start + len(tree.text)
        taken = any(other_start < end and start < other_end for other_start, other_end in fixed)
        if taken or _is_by_chance(tree.text, start, found):
            continue
        category = word.category if len(tree.words) == 1 else None
        fixed |= {(start + a, start + b): category for a, b in tree.words}
        pinned |= {(start + a, start + b) for a, b in tree.words | tree.brackets}
    return fixed, pinned


def _around(text: str, fixed: dict[Span, Category | None]) -> list[Token]:
    """The user's words, with the dictionary's cut of what lies between them."""

    def between(start: int, end: int) -> list[Token]:
        return [Token(start + token.start, start + token.end, token.pos) for token in units(text[start:end]).short]

    tokens: list[Token] = []
    done = 0
    for start, end in sorted(fixed):
        tokens += between(done, start)
        inner = between(start, end)
        tokens.append(Token(start, end, inner[0].pos if len(inner) == 1 else NOUN))
        done = end
    return tokens + between(done, len(text))


def _with_whole_numbers(text: str, tokens: list[Token]) -> list[Token]:
    """The dictionary has 十七条 as a word, which cuts 第百十七条 apart; and it takes a decimal point for ・."""
    for found in _KANJI_NUMBER.finditer(text):
        start, end = found.span()
        counter_end = end + len(found["counter"] or "")
        edges = {token.start for token in tokens} | {len(text)}
        if start in edges and counter_end in edges:
            number = [Token(start, end, _NUMERAL)]
            if counter_end > end:
                number.append(Token(end, counter_end, _COUNTER))
            tokens = sorted([*number, *(t for t in tokens if t.end <= start or t.start >= counter_end)])
    return tokens


def _categorise(text: str, tokens: list[Token], fixed: dict[Span, Category | None]) -> tuple[Word, ...]:
    words: list[Word] = []
    for start, end, pos in tokens:
        category = fixed.get((start, end)) or category_of(pos)
        if words:
            last = words[-1]
            may_join = (start, end) not in fixed and (last.start, last.end) not in fixed
            if may_join and _continues(text, last, end, category):
                words[-1] = Word(last.start, end, "num", pos) if category == "num" else Word(last.start, end, "n")
                continue
            if "人名" in last.pos and text[start:end] in _BEFORE_TITLES and len(text) - end > 1:
                category, pos = "prfx", _PREFIX  # 山田前代表; the dictionary has it as in 駅前
            if last.category == "num" and _is_counter(pos):
                category = "num-sfix"
            if category == "num" and text[last.start : last.end] in _NUMERAL_PREFIXES:
                words[-1] = last._replace(category="num-prfx")
        words.append(Word(start, end, category, pos))
    return tuple(words)


def _is_counter(pos: Pos) -> bool:
    return "助数詞" in pos or "助数詞可能" in pos


def _continues(text: str, last: Word, end: int, category: Category) -> bool:
    """Numerals are grouped; 々 and a kanji that the dictionary has never seen are no words by themselves."""
    if last.category == category == "num" or text[last.end] == "々":
        return True
    return end - last.start == 2 and is_unknown_kanji(text[last.start], last.pos)
