"""The user's word file: words that the dictionary lacks, and compounds whose tree is pinned."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast, get_args

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import InputError
from ..corpus.rows import Row, in_columns, read_lines, rows_of_lines
from ..corpus.sources import display_name
from .brackets import Bracketing
from .dictionary import Category
from .foreign import Listed, foreign_words

_COLUMNS = (
    ("word", "words", "term", "surface", "form", "単語", "見出し語", "語", "用語", "表記"),
    ("category", "pos", "品詞", "kind"),
    ("reading", "読み", "よみ"),
    ("tree", "構造"),
)
_BRACKETS = re.compile(r"[\[\]\s]")
_OTHER_NAMES = {
    "kanji": "n",  # the kinds that `fukugo words` lists
    "katakana": "n",
    "latin": "n",
    "hiragana": "n",
    "name": "pn",
    "abbreviation": "n",  # and those of `fukugo synonyms`
    "variant": "n",
    "名詞": "n",
    "普通名詞": "n",
    "サ変名詞": "sn",
    "固有名詞": "pn",
    "数詞": "num",
    "形容詞": "adj",
    "接頭辞": "prfx",
    "接尾辞": "sfix",
    "助数詞": "num-sfix",
}


@dataclass(frozen=True, slots=True)
class UserWord:
    """A plain word is a bracketing of one word."""

    bracketing: Bracketing
    category: Category | None = None
    reading: str = ""


@dataclass(frozen=True)
class UserWords:
    """The words of a file, by their folded text. Of two rows for one text, the later holds."""

    by_text: dict[str, UserWord] = field(default_factory=dict)

    @classmethod
    def from_file(cls, path: StrPath | None, encoding: str | None = None) -> "UserWords":
        if path is None:
            return cls()
        lines, name = list(read_lines(path, encoding)), display_name(path)
        listed = foreign_words(lines, name, with_pairs=True)
        if listed is None:
            words = map(_parse, in_columns(rows_of_lines(lines, name), _COLUMNS))
        else:
            words = (_from_dictionary(word) for word in listed if fold(word.text).strip())
        return cls({word.bracketing.text: word for word in words})

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted(set(map(len, self.by_text)), reverse=True)

    def occurrences(self, text: str) -> Iterator[tuple[int, UserWord]]:
        """Where the words occur in a folded text: the longest first, then from the left."""
        for length in self._lengths:
            for start in range(len(text) - length + 1):
                if word := self.by_text.get(text[start : start + length]):
                    yield start, word


def _from_dictionary(word: Listed) -> UserWord:
    """Parts that the dictionary does not group stand in one bracket, which leaves their tree to the analyzer."""
    flat = f"[{' '.join(word.parts)}]" if len(word.parts) > 1 else word.text
    return UserWord(Bracketing.from_string(fold(word.tree or flat)), word.category, fold("".join(word.readings)))


def _parse(row: Row) -> UserWord:
    notation, name, reading, tree = map(fold, row.cells)
    if _BRACKETS.sub("", tree) == notation:  # a glossary's; it no longer holds if the term has been edited
        notation = tree
    category = _OTHER_NAMES.get(name, name.lower())
    try:
        bracketing = Bracketing.from_string(notation)
    except InputError as error:
        raise row.error(error) from None
    if len(bracketing.words) > 1 and not bracketing.brackets:
        raise row.error(f"{notation[:80]!r} has a space; put a tab between columns, and a tree in [ ]")
    if category and category not in get_args(Category):
        raise row.error(f"{name!r} is not a category; use one of {', '.join(get_args(Category))}, or leave it empty")
    return UserWord(bracketing, cast(Category | None, category or None), reading)
