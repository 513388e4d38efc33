"""A cluster of two workers, and 1.4 billion characters. It takes half an hour and 12 GB of disk, on Linux."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from distributed import LocalCluster
from fukugo import Index
from fukugo.index.listing import listing, shares_of

from benchmarks.common import FUKUGO, Cost, Data, cost_of, medians, run, run_parts, table
from benchmarks.remix import remix
from benchmarks.speed import EXAMPLE, compounds, fresh

LISTINGS = ("words", "terms", "synonyms")


@contextmanager
def two_workers() -> Iterator[str]:
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as workers:
        yield workers.scheduler_address


def same_evidence(first: Index, second: Index, texts: list[str]) -> bool:
    """All runs with their counts, and the counts and matches of some compounds' parts."""
    parts = [text[start:] for text in texts for start in range(len(text) - 1)]
    one, other = first.evidence(), second.evidence()
    same_matches = all(first.matches(text[:2]) == second.matches(text[:2]) for text in texts)
    return same_matches and np.array_equal(one.count(parts), other.count(parts)) and one.runs() == other.runs()


def cluster(data: Data) -> None:
    def build(name: str, *options: object) -> Cost:
        return cost_of(*FUKUGO, "index", *data.files("large"), "--index", fresh(data.work / name), *options)

    with two_workers() as address:
        ways = {
            "one thread": ("--jobs", 1),
            "two workers, `--shared-storage`": ("--scheduler", address, "--shared-storage"),
            "two workers, without": ("--scheduler", address),
        }
        rounds = [[build(f"way-{at}", *options) for at, options in enumerate(ways.values())] for _ in range(3)]
    costs = [sorted(column)[1] for column in zip(*rounds, strict=True)]
    alone, texts = Index(data.work / "way-0"), compounds(data, 100)
    rows = []
    for at, (name, cost) in enumerate(zip(ways, costs, strict=True)):
        shares = [f"{value / costs[0].seconds:.2f}" for value in (cost.seconds, cost.own_cpu)]
        is_equal = same_evidence(alone, Index(data.work / f"way-{at}"), texts) if at else ""
        rows.append([name, f"{cost.seconds:.1f}", *shares, is_equal])
    table("Indexing the large corpus", ["", "seconds", "× one thread", "the command's CPU ×", "same evidence"], rows)


def billion(data: Data) -> None:
    """Each job starts with nothing of the corpus in the cache."""
    corpora = {"large": data.files("large"), "remix": remix(data.files("large"), data.work / "remix")}
    costs: dict[str, list[Cost]] = {name: [] for name in ("index", *LISTINGS)}
    folders = [data.work / f"built-{name}" for name in corpora]
    for files, folder in zip(corpora.values(), folders, strict=True):
        costs["index"].append(cost_of(*FUKUGO, "index", *files, "--index", fresh(folder)))
    for job in LISTINGS:
        run(*FUKUGO, job, "--sample")  # what is made once from the dictionary is not the corpus's cost
        for folder in folders:
            data.forget_corpora()
            costs[job].append(cost_of(*FUKUGO, job, "--index", folder))
            print(job, folder.name, costs[job][-1], file=sys.stderr)
    rows = [
        [f"`{job}`", f"{small.seconds:.0f}", f"{big.seconds:.0f}", f"{big.seconds / small.seconds:.1f}", big.megabytes]
        for job, (small, big) in costs.items()
    ]
    analyze = [*FUKUGO, "analyze", EXAMPLE, "--explain", "--index"]
    small, big = medians(*(partial(run, *analyze, folder) for folder in folders))
    peak = cost_of(*analyze, folders[-1]).megabytes
    rows.append(["one `analyze --explain`", f"{small:.2f}", f"{big:.2f}", f"{big / small:.1f}", peak])
    table("Ten times the large corpus", ["", "large, s", "remix, s", "ratio", "remix, peak MB"], rows)
    table("The two indexes", ["characters", "distinct runs", "segments", "MB"], map(described, map(Index, folders)))


def described(index: Index) -> list[object]:
    evidence = index.evidence()
    runs = sum(len(listing(evidence, share).texts) for share in shares_of(evidence))
    size = sum(file.stat().st_size for file in index.path.iterdir()) // 10**6
    return [f"{evidence.characters:,}", f"{runs:,}", index.info().segments, f"{size:,}"]


if __name__ == "__main__":
    run_parts(__doc__, cluster, billion)
