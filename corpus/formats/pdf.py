"""The text layer of a PDF, through PDFium."""

import ctypes
import math
import threading
import unicodedata
from collections.abc import Iterator
from typing import Any

from ...core.chars import JAPANESE
from ...core.errors import FileError
from ...core.extras import how_to_install
from ..article import Article
from .plain import in_parts
from .printed_lines import Glyph, glyph_in, lines_of
from .printed_pages import PrintedPage, paragraphs
from .source import BinarySource

MAX_PAGES = 10_000
MAX_GLYPHS = 200_000  # on a page; a newspaper's has 12,000

_OCR = "Run OCR on it first, as with: ocrmypdf -l jpn+jpn_vert"
_UNMAPPED_SHARE = 0.2  # of the glyphs, from which the fonts are said to name no characters
_LOCK = threading.Lock()  # PDFium is not thread safe
_LINE_END_HYPHEN = 2  # PDFium's code for it


def _character(code: int) -> str:
    if code == _LINE_END_HYPHEN:
        return "-"
    char = chr(code) if code <= 0x10FFFF else "\ufffd"
    is_presentation_form = "\ufe10" <= char <= "\ufe4f" or "\ufb00" <= char <= "\ufb06"  # vertical; ligatures
    return unicodedata.normalize("NFKC", char) if is_presentation_form else char


def _glyphs(text_page: Any, name: str) -> tuple[list[Glyph], int]:
    """In the order in which they were drawn; and how many stand for no known character."""
    import pypdfium2.raw as pdfium

    count = text_page.count_chars()
    if count > MAX_GLYPHS:
        raise FileError(f"{name}: a page is over the limit of {MAX_GLYPHS:,} characters")
    handle, box, matrix = text_page.raw, pdfium.FS_RECTF(), pdfium.FS_MATRIX()
    glyphs: list[Glyph] = []
    unmapped = 0
    for at in range(count):
        char = _character(pdfium.FPDFText_GetUnicode(handle, at))
        if char in "\r\n" or (char == " " and pdfium.FPDFText_IsGenerated(handle, at)):
            continue
        if char == "\0" or pdfium.FPDFText_HasUnicodeMapError(handle, at):
            unmapped += 1
            char = "\ufffd"
        pdfium.FPDFText_GetLooseCharBox(handle, at, ctypes.byref(box))
        pdfium.FPDFText_GetMatrix(handle, at, ctypes.byref(matrix))
        em = abs(pdfium.FPDFText_GetFontSize(handle, at)) * math.hypot(matrix.c, matrix.d)
        glyphs.append(glyph_in(char, box.left, -box.top, box.right, -box.bottom, em))
    return glyphs, unmapped


def _pages(document: Any, source: BinarySource) -> list[PrintedPage]:
    import pypdfium2.raw as pdfium

    if len(document) > MAX_PAGES:
        raise FileError(f"{source.name} is over the limit of {MAX_PAGES:,} pages; split it")
    pages: list[PrintedPage] = []
    scanned: list[int] = []
    total = unmapped = 0
    for number, page in enumerate(document, 1):
        glyphs, unknown = _glyphs(page.get_textpage(), source.name)
        total, unmapped = total + len(glyphs), unmapped + unknown
        is_bare = not any(JAPANESE.match(glyph.char) for glyph in glyphs)
        if is_bare and any(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE])):
            scanned.append(number)
        _, bottom, _, top = page.get_bbox()
        pages.append(PrintedPage(lines_of(glyphs), -top, -bottom))
        page.close()
    if unmapped > _UNMAPPED_SHARE * total:
        raise FileError(f"{source.name}: its fonts do not say which characters they draw. {_OCR} --force-ocr")
    if not total or len(scanned) == len(pages):
        raise FileError(f"{source.name} has no Japanese text layer: it is a scan, or pictures. {_OCR}")
    if scanned:
        source.report.note(
            f"{source.name}: {len(scanned):,} pages, from page {scanned[0]}, are scans or pictures. {_OCR}"
        )
    return pages


def read_pdf(source: BinarySource) -> Iterator[Article]:
    try:
        import pypdfium2
    except ImportError:
        raise FileError(f"{source.name}: a PDF {how_to_install('pypdfium2', 'pdf')}") from None
    try:
        with _LOCK, pypdfium2.PdfDocument(source.stream) as document:
            pages = _pages(document, source)
    except pypdfium2.PdfiumError as error:
        cause = "has a password; save it without one" if "password" in str(error) else "is damaged or cut short"
        raise FileError(f"{source.name} {cause}") from None
    # PDFium gives a character past U+FFFF as two halves.
    lines = (line.encode("utf-16", "surrogatepass").decode("utf-16", "replace") for line in paragraphs(pages))
    return in_parts(lines, Article("", source.name))
