"""Building on a cluster whose workers see the corpus and the index's folder.

The command plans the work. Each worker reads its files and stages their compressed text. From the digests alone the
command settles which articles are repeats; then workers count the rest into whole segments, and the command puts
those into the manifest. Every staged file is named after what it is made from, and is written whole or not at all,
so work that is done twice does no harm, and work that is there already is not done again.
"""

import hashlib
import math
import os
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import compress, count, pairwise
from pathlib import Path

import numpy as np

from ..core.aliases import Keys, Mask, Progress
from ..core.errors import InputError, StoreError
from ..core.packed import read_packed, write_packed
from ..core.workers import Team, stage
from ..corpus.parts import FilePart, count_lines
from ..corpus.reader import Corpus, folder_problems, options_of, parts_of, with_parts
from ..corpus.report import Report
from ..corpus.sources import STDIN
from .blocks import ALREADY_INDEXED, REPEAT, new_batches, to_blocks
from .manifest import STAGING
from .matchers import builtin_matchers
from .segment import SEGMENT_TEXT, Part, Segment, segment_sized
from .tally import tally
from .text import Text
from .writer import Writer

_KIND, _FORMAT = "staged text", 1
_MOST_BYTES, _FEWEST_BYTES = 400 << 20, 4 << 20  # of input for one task; the most make about one full segment
_READ = 0.3  # the share of the time by which the text is staged
_NAME_DIGITS = 24


@dataclass(frozen=True)
class _Site:
    """What each worker is told."""

    corpus: Corpus
    folder: Path
    format: int


@dataclass(frozen=True)
class Staged:
    """Texts of about one segment in all. The last of a task's files has that task's `report`."""

    path: Path
    texts: list[Text]
    report: Report | None

    @classmethod
    def from_file(cls, path: Path) -> "Staged":
        packed = read_packed(path, _KIND, _FORMAT)
        texts = []
        for number, characters in enumerate(packed.meta["characters"]):
            prefix = f"{number}/"
            own = {name.removeprefix(prefix): a for name, a in packed.arrays.items() if name.startswith(prefix)}
            texts.append(Text.from_arrays(own, characters))
        told = packed.meta["report"]
        report = told and Report(Counter(told["skipped"]), Counter(told["problems"]), told["messages"], told["notes"])
        return cls(path, texts, report)

    def to_file(self) -> None:
        arrays = {f"{n}/{name}": a for n, text in enumerate(self.texts) for name, a in text.to_arrays().items()}
        meta = {"characters": [text.characters for text in self.texts], "report": self.report and vars(self.report)}
        write_packed(self.path, _KIND, _FORMAT, meta, arrays)

    @property
    def digests(self) -> Keys:
        return _joined(text.article_digests for text in self.texts)

    @property
    def names(self) -> Keys:
        return _joined(text.article_names for text in self.texts)


def _joined(keys: Iterable[Keys]) -> Keys:
    return np.concatenate([np.zeros(0, np.uint64), *keys])


def _name(*sources: object) -> str:
    return hashlib.sha256(repr(sources).encode("utf-8", "backslashreplace")).hexdigest()[:_NAME_DIGITS]


def _check_shared(site: _Site, parts: Sequence[FilePart]) -> None:
    """A broken link is the file's fault, and is reported as one."""
    for path in (site.folder, *(part.path for part in parts)):
        if not os.path.lexists(path):
            raise StoreError(
                f"a worker cannot see {path}. With --shared-storage every worker needs the corpus and the index "
                "at the same paths as this command; without it, none does."
            )


def _count_lines(site: _Site, part: FilePart) -> int:
    _check_shared(site, [part])
    return count_lines(part)


