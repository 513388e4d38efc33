"""Which format a file has, by its first bytes and its name; and the reader of each, imported only when needed."""

import re
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Literal

from ..core.errors import FileError
from .article import Article
from .formats.source import BinarySource, Source
from .sources import ZIP_MAGICS, Member, suffix

InputFormat = Literal["text", "jsonl", "json", "csv", "wiki", "html", "xml", "aozora", "wikiextractor"]

# The module in formats/, and its function.
_READERS: dict[InputFormat, tuple[str, str]] = {
    "text": ("plain", "read_plain"),
    "jsonl": ("records", "read_json_lines"),
    "json": ("records", "read_json"),
    "csv": ("table", "read_table"),
    "wiki": ("wiki", "read_wiki"),
    "html": ("html", "read_html"),
    "xml": ("xml", "read_xml"),
    "aozora": ("aozora", "read_aozora"),
    "wikiextractor": ("wikiextractor", "read_wikiextractor"),
}
_PDF = re.compile(rb"\s*%PDF-")
_COLUMNAR = re.compile(rb"PAR1[\0\x15\x19]|ARROW1\0\0|\xff{4}..\0\0", re.DOTALL)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_NOT_READ = {
    _OLD_OFFICE: "is in an old Office format, or has a password; save it as docx, xlsx or pptx, with none",
    b"{\\rtf": "is RTF; save it as docx",
    b"7z\xbc\xaf": "is a 7z archive; unpack it",
    b"Rar!\x1a": "is a RAR archive; unpack it",
    b"MIME-Version:": "is a mail or a web archive; save it as HTML or text",
    b"From: <Saved by": "is a web archive; save the page as HTML",
}
_BINARY_ENDINGS = ".pdf .docx .xlsx .xlsm .pptx .ods .odt .odp .epub .parquet .arrow .feather .lzh".split()

# How a file of each format starts, within its first characters.
_GUESS_WITHIN = 2000
_PROLOGUE = r"(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?"
_WIKI = re.compile(_PROLOGUE + "<mediawiki")
_HTML = re.compile(_PROLOGUE + r"<(!doctype html|html|head|body|meta|title|div|p|h1|table)[\s>]", re.I | re.DOTALL)
_PAGE = re.compile(r"<(!doctype html|html)[\s>]", re.IGNORECASE)
_WIKIEXTRACTOR = re.compile(r'<doc id="[^\n]*\b(title|url)="[^\n]*>\n(?!\s*<(?!/doc))')
_JSON_ARRAY_OR_INDENTED = re.compile(r'\[\s*[{"]|\{\s*\n\s*"')
_JSON_OBJECT = re.compile(r'\{\s*"')
_OBJECT_ON_ONE_LINE = re.compile(r"\s*\{.*\}[ \t]*(\n|$)")
_TABLE_HEADER = re.compile(r'[,\t]"?(text|body|本文)"?($|[,\t])|^"?(text|body|本文)"?[,\t]')
_AOZORA = re.compile("【テキスト中に現れる記号について】|［＃[^］\n]{1,80}］|[㐀-鿿々]《[ぁ-ゖー]{1,20}》|\n底本：「")


def is_document(member: Member) -> bool:
    """Whether it is one of the binary files that we read. One that we do not read is an error."""
    for magic, advice in _NOT_READ.items():
        if member.head.startswith(magic):
            raise FileError(f"{member.name} {advice}")
    if member.head.startswith(ZIP_MAGICS) or _PDF.match(member.head) or is_columnar(member):
        return True
    if suffix(member.name) in _BINARY_ENDINGS:
        raise FileError(
            f"{member.name} is not a {suffix(member.name)} file that can be read; open it and save it again"
        )
    return False


def is_columnar(member: Member) -> bool:
    return bool(_COLUMNAR.match(member.head))


def is_workbook(source: BinarySource) -> bool:
    from .formats.package import Package

    source.stream.seek(0)
    is_zip = source.stream.read(len(ZIP_MAGICS[0])) in ZIP_MAGICS
    return is_zip and Package(source).main_part().startswith("xl/")


def read_document(source: BinarySource) -> Iterator[Article]:
    source.stream.seek(0)
    head = source.stream.read(_GUESS_WITHIN)
    source.stream.seek(0)
    if head.startswith(ZIP_MAGICS):
        return _read_package(source)
    if _PDF.match(head):
        from .formats.pdf import read_pdf

        return read_pdf(source)
    from .formats.columnar import read_columnar

    return read_columnar(source)


def _read_package(source: BinarySource) -> Iterator[Article]:
    from .formats import epub, office, table
    from .formats.package import Package

    package = Package(source)
    main = package.main_part()
    if main.startswith("word/"):
        return office.read_word(package, main)
    if main.startswith("ppt/"):
        return office.read_slides(package, main)
    if main.startswith("xl/"):
        return table.read_workbook(source)
    if epub.CONTAINER in package.parts:
        return epub.read_epub(package, source.report)
    if "content.xml" in package.parts and b"spreadsheet" not in package.read("mimetype"):
        return office.read_open_document(package)
    raise FileError(f"{source.name} is a kind of document that is not read; save it as docx, xlsx or text")


def reader_of(input_format: InputFormat) -> Callable[[Source], Iterator[Article]]:
    module, function = _READERS[input_format]
    return getattr(import_module(f".formats.{module}", __package__), function)


def _guess_markup(ending: str, start: str) -> InputFormat | None:
    if _WIKI.match(start):
        return "wiki"
    if _WIKIEXTRACTOR.match(start):
        return "wikiextractor"
    if ending in (".html", ".htm", ".xhtml") or (start.startswith("<") and _PAGE.search(start)):
        return "html"
    if ending in (".xml", ".rss", ".atom") or start.lower().startswith(("<?xml", "<!doctype")):
        return "xml"
    return "html" if _HTML.match(start) else None


def guess_format(name: str, head: str) -> InputFormat:
    """`head` is the first piece of the file's text."""
    ending = suffix(name)
    start = head[:_GUESS_WITHIN].lstrip()
    if ending in (".csv", ".tsv"):
        return "csv"
    if markup := _guess_markup(ending, start):
        return markup
    if _JSON_ARRAY_OR_INDENTED.match(start):
        return "json"
    if _JSON_OBJECT.match(start):
        return "json" if ending == ".json" and not _OBJECT_ON_ONE_LINE.match(head) else "jsonl"
    if ending == ".json":
        return "json"
    if ending in (".jsonl", ".ndjson"):
        return "jsonl"
    first_line, _, _ = start.partition("\n")
    if _TABLE_HEADER.search(first_line.lower()):
        return "csv"
    return "aozora" if _AOZORA.search(head) else "text"
