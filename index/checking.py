"""A segment is compared with its checksum when it is first opened, and again whenever its file has been touched."""

import hashlib
import time
from contextlib import suppress
from pathlib import Path

from ..core.packed import trim_mapped
from ..core.store import cache_folder
from .segment import Segment

_ALWAYS_CHECKED = 8 << 20  # bytes; so few take no time
_SETTLED_SECONDS = 2  # a file's times are coarse, so a younger one could change again and look the same


def open_checked(path: Path) -> Segment:
    """The cache remembers the state of each file that was found whole, which saves reading it for every command."""
    try:
        status = path.stat()
    except OSError:
        return Segment.from_file(path)  # which says why
    if status.st_size < _ALWAYS_CHECKED:
        return Segment.from_file(path, check=True)
    state = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    record = cache_folder() / "checked" / hashlib.sha256(bytes(path.absolute())).hexdigest()[:24]
    with suppress(OSError):
        if record.read_bytes() == state.encode():
            return Segment.from_file(path)
    is_settled = time.time() - status.st_ctime > _SETTLED_SECONDS
    segment = Segment.from_file(path, check=True)
    trim_mapped()
    if is_settled:
        with suppress(OSError):
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_bytes(state.encode())
    return segment
