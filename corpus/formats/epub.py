"""An EPUB: each chapter is an article."""

import io
from collections.abc import Iterator
from dataclasses import replace

from ...core.errors import FileError
from ..article import Article
from ..decoding import decode
from ..report import Report
from .html import page_articles
from .package import Package, resolved
from .source import Source

CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"


def _encrypted_parts(package: Package) -> set[str]:
    """Many free books encrypt only their fonts."""
    if _ENCRYPTION not in package.parts:
        return set()
    return {resolved("", entry.get("URI", "")) for entry in package.xml(_ENCRYPTION).iter("{*}CipherReference")}


def read_epub(package: Package, report: Report) -> Iterator[Article]:
    listing = next((file.get("full-path", "") for file in package.xml(CONTAINER).iter("{*}rootfile")), "")
    book = package.xml(listing)
    items = {item.get("id"): item for item in book.iter("{*}item")}
    spine = [items[ref.get("idref")] for ref in book.iter("{*}itemref") if ref.get("idref") in items]
    pages = [item for item in spine if "html" in item.get("media-type", "") and "nav" not in item.get("properties", "")]
    chapters = [resolved(listing, page.get("href", "")) for page in pages]
    if not _encrypted_parts(package).isdisjoint(chapters):
        raise FileError(f"{package.name} is protected by DRM, and cannot be read")
    date = book.findtext(".//{*}date", "")
    for chapter in chapters:
        name = f"{package.name}/{chapter}"
        if chapter not in package.parts:
            report.problem("file", f"{name} is missing from the book")
            continue
        text = Source(name, decode(io.BytesIO(package.read(chapter)), name), report, None).whole()
        for article in page_articles(text, name, with_title=False):  # each page's title is the book's
            yield replace(article, date=date, url="")
