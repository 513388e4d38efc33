"""The manifest: the one file that says which segments are the index. It is only ever replaced whole."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from ..core.errors import StoreError
from ..core.store import check_version, replacing
from .layout import FORMAT

MANIFEST = "fukugo-index.json"
LOCK = "fukugo-index.lock"
STAGING = "staging"  # a folder that is there only while a build on shared storage is unfinished
SEGMENT_NAME = re.compile(r"segment-([0-9]{6,12})\.fukugo")


def read_manifest(folder: Path) -> list[str]:
    """The names of the segment files, oldest first."""
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        if folder.is_dir() and any(SEGMENT_NAME.fullmatch(file.name) for file in folder.iterdir()):
            raise StoreError(f"the index {folder} is damaged: {MANIFEST} is missing") from None
        state = "is not an index" if folder.exists() else "does not exist"
        raise StoreError(f"{folder} {state}. Build one with: fukugo index CORPUS --index DIR") from None
    except OSError as error:
        raise StoreError(f"cannot open the index {folder}: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise StoreError(f"{path} is damaged: it is not JSON") from None
    check_version(manifest.get("version") if isinstance(manifest, dict) else None, FORMAT, path)
    names = manifest.get("segments")
    if not isinstance(names, list) or not all(isinstance(n, str) and SEGMENT_NAME.fullmatch(n) for n in names):
        raise StoreError(f"{path} is damaged: it does not list segments")
    if len(set(names)) < len(names):
        raise StoreError(f"{path} is damaged: it lists a segment twice")
    return names


def write_manifest(folder: Path, names: Sequence[str], format: int) -> None:
    """`format` is the newest among the segments, so that an older release still opens what it can read."""
    with replacing(folder / MANIFEST) as file:
        file.write(json.dumps({"format": "fukugo index", "version": format, "segments": names}, indent=1).encode())
