"""Speed, size and memory, as ratios to peers in the same run. Run it on a machine that is otherwise idle."""

import random
import shutil
import sys
from functools import partial
from pathlib import Path

from fukugo import Analyzer, Corpus, Index, build_index
from fukugo.core.chars import ALL_KANJI
from fukugo.core.workers import job_count

from benchmarks.common import FUKUGO, HERE, Data, cost_of, medians, run, run_parts, seconds, table

EXAMPLE = "改正大店法施行"


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    return folder


def megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*")) / 1e6


def compounds(data: Data, count: int) -> list[str]:
    """Distinct kanji runs of 5 to 8 characters."""
    runs = sorted(run for run in data.index("large").evidence().runs(5, 8) if ALL_KANJI.fullmatch(run))
    return random.Random(0).sample(runs, count)


def listed(data: Data, count: int) -> Path:
    path = data.work / f"list-{count}.txt"
    path.write_text("\n".join(compounds(data, count) if count > 1 else [EXAMPLE]), "utf-8")
    return path


def peer_pass(data: Data, peer: str, *files: Path) -> float:
    """Over the reference corpus, unless files are given."""
    return run(sys.executable, HERE / "peer_index.py", peer, fresh(data.work / peer), *files or data.files("reference"))


def building(data: Data) -> None:
    def command(corpus: str) -> list[object]:
        return [*FUKUGO, "index", *data.files(corpus), "--index", fresh(data.work / f"built-{corpus}")]

    ours, tantivy = medians(lambda: run(*command("reference")), partial(peer_pass, data, "tantivy"), rounds=9)
    (large,) = medians(lambda: run(*command("large")), rounds=3)
    times = {"built-reference": ours, "tantivy": tantivy} | {
        peer: peer_pass(data, peer) for peer in ("sqlite", "mecab")
    }
    text = sum(len(article.content.encode()) for article in Corpus(data.files("reference"))) / 1e6
    rows = [
        [
            name,
            f"{time:.2f}",
            f"{time / tantivy:.2f}",
            f"{(size := megabytes(data.work / name)):.0f}",
            f"{size / text:.2f}",
        ]
        for name, time in times.items()
    ]
    table("One pass over the reference corpus", ["", "seconds", "× Tantivy", "MB", "× the UTF-8 text"], rows)
    row = [f"{large:.1f}", f"{large / ours:.1f}", f"{megabytes(data.work / 'built-large'):.0f}"]
    table(
        "The large corpus",
        ["seconds", "× reference", "MB", "peak memory, MB"],
        [[*row, cost_of(*command("large")).megabytes]],
    )


def querying(data: Data) -> None:
    articles, additions = list(Corpus(data.files("reference"))), []
    daily = fresh(data.work / "daily")
    for day in range(365):
        part = articles[day * len(articles) // 365 : (day + 1) * len(articles) // 365]
        additions.append(seconds(partial(build_index, part, daily)))
    indexes = {"reference": data.index("reference"), "large": data.index("large"), "365 additions": Index(daily)}
    queries, analyzers = compounds(data, 500), [Analyzer(index) for index in indexes.values()]
    warm = medians(*(partial(seconds, lambda a=a: [a.analyze(query) for query in queries]) for a in analyzers))
    cold = medians(
        *(partial(run, *FUKUGO, "analyze", EXAMPLE, "--explain", "--index", i.path) for i in indexes.values())
    )
    rows = (
        [
            name,
            index.info().segments,
            f"{1000 * w / len(queries):.1f}",
            f"{w / warm[0]:.2f}",
            f"{c:.2f}",
            f"{c / cold[0]:.2f}",
        ]
        for (name, index), w, c in zip(indexes.items(), warm, cold, strict=True)
    )
    table("One query", ["", "segments", "warm, ms", "× reference", "cold with --explain, s", "× reference"], rows)
    print(f"An addition took {sorted(additions)[182]:.2f} s at the median and {max(additions):.2f} s at most.\n")


def analysing(data: Data) -> None:
    analyze = [*FUKUGO, "analyze", "--format", "tsv", "--index", data.index("reference").path, "--input"]
    one, many, some = listed(data, 1), listed(data, 100_000), listed(data, 10_000)
    works = {"fukugo": (partial(run, *analyze, one), partial(run, *analyze, many), 100_000)}
    if ginza := data.ginza():
        works["GiNZA"] = partial(run, *ginza, one), partial(run, *ginza, some, job_count(None)), 10_000
    cold = medians(*(work for work, _, _ in works.values()))
    # Start-up is taken off, or it would weigh more on the peer's shorter list.
    rates = [count / (work() - start) for (_, work, count), start in zip(works.values(), cold, strict=True)]
    rows = (
        [name, f"{start:.2f}", f"{start / cold[-1]:.2f}", f"{rate:,.0f}", f"{rate / rates[-1]:.1f}"]
        for name, start, rate in zip(works, cold, rates, strict=True)
    )
    table("Analysis on all cores", ["", "cold, s", "× last row", "compounds/s", "× last row"], rows)


def annotating(data: Data) -> None:
    """With no index: the articles are their own evidence."""
    news = data.file("wikinews")
    ours = partial(run, *FUKUGO, "annotate", news, "--format", "tsv")
    time, peer = medians(ours, partial(peer_pass, data, "sudachi", news), rounds=3)
    table("`annotate` on Wikinews", ["seconds", "× one Sudachi pass"], [[f"{time:.1f}", f"{time / peer:.1f}"]])


def piping(data: Data) -> None:
    """Each text is one compound, as in a list of queries or titles."""
    import spacy

    nlp, texts = spacy.blank("xx"), compounds(data, 10_000)
    nlp.add_pipe("fukugo", config={"index": str(data.index("reference").path)})
    few = texts[:500]
    one_by_one = len(few) / seconds(lambda: list(map(nlp, few)))
    batched = len(texts) / seconds(lambda: list(nlp.pipe(texts)))
    row = [f"{one_by_one:,.0f}", f"{batched:,.0f}", f"{batched / one_by_one:.0f}"]
    table("The spaCy component, compounds a second", ["one by one", "`pipe`", "ratio"], [row])


def checking(data: Data) -> None:
    """What it costs to compare the index with its checksums, which is done whenever one of its files has changed."""
    command = [*FUKUGO, "analyze", EXAMPLE, "--index", data.index("large").path]

    def unremembered() -> float:
        shutil.rmtree(data.work / "cache" / "checked", ignore_errors=True)
        return run(*command)

    first, later = medians(unremembered, partial(run, *command))
    row = [f"{first:.2f}", f"{later:.2f}", f"{first / later:.2f}"]
    table("One `analyze` on the large index", ["with the check, s", "after it, s", "ratio"], [row])


def scanning(data: Data) -> None:
    command = [*FUKUGO, "analyze", *(f"--corpus={file}" for file in data.files("reference")), "--format", "tsv"]
    lists, rows = (listed(data, 1), listed(data, 1000)), []
    for method in ("learned", "scan"):
        one, many = medians(*(partial(run, *command, "--method", method, "--input", path) for path in lists), rounds=3)
        rows.append([method, f"{one:.2f}", f"{many:.2f}", f"{many / one:.1f}"])
    table("Direct scanning of the reference corpus", ["", "1 compound, s", "1,000, s", "ratio"], rows)


if __name__ == "__main__":
    run_parts(__doc__, building, querying, analysing, annotating, piping, checking, scanning)
