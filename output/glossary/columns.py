"""A glossary's columns. They are promised to users: add, never change."""

import re
from typing import Any

from ...index.examples import Example
from ...vocabulary.terms.glossary import Term
from ..terminal import source_of

LIST_SEPARATOR = " | "
COLUMNS = (
    *("term", "score", "count", "alone", "articles", "head", "tree", "reading", "variants", "abbreviations"),
    *("full_form", "english", "definition", "example", "broader", "narrower", "name"),
    *("definition_source", "example_source", "other_readings"),
)
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def for_xml(text: str) -> str:
    """Without the characters that XML, and so a workbook, cannot hold."""
    return _ILLEGAL.sub(" ", text)


def term_record(term: Term) -> dict[str, Any]:
    return {
        "term": term.term,
        "score": term.score,
        "count": term.count,
        "alone": term.alone,
        "articles": term.articles,
        "head": term.head,
        "tree": str(term.tree),
        "reading": term.reading,
        "variants": term.variants,
        "abbreviations": term.abbreviations,
        "full_form": term.full_form,
        "english": term.english,
        "definition": term.definition,
        "example": term.example,
        "broader": term.broader,
        "narrower": term.narrower,
        "name": term.name,
        "other_readings": term.other_readings,
    }


def term_cells(term: Term) -> dict[str, str | float]:
    """As plain values, in the order of COLUMNS."""
    cells: dict[str, str | float] = {}
    for column, value in term_record(term).items():
        if isinstance(value, Example):
            cells[column] = value.sentence
        elif isinstance(value, tuple):
            cells[column] = LIST_SEPARATOR.join(value)
        elif isinstance(value, bool):
            cells[column] = "name" if value else ""
        else:
            cells[column] = "" if value is None else value
    for column, sentence in (("definition_source", term.definition), ("example_source", term.example)):
        cells[column] = source_of(sentence) if sentence else ""
    return {column: cells[column] for column in COLUMNS}
