"""Whoosh's index of the articles: a cache, in shards that are named after what they hold.

Whoosh unpickles its files, so they live only in the user's own cache folder, never in an index that may have been
sent by someone else. A shard is built aside and renamed into place, so that no lock is needed.
"""

import hashlib
import re
import shutil
import tempfile
import warnings
import zlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ...core.aliases import Progress
from ...core.chars import KANJI_RANGES, WORD_RANGES
from ...core.errors import StoreError
from ...core.store import cache_folder
from ...core.workers import job_count, process_pool
from ...corpus.article import Article
from ..reader import Index
from .query import searchable

# Whoosh 2.7.4 is older than several of Python's warnings, and imports parts of itself late.
warnings.filterwarnings("ignore", module=r".*\bwhoosh\b.*")

from whoosh import fields, formats  # noqa: E402
from whoosh import index as whoosh_index  # noqa: E402

_VERSION = b"1"  # of what a shard holds; another value makes every shard be built again
_ARTICLES = 1000
_CHECKSUM = "checksum"
_SPARE_FILES = 200
_PAIRS = re.compile(f"(?=([{WORD_RANGES}]{{2}}))")
_KANJI = re.compile(f"[{KANJI_RANGES}]")


def grams(text: str) -> list[str]:
    """Single kanji and pairs of word characters. Whoosh's own analyser would keep 改正大店法 as one token."""
    return _KANJI.findall(text) + _PAIRS.findall(text)


class Grams(fields.FieldType):
    def __init__(self) -> None:
        super().__init__(formats.Frequency(), None, scorable=True)

    def index(self, value: str, **_: Any) -> Any:
        for gram, count in Counter(grams(value)).items():
            yield gram.encode(), count, count, count.to_bytes(4, "big")


@dataclass(frozen=True)
class _Task:
    folder: Path
    articles: Sequence[Article]


def _checksum(folder: Path) -> str:
    total = 0
    for file in sorted(folder.iterdir()):
        total = total if file.name == _CHECKSUM else zlib.crc32(file.read_bytes(), total)
    return str(total)


def _is_whole(folder: Path) -> bool:
    """Whoosh has no checks of its own: it reads a damaged file as fewer hits. So a damaged shard is removed."""
    with suppress(OSError):
        if (folder / _CHECKSUM).read_bytes() == _checksum(folder).encode():
            return True
    shutil.rmtree(folder, ignore_errors=True)
    return False


def _allow_open_files(count: int) -> None:
    """Each shard holds a file open, and the usual limit is as low as 256."""
    with suppress(ImportError, ValueError, OSError):  # Windows has neither the module nor the limit
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < (wanted := count + _SPARE_FILES):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard))


def _build(task: _Task) -> None:
    scratch = tempfile.mkdtemp(dir=task.folder.parent, prefix="building-")
    try:
        writer: Any = whoosh_index.create_in(scratch, fields.Schema(title=Grams(), text=Grams())).writer(limitmb=512)
        for article in task.articles:
            writer.add_document(title=searchable(article.title), text=searchable(article.content))
        writer.commit()
        Path(scratch, _CHECKSUM).write_text(_checksum(Path(scratch)))
        if not task.folder.exists():  # another search may have got there first
            Path(scratch).rename(task.folder)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def open_shards(index: Index, jobs: int | None, progress: Progress | None) -> list[Any]:
    """Whoosh's readers over all the articles in order, after building the shards that are missing."""
    digests = np.concatenate([text.article_digests for text in index.texts])
    root = cache_folder() / "search" / hashlib.sha256(bytes(index.path.resolve())).hexdigest()[:16]
    starts = range(0, len(digests), _ARTICLES)
    folders = [
        root / hashlib.sha256(_VERSION + digests[at : at + _ARTICLES].tobytes()).hexdigest()[:24] for at in starts
    ]
    _allow_open_files(len(folders))
    missing = [
        (at, folder) for at, folder in zip(starts, folders, strict=True) if not (folder.exists() and _is_whole(folder))
    ]
    try:
        if missing:
            root.mkdir(parents=True, exist_ok=True, mode=0o700)
            tasks = (_Task(folder, list(islice(index.articles(start), _ARTICLES))) for start, folder in missing)
            with process_pool(min(job_count(jobs), len(missing))) as run:
                for done, _ in enumerate(run(_build, tasks), 1):
                    if progress:
                        progress(done, len(missing))
            for old in set(root.iterdir()) - set(folders):
                if not old.name.startswith("building-"):
                    shutil.rmtree(old, ignore_errors=True)
    except OSError as error:
        raise StoreError(
            f"cannot write the search cache in {root}: {error}. FUKUGO_CACHE names another place."
        ) from None
    try:
        return [whoosh_index.open_dir(str(folder)).reader() for folder in folders]
    except Exception as error:  # Whoosh has no error family, and reports a lack of file handles as an empty index
        raise StoreError(
            f"cannot open the search cache in {root} ({error!r}). It needs {len(folders):,} open files: see ulimit -n."
        ) from None
