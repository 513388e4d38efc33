"""A file of named number arrays, memory-mapped on reading. It holds no code, unlike a pickle.

Layout: `FUKUGO\\0\\0`, the header's size and CRC-32 (little-endian u32 each), a JSON header, then the arrays,
each on a multiple of 64 bytes.
"""

import json
import math
import mmap
import struct
import threading
import weakref
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .aliases import Array
from .errors import StoreError
from .store import check_version, replacing

_PREAMBLE = struct.Struct("<8sII")
_MAGIC = b"FUKUGO\0\0"
_ALIGN = 64
_NUMBER_TYPES = ("u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8")
# What a header of the wrong shape can raise while it is followed.
_DAMAGE = (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError, struct.error)
_LARGE, _MOST_MAPPED = 300 << 20, 450 << 20  # bytes of files; and how many of those a process keeps as its own memory

_mapping = threading.Lock()
_mapped: "weakref.WeakSet[mmap.mmap]" = weakref.WeakSet()


def trim_mapped(*, idle: bool = False) -> None:
    """A pass over a large index would end with all of it counted as this process's memory, and limits go by that.

    A process that will be `idle` keeps nothing. The pages stay in the system's cache, so little is lost. Only Linux
    says how much is mapped.
    """
    if sum(map(len, _open_maps())) < _LARGE:
        return
    with suppress(OSError, AttributeError):
        _, _, shared_pages, *_ = Path("/proc/self/statm").read_bytes().split()
        if idle or int(shared_pages) * mmap.PAGESIZE > _MOST_MAPPED:
            for data in _open_maps():
                data.madvise(mmap.MADV_DONTNEED)


def _open_maps() -> list[mmap.mmap]:
    with _mapping:
        return list(_mapped)


@dataclass(frozen=True)
class Packed:
    """The contents of a file. `checksum` is the CRC-32 that its arrays had when they were written."""

    meta: dict[str, Any]
    arrays: dict[str, Array]
    checksum: int
    version: int

    def is_intact(self) -> bool:
        """Read every byte and compare with the checksum."""
        return _checksum(self.arrays) == self.checksum


def _padding(size: int) -> int:
    """The bytes from `size` up to the next boundary."""
    return -size % _ALIGN


def _bytes_of(array: Array) -> memoryview:
    return np.ascontiguousarray(array).reshape(-1).view(np.uint8).data


def _checksum(arrays: Mapping[str, Array]) -> int:
    total = 0
    for array in arrays.values():
        total = zlib.crc32(_bytes_of(array), total)
    return total


def write_packed(path: Path, kind: str, version: int, meta: Mapping[str, Any], arrays: Mapping[str, Array]) -> None:
    arrays = {name: np.ascontiguousarray(a, a.dtype.newbyteorder("<")) for name, a in arrays.items()}
    layout, offset = {}, 0
    for name, array in arrays.items():
        layout[name] = [array.dtype.str, array.shape, offset]
        offset += array.nbytes + _padding(array.nbytes)
    fields = {"kind": kind, "version": version, "meta": meta, "arrays": layout, "checksum": _checksum(arrays)}
    header = json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode()
    header += b" " * _padding(_PREAMBLE.size + len(header))
    with replacing(path) as file:
        file.write(_PREAMBLE.pack(_MAGIC, len(header), zlib.crc32(header)) + header)
        for array in arrays.values():
            file.write(_bytes_of(array))
            file.write(bytes(_padding(array.nbytes)))


def read_packed(path: Path, kind: str, version: int) -> Packed:
    try:
        with open(path, "rb") as file:
            if file.read(len(_MAGIC)) != _MAGIC:
                raise StoreError(f"{path} is damaged, or is not a fukugo {kind}")
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        with _mapping:
            _mapped.add(data)
    except OSError as error:
        raise StoreError(f"cannot open the {kind} {path}: {error.strerror}") from None
    try:
        _, size, crc = _PREAMBLE.unpack_from(data)
        start = _PREAMBLE.size + size
        if zlib.crc32(data[_PREAMBLE.size : start]) != crc:
            raise ValueError("its header fails its checksum")
        header = json.loads(data[_PREAMBLE.size : start])
        if header["kind"] != kind:
            raise StoreError(f"{path} is a fukugo {header['kind']}, not a {kind}")
        check_version(header["version"], version, path)
        arrays = {name: _array(data, start, place) for name, place in header["arrays"].items()}
        if start + sum(array.nbytes + _padding(array.nbytes) for array in arrays.values()) != len(data):
            raise ValueError("its size is not that of its parts")
        return Packed(dict(header["meta"]), arrays, header["checksum"], header["version"])
    except _DAMAGE as error:
        raise StoreError(f"{path} is damaged or cut short: {error}") from None


def _array(data: mmap.mmap, start: int, place: list[Any]) -> Array:
    dtype, shape, offset = place
    if dtype[1:] not in _NUMBER_TYPES:  # the first character is the byte order
        raise ValueError(f"unknown array type {dtype}")
    return np.frombuffer(data, dtype, math.prod(shape), start + offset).reshape(shape)
