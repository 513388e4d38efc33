"""The text of Word, PowerPoint and OpenDocument files.

The parts are walked with lxml, since python-docx leaves out text boxes, tracked insertions and words with ruby.
"""

import re
from collections.abc import Iterator

from ...core.errors import FileError
from ..article import Article
from .markup import Node, Prose, Role, local_name, prose_of
from .package import Package
from .plain import in_parts

_OFFICE_ROLES = {
    **dict.fromkeys(("p", "br", "cr", "tab", "ptab"), Role.BLOCK),
    # Settings; tracked deletions; and the copy of a text box for old versions.
    **dict.fromkeys(("pPr", "rPr", "del", "moveFrom", "Fallback"), Role.SKIPPED),
    "ruby": Role.RUBY,
    "rt": Role.READING,
}
_OPEN_ROLES = {
    **dict.fromkeys(("p", "h", "line-break", "tab", "s"), Role.BLOCK),
    **dict.fromkeys(("tracked-changes", "annotation", "note", "binary-data", "automatic-styles"), Role.SKIPPED),
    "ruby": Role.RUBY,
    "ruby-text": Role.READING,
}
_RUBY_FIELD = re.compile(r"\s*EQ .*\\s\\up ?\d+\((.*?)\)[,;](.*)\)\s*")  # how Word also stores ruby
_SLIDE_FURNITURE = ("sldNum", "ftr", "hdr", "dt")


def _office_role(node: Node) -> Role:
    name = local_name(node)
    if name == "sp" and any(holder.get("type") in _SLIDE_FURNITURE for holder in node.iter("{*}ph")):
        return Role.SKIPPED
    return _OFFICE_ROLES.get(name, Role.INLINE)


def _is_office_text(node: Node) -> bool:
    return local_name(node) == "t"


def _ruby_fields(root: Node) -> Iterator[tuple[str, str]]:
    """Puts the word of each ruby field into the text, and gives it with its reading."""
    code = ""
    for node in root.iter("{*}fldChar", "{*}instrText"):
        if local_name(node) == "instrText":
            code += node.text or ""
            continue
        if found := _RUBY_FIELD.fullmatch(code):
            reading, word = found.groups()
            node.tag, node.text = "t", word
            yield word, reading
        code = ""


def _articles(package: Package, prose: Prose, more_ruby: tuple[tuple[str, str], ...] = ()) -> Iterator[Article]:
    return in_parts(prose.lines, Article("", package.name, ruby=prose.ruby + more_ruby))


def read_word(package: Package, main: str) -> Iterator[Article]:
    """The body with its tables and text boxes, then the notes. Running heads and comments are left out."""
    parts = [main, *package.related(main, "footnotes").values(), *package.related(main, "endnotes").values()]
    roots = list(map(package.xml, parts))
    in_fields = tuple(pair for root in roots for pair in _ruby_fields(root))
    return _articles(package, prose_of(roots, _office_role, _is_office_text), in_fields)


def read_slides(package: Package, main: str) -> Iterator[Article]:
    """Each slide in the order of the show, with its diagrams and its speaker's notes."""
    slides = package.related(main, "slide")
    parts: list[str] = []
    for listed in package.xml(main).iter("{*}sldId"):
        for slide in (slides[key] for key in listed.values() if key in slides):
            parts.append(slide)
            parts += package.related(slide, "diagramData").values()
            parts += package.related(slide, "notesSlide").values()
    return _articles(package, prose_of(map(package.xml, parts), _office_role, _is_office_text))


def read_open_document(package: Package) -> Iterator[Article]:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise FileError(f"{package.name} has a password; save it without one")
    root = package.xml("content.xml")
    notes = root.iter("{*}note-body")  # after the text, where they cut no word in two
    return _articles(package, prose_of([root, *notes], lambda node: _OPEN_ROLES.get(local_name(node), Role.INLINE)))
