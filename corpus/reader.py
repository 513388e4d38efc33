"""A corpus as it is saved, read as a stream of articles."""

import os
import re
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import chain
from pathlib import Path, PurePath
from typing import NamedTuple, get_args

from ..core.aliases import Progress, StrPath
from ..core.chars import JAPANESE
from ..core.errors import FileError, InputError
from .article import Article
from .dates import with_plain_dates
from .decoding import decode
from .detection import InputFormat, guess_format, is_document, read_document, reader_of
from .encodings import check_encoding
from .formats.source import ArticleUnit, BinarySource, Source
from .parts import FilePart, cut
from .repairs import MOJIBAKE_NOTE, SPACED_NOTE, TAGS_NOTE, has_mojibake, is_spaced, unspaced
from .report import Report
from .sources import STDIN, STREAM_ERRORS, Member, describe, display_name, members, seekable, suffix, walk
from .wrapping import unwrap

SAMPLE = Path(__file__).parent / "data" / "sample.jsonl"

_MEDIA = ".png .jpg .jpeg .gif .webp .svg .ico .mp3 .mp4 .wav .css .js .py .exe .db .ini .woff .woff2 .ttf".split()
_NOTICES = re.compile(r"(README|LICENSE|CHANGES)(\.txt|\.md)?")
_PROGRESS_EVERY = 64  # articles
_MAY_BE_WRAPPED = ("text", "jsonl", "json", "csv")  # the others say where their paragraphs end


class _Options(NamedTuple):
    encoding: str | None
    input_format: InputFormat | None
    text_field: str | None
    article_per: ArticleUnit


class Corpus:
    """Files, folders and archives, or `-` for standard input, to be iterated as articles.

    `paths` is one path or several. The `encoding`, the `input_format` of text files (text, jsonl, json, csv, wiki,
    html, xml, aozora or wikiextractor) and the `text_field` (a field's name, or a column's name or number) are detected
    unless given. Plain text has an `article_per` file, paragraph (between blank lines) or line. What cannot be read
    is passed over and told in `report`; a missing path is an error at once.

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
        article_per: ArticleUnit = "file",
    ) -> None:
        if article_per not in get_args(ArticleUnit):
            raise InputError(f"there can be an article per {', '.join(get_args(ArticleUnit))}; not {article_per!r}")
        if input_format not in (None, *get_args(InputFormat)):
            raise InputError(f"unknown input format {input_format!r}; use one of {', '.join(get_args(InputFormat))}")
        self._options = _Options(encoding and check_encoding(encoding), input_format, text_field, article_per)
        self._folder_errors: list[OSError] = []
        self._files: list[FilePart] = []
        for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
            for file in walk(path, self._folder_errors.append):
                place = STDIN if os.fspath(file) == STDIN else os.path.abspath(file)
                self._files.append(FilePart(place, display_name(file), named=file is path))
        self.report = Report()

    def __iter__(self) -> Iterator[Article]:
        return self.read()

    def read(self, progress: Progress | None = None) -> Iterator[Article]:
        """The articles; `progress` is told in bytes."""
        self.report = folder_problems(self)
        sizes = [file.size for file in self._files]
        done, total = 0, sum(sizes)
        for file, size in zip(self._files, sizes, strict=True):
            try:
                with file.open() as stream:
                    for member in members(stream, file.name, self._bad_file):
                        for count, article in enumerate(self._read_member(member, file)):
                            yield article
                            if progress and count % _PROGRESS_EVERY == 0:
                                progress(done + (stream.tell() if size else 0), total)
            except FileError as error:
                self._bad_file(str(error))
            except STREAM_ERRORS as error:
                self._bad_file(f"{file.name}: {describe(error)}")
            done += size

    def _bad_file(self, message: str) -> None:
        self.report.problem("file", message)

    def _read_member(self, member: Member, file: FilePart) -> Iterator[Article]:
        """A file that the user named is tried even if it looks like no article."""
        name = member.name
        if not (file.named and name == file.name) and (
            suffix(name) in _MEDIA or _NOTICES.fullmatch(PurePath(name).name)
        ):
            self.report.skip("file that is no article (README, LICENSE, pictures)")
            return
        try:
            articles, may_be_wrapped = self._open(member, file)
            tidied = _tidy(articles, name, self.report, may_be_wrapped=may_be_wrapped)
            yield from with_plain_dates(tidied, name, self.report)
        except FileError as error:
            self._bad_file(str(error))
        except STREAM_ERRORS as error:
            self._bad_file(f"{name}: {describe(error)}")

    def _open(self, member: Member, file: FilePart) -> tuple[Iterator[Article], bool]:
        """The articles as they are, and whether their lines may be hard-wrapped."""
        name, options = member.name, self._options
        if is_document(member):
            source = BinarySource(name, seekable(member.stream, name), self.report, options.text_field)
            return read_document(source), suffix(name) in (".parquet", ".arrow", ".feather", ".xlsx")
        pieces = decode(member.stream, name, options.encoding)
        head = next((piece for piece in pieces if piece), "")
        input_format = options.input_format or ("jsonl" if file.end else guess_format(name, head))
        if input_format == "aozora" and not options.input_format and options.article_per != "file":
            input_format = "text"
        source = Source(
            name, chain([head], pieces), self.report, options.text_field, options.article_per, file.first_line
        )
        return reader_of(input_format)(source), input_format in _MAY_BE_WRAPPED


def folder_problems(corpus: Corpus) -> Report:
    report = Report()
    for error in corpus._folder_errors:
        report.problem("file", f"{display_name(error.filename)}: {describe(error)}")
    return report


def parts_of(corpus: Corpus, cut_every: int | None = None) -> list[FilePart]:
    """Its files. Those that can be are cut wherever the corpus reaches a multiple of so many bytes."""
    if cut_every is None:
        return corpus._files
    parts: list[FilePart] = []
    done = 0
    for file in corpus._files:
        places = list(range(cut_every - done % cut_every, file.size, cut_every))
        parts += cut(file, places, corpus._options.encoding, corpus._options.input_format) if places else [file]
        done += file.size
    return parts


def with_parts(corpus: Corpus, parts: list[FilePart]) -> Corpus:
    """Other files, to be read in the same way."""
    other = copy(corpus)
    other._files, other._folder_errors = parts, []
    return other


def options_of(corpus: Corpus) -> tuple[str | None, ...]:
    return tuple(corpus._options)


def _tidy(articles: Iterable[Article], name: str, report: Report, *, may_be_wrapped: bool) -> Iterator[Article]:
    """The articles that have Japanese, with what would cut their words apart taken out."""
    for article in articles:
        text, title = article.text, article.title.strip().replace("\n", " ")
        if has_mojibake(text):
            report.note_once(name, MOJIBAKE_NOTE)
        if may_be_wrapped and "</p>" in text:
            report.note_once(name, TAGS_NOTE)
        if not JAPANESE.search(text) and not JAPANESE.search(title):
            report.skip("record with no Japanese" if text.strip() else "empty record")
            continue
        if "\r" in text:  # inside a JSON string
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        text = text.strip("\n\x1a")  # MS-DOS ended a file with \x1a
        if is_spaced(text):
            report.note_once(name, SPACED_NOTE)
            text, title = unspaced(text), unspaced(title)
        if may_be_wrapped:
            text = unwrap(text)
        yield Article(text, article.id, title, article.date.strip(), article.url.strip(), article.ruby)
