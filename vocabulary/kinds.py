"""Whether an unlisted run looks like one word, by its script and the pieces that the dictionary makes of it."""

import re
from collections.abc import Sequence
from typing import Literal

from ..core.chars import KANJI_RANGES, KATAKANA_RANGES
from ..lexicon.dictionary import Token, is_nominal, look_up
from ..scanner.methods.learned.cutting import is_plain_chain

Kind = Literal["kanji", "name", "katakana", "latin", "hiragana"]

LONGEST = 16

_JAPANESE = f"{KANJI_RANGES}{KATAKANA_RANGES}"
_SHAPES: dict[Kind, re.Pattern[str]] = {
    "kanji": re.compile(f"[{KANJI_RANGES}]{{2,6}}"),
    "katakana": re.compile(f"(?![ーァィゥェォッャュョンヽヾ])[{KATAKANA_RANGES}]{{3,}}(?<![ッ])"),
    # Not what is all in lower case, which is mostly a scrap of an address, nor a number with its unit.
    "latin": re.compile(f"(?=.*[A-Z])(?=.{{3,12}}$)[A-Za-z{_JAPANESE}][A-Za-z0-9&{_JAPANESE}-]+"),
    "hiragana": re.compile(f"(?=.*[ぁ-ゖ])(?=.*[{_JAPANESE}])[ぁ-ゖ{_JAPANESE}]{{4,12}}"),
}
_MOJIBAKE = re.compile("[縺繧繝]")  # how UTF-8 kana look when they are read as Shift JIS
_NUMERAL = re.compile("[〇一二三四五六七八九十百千万億兆第数何幾]")
_FREE_PREFIXES, _FREE_SUFFIXES = "同各当本該他某前全両元", "等中内時後前上的側用氏様達間別毎共"
_FREE_ENDINGS = ("向け", "たち", "さん", "ちゃん", "くん", "さま", "付き", "入り", "済み", "好き", "過ぎ", "通り", "製")
_LONGEST_COINAGE = 4  # kanji
_PIECE = 3  # a katakana word shorter than this may be listed by chance
_CHAIN = 7  # characters, from which a chain of common nouns is no name


def shape_of(run: str) -> Kind | None:
    if _MOJIBAKE.search(run):
        return None
    return next((kind for kind, pattern in _SHAPES.items() if pattern.fullmatch(run)), None)


def _is_known_piece(run: str, token: Token) -> bool:
    shortest = _PIECE - 1 if token.pos[1] == "普通名詞" else _PIECE
    return token.end - token.start >= shortest and look_up(run[token.start : token.end]) is not None


def _is_katakana_word(run: str, tokens: Sequence[Token]) -> bool:
    """New, unless it is made of known words (スマホケース), or is a cry such as ドキドキッ."""
    if len(run) >= _CHAIN and is_plain_chain(run):
        return False
    if len(tokens) == 1:
        return tokens[0].pos[0] == "名詞" and not look_up(run + "ー")
    return not all(_is_known_piece(run, token) for token in tokens)


def _is_full_name(tokens: Sequence[Token]) -> bool:
    return [token.pos[3] for token in tokens] == ["姓", "名"]


def _is_kanji_word(run: str, tokens: Sequence[Token]) -> bool:
    if len(run) > _LONGEST_COINAGE or _NUMERAL.search(run) or run[-1] in _FREE_SUFFIXES or run[0] in _FREE_PREFIXES:
        return False
    if any(token.pos[0] in ("連体詞", "副詞", "代名詞") for token in tokens) or tokens[-1].pos[0] in ("動詞", "形容詞"):
        return False
    return len(tokens) == 1 or any(token.end - token.start == 1 for token in tokens)


def _is_mixed_word(run: str, tokens: Sequence[Token]) -> bool:
    """Short enough to be a name, and with no free affix. Whether its pieces hold together is for the counts to say."""
    ends_freely = run.endswith(_FREE_ENDINGS) or run[-1] in _FREE_SUFFIXES
    is_noun = is_nominal(tokens[-1].pos) and tokens[0].pos[0] != "接尾辞"
    is_polite = run[0] in "おご" and look_up(run[1:]) is not None
    return is_noun and not is_polite and not ends_freely and run[0] not in _FREE_PREFIXES and len(tokens) <= _PIECE


def kind_of(run: str, shape: Kind, tokens: Sequence[Token]) -> Kind | None:
    if shape != "latin" and _is_full_name(tokens):
        has_title = run[0] in "元前故" or run[-1] in "氏様"
        return "name" if len(run) > 2 and not has_title else None
    if len(tokens) > 1 and run[-1] in "君嬢" and tokens[-1].start == len(run) - 1 and "人名" in tokens[-2].pos:
        return None
    is_word = {"kanji": _is_kanji_word, "katakana": _is_katakana_word}.get(shape, _is_mixed_word)
    return shape if is_word(run, tokens) else None
