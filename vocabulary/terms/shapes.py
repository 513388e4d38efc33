"""Whether a run has the shape of a term: a noun, and no date, sum, article number or loose phrase."""

import re
from collections.abc import Sequence

from ...core.chars import DOT, JAPANESE
from ...lexicon.dictionary import Token, category_of, look_up, units
from ...scanner.finding import nominal_stretches

# As words of their own, these make a phrase of a term, not a longer term: 同委員会, 施行後.
_LOOSE_STARTS = frozenset("同 各 当 本 他 某 約 当該 等 及 又 前記 上記 下記 その他 全 計 お ご".split())
_LOOSE_ENDS = frozenset(
    """等 ら 的 中 内 上 時 後 前 間 側 用 別 毎 共 同 他 向け たち さん 氏 様 頃 末 現在 比 増 減
    以外 以上 以下 以降 以前 以後 以内 未満 自体 全体 同士 程度 可能 状況""".split()
)
# A text points at its own parts with these: 前項, 同条, 図表.
_REFERENCE = re.compile(
    "[前次同各本当翌昨今毎][々各]?[条項号章節編款表図年月日期]度?|[別図]表|[上中下]欄|[章節款目編]名|附則|注釈|脚注|出典|資料|参照|明治|大正|昭和|平成|令和"
)
_OWN = re.compile("[我わ]が")  # 我が国, わが社
_ORDINAL_COUNTERS = ("世代", "次元", "次", "種", "級", "セクター")  # 第5世代移動通信システム is a term
_CODE = re.compile("[0-9][A-Z]+|[A-Za-z][A-Za-z-]*[0-9.]*")  # 5G, IPv6
_LATIN_TERM = re.compile(
    "[0-9][A-Z]{1,2}|(?=.*[A-Z].*[A-Z0-9]|[a-z]+[A-Z])[A-Za-z][A-Za-z0-9&-]{1,11}"
)  # 5G, IoT, eKYC
_ROMAN_NUMERAL = re.compile("[IVX]+")
_MOJIBAKE = re.compile("[縺繧繝]")
_MOST_DOTS = 2


def _counts_something(run: str, tokens: Sequence[Token]) -> bool:
    codes = [found.span() for found in _CODE.finditer(run)]
    for number, token in enumerate(tokens):
        if category_of(token.pos) != "num" or any(start <= token.start and token.end <= end for start, end in codes):
            continue
        following = [run[later.start : later.end] for later in tokens[number + 1 :]]
        if len(following) < 2 or following[0] not in _ORDINAL_COUNTERS:
            return True
    return run.startswith("第") and not any(counter in run for counter in _ORDINAL_COUNTERS)


def _is_single_noun(token: Token) -> bool:
    major, minor, use, *_ = token.pos
    return major == "名詞" and minor != "数詞" and use not in ("副詞可能", "助数詞")


def is_term_shaped(run: str) -> bool:
    if not JAPANESE.search(run):
        return bool(_LATIN_TERM.fullmatch(run)) and not _ROMAN_NUMERAL.fullmatch(run)
    if _REFERENCE.fullmatch(run) or _OWN.match(run) or _MOJIBAKE.search(run) or run.count(DOT) > _MOST_DOTS:
        return False
    stretches = list(nominal_stretches(f"{run}の"))
    if [(stretch.start, stretch.end) for stretch in stretches] != [(0, len(run))]:
        return False
    tokens = units(f"{run}の").short[:-1]
    if len(tokens) == 1:
        return _is_single_noun(tokens[0])
    first, last = tokens[0], tokens[-1]
    entry = look_up(run)
    if entry and any(category_of(pos) == "pn" for pos in entry.pos):
        return True  # 三十三間堂, 本能寺
    if run[: first.end] in _LOOSE_STARTS or run[last.start :] in _LOOSE_ENDS or first.pos[0] == "接尾辞":
        return False
    if _REFERENCE.fullmatch(run[: first.end]) or category_of(last.pos) == "adj":
        return False
    return not _counts_something(run, tokens) or (entry is not None and len(run) > 3 and not run.startswith("第"))


def is_name(term: str) -> bool:
    """Whether it is, or holds, the name of a person, a place or a body. The dictionary takes acronyms for names."""
    entry = look_up(term)
    if entry and not term.isascii() and all(category_of(pos) == "pn" for pos in entry.pos):
        return True
    tokens = units(f"{term}の").short
    return any(category_of(token.pos) == "pn" and not term[token.start : token.end].isascii() for token in tokens)
