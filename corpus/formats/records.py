"""Articles from records with named fields: JSON Lines, JSON arrays, CSV and TSV."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from ...core.chars import JAPANESE, fold
from ...core.errors import FileError
from ..article import Article
from ..decoding import BAD_BYTES, BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE, split_lines
from ..report import Report
from ..rows import find_separator

MAX_DEPTH = 100  # of JSON and XML

_FIELDS = {
    "text": (
        "text",
        "body",
        "content",
        "contents",
        "article",
        "sentence",
        "本文",
        "記事本文",
        "テキスト",
        "記事",
        "内容",
    ),
    "id": ("id", "_id", "article_id", "doc_id", "記事id", "番号"),
    "title": ("title", "headline", "タイトル", "見出し", "題名", "表題"),
    "date": ("date", "published", "published_at", "datetime", "timestamp", "日付", "掲載日", "日時", "公開日"),
    "url": ("url", "link", "uri", "リンク"),
}
_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH}"
_CONTAINERS = (dict, list)
_SAMPLE_ROWS = 50
_JSON = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
_BETWEEN_RECORDS = re.compile(r"[\s,\x1a]*")


@dataclass(frozen=True)
class Source:
    """One plain file being read."""

    name: str
    pieces: Iterable[str]
    report: Report
    text_field: str | None

    def lines(self) -> Iterator[str]:
        return split_lines(self.pieces, self.name)

    def problem(self, line: int, cause: str) -> None:
        self.report.problem("record", f"{self.name}, line {line}: {cause}")


@lru_cache(maxsize=256)
def _find_fields(keys: tuple[str, ...], text_field: str | None) -> dict[str, str]:
    plain = {fold(key).strip().lower(): key for key in reversed(keys)}
    wanted = {**_FIELDS, "text": (fold(text_field).lower(),)} if text_field else _FIELDS
    found = {field: next((plain[name] for name in names if name in plain), None) for field, names in wanted.items()}
    return {field: key for field, key in found.items() if key is not None and (field == "text" or key != found["text"])}


def _string(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "\n".join(item for item in value if isinstance(item, str)) if isinstance(value, list) else ""  # paragraphs


def _too_deep(value: Any) -> bool:
    if isinstance(value, dict) and set(map(type, value.values())) == {str}:
        return False
    level = [value]
    for _ in range(MAX_DEPTH):
        items = chain.from_iterable(item.values() if isinstance(item, dict) else item for item in level)
        if not (level := [item for item in items if isinstance(item, _CONTAINERS)]):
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
    fields = _find_fields(tuple(record), source.text_field)
    text = record[fields["text"]] if "text" in fields else None
    if isinstance(text, str) or (isinstance(text, list) and all(isinstance(item, str) for item in text)):
        text, name, *rest = (_string(record[fields[field]]) if field in fields else "" for field in _FIELDS)
        yield Article(text, name or label, *rest)
    elif len(inner := [v for v in record.values() if isinstance(v, list) and v and isinstance(v[0], dict)]) == 1:
        # {"articles": [...]}
        yield from _from_json(inner[0], source, line, label)
    elif "text" in fields and text is None:
        source.report.skip("empty record")
    else:
        source.problem(line, f"no text among the fields {', '.join(islice(record, 12))}; name it with --text-field")


def read_json_lines(source: Source) -> Iterator[Article]:
    for number, line in enumerate(source.lines(), 1):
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
    pieces, buffer, at, line, count = iter(source.pieces), "", 0, 1, 0
    in_array: bool | None = None
    while True:
        start = gap.end() if (gap := _BETWEEN_RECORDS.match(buffer, at)) else at
        line, at = line + buffer.count("\n", at, start), start
        if buffer.startswith("]" if in_array else "[", at):
            in_array, at = not in_array, at + 1
            continue
        try:
            value, end = _JSON.raw_decode(buffer, at)
        except RecursionError:
            raise FileError(f"{source.name}, line {line}: {_TOO_DEEP}") from None
        except json.JSONDecodeError as error:
            if len(buffer) - at > MAX_RECORD:
                raise FileError(f"{source.name}, line {line}: broken JSON, or {TOO_LONG_CAUSE}") from None
            if (more := next(pieces, None)) is not None:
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
        line, at = line + buffer.count("\n", at, end), end


def _csv_rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    lines = source.lines()
    first = list(islice(lines, _SAMPLE_ROWS))
    separator = find_separator(first, source.name)
    # Many TSV files quote nothing, and a text in them may well open with a quotation mark.
    unquoted = separator == "\t" and any(re.search(r'(^|\t)"(?:[^"\t]|"")*"[^"\t]', line) for line in first)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    ended = (line + "\n" for line in chain(first, lines))
    reader = csv.reader(ended, delimiter=separator, strict=True, quoting=csv.QUOTE_NONE if unquoted else 0)
    while True:
        line = reader.line_num + 1
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            source.problem(line, f"broken quoting or too long a cell, up to line {reader.line_num} ({error})")
            continue
        if any(BAD_BYTES in cell for cell in cells):
            source.problem(line, BAD_BYTES_CAUSE)
        elif any(cell.strip(" \x1a") for cell in cells) and not (line == 1 and cells[0].startswith("sep=")):
            yield line, cells


def _columns(rows: list[list[str]], source: Source) -> tuple[int, dict[str, int]]:
    """How many rows come before the data, and the column of each field."""
    wanted, known = source.text_field, {}
    start = 0
    for number, cells in enumerate(rows[:6]):
        fields = {field: cells.index(key) for field, key in _find_fields(tuple(cells), wanted).items()}
        if "text" in fields:
            return number + 1, fields
        if fields and not known:
            start, known = number + 1, fields
    width = max(map(len, rows))
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= width:
        return start, {**known, "text": int(wanted) - 1}
    sizes = [sum(len(JAPANESE.findall("".join(row[at : at + 1]))) for row in rows[start:]) for at in range(width)]
    best, second, *_ = (*sorted(sizes, reverse=True), 0)
    if wanted or best <= 2 * second:
        shown = ", ".join(cell[:12] for cell in rows[max(start - 1, 0)])
        raise FileError(f"{source.name}: which column of {shown} is the text? Give its name or number: --text-field")
    column = sizes.index(best)
    source.report.note(f"{source.name}: column {column + 1} was taken as the text (--text-field names another)")
    return start, {**{field: at for field, at in known.items() if at != column}, "text": column}


def read_table(source: Source) -> Iterator[Article]:
    rows = _csv_rows(source)
    first = list(islice(rows, _SAMPLE_ROWS))
    if not first:
        return
    start, columns = _columns([cells for _, cells in first], source)
    width = len(first[start - 1][1]) if start else None
    for line, cells in chain(first[start:], rows):
        if width and any(cells[width:]):
            source.problem(line, f"{len(cells)} cells under a header of {width}; is a text with commas unquoted?")
        elif len(cells) <= columns["text"]:
            source.problem(line, "the row ends before the text column")
        else:
            values = {field: cells[at] for field, at in columns.items() if at < len(cells)}
            yield Article(**{**values, "id": values.get("id", "").strip() or f"{source.name}:{line}"})
