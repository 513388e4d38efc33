"""Any XML: records with a field for the text, as in a feed or an export, or else one document."""

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache

from ..article import Article
from .fields import find_fields
from .html import INLINE_TAGS, page_articles
from .markup import Node, Role, local_name, parse_xml, prose_of
from .plain import in_parts
from .source import Source

# Besides HTML's names, those of TEI, DocBook, JATS, XLIFF, the BCCWJ and Japan's statutes.
_INLINE = INLINE_TAGS | set("hi emph emphasis w c m pc seg name g suw luw italic bold".split())
_INLINE |= set("persname surname forename placename orgname choice app lem add corr reg expan lb pb".split())
_BLOCKS = frozenset("p br l li item para div head title sentence td tr cell row h1 h2 h3 h4 h5 h6".split())
_ROLES = {
    "ruby": Role.RUBY,
    "rt": Role.READING,
    **dict.fromkeys(("rp", "script", "style", "teiheader", "del", "rdg"), Role.SKIPPED),
    **dict.fromkeys(("bpt", "ept", "ph", "it"), Role.SKIPPED),  # the codes in a translation memory
    **dict.fromkeys(_INLINE - {"data", "name", "time", "code", "seg"}, Role.INLINE),  # those often name a field
    **dict.fromkeys(_BLOCKS, Role.BLOCK),
}
_AS_PRINTED = ("sic", "orig", "abbr")  # in a <choice> of TEI, whose other child is the editor's form
_FEED_FIELDS = {"description": "content", "summary": "content", "encoded": "text", "pubdate": "date", "guid": "id"}
_HTML_TAG = re.compile(r"</(p|div|a|span)>|<br\b")


def _has_own_text(node: Node) -> bool:
    return any(text and text.strip() for text in (node.text, *(child.tail for child in node)))


def _text_of(node: Node) -> Article:
    has_own_text = cache(_has_own_text)

    def role_of(element: Node) -> Role:
        """An element of unknown name is inline when it stands among text."""
        name, parent = local_name(element).lower(), element.getparent()
        if name in _AS_PRINTED and parent is not None and local_name(parent) == "choice":
            return Role.SKIPPED
        if role := _ROLES.get(name):
            return role
        if parent is not None and has_own_text(parent):
            return Role.INLINE
        return Role.BLOCK if len(element) else Role.LINES

    # A note inside a sentence is read after the text, where it joins no words.
    notes = [note for note in node.iterdescendants("{*}note", "{*}footnote") if has_own_text(note.getparent())]
    for note in notes:
        moved = copy(note)
        note.clear(keep_tail=True)
        note.tag, moved.tag, moved.tail = "span", "p", None
        node.append(moved)
    prose = prose_of([node], role_of)
    return Article("\n".join(prose.lines), ruby=prose.ruby)


def _fields_of(record: Node, text_field: str | None) -> dict[str, Node]:
    """Empty unless each name is there once, as in a record and not in a document."""
    children = [child for child in record if local_name(child)]
    named = {local_name(child).lower(): child for child in children}
    for name, usual in _FEED_FIELDS.items():
        if name in named:
            named.setdefault(usual, named[name])
    keys = find_fields(tuple(named), text_field)
    if "text" not in keys or sum(child.tag == named[keys["text"]].tag for child in children) > 1:
        return {}
    return {field: named[key] for field, key in keys.items()}


def _record(record: Node, fields: dict[str, Node], name: str) -> Article:
    body = _text_of(fields["text"])
    if _HTML_TAG.search(body.text):  # a feed holds its HTML as text
        body = next(page_articles(body.text, name))
    labels = {field: str(record.get(key)) for field, key in find_fields(tuple(record.keys()), None).items()}
    labels |= {field: node.get("href") or "".join(node.itertext()).strip() for field, node in fields.items()}
    labels["id"] = labels.get("id") or name
    labels["text"] = body.content
    return Article(**labels, ruby=body.ruby)


def read_xml(source: Source) -> Iterator[Article]:
    root = parse_xml(source.whole().lstrip().encode("utf-8", "replace"), source.name, "utf-8")
    holder = root.find("channel") if root.tag == "rss" and root.find("channel") is not None else root
    records = [(child, _fields_of(child, source.text_field)) for child in holder if len(child)]
    records = [(child, fields) for child, fields in records if fields]
    if not records or (len(records) == 1 and holder is root and len(root) > 1 and local_name(root) != "feed"):
        whole = _text_of(root)
        yield from in_parts(whole.text.split("\n"), Article("", source.name, ruby=whole.ruby))
        return
    found = {child for child, _ in records}
    tags = {child.tag for child in found}
    for child in holder:
        if child.tag in tags and child not in found:  # its fields are of another shape, so all of it is text
            yield replace(_text_of(child), id=f"{source.name}, line {child.sourceline}")
    for number, (child, fields) in enumerate(records, 1):
        yield _record(child, fields, f"{source.name}:{number}")
