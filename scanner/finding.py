"""Where the compound nouns of a text are: stretches of nominal words, in any script."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..core.chars import JAPANESE, WORD_RANGES
from ..lexicon.dictionary import Pos, is_nominal, is_unknown_kanji, long_words, look_up, pieces

_WORD = re.compile(f"[{WORD_RANGES}ぁ-ゖ][{WORD_RANGES}ぁ-ゖ.,・&+-]*")
_NO_KANA = re.compile(f"[{WORD_RANGES}]+")
_HIRAGANA = re.compile("[ぁ-ゖー]+")
_LATIN_LINK = re.compile("[A-Za-z0-9][-&][A-Za-z]|[A-Za-z][-&][0-9]")  # Wi-Fi, M&A, COVID-19

# Nouns by the dictionary that do a particle's or a conjunction's work, and belong to no compound.
_FORMAL = frozenset(
    """こと もの ため とき ところ うち ほか まま わけ はず よう そう ほう あと まえ たび なか とおり つもり くらい
    ころ ごろ あたり みたい かた もと ふう せい おかげ とも はじめ あまり やつ いろいろ さまざま ほとんど たくさん
    みんな すべて 並び 曰く 自ら 傍ら 全て 主な""".split()
)
# After a clause or の, these close it (施行された後、), and the next noun starts afresh.
_CLOSING = frozenset("後 際 時 間 上 中 為 頃 他 末 場合 結果 以上 以降 以来 以後 限り 通り 始め 直後 途中".split())
# These open a sentence as adverbs (今後値上げする), unless the dictionary has the compound (一方通行).
_ADVERBS = frozenset("今後 今回 最近 一方 当時 再度 比較的 事実上 唯一 例年 一層 是非 以降".split())
_TIMES = frozenset("現在 当初 以前 先日 昨日".split())  # these do so before a name
_AFTER_TIMES = ("以来", "以降", "以後")
_ENDS_CLAUSE = ("動詞", "助動詞", "連体詞", "形容詞")
_NEVER_NOMINAL = ("助詞", "助動詞")
_STEM, _ORDERS = "連用形-一般", ("命令形", "仮定形-一般")  # the dictionary takes one of the last two for the other
_SHORT_WORD = 4  # characters
_LONG_VERB = 3  # characters
_HONORIFICS = ("お", "ご")


@dataclass(frozen=True, slots=True)
class Stretch:
    """Nominal words side by side. `words` counts the dictionary's short units."""

    start: int
    end: int
    words: int


class _Unit(NamedTuple):
    text: str
    start: int
    end: int
    pos: Pos
    parts: int


def _units(text: str) -> Iterator[_Unit]:
    for origin, piece in pieces(text):
        for start, end, pos, parts in long_words(piece):
            yield _Unit(piece[start:end], origin + start, origin + end, pos, parts)


def _is_kana_noun(unit: _Unit) -> bool:
    """がん and ふるさと, but not the scraps that the dictionary makes of a word that it lacks."""
    major, _, use, *_ = unit.pos
    if major == "接頭辞":
        return unit.text in _HONORIFICS
    if major == "接尾辞":
        return unit.text in ("づくり", "ぐるみ")
    return major == "名詞" and use != "副詞可能" and len(unit.text) > 1 and look_up(unit.text) is not None


def _is_nominal(text: str, unit: _Unit) -> bool:
    if unit.text in _FORMAL:
        return False
    if _HIRAGANA.fullmatch(unit.text):
        return _is_kana_noun(unit)
    if unit.text == "%":
        return text[unit.start - 1 : unit.start].isdigit()
    if is_nominal(unit.pos):
        return bool(_WORD.fullmatch(unit.text))
    # An unregistered word can be mistaken for anything; an inflected word would have kana.
    mistaken = unit.pos[0] in ("動詞", "形容詞", "記号") and _NO_KANA.fullmatch(unit.text)
    return bool(mistaken and _NO_KANA.match(text, unit.end)) or is_unknown_kanji(unit.text, unit.pos)


