"""Gold trees, and when a tree agrees with them. Dictionaries differ on word size, so spans of characters decide."""

import re
from dataclasses import dataclass
from functools import cached_property

from ..core.aliases import StrPath
from ..core.errors import FileError, InputError
from ..corpus.rows import read_rows
from ..corpus.sources import display_name
from ..lexicon.brackets import Bracketing, Span, crosses
from ..scanner.tree import Tree

TREE_HEADERS = ("trees", "tree", "構造")
COMPOUND_HEADERS = (
    "compound compounds term terms word words keyword 複合語 複合名詞 用語 用語名 単語 キーワード".split()
)


_LONG_WORD = 4  # characters; a shorter word may stay whole where the gold splits it
_KANJI_WORD = re.compile("[\u3400-\u9fff々〆〇ヶ\uf900-\ufaff]+")
_LOAN_WORDS = re.compile("[ァ-ヴー]+")


@dataclass(frozen=True)
class Standard:
    """One gold tree, and how closely an answer is held to it. docs/accuracy.md gives the rules.

    `strict`: a word with anything but kanji in it may not be cut, and two loan words may stay together.
    `any_scope`: a suffix of one character may take the whole phrase or its last part.
    """

    gold: Bracketing
    strict: bool = False
    any_scope: bool = False

    @cached_property
    def _suffixes(self) -> set[int]:
        """Where those start whose scope is open."""
        if not self.any_scope:
            return set()
        bracket_ends = {end for _, end in self.gold.brackets}
        return {start for start, end in self.gold.words if end - start == 1 and end in bracket_ends}

    def _with_suffixes(self, span: Span) -> Span:
        start, end = span
        while end in self._suffixes:
            end += 1
        return start, end

    @cached_property
    def _units(self) -> frozenset[Span]:
        return self.gold.words | {self._with_suffixes(span) for span in self.gold.brackets}

    @cached_property
    def _uncut(self) -> set[int]:
        """Where no word may start."""
        places: set[int] = set()
        for start, end in self.gold.words:
            if end - start == 2 or (self.strict and not _KANJI_WORD.fullmatch(self.gold.text, start, end)):
                places.update(range(start + 1, end))
        return places

    def _crosses(self, span: Span) -> bool:
        return any(crosses(span, unit) for unit in self._units)

    def allows_phrase(self, span: Span) -> bool:
        return not self._crosses(self._with_suffixes(span))

    def allows_word(self, span: Span) -> bool:
        start, end = span
        if start in self._uncut or self._crosses(span):
            return False
        cuts = sum(start < at < end for at, _ in self.gold.words)
        spared = 1 if self.strict and _LOAN_WORDS.fullmatch(self.gold.text, start, end) else 0
        return end - start < _LONG_WORD or cuts <= spared

    def accepts(self, tree: Tree) -> bool:
        words_agree = all(self.allows_word((word.start, word.end)) for word in tree.words)
        return words_agree and all(self.allows_phrase((phrase.start, phrase.end)) for phrase, _, _ in tree.phrases())


@dataclass(frozen=True, slots=True)
class GoldItem:
    compound: str
    trees: tuple[Bracketing, ...]
    notation: str

    def accepts(self, tree: Tree, *, strict: bool = False, any_scope: bool = False) -> bool:
        return any(Standard(gold, strict, any_scope).accepts(tree) for gold in self.trees)


def read_gold(path: StrPath, encoding: str | None = None) -> list[GoldItem]:
    items: list[GoldItem] = []
    for row in read_rows(path, (COMPOUND_HEADERS, TREE_HEADERS), encoding):
        compound, notation = row.cells
        if not notation:
            raise row.error("expected a compound, a tab, and its tree, such as [[改正 大店法] 施行]")
        try:
            trees = tuple(Bracketing.from_string(tree) for tree in notation.split("|"))
        except InputError as error:
            raise row.error(error) from None
        if any(tree.text != compound for tree in trees):
            raise row.error(f"the tree {notation[:80]} does not spell {compound[:80]}")
        items.append(GoldItem(compound, trees, notation))
    if not items:
        raise FileError(f"{display_name(path)} has no rows")
    return items
