"""Words as rows of a tokenizer's user dictionary."""

from dataclasses import dataclass

from ..vocabulary.words import NewWord

_COST = 3000  # low enough to beat the word's pieces, which cost about 5,000 each


@dataclass(frozen=True)
class _WordClass:
    """A part of speech, and its connection id in each system dictionary: the same on the left and on the right."""

    pos: str
    sudachi_id: int
    ipadic_id: int


_PROPER_NOUN = _WordClass("名詞,固有名詞,一般,*,*,*", sudachi_id=4786, ipadic_id=1288)
_PERSON = _WordClass("名詞,固有名詞,人名,一般,*,*", sudachi_id=4788, ipadic_id=1289)


def _class_of(word: NewWord) -> _WordClass:
    return _PERSON if word.kind == "name" else _PROPER_NOUN


def sudachi_entry(word: NewWord, reading: str) -> str:
    """A line of a user dictionary's source; `reading` is in katakana."""
    word_class = _class_of(word)
    link = word_class.sudachi_id
    return f"{word.word},{link},{link},{_COST},{word.word},{word_class.pos},{reading},{word.word},*,*,*,*,*"


def mecab_entry(word: NewWord, reading: str) -> str:
    """The same for MeCab with IPADIC. The reading serves as the pronunciation too."""
    word_class = _class_of(word)
    link = word_class.ipadic_id
    return f"{word.word},{link},{link},{_COST},{word_class.pos},{word.word},{reading},{reading}"
