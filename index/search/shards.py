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
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ...core.aliases import Keys, Progress
from ...core.chars import KANJI_RANGES, WORD_RANGES
from ...core.errors import StoreError
from ...core.store import cache_folder
from ...core.workers import Team, job_count
from ...corpus.article import Article
from ..reader import Index
from .query import searchable

# Whoosh 2.7.4 is older than several of Python's warnings, and imports parts of itself late.
warnings.filterwarnings("ignore", module=r".*\bwhoosh\b.*")

from whoosh import fields, formats  # noqa: E402
from whoosh import index as whoosh_index  # noqa: E402

_VERSION = b"2"  # of what a shard holds; another value makes every shard be built again
_ARTICLES = 1000
_CHECKSUM = "checksum"
_BUILDING = "building-"  # starts the name of a shard that is not yet in place
_SPARE_FILES = 200  # for all that the process has open besides the shards
_WRITER_MEGABYTES = 512  # the memory in which Whoosh sorts a shard, before it turns to temporary files
_ROOT_DIGITS = 16  # of a hash, in the name of an index's folder
_SHARD_DIGITS = 24  # of a hash, in the name of a shard
_PAIRS = re.compile(f"(?=([{WORD_RANGES}]{{2}}))")
_KANJI = re.compile(f"[{KANJI_RANGES}]")


def grams(text: str) -> list[str]:
    """Single kanji and pairs of word characters. Whoosh's own analyser would keep 改正大店法 as one token."""
    return _KANJI.findall(text) + _PAIRS.findall(text)


class Grams(fields.FieldType):
    """A Whoosh field of `grams`. Every shard pickles it, so its name and module are part of the cache."""

    def __init__(self) -> None:
        super().__init__(formats.Frequency(), None, scorable=True)

    def index(self, value: str, **_: Any) -> Any:
        """What Whoosh asks for each term: its bytes, its frequency, its weight, and the frequency as it is stored."""
        for gram, count in Counter(grams(value)).items():
            yield gram.encode(), count, count, count.to_bytes(4, "big")


@dataclass(frozen=True)
class _Task:
    folder: Path
    articles: Sequence[Article]


def _checksum(folder: Path) -> str:
    total = 0
    for file in sorted(folder.iterdir()):
        if file.name != _CHECKSUM:
            total = zlib.crc32(file.read_bytes(), total)
    return str(total)


def _is_whole(folder: Path) -> bool:
    """Whoosh has no checks of its own: it reads a damaged file as fewer hits."""
    try:
        return (folder / _CHECKSUM).read_bytes() == _checksum(folder).encode()
    except OSError:
        return False


def _allow_open_files(count: int) -> None:
    """Each shard holds a file open, and the usual limit is as low as 256."""
    with suppress(ImportError, ValueError, OSError):  # Windows has neither the module nor the limit
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = count + _SPARE_FILES
        if soft < 0 or soft >= wanted:  # a negative limit is no limit
            return
        allowed = wanted if hard < 0 else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


def _build(_: None, task: _Task) -> None:
    scratch = tempfile.mkdtemp(dir=task.folder.parent, prefix=_BUILDING)
    try:
        schema = fields.Schema(title=Grams(), text=Grams())
        writer: Any = whoosh_index.create_in(scratch, schema).writer(limitmb=_WRITER_MEGABYTES)
        for article in task.articles:
            writer.add_document(title=searchable(article.title), text=searchable(article.content))
        writer.commit()
        Path(scratch, _CHECKSUM).write_text(_checksum(Path(scratch)))
        if not task.folder.exists():  # another search may have got there first
            Path(scratch).rename(task.folder)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _cache_root(index: Index) -> Path:
    name = hashlib.sha256(bytes(index.path.resolve())).hexdigest()[:_ROOT_DIGITS]
    return cache_folder() / "search" / name


def _shard_name(article_digests: Keys) -> str:
    return hashlib.sha256(_VERSION + article_digests.tobytes()).hexdigest()[:_SHARD_DIGITS]


def _shard_folders(index: Index, root: Path) -> dict[int, Path]:
    """The folder of each shard, by the number of its first article."""
    digests = np.concatenate([text.article_digests for text in index.texts])
    folders = {}
    for first in range(0, len(digests), _ARTICLES):
        folders[first] = root / _shard_name(digests[first : first + _ARTICLES])
    return folders


def _missing(folders: dict[int, Path]) -> dict[int, Path]:
    """The shards that must be built. A damaged one is removed, to make way for the new one."""
    missing = {}
    for first, folder in folders.items():
        if not folder.exists():
            missing[first] = folder
        elif not _is_whole(folder):
            shutil.rmtree(folder, ignore_errors=True)
            missing[first] = folder
    return missing


def _tasks(index: Index, folders: dict[int, Path]) -> Iterator[_Task]:
    """One at a time, since each holds the text of its articles."""
    for first, folder in folders.items():
        articles = list(islice(index.articles(first), _ARTICLES))
        yield _Task(folder, articles)


def _build_all(index: Index, folders: dict[int, Path], jobs: int | None, progress: Progress | None) -> None:
    with Team(None, min(job_count(jobs), len(folders))) as team:
        for done, _ in enumerate(team.map(_build, _tasks(index, folders), fewest=2), 1):
            if progress:
                progress(done, len(folders))


def _remove_outdated(root: Path, current: set[Path]) -> None:
    for folder in set(root.iterdir()) - current:
        if not folder.name.startswith(_BUILDING):  # another search may be at work in it
            shutil.rmtree(folder, ignore_errors=True)


def open_shards(index: Index, jobs: int | None, progress: Progress | None) -> list[Any]:
    """Whoosh's readers over all the articles in order, after building the shards that are missing."""
    root = _cache_root(index)
    folders = _shard_folders(index, root)
    _allow_open_files(len(folders))
    missing = _missing(folders)
    try:
        if missing:
            root.mkdir(parents=True, exist_ok=True, mode=0o700)
            _build_all(index, missing, jobs, progress)
            _remove_outdated(root, set(folders.values()))
    except OSError as error:
        raise StoreError(
            f"cannot write the search cache in {root}: {error}. FUKUGO_CACHE names another place."
        ) from None
    try:
        return [whoosh_index.open_dir(str(folder)).reader() for folder in folders.values()]
    except Exception as error:  # Whoosh has no error family, and reports a lack of file handles as an empty index
        raise StoreError(
            f"cannot open the search cache in {root} ({error!r}). It needs {len(folders):,} open files: see ulimit -n."
        ) from None
