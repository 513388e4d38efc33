"""Gold trees, and when a tree agrees with them. Dictionaries differ on word size, so spans of characters decide."""

from dataclasses import dataclass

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


@dataclass(frozen=True, slots=True)
class GoldItem:
    compound: str
    trees: tuple[Bracketing, ...]
    notation: str

    def accepts(self, tree: Tree) -> bool:
        words = [(word.start, word.end) for word in tree.words]
        phrases = [(phrase.start, phrase.end) for phrase, _, _ in tree.phrases()]
        return any(
            all(allows_word(gold, span) for span in words) and all(allows_phrase(gold, span) for span in phrases)
            for gold in self.trees
        )


def allows_phrase(gold: Bracketing, span: Span) -> bool:
    return not any(crosses(span, other) for other in gold.words | gold.brackets)


def allows_word(gold: Bracketing, span: Span) -> bool:
    """A word may not cross the gold, halve a two-character word, or be four or more characters that it splits."""
    start, end = span
    too_long = end - start >= 4 and any(start < at < end for at, _ in gold.words)
    return allows_phrase(gold, span) and not too_long and (start - 1, start + 1) not in gold.words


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
