"""What a tokenizer's dictionary needs to know of a word: its part of speech, its reading, and its parts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from ...core.chars import fold
from ...index.evidence import Evidence
from ...kana.reading.coinages import coined_reading, part_readings
from ...kana.reading.reader import Reader
from ...lexicon.dictionary import Token, category_of, look_up, units
from ...scanner.tree import Tree
from ...vocabulary.abbreviations.expander import Expansion
from ...vocabulary.words import NewWord

WordClass = Literal["noun", "sino-verb", "proper noun", "person"]

_SURU_SHARE = 0.05  # of a word's uses that are as a verb, from which it is a sino-verb
_SURU_FEWEST = 2
_SURE_LOAN = 3  # characters; a shorter piece of katakana may be listed by chance


@dataclass(frozen=True)
class Headword:
    """`parts` are its shortest units, and `groups` the middle ones. Either is empty if it would be the word itself."""

    text: str
    reading: str
    word_class: WordClass
    parts: tuple["Headword", ...] = ()
    groups: tuple["Headword", ...] = ()

    @property
    def units(self) -> tuple["Headword", ...]:
        return self.parts or (self,)


def _is_verbal(text: str, last: Token, evidence: Evidence) -> bool:
    if category_of(last.pos) == "sn" or text.endswith("化"):
        return True
    matches = evidence.matches(text)
    as_verb = sum(m.count for m in matches if m.matcher.tails and m.y == text)
    as_verb += sum(m.count for m in matches if m.matcher.relation == "clause" and m.x == text)
    return as_verb >= max(_SURU_FEWEST, _SURU_SHARE * sum(match.count for match in matches))


def _class_of(text: str, evidence: Evidence, *, is_coined: bool) -> WordClass:
    """A coinage that is made of no known word is nearly always a name."""
    tokens = units(f"{text}の").short[:-1] or units(text).short
    names = [token for token in tokens if category_of(token.pos) == "pn"]
    if len(tokens) == 2 and all("人名" in token.pos for token in tokens):
        return "person"
    if _is_verbal(text, tokens[-1], evidence) and not names:
        return "sino-verb"
    return "proper noun" if names or is_coined else "noun"


def _real_parts(word: NewWord) -> list[str]:
    """The dictionary's pieces, if a search for one of them should still find the word: 山田 and 太郎, 沈静 and 化."""
    tokens = units(f"{word.word}の").short[:-1]
    parts = [word.word[token.start : token.end] for token in tokens]
    if word.kind == "name":
        return [word.word[token.start : token.end] for token in units(word.word).short]
    if word.full_form or "".join(parts) != word.word or len(parts) == len(word.word):
        return []
    if word.kind == "katakana" and not all(len(part) >= _SURE_LOAN and look_up(part) for part in parts):
        return []
    return parts if len(parts) > 1 else []


def _part(text: str, reading: str) -> Headword:
    entry = look_up(text)
    is_common = entry is not None and any(category_of(pos) != "pn" for pos in entry.pos)
    return Headword(text, reading, "noun" if is_common else "proper noun")


def of_word(word: NewWord, reader: Reader, evidence: Evidence, expansion: Expansion | None) -> Headword:
    texts = _real_parts(word)
    if expansion:
        word_class = _class_of(expansion.full, evidence, is_coined=expansion.full.endswith(("法", "法律")))
    else:
        is_coined = not texts and (word.kind != "kanji" or len(word.word) > 2)
        word_class = "person" if word.kind == "name" else _class_of(word.word, evidence, is_coined=is_coined)
    if not texts:
        return Headword(word.word, coined_reading(reader, word.word, expansion), word_class)
    parts = tuple(map(_part, texts, part_readings(reader, texts)))
    return Headword(word.word, "".join(part.reading for part in parts), word_class, parts)


def _middle_units(tree: Tree) -> Iterator[Tree]:
    """The largest parts of at most two words, or of three that end in a suffix."""
    size = len(tree.words)
    if not tree.left or not tree.right or size == 2 or (size == 3 and len(tree.right.text) == 1):
        yield tree
    else:
        yield from _middle_units(tree.left)
        yield from _middle_units(tree.right)


def _joined(parts: Sequence[Headword], evidence: Evidence, groups: tuple[Headword, ...] = ()) -> Headword:
    text = "".join(part.text for part in parts)
    word_class = _class_of(text, evidence, is_coined=False)
    inner = tuple(parts) if len(parts) > 1 else ()
    return Headword(text, "".join(part.reading for part in parts), word_class, inner, groups)


def of_tree(tree: Tree, reader: Reader, evidence: Evidence) -> Headword:
    texts = [fold(word.text) for word in tree.words]
    parts = list(map(_part, texts, part_readings(reader, texts)))
    by_start = {word.start: part for word, part in zip(tree.words, parts, strict=True)}
    groups: list[Headword] = []
    for unit in _middle_units(tree):
        inside = [by_start[word.start] for word in unit.words]
        groups.append(_joined(inside, evidence) if len(inside) > 1 else inside[0])
    return _joined(parts, evidence, tuple(groups) if len(groups) > 1 else ())
