"""How a process that works for fukugo keeps its memory. The library never changes that of its caller."""

import ctypes
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # glibc's names for them begin with M_
_KEPT_BYTES, _LARGEST_REUSED = 128 << 20, 32 << 20
_GLIBC_LARGEST_REUSED = 128 << 10


def _set_thresholds(kept: int, largest_reused: int) -> None:
    """glibc hands each freed array back to the system, and the next one faults its pages in: a fifth of our time."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            libc = ctypes.CDLL(None)
            libc.mallopt(_TRIM_THRESHOLD, kept)
            libc.mallopt(_MMAP_THRESHOLD, largest_reused)


def tune_process() -> None:
    """For a process that is fukugo's own: the command, or one of its pool."""
    gc.set_threshold(50_000)  # we make many small objects and few cycles
    _set_thresholds(_KEPT_BYTES, _LARGEST_REUSED)


@contextmanager
def tuned_for_task() -> Iterator[None]:
    """For a cluster's worker. Dask has glibc keep next to nothing, and other people's tasks get that setting back."""
    kept = os.environ.get("MALLOC_TRIM_THRESHOLD_", "")
    if not kept.isdecimal():  # left alone, glibc raises its thresholds by itself
        yield
        return
    _set_thresholds(_KEPT_BYTES, _LARGEST_REUSED)
    try:
        yield
    finally:
        _set_thresholds(int(kept), _GLIBC_LARGEST_REUSED)
