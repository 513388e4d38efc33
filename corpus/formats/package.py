"""A document that is a zip of XML parts: Word's, Excel's, PowerPoint's, OpenDocument or EPUB."""

import posixpath
from urllib.parse import unquote

from ...core.errors import FileError
from ..sources import MAX_IN_MEMORY, open_zip
from .markup import Node, parse_xml
from .source import BinarySource


class Package:
    """All parts that are read may together unpack to the limit. Pictures are never read, and do not count."""

    def __init__(self, source: BinarySource) -> None:
        self.name = source.name
        self._archive = open_zip(source.stream)
        self.parts = set(self._archive.namelist())
        self._room = MAX_IN_MEMORY

    def reserve(self, part: str) -> None:
        """zipfile never unpacks more than a part's stated size."""
        if part not in self.parts:
            raise FileError(f"{self.name} is damaged: it lacks its part {part}")
        self._room -= self._archive.getinfo(part).file_size
        if self._room < 0:
            raise FileError(f"{self.name} unpacks to over the limit of {MAX_IN_MEMORY >> 20} MB; split it")

    def read(self, part: str) -> bytes:
        self.reserve(part)
        try:
            return self._archive.read(part)
        except (RuntimeError, NotImplementedError, ValueError):
            raise FileError(f"{self.name} is encrypted or damaged; open it and save it again") from None

    def xml(self, part: str) -> Node:
        return parse_xml(self.read(part), f"{self.name} ({part})")

    def main_part(self) -> str:
        """Of an Office file, such as word/document.xml; empty for any other."""
        return next(iter(self.related("", "officeDocument").values()), "")

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that an Office part refers to, by the ids that it uses for them."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self.parts:
            return {}
        links = (link for link in self.xml(listing) if link.get("Type", "").endswith(f"/{kind}"))
        return {link.get("Id"): resolved(part, link.get("Target", "")) for link in links}


def resolved(part: str, reference: str) -> str:
    """The name in the zip of what a part refers to."""
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), unquote(reference))).lstrip("/")
