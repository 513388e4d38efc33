"""Classes of words, as paths from the most general class down."""

import re
from dataclasses import dataclass
from itertools import product

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import FileError
from ..corpus.rows import read_rows
from ..corpus.sources import display_name
from .dictionary import category_of, look_up

ClassPath = tuple[str, ...]

_COLUMNS = (("word", "単語", "語", "見出し"), ("path", "class", "class path", "分類", "分類番号"))
_NOMINAL = ("名詞", "形状詞", "接頭辞", "接尾辞")
_POS_LEVELS = 3  # the further ones tell kinds of names, and conjugation
_LONGEST_DERIVED = 3  # characters; a longer entry that always splits is a compound, and has no class


@dataclass(frozen=True)
class Thesaurus:
    """With no file: Sudachi's synonym groups under its parts of speech, 名詞/普通名詞/サ変可能/000123."""

    paths: dict[str, tuple[ClassPath, ...]] | None = None

    @classmethod
    def from_file(cls, path: StrPath | None, encoding: str | None = None) -> "Thesaurus":
        if path is None:
            return cls()
        paths: dict[str, tuple[ClassPath, ...]] = {}
        for row in read_rows(path, _COLUMNS, encoding):
            word, class_path = map(fold, row.cells)
            steps = tuple(step for step in re.split(r"\s*/\s*", class_path) if step)
            if not word or not steps:
                raise row.error("expected a word, a tab, and its class path, such as 1/1.4/1.47")
            if steps not in paths.get(word, ()):
                paths[word] = (*paths.get(word, ()), steps)
        if not paths:
            raise FileError(f"{display_name(path)} has no rows")
        return cls(paths)

    def senses(self, word: str) -> tuple[ClassPath, ...]:
        if self.paths is not None:
            return self.paths.get(word, ())
        entry = look_up(word)
        if entry is None or (len(word) > _LONGEST_DERIVED and not entry.simple):
            return ()
        nominal = [pos for pos in entry.pos if pos[0] in _NOMINAL]
        # Nearly every common word is also somebody's name.
        common = [pos for pos in nominal if category_of(pos) != "pn"]
        kinds = dict.fromkeys(pos[:_POS_LEVELS] for pos in common or nominal)
        if not entry.groups:
            return tuple(kinds)
        return tuple((*kind, f"{group:06}") for kind, group in product(kinds, entry.groups))

    def classes(self, word: str, depth: int) -> tuple[ClassPath, ...]:
        return tuple(dict.fromkeys(path[:depth] for path in self.senses(word)))
