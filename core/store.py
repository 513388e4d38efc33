"""The one way to write: all of a file or none of it."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from .errors import StoreError

TEMPORARY = ".tmp"


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Write beside `path`, then move into place. After any failure or kill the old file is still whole."""
    temporary = path.with_name(f"{path.name}.{secrets.token_hex(4)}{TEMPORARY}")
    try:
        with open(temporary, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # a file that the user has made private stays so
            shutil.copymode(path, temporary)
        os.replace(temporary, path)
        _sync_folder(path.parent)
    except OSError as error:
        raise StoreError(f"cannot write {path}: {error.strerror or error}. What was there is unchanged.") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def check_version(found: object, known: int, path: Path) -> None:
    if type(found) is not int or found < 1:
        raise StoreError(f"{path} is damaged: it has no format version")
    if found > known:
        raise StoreError(f"{path} has format {found}, newer than this fukugo reads ({known}). Upgrade fukugo.")


def cache_folder() -> Path:
    """Where rebuildable things live: FUKUGO_CACHE, or the user's cache folder."""
    import platformdirs

    return Path(os.environ.get("FUKUGO_CACHE") or platformdirs.user_cache_dir("fukugo"))
