"""Articles from Parquet and Arrow files: a row is an article."""

from collections.abc import Iterator
from typing import Any

from ...core.errors import FileError
from ...core.extras import how_to_install
from ..article import Article
from ..decoding import MAX_RECORD, TOO_LONG_CAUSE
from .fields import find_fields
from .source import BinarySource
from .workbook import cell_text

MAX_ROW_GROUP = 4 << 30  # bytes, unpacked

_PARQUET_MAGIC, _ARROW_MAGIC = b"PAR1", b"ARROW1"
_ROWS_AT_ONCE = 1024


def _fields(names: list[str], source: BinarySource) -> dict[str, str]:
    wanted = source.text_field
    if wanted and wanted.isdecimal() and wanted not in names and 1 <= int(wanted) <= len(names):
        wanted = names[int(wanted) - 1]
    fields = find_fields(tuple(names), wanted)
    if "text" not in fields:
        raise FileError(f"{source.name}: no text among the columns {', '.join(names)}; name it with --text-field")
    return fields


def _batches(source: BinarySource) -> Iterator[tuple[dict[str, str], Any]]:
    """Batches of rows, each with the column of each field."""
    import pyarrow.ipc
    import pyarrow.parquet

    magic = source.stream.read(len(_ARROW_MAGIC))
    source.stream.seek(0)
    if magic.startswith(_PARQUET_MAGIC):
        file = pyarrow.parquet.ParquetFile(source.stream)
        if any(file.metadata.row_group(at).total_byte_size > MAX_ROW_GROUP for at in range(file.num_row_groups)):
            raise FileError(f"{source.name}: a row group unpacks to over the limit of {MAX_ROW_GROUP >> 30} GB")
        fields = _fields(file.schema_arrow.names, source)
        batches = file.iter_batches(_ROWS_AT_ONCE, columns=list(fields.values()), use_threads=False)
    elif magic == _ARROW_MAGIC:
        file = pyarrow.ipc.open_file(source.stream)
        fields = _fields(file.schema.names, source)
        batches = map(file.get_batch, range(file.num_record_batches))
    else:
        batches = pyarrow.ipc.open_stream(source.stream)
        fields = _fields(batches.schema.names, source)
    for batch in batches:
        batch.validate(full=True)  # pyarrow trusts the offsets in a file
        for start in range(0, batch.num_rows, _ROWS_AT_ONCE):
            yield fields, batch.slice(start, _ROWS_AT_ONCE)


def _text(value: object) -> str:
    if isinstance(value, list):  # of paragraphs
        return "\n".join(map(_text, value))
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else cell_text(value)


def read_columnar(source: BinarySource) -> Iterator[Article]:
    try:
        import pyarrow
    except ImportError:
        raise FileError(f"{source.name}: Parquet or Arrow {how_to_install('pyarrow', 'parquet')}") from None
    number = 0
    try:
        for fields, batch in _batches(source):
            columns = [batch.column(key).to_pylist() for key in fields.values()]
            for row in zip(*columns, strict=True):
                number += 1
                values = dict(zip(fields, map(_text, row), strict=True))
                values["id"] = values.get("id") or f"{source.name}:{number}"
                if len(values["text"]) > MAX_RECORD:
                    source.report.problem("record", f"{source.name}, row {number}: {TOO_LONG_CAUSE}")
                else:
                    yield Article(**values)  # pyright: ignore[reportArgumentType]
    except (pyarrow.ArrowException, ValueError, KeyError, OverflowError) as error:
        raise FileError(f"{source.name}: damaged or cut short ({error})") from None
