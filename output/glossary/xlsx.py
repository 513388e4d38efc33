"""A glossary as an Excel workbook."""

import io
from collections.abc import Sequence

from ...vocabulary.terms.glossary import Term
from .columns import COLUMNS, for_xml, term_cells

_NARROW, _USUAL, _SENTENCE = 10, 26, 70  # widths, in digits
_WIDTHS = {
    **dict.fromkeys(("score", "count", "alone", "articles", "name"), _NARROW),
    **dict.fromkeys(("definition", "example"), _SENTENCE),
    **dict.fromkeys(("tree", "reading", "narrower", "english"), 36),
    "head": 14,
}
_TEXT_FORMAT = "@"  # also for what the user types there later


def workbook(terms: Sequence[Term]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "terms"
    for number, column in enumerate(COLUMNS, 1):
        cell = sheet.cell(1, number, column)
        cell.font = Font(bold=True)
        cell.fill = PatternFill("solid", fgColor="DDE5F0")
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(column, _USUAL)

    on_one_line, wrapped = Alignment(vertical="top"), Alignment(vertical="top", wrap_text=True)
    for row, term in enumerate(terms, 2):
        for number, (column, value) in enumerate(term_cells(term).items(), 1):
            if value == "":
                continue
            cell = sheet.cell(row, number, for_xml(value) if isinstance(value, str) else value)
            cell.alignment = wrapped if _WIDTHS.get(column) == _SENTENCE else on_one_line
            if isinstance(value, str):
                cell.data_type = "s"  # or a sentence that starts with = would be a formula
                cell.number_format = _TEXT_FORMAT
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = sheet.dimensions
    book.save(stream := io.BytesIO())
    return stream.getvalue()
