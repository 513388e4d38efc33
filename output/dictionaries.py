"""Words as rows of a tokenizer's user dictionary."""

from ..vocabulary.words import NewWord

_COST = 3000  # low enough to beat the word's pieces, which cost about 5,000 each
# Connection ids and part of speech: UniDic's, which Sudachi uses, and IPADIC's.
_SUDACHI = {False: (4786, "名詞,固有名詞,一般,*,*,*"), True: (4788, "名詞,固有名詞,人名,一般,*,*")}
_IPADIC = {False: (1288, "名詞,固有名詞,一般,*,*,*"), True: (1289, "名詞,固有名詞,人名,一般,*,*")}


def sudachi_entry(word: NewWord, reading: str) -> str:
    """A line of a user dictionary's source; `reading` is in katakana."""
    link, pos = _SUDACHI[word.kind == "name"]
    return f"{word.word},{link},{link},{_COST},{word.word},{pos},{reading},{word.word},*,*,*,*,*"


def mecab_entry(word: NewWord, reading: str) -> str:
    link, pos = _IPADIC[word.kind == "name"]
    return f"{word.word},{link},{link},{_COST},{pos},{word.word},{reading},{reading}"
