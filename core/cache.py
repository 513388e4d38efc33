"""Arrays that take long to work out, kept in the user's cache folder and memory-mapped from there."""

import hashlib
import os
import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from .aliases import Array
from .errors import StoreError
from .packed import read_packed, write_packed
from .store import cache_folder

_VERSION = 1  # raise it whenever what is counted changes
_KEPT = 6  # files of each kind, the most recently used
_DIGEST_LENGTH = 24  # hexadecimal digits in a file's name


def key_of(text: str) -> int:
    """A 64-bit hash that is the same in every process, made of two quick 32-bit checksums."""
    data = text.encode("utf-16-le")
    high = zlib.crc32(data)
    low = zlib.crc32(data[::-1] + b"\1", zlib.adler32(data))
    return high << 32 | low


def rows_of(keys: Sequence[int], text: str) -> slice:
    """Where the text's key stands among sorted keys."""
    key = key_of(text)
    start = bisect_left(keys, key)
    if start < len(keys) and keys[start] == key:
        return slice(start, bisect_left(keys, key + 1, start))
    return slice(start, start)


def cached(
    kind: str, sources: Iterable[bytes], build: Callable[[], dict[str, Array]], *, kept: int = _KEPT
) -> tuple[str, dict[str, Array]]:
    """A name made from the sources, and the arrays kept under it; they are built if they are missing or damaged."""
    digest = hashlib.sha256(b"%d" % _VERSION)
    for source in sources:
        digest.update(source)
    path = cache_folder() / "convert" / f"{kind}-{digest.hexdigest()[:_DIGEST_LENGTH]}.fukugo"
    with suppress(StoreError):
        packed = read_packed(path, kind, _VERSION)
        if packed.is_intact():
            with suppress(OSError):
                os.utime(path)  # marks it as recently used
            return path.stem, packed.arrays
        del packed  # Windows cannot replace a file that is still mapped
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(
            f"cannot make the cache {path.parent}: {error.strerror}. FUKUGO_CACHE names another."
        ) from None
    write_packed(path, kind, _VERSION, {}, build())
    _remove_least_used(path.parent, kind, kept)
    return path.stem, read_packed(path, kind, _VERSION).arrays


def _remove_least_used(folder: Path, kind: str, kept: int) -> None:
    with suppress(OSError):
        newest_first = sorted(folder.glob(f"{kind}-*.fukugo"), key=lambda file: -file.stat().st_mtime)
        for old in newest_first[kept:]:
            old.unlink()
