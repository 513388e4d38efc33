"""The source of a Sudachi user dictionary, and Sudachi's synonym file."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from ...lexicon.dictionary import LOWEST_ADVISED_COST, Pos, cost_of_pieces, short_entries
from ...vocabulary.synonyms import Synonym
from .entries import Headword, WordClass

Row = list[object]

_LEAD = 3000  # by which a word must be cheaper than pieces that are cheaper than the advised cost
_ONLY_A_PART = -1  # as a connection id: the word is never found by itself
# Left and right connection id, as Sudachi's manual advises, and part of speech. A full name opens as a surname does.
_CLASSES: dict[WordClass, tuple[int, int, str]] = {
    "noun": (5146, 5146, "名詞,普通名詞,一般,*,*,*"),
    "sino-verb": (5133, 5133, "名詞,普通名詞,サ変可能,*,*,*"),
    "proper noun": (4786, 4786, "名詞,固有名詞,一般,*,*,*"),
    "person": (4790, 4789, "名詞,固有名詞,人名,一般,*,*"),
}
_FIRST_GROUP = 900_001  # far above the numbers of Sudachi's own synonym groups
_REPEATED_LONG_VOWEL = re.compile("[ー-]{2,}")


def headword(text: str) -> str:
    """As Sudachi's default settings normalise a text before they look words up: アメトーーク is アメトーク."""
    lower = "".join(char if "Ⅰ" <= char <= "Ⅻ" else unicodedata.normalize("NFKC", char.lower()) for char in text)
    return _REPEATED_LONG_VOWEL.sub("ー", lower)


def _cost(text: str) -> int:
    pieces = cost_of_pieces(text)
    return LOWEST_ADVISED_COST if pieces >= LOWEST_ADVISED_COST else pieces - _LEAD


class _UserDictionary:
    """The rows of the words, then those of any parts that the system dictionary lacks."""

    def __init__(self, words: Sequence[Headword]) -> None:
        self._rows = list(words)
        self._numbers = {word.text: number for number, word in enumerate(words)}
        self._count = len(words)

    def _reference(self, part: Headword, *, in_person: bool, is_surname: bool) -> str:
        listed = [] if part.parts else short_entries(part.text)

        def misfit(entry: tuple[Pos, str]) -> tuple[bool, ...]:
            pos, reading = entry
            return is_surname and "姓" not in pos, reading != part.reading, ("人名" in pos) != in_person

        listed.sort(key=misfit)
        if listed and not re.search("[A-Za-z0-9]", part.text):
            pos, reading = listed[0]
            return ",".join((part.text, *pos, reading))
        if part.text not in self._numbers:
            self._numbers[part.text] = len(self._rows)
            self._rows.append(part)
        return f"U{self._numbers[part.text]}"

    def _split(self, word: Headword, parts: Sequence[Headword]) -> str:
        is_person = word.word_class == "person"
        references = (
            self._reference(part, in_person=is_person, is_surname=is_person and part is parts[0]) for part in parts
        )
        return "/".join(references) or "*"

    def rows(self) -> Iterator[Row]:
        for number, word in enumerate(self._rows):  # which grows meanwhile
            left, right, pos = _CLASSES[word.word_class]
            link = (
                (left, right, _cost(word.text))
                if number < self._count
                else (_ONLY_A_PART, _ONLY_A_PART, LOWEST_ADVISED_COST)
            )
            size = "C" if word.groups else "B" if word.parts else "*"
            splits = self._split(word, word.parts), self._split(word, word.groups)
            yield [
                headword(word.text),
                *link,
                word.text,
                *pos.split(","),
                word.reading,
                word.text,
                "*",
                size,
                *splits,
                "*",
            ]


def sudachi_rows(words: Sequence[Headword]) -> Iterator[Row]:
    return _UserDictionary(words).rows()


def sudachi_synonym_lines(groups: Sequence[Sequence[Synonym]]) -> Iterator[str]:
    """The columns are group, noun, always expand, lexeme, form, abbreviation, spelling, field and headword."""
    for number, group in enumerate(groups, _FIRST_GROUP):
        members = [(group[0].standard, 0, 0)]
        for synonym in group:
            if synonym.kind == "variant":
                members.append((synonym.form, 0, 2))
            else:
                members.append((synonym.form, 1 if synonym.form.isascii() else 2, 0))
        for text, abbreviation, spelling in members:
            if "," not in text:
                yield f"{number},1,0,1,0,{abbreviation},{spelling},(),{text},,"
        yield ""
