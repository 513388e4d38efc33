"""The data folder, the indexes made from it, and timing. docs/benchmarks.md describes the folder."""

import argparse
import gzip
import lzma
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import psutil
from fukugo import Index, build_index

HERE = Path(__file__).parent
FUKUGO = [sys.executable, "-m", "fukugo"]
SAMPLE_SECONDS = 0.25
CORPORA = {
    "source": ("source",),
    "news": ("news",),
    "reference": ("news", "source"),
    "news+more": ("news", "more"),
    "large": ("news", "source", "more"),
}


@dataclass(frozen=True)
class Data:
    folder: Path
    work: Path
    options: argparse.Namespace

    def gold(self, name: str, part: str = "dev") -> Path:
        return self.folder / "gold" / f"{name}.{part}.tsv"

    def files(self, corpus: str) -> list[Path]:
        """The corpus as uncompressed JSON Lines."""
        plain: list[Path] = []
        for packed in (file for part in CORPORA[corpus] for file in sorted((self.folder / "corpus" / part).iterdir())):
            plain.append(self.work / f"{packed.parent.name}-{packed.name.partition('.')[0]}.jsonl")
            if not plain[-1].exists():
                opener = {".xz": lzma.open, ".gz": gzip.open}.get(packed.suffix, open)
                with opener(packed, "rb") as source, open(plain[-1], "wb") as target:
                    shutil.copyfileobj(source, target)
        return plain

    def file(self, name: str) -> Path:
        return next(file for file in self.files("large") if file.stem.endswith(name))

    def index(self, corpus: str) -> Index:
        if not (self.work / corpus).exists():
            build_index(self.files(corpus), self.work / corpus)
        return Index(self.work / corpus)

    def forget_corpora(self) -> None:
        """Empty the cache of what it has counted in any corpus."""
        for kind in ("notes", "written", "counts", "corpus"):
            for file in (self.work / "cache" / "convert").glob(f"{kind}-*"):
                file.unlink()

    def ginza(self) -> list[str] | None:
        """The command of the GiNZA peer, if GiNZA is installed."""
        check = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('ja_ginza'))"
        if subprocess.run([self.options.ginza_python, "-c", check]).returncode:
            print("GiNZA is not installed: its rows are left out. See --ginza-python.\n")
            return None
        return [self.options.ginza_python, str(HERE / "peer_ginza.py")]


@contextmanager
def data_from_arguments(description: str | None, parts: Iterable[str] = ()) -> Iterator[Data]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("--work", type=Path, help="keep unpacked corpora and indexes here, to use again")
    parser.add_argument("--ginza-python", default=sys.executable, help="a Python that has ja-ginza")
    parser.add_argument("--only", choices=list(parts), action="append", help="run only this part")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = options.work or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        os.environ["FUKUGO_CACHE"], os.environ["FUKUGO_LESSONS"] = str(work / "cache"), f"{scratch}/lessons.tsv"
        os.environ.pop("FUKUGO_INDEX", None)
        yield Data(options.data, work, options)


def run_parts(description: str | None, *parts: Callable[[Data], None]) -> None:
    with data_from_arguments(description, (part.__name__ for part in parts)) as data:
        for part in parts:
            if part.__name__ in (data.options.only or [part.__name__]):
                part(data)


def table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def percent(share: float) -> str:
    return f"{100 * share:.1f}"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(*command: object) -> float:
    """The wall time of a whole process."""
    quiet = subprocess.DEVNULL
    return seconds(lambda: subprocess.run(list(map(str, command)), check=True, stdout=quiet, stderr=quiet))


class Cost(NamedTuple):
    """`own_cpu` is without the command's workers; `megabytes` is with them, and with the pages of mapped files."""

    seconds: float
    own_cpu: float
    megabytes: int


def cost_of(*command: object) -> Cost:
    start = time.perf_counter()
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    own_cpu = peak = 0
    while True:
        with suppress(psutil.Error):  # one has just ended
            times = process.cpu_times()
            own_cpu = times.user + times.system
            peak = max(peak, sum(one.memory_full_info().pss for one in [process, *process.children(recursive=True)]))
        with suppress(psutil.TimeoutExpired):
            if process.wait(SAMPLE_SECONDS):
                raise RuntimeError(f"{command} failed")
            return Cost(time.perf_counter() - start, own_cpu, peak // 10**6)


def medians(*works: Callable[[], float], rounds: int = 5) -> list[float]:
    """Rivals take turns, so that a slow spell of the machine falls on all alike."""
    times = [[work() for work in works] for _ in range(rounds)]
    return [sorted(column)[rounds // 2] for column in zip(*times, strict=True)]
