"""The gold trees that the shipped model is fitted to, and the plot of accuracy against their number."""

import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from fukugo.evaluation.cases import Labelled, batches_of, precedents_in
from fukugo.evaluation.gold_trees import GoldItem, read_gold
from fukugo.evaluation.trials import trials_of
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.learned import fitting
from fukugo.scanner.methods.learned.model import shipped_model

from benchmarks.common import HERE, Data, percent, run_parts, table

TREEBANK = HERE.parent / "treebank"
OURS = ("news", "wide")
PEOPLES = ("kanji5-8", "kanji4", "mixed", "kanji9plus")
HELD_OUT = 8  # one in so many of our train items
SHARES = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)  # of the other train items


def gold_file(data: Data, name: str, part: str = "dev") -> Path:
    return TREEBANK / f"{name}.{part}.tsv" if name in OURS else data.gold(name, part)


def _train_items(data: Data, name: str) -> list[GoldItem]:
    """Without those that only KWDLC has, whose terms are narrower than our licence."""
    path = gold_file(data, name, "train")
    rows = (line.split("\t") for line in path.read_text("utf-8").splitlines())
    from_kwdlc = {compound for compound, _, source in rows if source == "web"}
    return [item for item in read_gold(path) if item.compound not in from_kwdlc]


def training_gold(data: Data) -> tuple[list[GoldItem], list[GoldItem]]:
    """Our trees and people's, without any compound that a dev file has."""
    held = {item.compound for name in (*OURS, *PEOPLES) for item in read_gold(gold_file(data, name))}

    def items(names: Sequence[str]) -> list[GoldItem]:
        return [item for name in names for item in _train_items(data, name) if item.compound not in held]

    return items(OURS), items(PEOPLES)


def write_gold(path: Path, items: Sequence[GoldItem]) -> Path:
    path.write_text("".join(f"{item.compound}\t{item.notation}\n" for item in items), "utf-8")
    return path


def curve(data: Data) -> None:
    """One network for each share of our trees, scored strictly on train items that none of them has seen."""
    from matplotlib.figure import Figure

    ours, _ = training_gold(data)
    ours.sort(key=lambda item: zlib.crc32(item.compound.encode("utf-16")))
    items = [Labelled(item, prepare(item.compound, UserWords())) for item in ours]
    held, rest = items[: len(items) // HELD_OUT], items[len(items) // HELD_OUT :]
    large, shipped = data.index("large").evidence(), shipped_model().encoding
    sizes = [int(share * len(rest)) for share in SHARES]
    accuracy: dict[str, list[float]] = {"no corpus": [], "large corpus": []}
    for size in sizes:
        encoding = replace(shipped, tallies=replace(shipped.tallies, precedents=precedents_in(rest[:size])))
        random = np.random.default_rng(0)
        batches = batches_of(rest[:size], [large], encoding, are_precedents=True)
        start = fitting.initial_weights(encoding, random)
        weights = fitting.fit(batches, encoding, start, fitting.FROM_SCRATCH, random)
        tests = batches_of(held, [large], encoding, are_precedents=False)
        for view, shares in enumerate(accuracy.values()):
            right = sum(trial.tree.right for views in tests for trial in trials_of([weights], encoding, views[view]))
            shares.append(right / len(held))
    rows = zip(sizes, *(map(percent, shares) for shares in accuracy.values()), strict=True)
    table(f"Trees fitted to, and {len(held):,} held out", ["trees", *accuracy], rows)

    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    for name, shares in accuracy.items():
        axes.semilogx(sizes, [100 * share for share in shares], marker="o", label=name)
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.minorticks_off()
    axes.set(xlabel="trees fitted to", ylabel="held-out train trees right, %")
    axes.legend()
    axes.grid(alpha=0.3)
    figure.savefig(HERE.parent / "docs" / "treebank-size.png", dpi=100)


if __name__ == "__main__":
    run_parts(__doc__, curve)
