"""Changing an index folder safely: one writer, new files first, then the manifest, then the old files go."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ..core.errors import StoreError
from ..core.store import TEMPORARY
from .layout import FORMAT
from .manifest import LOCK, MANIFEST, SEGMENT_NAME, STAGING, read_manifest, write_manifest
from .reader import open_segments
from .segment import Segment


def _is_temporary(name: str) -> bool:
    return name.endswith(TEMPORARY) and (name.startswith(MANIFEST) or bool(SEGMENT_NAME.match(name)))


class Writer:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._stored = open_segments(folder)
        self.sweep()

    @property
    def segments(self) -> list[Segment]:
        return list(self._stored.values())

    @property
    def format(self) -> int:
        """In which additions are counted: that of the index, so that it does not change unasked."""
        return max((segment.format for segment in self._stored.values()), default=FORMAT)

    def exchange(self, old: Segment, new: Sequence[Segment]) -> None:
        segments: list[Segment] = []
        for segment in self.segments:
            segments += new if segment is old else [segment]
        self.commit(segments)

    def verify(self, segment: Segment) -> Segment:
        """Check a segment before it is merged, or its damage would get a good checksum."""
        name = next(name for name, stored in self._stored.items() if stored is segment)
        return Segment.from_file(self.folder / name, check=True)

    def _free_names(self) -> Iterator[str]:
        last = max((int(found[1]) for name in self._stored if (found := SEGMENT_NAME.match(name))), default=0)
        return (f"segment-{number:06}.fukugo" for number in count(last + 1))

    def adopt(self, files: Sequence[Path]) -> list[Segment]:
        """Move finished segment files in, after those that are there."""
        adopted: dict[str, Segment] = {}
        for file, name in zip(files, self._free_names(), strict=False):
            try:
                file.replace(self.folder / name)
            except OSError as error:
                raise StoreError(f"cannot move {file} into the index: {error.strerror}") from None
            adopted[name] = Segment.from_file(self.folder / name)
        self._stored |= adopted
        self.commit(self.segments)
        return list(adopted.values())

    def commit(self, segments: Sequence[Segment]) -> None:
        """Make these segments, stored ones and new, the index."""
        known = {id(segment): name for name, segment in self._stored.items()}
        names = self._free_names()
        stored: dict[str, Segment] = {}
        for segment in segments:
            if (name := known.get(id(segment))) is None:
                name = next(names)
                segment.to_file(self.folder / name)
                segment = Segment.from_file(self.folder / name)  # mapped, so that its memory is free again
            stored[name] = segment
        write_manifest(self.folder, list(stored), max((segment.format for segment in segments), default=FORMAT))
        self._stored = stored
        self.sweep()

    def sweep(self) -> None:
        """Delete our files that the manifest does not name: merged away, or left by a killed writer."""
        live = read_manifest(self.folder)
        for file in self.folder.iterdir():
            if _is_temporary(file.name) or (SEGMENT_NAME.fullmatch(file.name) and file.name not in live):
                with suppress(OSError):  # on Windows a reader may still have it open
                    file.unlink()


def _claim(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = [file.name for file in folder.iterdir()]
    except FileExistsError:
        raise StoreError(f"{folder} is a file. Give --index a new or empty folder.") from None
    except OSError as error:
        raise StoreError(f"cannot use {folder} for an index: {error.strerror}") from None
    if MANIFEST in names or any(map(SEGMENT_NAME.fullmatch, names)):
        read_manifest(folder)
    elif any(name not in (LOCK, ".DS_Store") and not _is_temporary(name) for name in names):
        raise StoreError(f"{folder} holds other files and is not an index. Give --index a new or empty folder.")


@contextmanager
def writing(folder: Path) -> Iterator[Writer]:
    import filelock

    is_new = not folder.exists()
    _claim(folder)
    lock = filelock.FileLock(folder / LOCK)
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        raise StoreError(f"another fukugo is writing to {folder}. Run this again when it has finished.") from None
    except OSError as error:
        raise StoreError(f"cannot write to {folder}: {error.strerror}") from None
    try:
        if not (folder / MANIFEST).exists():
            write_manifest(folder, [], FORMAT)
        writer = Writer(folder)
        try:
            yield writer
        finally:
            writer.sweep()
            # A first build that found nothing leaves nothing, but one that has staged some work keeps it.
            if is_new and not writer.segments and not (folder / STAGING).exists():
                with suppress(OSError):  # whatever else has been put there meanwhile stays
                    (folder / MANIFEST).unlink()
                    (folder / LOCK).unlink()
                    folder.rmdir()
    finally:
        lock.release()
