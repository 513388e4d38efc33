"""Articles from JSON Lines and JSON arrays."""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

from ...core.errors import FileError
from ..article import Article
from ..decoding import BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE
from ..encodings import BAD_BYTES
from .fields import find_fields
from .source import MAX_DEPTH, Source

_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH}"
_CONTAINERS = (dict, list)
_FIELDS_SHOWN = 12  # in a message
_JSON = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
_BETWEEN_RECORDS = re.compile(r"[\s,\x1a]*")


def _string(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):  # of paragraphs
        return "\n".join(item for item in value if isinstance(item, str))
    return ""


def _too_deep(value: Any) -> bool:
    if isinstance(value, dict) and set(map(type, value.values())) == {str}:
        return False  # the usual record, told quickly
    level = [value]
    for _ in range(MAX_DEPTH):
        items = chain.from_iterable(item.values() if isinstance(item, dict) else item for item in level)
        level = [item for item in items if isinstance(item, _CONTAINERS)]
        if not level:
            return False
    return True


def _from_json(value: Any, source: Source, line: int, label: str) -> Iterator[Article]:
    if isinstance(value, str):
        yield Article(value, label)
    elif not isinstance(value, _CONTAINERS):
        source.problem(line, "a record must be an object or a string")
    elif _too_deep(value):
        source.problem(line, _TOO_DEEP)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _from_json(item, source, line, f"{label}.{number}")
    else:
        yield from _from_object(value, source, line, label)


def _from_object(record: Mapping[str, Any], source: Source, line: int, label: str) -> Iterator[Article]:
    fields = find_fields(tuple(record), source.text_field)
    text = record[fields["text"]] if "text" in fields else None
    if isinstance(text, str) or (isinstance(text, list) and all(isinstance(item, str) for item in text)):
        values = {field: _string(record[key]) for field, key in fields.items()}
        values["id"] = values.get("id") or label
        yield Article(**values)  # pyright: ignore[reportArgumentType]
        return
    if len(record) == 1 and isinstance(record.get("index"), dict):
        return  # in a Cirrus dump, or any bulk file of Elasticsearch, such a line stands before each record
    if isinstance(record.get("_source"), dict):  # as Elasticsearch gives a document back
        yield from _from_object(record["_source"], source, line, _string(record.get("_id")) or label)
        return
    if isinstance(text, dict) and all(key.isdecimal() for key in text):
        # pandas writes a table by columns, unless it is told otherwise.
        columns = {key: record[key] for key in fields.values() if isinstance(record[key], dict)}
        for row in text:
            cells = {key: column.get(row) for key, column in columns.items()}
            yield from _from_object(cells, source, line, f"{label}.{row}")
        return
    record_lists = [value for value in record.values() if _is_list_of_records(value)]
    if len(record_lists) == 1:  # {"articles": [...]}
        yield from _from_json(record_lists[0], source, line, label)
    elif "text" in fields and text is None:
        source.report.skip("empty record")
    else:
        shown = ", ".join(islice(record, _FIELDS_SHOWN))
        source.problem(line, f"no text among the fields {shown}; name it with --text-field")


def _is_list_of_records(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 0 and isinstance(value[0], dict)


def read_json_lines(source: Source) -> Iterator[Article]:
    for number, line in enumerate(source.lines(), source.first_line):
        if BAD_BYTES in line:
            source.problem(number, BAD_BYTES_CAUSE)
        elif line.strip(" \t\x1a\u3000"):
            try:
                value = _JSON.decode(line)
            except json.JSONDecodeError as error:
                source.problem(number, f"not JSON: {error.msg} (column {error.colno})")
            except RecursionError:
                source.problem(number, _TOO_DEEP)
            else:
                yield from _from_json(value, source, number, f"{source.name}:{number}")


def read_json(source: Source) -> Iterator[Article]:
    """An array of records, or records one after another over any number of lines; one record at a time."""
    pieces = iter(source.pieces)
    buffer = ""
    at = 0  # how far the buffer has been read
    line = 1  # of that place
    count = 0
    in_array = False
    while True:
        if gap := _BETWEEN_RECORDS.match(buffer, at):
            line += buffer.count("\n", at, gap.end())
            at = gap.end()
        if buffer.startswith("]" if in_array else "[", at):
            in_array = not in_array
            at += 1
            continue
        try:
            value, end = _JSON.raw_decode(buffer, at)
        except RecursionError:
            raise FileError(f"{source.name}, line {line}: {_TOO_DEEP}") from None
        except json.JSONDecodeError as error:
            if len(buffer) - at > MAX_RECORD:
                raise FileError(f"{source.name}, line {line}: broken JSON, or {TOO_LONG_CAUSE}") from None
            more = next(pieces, None)
            if more is not None:  # the record may only be unfinished
                buffer, at = buffer[at:] + more, 0
                continue
            if at == len(buffer) and not in_array:
                return
            where = line + buffer.count("\n", at, error.pos)
            raise FileError(f"{source.name}, line {where}: not JSON, or cut short: {error.msg}") from None
        count += 1
        if buffer.find(BAD_BYTES, at, end) >= 0:
            source.problem(line, BAD_BYTES_CAUSE)
        else:
            yield from _from_json(value, source, line, f"{source.name}:{count}")
        line += buffer.count("\n", at, end)
        at = end
