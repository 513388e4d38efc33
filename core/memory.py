"""Settings for a process that is fukugo's own: the command, or one of its workers. The library never applies them."""

import ctypes
import gc
import sys
from contextlib import suppress

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # glibc's names for them begin with M_
_KEPT_BYTES, _LARGEST_REUSED = 128 << 20, 32 << 20


def tune_process() -> None:
    gc.set_threshold(50_000)  # we make many small objects and few cycles
    # glibc hands each freed array back to the system, and the next one faults its pages in again: a fifth of our time.
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            libc = ctypes.CDLL(None)
            libc.mallopt(_TRIM_THRESHOLD, _KEPT_BYTES)
            libc.mallopt(_MMAP_THRESHOLD, _LARGEST_REUSED)
