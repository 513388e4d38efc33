"""Arrays that take long to work out, kept in the user's cache folder and memory-mapped from there."""

import hashlib
import os
import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from .aliases import Array
from .errors import StoreError
from .packed import read_packed, write_packed
from .store import cache_folder

_VERSION = 1  # raise it whenever what is counted changes
_KEPT = 6  # files of each kind, the most recently used


def key_of(text: str) -> int:
    data = text.encode("utf-16-le")
    return zlib.crc32(data) << 32 | zlib.crc32(data[::-1] + b"\1", zlib.adler32(data))


def rows_of(keys: Sequence[int], text: str) -> slice:
    """Where the text's key stands among sorted keys."""
    key = key_of(text)
    start = bisect_left(keys, key)
    found = start < len(keys) and keys[start] == key
    return slice(start, bisect_left(keys, key + 1, start) if found else start)


def cached(kind: str, sources: Iterable[bytes], build: Callable[[], dict[str, Array]]) -> tuple[str, dict[str, Array]]:
    """A name made from the sources, and the arrays kept under it; they are built if they are missing or damaged."""
    digest = hashlib.sha256(b"%d" % _VERSION)
    for source in sources:
        digest.update(source)
    path = cache_folder() / "convert" / f"{kind}-{digest.hexdigest()[:24]}.fukugo"
    with suppress(StoreError):
        if (packed := read_packed(path, kind, _VERSION)).is_intact():
            with suppress(OSError):
                os.utime(path)
            return path.stem, packed.arrays
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(
            f"cannot make the cache {path.parent}: {error.strerror}. FUKUGO_CACHE names another."
        ) from None
    write_packed(path, kind, _VERSION, {}, build())
    with suppress(OSError):
        for old in sorted(path.parent.glob(f"{kind}-*.fukugo"), key=lambda file: -file.stat().st_mtime)[_KEPT:]:
            old.unlink()
    return path.stem, read_packed(path, kind, _VERSION).arrays
