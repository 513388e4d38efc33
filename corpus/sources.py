"""Paths to named streams of bytes: folders, compression and archives, with nothing unpacked to disk."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast

from ..core.aliases import StrPath
from ..core.errors import FileError

STDIN = "-"
MAX_NESTING = 4  # layers of compression and archive
MAX_INNER_ZIP = 256 << 20  # a zip needs seeking, so one inside another archive is held in memory
STREAM_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)

_COMPRESSIONS: tuple[tuple[bytes, Callable[[IO[bytes]], Any]], ...] = (
    (b"\x1f\x8b", gzip.open),
    (b"BZh", bz2.open),
    (b"\xfd7zXZ\0", lzma.open),
)
_ZIP_MAGICS = (b"PK\3\4", b"PK\5\6")  # with members, and empty
_ZIP_UTF8_FLAG = 0x800
_TAR_MAGIC, _TAR_MAGIC_AT = b"ustar", 257
# Zips inside, but documents to their users.
_OFFICE = re.compile(r"\.(xlsx|xlsm|docx|pptx|ods|odt|epub)$", re.IGNORECASE)


class _Replayed(io.RawIOBase):
    """A stream with its first bytes, already read, put back in front."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = head, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head[: len(buffer)] or self._rest.read(len(buffer))
        self._head = self._head[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def display_name(path: StrPath) -> str:
    """A name that can be printed and stored, whatever bytes the file system gave."""
    name = os.fspath(path)
    return "standard input" if name == STDIN else _decode_name(name.encode("utf-8", "surrogateescape"))


def _decode_name(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")


def describe(error: Exception) -> str:
    return getattr(error, "strerror", None) or f"damaged or cut short ({error})"


@contextmanager
def open_bytes(path: StrPath) -> Iterator[IO[bytes]]:
    if os.fspath(path) == STDIN:
        yield sys.stdin.buffer
        return
    try:
        stream = open(path, "rb")  # noqa: SIM115 (only the opening is guarded)
    except OSError as error:
        raise FileError(f"{display_name(path)}: {describe(error)}") from None
    with stream:
        yield stream


def is_hidden(name: str) -> bool:
    """Whether any part of a path is a dot file (not . or ..), or the folder that macOS adds to a zip."""
    return any(part == "__MACOSX" or (part.startswith(".") and part.strip(".")) for part in name.split("/"))


def walk(path: StrPath, on_error: Callable[[OSError], None]) -> list[StrPath]:
    """The files under a path, in a fixed order. Hidden files and fukugo's own indexes are left out."""
    if os.fspath(path) == STDIN:
        return [path]
    if not os.path.exists(path):
        raise FileError(f"{display_name(path)}: no such file or folder")
    if not os.path.isdir(path):
        return [path]
    files: list[StrPath] = []
    visited: set[str] = set()
    for folder, subfolders, names in os.walk(path, onerror=on_error, followlinks=True):
        real = os.path.realpath(folder)
        if real in visited or "fukugo-index.json" in names or "fukugo-index.lock" in names:
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = sorted(name for name in subfolders if not is_hidden(name))
        for name in sorted(names):
            file = Path(folder, name)
            if not is_hidden(name) and (file.is_file() or not file.exists()):  # a broken link is reported
                files.append(file)
    return files


def members(
    stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int = 0
) -> Iterator[tuple[str, IO[bytes]]]:
    """The plain files in a stream, known by their first bytes and not by their names."""
    if depth > MAX_NESTING:
        on_error(f"{name}: over the limit of {MAX_NESTING} layers of compression and archive")
        return
    can_seek = depth == 0 and stream.seekable()
    head = stream.read(tarfile.BLOCKSIZE)
    whole = cast(IO[bytes], io.BufferedReader(_Replayed(head, stream)))
    for magic, decompress in _COMPRESSIONS:
        if head.startswith(magic):
            yield from members(decompress(whole), name, on_error, depth + 1)
            return
    if head.startswith(_ZIP_MAGICS) and not _OFFICE.search(name):
        if not can_seek:
            stream = io.BytesIO(whole.read(MAX_INNER_ZIP))
            if whole.read(1):
                on_error(f"{name}: a zip in a pipe or an archive is limited to {MAX_INNER_ZIP >> 20} MB; unpack it")
                return
        yield from _zip_members(stream, name, on_error, depth)
    elif head.startswith(_TAR_MAGIC, _TAR_MAGIC_AT):
        yield from _tar_members(whole, name, on_error, depth)
    else:
        yield name, whole


def _tar_members(
    stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int
) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(fileobj=stream, mode="r|") as archive:
        while entry := archive.next():
            if entry.isfile() and not is_hidden(entry.name):
                member = cast(IO[bytes], archive.extractfile(entry))
                yield from members(member, f"{name}/{display_name(entry.name)}", on_error, depth + 1)
            cast(Any, archive).members.clear()  # tarfile would remember every entry


def _zip_name(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _ZIP_UTF8_FLAG:
        return entry.filename
    # Without the flag, zipfile reads a name as cp437; Japanese Windows wrote cp932.
    return _decode_name(entry.filename.encode("cp437"))


def _zip_members(
    stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int
) -> Iterator[tuple[str, IO[bytes]]]:
    with zipfile.ZipFile(stream) as archive:
        for entry in archive.infolist():
            inner = _zip_name(entry)
            if entry.is_dir() or is_hidden(inner):
                continue
            try:
                member = archive.open(entry)
            except (RuntimeError, NotImplementedError):
                on_error(f"{name}/{inner}: encrypted, or packed by an unsupported method; unpack it first")
                continue
            with member:
                yield from members(member, f"{name}/{inner}", on_error, depth + 1)


def suffix(name: str) -> str:
    """The ending that tells the format: `.csv` for `a.CSV.gz`."""
    uncompressed = re.sub(r"(\.(gz|bz2|xz))+$", "", name.lower())
    _, ending = os.path.splitext(uncompressed)
    return ending
