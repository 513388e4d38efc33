"""One file as one text, to be annotated."""

import os

from ..core.aliases import StrPath
from ..core.errors import FileError
from ..core.notes import remark
from .decoding import BAD_BYTES_CAUSE, MAX_RECORD, TOO_LONG_CAUSE, decode, decode_exactly
from .detection import guess_format, is_columnar, is_document, read_document, reader_of
from .encodings import BAD_BYTES
from .formats.source import BinarySource, Source
from .repairs import MOJIBAKE_NOTE, SPACED_NOTE, has_mojibake, is_spaced, unspaced
from .report import Report
from .rows import opened
from .sources import Member, display_name, seekable

_MARKED_UP = ("html", "xml", "wiki", "aozora", "wikiextractor")


def _exact_text(member: Member, encoding: str | None) -> str:
    text = ""
    for piece in decode_exactly(member.stream, member.name, encoding):
        text += piece
        if len(text) > MAX_RECORD:
            raise FileError(f"{member.name}: {TOO_LONG_CAUSE}")
    if BAD_BYTES in text:
        line = text.count("\n", 0, text.index(BAD_BYTES)) + 1
        raise FileError(f"{member.name}, line {line}: {BAD_BYTES_CAUSE}")
    return text.removeprefix("\ufeff")


def _text_of(member: Member, encoding: str | None, report: Report) -> str:
    name = member.name
    if is_document(member):
        articles = read_document(BinarySource(name, seekable(member.stream, name), report, None))
    else:
        text = _exact_text(member, encoding)
        unix = text.replace("\r\n", "\n")
        if (input_format := guess_format(name, unix)) not in _MARKED_UP:
            return text
        articles = reader_of(input_format)(Source(name, [unix], report, None))
    return "\n\n".join(article.content.strip("\n") for article in articles)


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """Plain text keeps its line ends, so that offsets hold for the file. A document gives the text that it shows."""
    report = Report()
    with opened(path) as files:
        texts = {member.name: _text_of(member, encoding, report) for member in files}
    for name, text in texts.items():
        if has_mojibake(text):
            report.note_once(name, MOJIBAKE_NOTE)
        if is_spaced(text):
            report.note_once(name, SPACED_NOTE)
            texts[name] = unspaced(text)
    if report.problems:
        raise FileError(report.messages[0])
    for note in report.notes:
        remark(note)
    return "\n".join(texts.values())


def holds_records(path: StrPath, encoding: str | None) -> bool:
    """Whether a file on disk is a collection of articles, which would make no sense as one text."""
    if not os.path.isfile(path):
        return False
    with opened(path) as files:
        member = next(files, None)
        if member is None or member.name != display_name(path):  # an archive
            return member is not None and next(files, None) is not None
        if is_document(member):
            return is_columnar(member)
        head = next(decode(member.stream, member.name, encoding), "")
        return guess_format(member.name, head) in ("jsonl", "json", "wiki", "wikiextractor")
