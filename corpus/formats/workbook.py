"""The rows of an Excel workbook."""

import warnings
import zipfile
from collections.abc import Iterator

from ...core.aliases import StrPath
from ...core.errors import FileError
from ..sources import display_name, open_bytes

_MOST_UNPACKED = 1 << 28  # bytes


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def workbook_rows(path: StrPath) -> Iterator[tuple[str, ...]]:
    """The cells of each row of the first sheet, as text. A formula gives the value that was saved with it."""
    import openpyxl

    name = display_name(path)
    with open_bytes(path) as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which do not matter here
        try:
            if sum(member.file_size for member in zipfile.ZipFile(stream).infolist()) > _MOST_UNPACKED:
                raise FileError(f"{name} unpacks to over the limit of {_MOST_UNPACKED >> 20} MB; save it as CSV")
            sheet = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False).worksheets[0]
            sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
            rows = [tuple(map(_text, row)) for row in sheet.iter_rows(values_only=True)]
        except FileError:
            raise
        except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
            raise FileError(f"{name} is not a workbook that can be read ({error}); save it as CSV") from None
    return iter(rows)
