"""The text of a tree of elements: the walk that HTML, XML and office documents share."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ...core.errors import FileError

Node = Any  # an element of lxml, which has no types

_WIDE = "[、-ヿ㐀-鿿！-ﾟ\U00020000-\U000323af]"
_SOFT_BREAK = "\0"  # a line end of the source, which a browser shows as a space or, inside Japanese, as nothing
_SOURCE_LINE_END = re.compile(r"[ \t]*\n[ \t\n]*")
_BREAK_IN_JAPANESE = re.compile(f"(?<={_WIDE})[ ]*{_SOFT_BREAK}[ {_SOFT_BREAK}]*(?={_WIDE})")
_SPACES = re.compile(f"[ \t{_SOFT_BREAK}]+")


class Role(Enum):
    SKIPPED = auto()
    INLINE = auto()
    BLOCK = auto()  # no run of characters goes on past its start or its end
    LINES = auto()  # a block whose line ends are kept
    RUBY = auto()  # holds a word and its reading
    READING = auto()


@dataclass(frozen=True)
class Prose:
    lines: list[str]
    ruby: tuple[tuple[str, str], ...]


def local_name(node: Node) -> str:
    """Without its namespace. A comment has the empty name."""
    return node.tag.rpartition("}")[2] if isinstance(node.tag, str) else ""


def parse_xml(data: bytes, name: str, encoding: str | None = None) -> Node:
    """libxml2 refuses nesting past 256 and entities that multiply. Nothing outside the data is ever read."""
    parser = etree.XMLParser(encoding=encoding, resolve_entities="internal", no_network=True, load_dtd=False)
    try:
        return etree.fromstring(data, parser)
    except (etree.XMLSyntaxError, ValueError) as error:
        raise FileError(f"{name}: broken XML, cut short, or past a limit on entities or nesting: {error}") from None


class _Walk:
    def __init__(self, role_of: Callable[[Node], Role], has_text: Callable[[Node], bool]) -> None:
        self._role_of, self._has_text = role_of, has_text
        self.pieces: list[str] = []
        self.ruby: dict[tuple[str, str], None] = {}
        self._readings: list[str] = []

    def visit(self, node: Node, keeps_lines: bool = False) -> None:
        role = self._role_of(node) if local_name(node) else Role.SKIPPED
        if role is Role.SKIPPED:
            return
        start = len(self.pieces)
        edge = "\n" if role in (Role.BLOCK, Role.LINES) else ""
        self.pieces.append(edge)
        self._contents(node, keeps_lines or role is Role.LINES)
        self.pieces.append(edge)
        if role is Role.READING:
            self._readings.append(self._since(start))
            del self.pieces[start:]
        elif role is Role.RUBY:
            self.pieces[start:] = [self._since(start)]
            if self.pieces[start] and any(self._readings):
                self.ruby[self.pieces[start], "".join(self._readings)] = None
            self._readings.clear()

    def _contents(self, node: Node, keeps_lines: bool) -> None:
        has_text = self._has_text(node)
        if has_text:
            self._add(node.text, keeps_lines)
        for child in node:
            self.visit(child, keeps_lines)
            if has_text:
                self._add(child.tail, keeps_lines)

    def _add(self, text: str | None, keeps_lines: bool) -> None:
        if text:
            self.pieces.append(text if keeps_lines else _SOURCE_LINE_END.sub(_SOFT_BREAK, text))

    def _since(self, start: int) -> str:
        return "".join(self.pieces[start:]).replace(_SOFT_BREAK, "").strip()


def prose_of(
    roots: Iterable[Node], role_of: Callable[[Node], Role], has_text: Callable[[Node], bool] = lambda _: True
) -> Prose:
    """`has_text` tells the elements whose own text is shown from those that hold only settings."""
    walk = _Walk(role_of, has_text)
    for root in roots:
        walk.visit(root)
        walk.pieces.append("\n")
    text = _SPACES.sub(" ", _BREAK_IN_JAPANESE.sub("", "".join(walk.pieces)))
    lines = [line.strip(" ") for line in text.split("\n") if line.strip()]
    return Prose(lines, tuple(walk.ruby))
