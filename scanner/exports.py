"""Results in other tools' formats: tokenizer dictionaries, CoNLL-U, and CSV for spreadsheets."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from .tree import Analysis
from .words import NewWord

_COST = 3000  # low enough to beat the word's pieces, which cost about 5,000 each
# Connection ids and part of speech: UniDic's, which Sudachi uses, and IPADIC's.
_SUDACHI = {False: (4786, "名詞,固有名詞,一般,*,*,*"), True: (4788, "名詞,固有名詞,人名,一般,*,*")}
_IPADIC = {False: (1288, "名詞,固有名詞,一般,*,*,*"), True: (1289, "名詞,固有名詞,人名,一般,*,*")}
_NEGATIVE = re.compile(r"-[0-9]+\.[0-9]+")
_UPOS = {"pn": "PROPN", "num": "NUM", "adj": "ADJ"}


def sudachi_entry(word: NewWord, reading: str) -> str:
    """A line of a user dictionary's source; `reading` is in katakana."""
    link, pos = _SUDACHI[word.kind == "name"]
    return f"{word.word},{link},{link},{_COST},{word.word},{pos},{reading},{word.word},*,*,*,*,*"


def mecab_entry(word: NewWord, reading: str) -> str:
    link, pos = _IPADIC[word.kind == "name"]
    return f"{word.word},{link},{link},{_COST},{pos},{word.word},{reading},{reading}"


def conllu(analysis: Analysis, comments: Sequence[str] = ()) -> str:
    """One sentence, with its closing blank line still to come. Each modifier depends on the head of its phrase."""
    words = analysis.tree.words
    numbers = {word.start: number for number, word in enumerate(words, 1)}
    arcs = {left.head.start: (phrase, right.head) for phrase, left, right in analysis.tree.phrases()}
    lines = [*(f"# {comment}" for comment in comments), f"# text = {analysis.compound}", f"# tree = {analysis.tree}"]
    for number, word in enumerate(words, 1):
        head, relation, notes = 0, "root", ["SpaceAfter=No"]
        if word.start in arcs:
            phrase, governor = arcs[word.start]
            head, relation = numbers[governor.start], "nummod" if word.category == "num" else "compound"
            notes[:0] = [f"Relations={','.join(phrase.relations)}"] * bool(phrase.relations)
            notes[:0] = [] if phrase.probability is None else [f"Probability={phrase.probability:.3f}"]
        columns = number, word.text, "_", _UPOS.get(word.category, "NOUN"), word.category, "_", head, relation, "_"
        lines.append("\t".join(map(str, (*columns, "|".join(notes)))))
    return "\n".join(lines) + "\n"


def as_text(cell: object) -> object:
    """A spreadsheet runs a cell that starts like a formula; after an apostrophe it is text."""
    runs = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@＝＋－＠")) and not _NEGATIVE.fullmatch(cell)
    return f"'{cell}" if runs else cell


def csv_line(row: Iterable[object]) -> str:
    csv.writer(line := io.StringIO()).writerow(map(as_text, row))
    return line.getvalue()


def spreadsheet(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """CSV as Excel wants it: without the byte-order mark it would read UTF-8 as cp932."""
    yield "\ufeff"
    yield from map(csv_line, rows)
