"""A glossary as TBX-Basic, in the 2008 form of TBX that CAT tools import."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...index.examples import Example
from ...vocabulary.terms.glossary import Term
from ..terminal import source_of
from .columns import for_xml

_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE martif SYSTEM "TBXBasiccoreStructV02.dtd">\n'


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = for_xml(text) or None
    return element


def _sentence(parent: Element, kind: str, example: Example | None) -> None:
    if example:
        group = _add(parent, "descripGrp")
        _add(group, "descrip", example.sentence, type=kind)
        if source := source_of(example):
            _add(group, "admin", source, type="source")


def _form(language: Element, text: str, part_of_speech: str, kind: str = "") -> Element:
    form = _add(language, "tig")
    _add(form, "term", text)
    _add(form, "termNote", part_of_speech, type="partOfSpeech")
    if kind:
        _add(form, "termNote", kind, type="termType")
    return form


def _short_kind(text: str) -> str:
    return "acronym" if text.isascii() else "abbreviation"


def _entry(body: Element, term: Term, ids: dict[str, str]) -> None:
    entry = _add(body, "termEntry", id=ids[term.term])
    for label, related in (("broader", term.broader), ("narrower", term.narrower)):
        for other in related:
            if other in ids:
                _add(entry, "ref", f"{label}: {other}", type="crossReference", target=ids[other])

    part_of_speech = "properNoun" if term.name else "noun"
    japanese = SubElement(entry, "langSet", {_LANG: "ja"})
    _sentence(japanese, "definition", term.definition)
    main = _form(japanese, term.term, part_of_speech, _short_kind(term.term) if term.full_form else "fullForm")
    _sentence(main, "context", term.example)
    if term.reading:
        _add(main, "note", f"reading: {term.reading}")
    if term.other_readings:
        _add(main, "note", f"doubtful reading; or: {', '.join(term.other_readings)}")
    if term.full_form and not term.full_form.isascii():
        _form(japanese, term.full_form, part_of_speech, "fullForm")
    for variant in term.variants:
        _form(japanese, variant, part_of_speech, "variant")
    for short in term.abbreviations:
        _form(japanese, short, part_of_speech, _short_kind(short))
    if term.english:
        _form(SubElement(entry, "langSet", {_LANG: "en"}), term.english, part_of_speech)


def tbx(terms: Sequence[Term]) -> str:
    root = Element("martif", {"type": "TBX-Basic", _LANG: "ja"})
    header = _add(root, "martifHeader")
    _add(_add(_add(header, "fileDesc"), "sourceDesc"), "p", "Terms found in a corpus by fukugo")
    _add(_add(header, "encodingDesc"), "p", "TBXBasicXCSV02.xcs", type="XCSURI")
    body = _add(_add(root, "text"), "body")
    ids = {term.term: f"t{number}" for number, term in enumerate(terms, 1)}
    for term in terms:
        _entry(body, term, ids)
    indent(root)
    return f"{_PROLOGUE}{tostring(root, encoding='unicode')}\n"
