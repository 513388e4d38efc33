"""The way in: words, terms or synonyms to the text of a file."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Literal, get_args

from ...core.errors import InputError
from ...index.evidence import NO_EVIDENCE, Evidence
from ...kana.reading.reader import Reader
from ...lexicon.dictionary import long_words
from ...vocabulary.abbreviations.alignment import align
from ...vocabulary.abbreviations.expander import Expansion
from ...vocabulary.synonyms import Synonym
from ...vocabulary.terms.glossary import Term
from ...vocabulary.words import NewWord
from .entries import Headword, WordClass, of_tree, of_word
from .sudachi import Row, headword, sudachi_rows, sudachi_synonym_lines

DictionaryFormat = Literal["sudachi", "kuromoji", "mecab"]
SynonymFormat = Literal["solr", "sudachi"]

_MECAB_COST = 3000  # low enough to beat the word's pieces, which cost about 5,000 each in IPADIC
# IPADIC's connection id and part of speech.
_IPADIC: dict[WordClass, tuple[int, str]] = {
    "noun": (1285, "名詞,一般,*,*,*,*"),
    "sino-verb": (1283, "名詞,サ変接続,*,*,*,*"),
    "proper noun": (1288, "名詞,固有名詞,一般,*,*,*"),
    "person": (1289, "名詞,固有名詞,人名,一般,*,*"),
}
_SOLR_SPECIAL = re.compile(r"[\\,#]|=(?=>)")


def _mecab_row(word: Headword) -> Row:
    """MeCab cannot split a word, so its parts are one more feature."""
    link, pos = _IPADIC[word.word_class]
    parts = "/".join(part.text for part in word.parts) or "*"
    return [word.text, link, link, _MECAB_COST, *pos.split(","), word.text, word.reading, word.reading, parts]


def _kuromoji_row(word: Headword) -> Row:
    _, pos = _IPADIC[word.word_class]
    texts, readings = " ".join(unit.text for unit in word.units), " ".join(unit.reading for unit in word.units)
    return [word.text, texts, readings, pos.replace(",*", "").replace(",", "-")]


def _headword(item: NewWord | Term, reader: Reader, evidence: Evidence) -> Headword:
    if isinstance(item, Term):
        return of_tree(item.tree, reader, evidence)
    alignment = align(item.word, item.full_form) if item.full_form else None
    expansion = Expansion(item.word, item.full_form, 1.0, alignment.places) if alignment else None
    return of_word(item, reader, evidence, expansion)


def _changes_sudachi(word: Headword) -> bool:
    return len(list(long_words(word.text))) > 1


def export_dictionary(items: Iterable[NewWord | Term], format: DictionaryFormat, reader: Reader | None = None) -> str:
    """The `items`, from `find_words` or `find_terms`, as a user dictionary in `format`: sudachi, kuromoji or mecab.

    `reader` gives the readings, and its corpus helps to tell the parts of speech. Sudachi's file leaves out what
    Sudachi keeps whole already.

    >>> from fukugo import Article, DirectScan, export_dictionary, find_words
    >>> words = find_words(DirectScan([Article("香川真司が来た。香川真司が勝つ。")]))
    >>> print(export_dictionary(words, "kuromoji"), end="")
    香川真司,香川 真司,カガワ シンジ,名詞-固有名詞-人名-一般
    """
    if format not in get_args(DictionaryFormat):
        raise InputError(f"unknown format {format!r}; use one of {', '.join(get_args(DictionaryFormat))}")
    reader = reader or Reader()
    evidence = reader.evidence.evidence() if reader.evidence else NO_EVIDENCE
    key = headword if format == "sudachi" else str
    words: dict[str, Headword] = {}
    for item in items:
        word = _headword(item, reader, evidence)
        words.setdefault(key(word.text), word)
    if format == "sudachi":
        rows = sudachi_rows([word for word in words.values() if _changes_sudachi(word)])
    else:
        rows = map(_mecab_row if format == "mecab" else _kuromoji_row, words.values())
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def export_synonyms(synonyms: Iterable[Synonym], format: SynonymFormat) -> str:
    """The `synonyms`, from `find_synonyms`, as a file in `format`: solr (also for Elasticsearch) or sudachi.

    >>> from fukugo import Synonym, export_synonyms
    >>> print(export_synonyms([Synonym("独禁法", "独占禁止法", "abbreviation", 0.9, 3, 8)], "solr"), end="")
    独占禁止法, 独禁法
    """
    if format not in get_args(SynonymFormat):
        raise InputError(f"unknown format {format!r}; use one of {', '.join(get_args(SynonymFormat))}")
    groups: dict[str, list[Synonym]] = {}
    for synonym in synonyms:
        groups.setdefault(synonym.standard, []).append(synonym)
    lines = map(_solr_line, groups.values()) if format == "solr" else sudachi_synonym_lines(list(groups.values()))
    return "".join(f"{line}\n" for line in lines)


def _solr_line(group: Sequence[Synonym]) -> str:
    forms = (group[0].standard, *(synonym.form for synonym in group))
    return ", ".join(_SOLR_SPECIAL.sub(r"\\\g<0>", form) for form in forms)
