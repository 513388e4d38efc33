"""The way in: terms to the bytes of a file."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

from ...core.chars import JAPANESE, fold
from ...core.errors import InputError
from ...kana.reading.coinages import part_readings
from ...kana.reading.reader import Reader, unexplained_words
from ...lexicon.script import hiragana
from ...vocabulary.terms.glossary import Term
from .columns import term_cells
from .tbx import tbx
from .xlsx import workbook

GlossaryFormat = Literal["xlsx", "tbx", "html"]

_PAGE = Path(__file__).parent / "data" / "glossary.html"


def _other_readings(term: str, reader: Reader) -> tuple[str, ...]:
    """The whole term's, with each doubtful word read otherwise in turn."""
    words = unexplained_words(reader, term, "hiragana")
    readings = [word.reading for word in words]
    others = [
        "".join([*readings[:at], other, *readings[at + 1 :]])
        for at, word in enumerate(words)
        for other in word.alternatives
    ]
    return tuple(others or (["?"] if any(word.doubtful for word in words) else []))


def _with_reading(term: Term, reader: Reader) -> Term:
    if term.reading or not JAPANESE.search(term.term):
        return term
    reading = hiragana("".join(part_readings(reader, [fold(word.text) for word in term.tree.words])))
    others = tuple(other for other in _other_readings(term.term, reader) if other != reading)
    return replace(term, reading=reading, other_readings=others)


def with_readings(terms: Iterable[Term], reader: Reader) -> list[Term]:
    """A reading that the corpus gives stays. An acronym gets none."""
    return [_with_reading(term, reader) for term in terms]


def _page(terms: Sequence[Term]) -> str:
    data = json.dumps([term_cells(term) for term in terms], ensure_ascii=False, separators=(",", ":"))
    return _PAGE.read_text("utf-8").replace("$terms", data.replace("<", "\\u003c"))  # no text can end the script


def export_glossary(terms: Iterable[Term], format: GlossaryFormat, reader: Reader | None = None) -> bytes:
    """The `terms`, from `find_terms`, as a file in `format`: xlsx, tbx or html. `reader` gives their readings.

    >>> from fukugo import Analyzer, DirectScan, export_glossary, find_terms
    >>> terms = find_terms(Analyzer(DirectScan.sample()))
    >>> "<term>交通安全対策</term>" in export_glossary(terms, "tbx").decode()
    True
    """
    if format not in get_args(GlossaryFormat):
        raise InputError(f"unknown format {format!r}; use one of {', '.join(get_args(GlossaryFormat))}")
    entries = with_readings(terms, reader or Reader())
    if format == "xlsx":
        return workbook(entries)
    return (tbx(entries) if format == "tbx" else _page(entries)).encode("utf-8", "replace")