def _plan(corpus: Corpus, team: Team[_Site]) -> list[list[FilePart]]:
    """The parts of each task, in the corpus's order; about as many bytes in each, and as many tasks for each worker."""
    total = sum(file.size for file in parts_of(corpus))
    rounds = math.ceil(total / _MOST_BYTES / team.size())
    size = max(math.ceil(total / max(rounds * team.size(), 1)), _FEWEST_BYTES)
    parts = parts_of(corpus, cut_every=size)
    followed = [part for part, after in pairwise(parts) if after.start]
    lines = dict(zip(followed, team.map(_count_lines, followed), strict=True))
    tasks: dict[int, list[FilePart]] = {}
    done, first_line = 0, 1
    for part in parts:
        first_line = first_line if part.start else 1
        tasks.setdefault((done + part.size // 2) // size, []).append(replace(part, first_line=first_line))
        done, first_line = done + part.size, first_line + lines.get(part, 0)
    return list(tasks.values())


def _stage(site: _Site, parts: list[FilePart]) -> list[Path]:
    """On a worker: read some files, unless an earlier run has."""
    _check_shared(site, parts)
    corpus = with_parts(site.corpus, parts)
    states = [(os.stat(p.path).st_size, os.stat(p.path).st_mtime_ns) for p in parts if os.path.exists(p.path)]
    name = _name([astuple(part) for part in parts], states, options_of(corpus))
    paths = (site.folder / f"{name}-{number:04}.text" for number in count())
    earlier = sorted(site.folder.glob(f"{name}-*.text"))
    if earlier and Staged.from_file(earlier[-1]).report:
        return earlier
    written: list[Path] = []
    texts: list[Text] = []
    repeats = Report()
    for batch in new_batches(corpus, repeats, set()):
        if sum(text.characters for text in texts) > SEGMENT_TEXT:
            written.append(next(paths))
            Staged(written[-1], texts, None).to_file()
            texts = []
        texts.append(Text.from_batch(batch, to_blocks(batch.articles)))
    corpus.report.add(repeats)
    written.append(next(paths))
    Staged(written[-1], texts, corpus.report).to_file()
    return written


def _counted(texts: Sequence[Text], is_new: Mask, format: int) -> Iterator[Part]:
    done = 0
    for text in texts:
        wanted = is_new[done : done + text.articles]
        done += text.articles
        if wanted.all():
            blocks = [text.block(number) for number in range(text.block_count)]
            yield Part(text, tally(blocks, builtin_matchers(format), format))
        elif wanted.any():
            articles = compress(text.read_articles(), wanted.tolist())
            yield from (Part.from_batch(batch, format) for batch in new_batches(articles, Report(), set()))


def _count(site: _Site, task: tuple[Path, Mask]) -> list[Path]:
    """On a worker: make the segments of a staged file's new articles."""
    path, is_new = task
    name = _name(path.name, hashlib.sha256(is_new.tobytes()).digest(), site.format)
    earlier = sorted(site.folder.glob(f"{name}-*.segment"))
    if sum(Segment.from_file(file).text.articles for file in earlier) == is_new.sum():
        return earlier
    written: list[Path] = []
    for number, part in enumerate(segment_sized(_counted(Staged.from_file(path).texts, is_new, site.format))):
        written.append(site.folder / f"{name}-{number:04}.segment")
        Segment.from_part(part).to_file(written[-1])
        del part
    return written


def _settled(staged: Sequence[Staged], known: Keys, report: Report) -> list[Mask]:
    """For each staged file, which of its articles are the first of their kind and not in the index."""
    digests = _joined(file.digests for file in staged)
    is_first = np.zeros(len(digests), bool)
    is_first[np.unique(digests, return_index=True)[1]] = True
    is_known = np.isin(digests, known, kind="sort") & is_first
    skipped = {REPEAT: (~is_first).sum(), ALREADY_INDEXED: is_known.sum()}
    report.skipped += Counter({kind: int(number) for kind, number in skipped.items()})
    return np.split(is_first & ~is_known, np.cumsum([len(file.digests) for file in staged])[:-1])


@dataclass(frozen=True)
class StagedBuild:
    """`digests` and `names` are of all that was read, new or not."""

    added: int
    characters: int
    digests: Keys
    names: Keys
    report: Report


def build_staged(corpus: Corpus, writer: Writer, scheduler: str, progress: Progress | None) -> StagedBuild:
    if any(part.path == STDIN for part in parts_of(corpus)):
        raise InputError("workers cannot read this command's standard input; give files, or no --shared-storage")
    folder = writer.folder.absolute() / STAGING
    folder.mkdir(exist_ok=True)
    report = folder_problems(corpus)
    known = _joined(segment.text.article_digests for segment in writer.segments)
    added = characters = 0
    with Team(_Site(with_parts(corpus, []), folder, writer.format), scheduler=scheduler) as team:
        by_task = team.map(_stage, _plan(corpus, team) or [[]], stage(progress, 0, _READ))
        staged = [Staged.from_file(path) for paths in by_task for path in paths]
        for file in staged:
            report.add(file.report or Report())
        tasks = [
            (file.path, new) for file, new in zip(staged, _settled(staged, known, report), strict=True) if new.any()
        ]
        for paths in team.map(_count, tasks, stage(progress, _READ, 1)):
            for segment in writer.adopt(paths):
                added, characters = added + segment.text.articles, characters + segment.characters
    digests, names = _joined(file.digests for file in staged), _joined(file.names for file in staged)
    del staged  # Windows cannot delete a file that is mapped
    shutil.rmtree(folder, ignore_errors=True)
    return StagedBuild(added, characters, digests, names, report)
