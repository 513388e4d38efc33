"""Any XML: records with a field for the text, as in a feed or an export, or else one document."""

import re
from collections.abc import Iterator
from functools import cache

from ..article import Article
from .fields import find_fields
from .html import INLINE_TAGS, page_articles
from .markup import Node, Role, local_name, parse_xml, prose_of
from .plain import in_parts
from .source import Source

# Besides HTML's names, those of TEI, DocBook, JATS, XLIFF, the BCCWJ and Japan's statutes.
_INLINE = INLINE_TAGS | set("hi emph emphasis w c m pc seg name persname placename g suw luw italic bold".split())
_BLOCKS = frozenset("p br lb l li item para div head title sentence td tr cell row h1 h2 h3 h4 h5 h6".split())
_ROLES = {
    "ruby": Role.RUBY,
    "rt": Role.READING,
    **dict.fromkeys(("rp", "script", "style", "teiheader"), Role.SKIPPED),
    **dict.fromkeys(_INLINE - {"data", "name", "time", "code", "seg"}, Role.INLINE),  # those often name a field
    **dict.fromkeys(_BLOCKS, Role.BLOCK),
}
_FEED_FIELDS = {"description": "content", "summary": "content", "encoded": "text", "pubdate": "date", "guid": "id"}
_HTML_TAG = re.compile(r"</(p|div|a|span)>|<br\b")


def _has_own_text(node: Node) -> bool:
    return any(text and text.strip() for text in (node.text, *(child.tail for child in node)))


def _text_of(node: Node) -> Article:
    has_own_text = cache(_has_own_text)

    def role_of(element: Node) -> Role:
        """An element of unknown name is inline when it stands among text."""
        if role := _ROLES.get(local_name(element).lower()):
            return role
        parent = element.getparent()
        if parent is not None and has_own_text(parent):
            return Role.INLINE
        return Role.BLOCK if len(element) else Role.LINES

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
    labels["id"] = labels.get("id") or f"{name}:{record.sourceline}"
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
        if child.tag in tags and child not in found:
            source.report.skip("empty record")
    for child, fields in records:
        yield _record(child, fields, source.name)
