"""A corpus as it is saved, read as a stream of articles."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path, PurePath
from typing import IO, Literal, get_args

from ..core.aliases import Progress, StrPath
from ..core.chars import JAPANESE
from ..core.errors import FileError, InputError
from .article import Article
from .decoding import check_encoding, decode
from .formats.plain import read_plain
from .formats.records import read_json, read_json_lines
from .formats.source import Source
from .formats.table import read_table
from .report import Report
from .sources import STREAM_ERRORS, describe, display_name, members, open_bytes, suffix, walk
from .wrapping import unwrap

InputFormat = Literal["text", "jsonl", "json", "csv", "wiki"]

SAMPLE = Path(__file__).parent / "data" / "sample.jsonl"

_DOCUMENTS = ".pdf .doc .docx .xls .xlsx .xlsm .pptx .ods .odt .epub .rtf .7z .rar .zst .lzh .parquet".split()
_MEDIA = ".png .jpg .jpeg .gif .webp .svg .ico .mp3 .mp4 .wav .css .js .py .exe .db .ini".split()
_NOTICES = re.compile(r"(README|LICENSE|CHANGES)(\.txt|\.md)?")
_PROGRESS_EVERY = 64  # articles

# How a file of each format starts, within its first characters.
_GUESS_WITHIN = 2000
_WIKI = re.compile(r"(<\?xml[^>]*>\s*)?<mediawiki")
_MARKUP = re.compile(r"<(\?xml|!doctype|html)", re.IGNORECASE)
_JSON_ARRAY_OR_INDENTED = re.compile(r'\[\s*[{"]|\{\s*\n\s*"')
_JSON_OBJECT = re.compile(r'\{\s*"')
_OBJECT_ON_ONE_LINE = re.compile(r"\s*\{.*\}[ \t]*(\n|$)")
_TABLE_HEADER = re.compile(r'[,\t]"?(text|body|本文)"?($|[,\t])|^"?(text|body|本文)"?[,\t]')


class Corpus:
    """Files, folders and archives, or `-` for standard input, to be iterated as articles.

    `paths` is one path or several. The `encoding`, the `input_format` (text, jsonl, json, csv or wiki) and the
    `text_field` (a field's name, or a column's name or number) are detected unless given. What cannot be read is
    passed over and told in `report`; a missing path is an error at once.

    >>> from pathlib import Path
    >>> from fukugo import Corpus
    >>> _ = Path("news.csv").write_text("番号,本文\\n7,改正大店法が施行された。", encoding="cp932")
    >>> [(article.id, article.text) for article in Corpus("news.csv")]
    [('7', '改正大店法が施行された。')]
    """

    def __init__(
        self,
        paths: StrPath | Iterable[StrPath],
        *,
        encoding: str | None = None,
        input_format: InputFormat | None = None,
        text_field: str | None = None,
    ) -> None:
        if input_format not in (None, *get_args(InputFormat)):
            raise InputError(f"unknown input format {input_format!r}; use one of {', '.join(get_args(InputFormat))}")
        self._encoding = encoding and check_encoding(encoding)
        self._format, self._text_field = input_format, text_field
        self._named = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
        self._folder_errors: list[OSError] = []
        self._files: list[StrPath] = []
        for path in self._named:
            self._files += walk(path, self._folder_errors.append)
        self.report = Report()

    def __iter__(self) -> Iterator[Article]:
        return self.read()

    def read(self, progress: Progress | None = None) -> Iterator[Article]:
        """The articles; `progress` is told in bytes."""
        self.report = Report()
        for error in self._folder_errors:
            self._bad_file(f"{display_name(error.filename)}: {describe(error)}")
        sizes = [os.path.getsize(file) if os.path.isfile(file) else 0 for file in self._files]
        done, total = 0, sum(sizes)
        for file, size in zip(self._files, sizes, strict=True):
            try:
                with open_bytes(file) as stream:
                    for name, member in members(stream, display_name(file), self._bad_file):
                        named = file in self._named and name == display_name(file)
                        for count, article in enumerate(self._read_member(name, member, named)):
                            yield article
                            if progress and count % _PROGRESS_EVERY == 0:
                                progress(done + (stream.tell() if size else 0), total)
            except FileError as error:
                self._bad_file(str(error))
            except STREAM_ERRORS as error:
                self._bad_file(f"{display_name(file)}: {describe(error)}")
            done += size

    def _bad_file(self, message: str) -> None:
        self.report.problem("file", message)

    def _read_member(self, name: str, stream: IO[bytes], named: bool) -> Iterator[Article]:
        """A file that the user `named` is tried even if it looks like no article."""
        if not named and (suffix(name) in _MEDIA or _NOTICES.fullmatch(PurePath(name).name)):
            self.report.skip("file that is no article (README, LICENSE, pictures)")
            return
        try:
            if suffix(name) in _DOCUMENTS:
                raise FileError(f"{name}: {suffix(name)} files are not read; save it as text, CSV or JSON Lines")
            pieces = decode(stream, name, self._encoding)
            head = next((piece for piece in pieces if piece), "")
            reader = _reader(self._format or _guess_format(name, head))
            for article in reader(Source(name, chain([head], pieces), self.report, self._text_field)):
                if JAPANESE.search(article.text) or JAPANESE.search(article.title):
                    yield _tidy(article)
                else:
                    self.report.skip("record with no Japanese" if article.text.strip() else "empty record")
        except FileError as error:
            self._bad_file(str(error))


def _tidy(article: Article) -> Article:
    text = article.text
    if "\r" in text:  # inside a JSON string
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    title = article.title.strip().replace("\n", " ")
    text = unwrap(text.strip("\n\x1a"))  # MS-DOS ended a file with \x1a
    return Article(text, article.id, title, article.date.strip(), article.url.strip())


def _reader(input_format: str) -> Callable[[Source], Iterator[Article]]:
    if input_format == "wiki":
        from .formats.wiki import read_wiki

        return read_wiki
    return {"text": read_plain, "jsonl": read_json_lines, "json": read_json, "csv": read_table}[input_format]


def _guess_format(name: str, head: str) -> InputFormat:
    ending = suffix(name)
    start = head[:_GUESS_WITHIN].lstrip()
    if ending in (".csv", ".tsv"):
        return "csv"
    if _WIKI.match(start):
        return "wiki"
    if _MARKUP.match(start) or ending in (".xml", ".html", ".htm"):
        raise FileError(f"{name}: HTML, or XML that is not a MediaWiki dump; extract its text first")
    if _JSON_ARRAY_OR_INDENTED.match(start):
        return "json"
    if _JSON_OBJECT.match(start):
        return "json" if ending == ".json" and not _OBJECT_ON_ONE_LINE.match(head) else "jsonl"
    if ending == ".json":
        return "json"
    if ending in (".jsonl", ".ndjson"):
        return "jsonl"
    first_line, _, _ = start.partition("\n")
    return "csv" if _TABLE_HEADER.search(first_line.lower()) else "text"
