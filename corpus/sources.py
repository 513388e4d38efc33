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
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

import zstandard

from ..core.aliases import StrPath
from ..core.errors import FileError

STDIN = "-"
MAX_NESTING = 4  # layers of compression and archive
MAX_IN_MEMORY = 256 << 20  # bytes of what must be held whole: a document, or a zip in a pipe or another archive
STREAM_ERRORS = (
    OSError,
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zstandard.ZstdError,
    tarfile.TarError,
    zipfile.BadZipFile,
)
ZIP_MAGICS = (b"PK\3\4", b"PK\5\6")  # with members, and empty

_ZIP_UTF8_FLAG = 0x800
_TAR_MAGIC, _TAR_MAGIC_AT = b"ustar", 257
_DOCUMENT_PARTS = ("[Content_Types].xml", "mimetype")  # a zip with one of these is a document to its user
_ZSTD_STEP = 2048  # bytes; they unpack to 64 MB at most
_ZSTD_WINDOW = 1 << 31  # as `zstd --long=31` needs


@dataclass(frozen=True)
class Member:
    """A plain file or a document. `stream` is at its start, and `head` are its first bytes."""

    name: str
    stream: IO[bytes]
    head: bytes


class _Zstd(io.RawIOBase):
    """zstandard's own reader ends without a word when a file is cut short."""

    def __init__(self, packed: IO[bytes]) -> None:
        self._packed = packed
        self._decompressor = zstandard.ZstdDecompressor(max_window_size=_ZSTD_WINDOW)
        self._frame = self._decompressor.decompressobj()
        self._ready = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._ready:
            data = self._frame.unused_data or self._packed.read(_ZSTD_STEP)
            if not data and self._frame.eof:
                return 0
            if not data:
                raise EOFError("the zstd data ends early")
            if self._frame.eof:
                self._frame = self._decompressor.decompressobj()
            self._ready = memoryview(self._frame.decompress(data))
        size = min(len(buffer), len(self._ready))
        buffer[:size] = self._ready[:size]
        self._ready = self._ready[size:]
        return size


def _open_zstd(packed: IO[bytes]) -> io.BufferedReader:
    return io.BufferedReader(_Zstd(packed))


_COMPRESSIONS: tuple[tuple[bytes, Callable[[IO[bytes]], Any]], ...] = (
    (b"\x1f\x8b", gzip.open),
    (b"BZh", bz2.open),
    (b"\xfd7zXZ\0", lzma.open),
    (b"\x28\xb5\x2f\xfd", _open_zstd),
    (b"\x50\x2a\x4d\x18", _open_zstd),  # pzstd starts with a frame to be skipped
)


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
def open_bytes(path: StrPath, name: str = "") -> Iterator[IO[bytes]]:
    if os.fspath(path) == STDIN:
        yield sys.stdin.buffer
        return
    try:
        stream = open(path, "rb")  # noqa: SIM115 (only the opening is guarded)
    except OSError as error:
        raise FileError(f"{name or display_name(path)}: {describe(error)}") from None
    with stream:
        yield stream


def is_hidden(name: str) -> bool:
    """Whether any part of a path is a dot file (not . or ..), Office's lock file, or what macOS adds to a zip."""
    return any(part == "__MACOSX" or (part.startswith((".", "~$")) and part.strip(".")) for part in name.split("/"))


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
        # A browser saves a page's scripts, frames and advertisements in a folder beside it.
        of_pages = {f"{Path(name).stem}_files" for name in names if suffix(name) in (".html", ".htm")}
        subfolders[:] = sorted(name for name in subfolders if not is_hidden(name) and name not in of_pages)
        for name in sorted(names):
            file = Path(folder, name)
            if not is_hidden(name) and (file.is_file() or not file.exists()):  # a broken link is reported
                files.append(file)
    return files


def seekable(stream: IO[bytes], name: str) -> IO[bytes]:
    """The stream itself if it is a file on disk, or else all of it in memory."""
    if stream.seekable():
        return stream
    held = io.BytesIO(stream.read(MAX_IN_MEMORY))
    if stream.read(1):
        raise FileError(
            f"{name}: in a pipe or an archive, such a file is limited to {MAX_IN_MEMORY >> 20} MB; unpack it"
        )
    return held


def members(stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int = 0) -> Iterator[Member]:
    """The plain files and documents in a stream, known by their first bytes and not by their names."""
    if depth > MAX_NESTING:
        on_error(f"{name}: over the limit of {MAX_NESTING} layers of compression and archive")
        return
    can_seek = depth == 0 and stream.seekable() and stream.tell() == 0
    head = stream.read(tarfile.BLOCKSIZE)
    if can_seek:
        stream.seek(0)
    else:
        stream = cast(IO[bytes], io.BufferedReader(_Replayed(head, stream)))
    for magic, decompress in _COMPRESSIONS:
        if head.startswith(magic):
            yield from members(decompress(stream), name, on_error, depth + 1)
            return
    if head.startswith(ZIP_MAGICS):
        yield from _zip_members(Member(name, seekable(stream, name), head), on_error, depth)
    elif head.startswith(_TAR_MAGIC, _TAR_MAGIC_AT):
        yield from _tar_members(stream, name, on_error, depth)
    else:
        yield Member(name, stream, head)


def _inner_members(stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int) -> Iterator[Member]:
    """One bad file of an archive does not cost the others."""
    try:
        yield from members(stream, name, on_error, depth + 1)
    except FileError as error:
        on_error(str(error))
    except STREAM_ERRORS as error:
        on_error(f"{name}: {describe(error)}")


def _tar_members(stream: IO[bytes], name: str, on_error: Callable[[str], None], depth: int) -> Iterator[Member]:
    with tarfile.open(fileobj=stream, mode="r|") as archive:
        while entry := archive.next():
            if entry.isfile() and not is_hidden(entry.name):
                inner = cast(IO[bytes], archive.extractfile(entry))
                yield from _inner_members(inner, f"{name}/{display_name(entry.name)}", on_error, depth)
            cast(Any, archive).members.clear()  # tarfile would remember every entry


def _zip_name(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _ZIP_UTF8_FLAG:
        return entry.filename
    try:
        # Without the flag, zipfile reads a name as cp437; Japanese Windows wrote cp932.
        return _decode_name(entry.filename.encode("cp437"))
    except UnicodeEncodeError:  # from Python 3.12, it has taken the name from the Unicode path field
        return entry.filename


def open_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(stream)
    except (NotImplementedError, ValueError) as error:  # a version or a name that only damage explains
        raise zipfile.BadZipFile(error) from None


def _zip_members(whole: Member, on_error: Callable[[str], None], depth: int) -> Iterator[Member]:
    with open_zip(whole.stream) as archive:
        if any(part in archive.namelist() for part in _DOCUMENT_PARTS):
            yield whole
            return
        for entry in archive.infolist():
            if entry.filename.endswith("/") or is_hidden(_zip_name(entry)):
                continue
            name = f"{whole.name}/{_zip_name(entry)}"
            try:
                inner = archive.open(entry)
            except (RuntimeError, NotImplementedError):
                on_error(f"{name}: encrypted, or packed by an unsupported method; unpack it first")
            except (*STREAM_ERRORS, ValueError) as error:
                on_error(f"{name}: {describe(error)}")
            else:
                with inner:
                    yield from _inner_members(inner, name, on_error, depth)


def suffix(name: str) -> str:
    """The ending that tells the format: `.csv` for `a.CSV.gz`."""
    uncompressed = re.sub(r"(\.(gz|bz2|xz|zst|zstd))+$", "", name.lower())
    _, ending = os.path.splitext(uncompressed)
    return ending