def _is_verbal_noun(text: str, unit: _Unit, before: _Unit | None) -> bool:
    """A verb form that opens a compound (駆け込み需要, 振り込め詐欺), and closes no clause (事故を受け政府は)."""
    major, *_, form = unit.pos
    if major != "動詞" or not _NO_KANA.match(text, unit.end):
        return False
    if text.startswith("放題", unit.end):
        return form == _STEM
    if form in _ORDERS:
        return len(unit.text) >= _LONG_VERB and not _HIRAGANA.fullmatch(unit.text)
    if form != _STEM or len(unit.text) < _LONG_VERB:
        return False
    entry = look_up(unit.text)
    has_argument = before is not None and before.text in ("を", "に", "が", "て")
    is_also_noun = entry is not None and any(map(is_nominal, entry.pos))
    return not has_argument and (is_also_noun or len(unit.text) > _LONG_VERB + 1)


def _is_link(text: str, unit: _Unit) -> bool:
    """It belongs to a compound only between two of its words."""
    return unit.text == "・" or (len(unit.text) == 1 and bool(_LATIN_LINK.match(text, max(unit.start - 1, 0))))


def _stands_apart(units: Sequence[_Unit], before: _Unit | None) -> bool:
    """Whether the first of some nominal words is no part of the compound that the others make."""
    first = units[0]
    after_clause = before is not None and (before.pos[0] in _ENDS_CLAUSE or before.text == "の")
    if first.text in _CLOSING and after_clause:
        return True
    if first.pos[0] == "接尾辞" or first.text in _AFTER_TIMES:  # of something in brackets or quotes
        return before is not None and before.pos[0] == "補助記号" and before.pos[1] == "括弧閉"
    is_adverb = first.text in _ADVERBS or (first.pos[2] == "副詞可能" and not _NO_KANA.fullmatch(first.text))
    if len(units) == 1:
        return False
    is_adverb |= first.text in _TIMES and units[1].pos[1] == "固有名詞"
    return is_adverb and len(units[1].text) > 1 and not look_up(first.text + units[1].text)


def _is_bare_verb(unit: _Unit) -> bool:
    return unit.pos[0] == "動詞" and not _NO_KANA.fullmatch(unit.text)


def _word_count(units: Sequence[_Unit]) -> int:
    """A listed word that is mostly hiragana is one word to a reader: 厳しさ, その後, おすすめ."""
    if len(units) == 1 and 2 * len("".join(_HIRAGANA.findall(units[0].text))) > len(units[0].text) - 1:
        return 1 if len(units[0].text) <= _SHORT_WORD else units[0].parts
    return sum(unit.parts for unit in units)


def _trimmed(text: str, units: list[_Unit], before: _Unit | None) -> Iterator[Stretch]:
    while units and (units[-1].pos[0] == "接頭辞" or _is_link(text, units[-1]) or _is_bare_verb(units[-1])):
        units.pop()
    if units and _stands_apart(units, before):
        del units[0]
    while units and _is_link(text, units[0]):
        del units[0]
    if units:
        yield Stretch(units[0].start, units[-1].end, _word_count(units))


def nominal_stretches(text: str) -> Iterator[Stretch]:
    """In a folded text. One that Sudachi's size limit has cut is joined again."""
    held: list[_Unit] = []
    before: _Unit | None = None
    for unit in _units(text):
        if not held and unit.pos[0] in _NEVER_NOMINAL:  # half of all words, told at once
            before = unit
            continue
        links = bool(held) and _is_link(text, unit) and not _is_link(text, held[-1])
        is_word = _is_nominal(text, unit) or _is_verbal_noun(text, unit, held[-1] if held else before)
        if links or (is_word and not _is_link(text, unit)):
            held.append(unit)
            continue
        if held:
            yield from _trimmed(text, held, before)
            held = []
        before = unit
    yield from _trimmed(text, held, before)


def compound_spans(text: str) -> Iterator[tuple[int, int]]:
    """The stretches of two or more words, with some Japanese."""
    for stretch in nominal_stretches(text):
        if stretch.words > 1 and JAPANESE.search(text, stretch.start, stretch.end):
            yield stretch.start, stretch.end
