"""The tree accuracy tables of docs/accuracy.md, and its plot, on the dev files."""

import itertools
import random
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from functools import partial, reduce
from typing import Any

from fukugo import Analyzer, Corpus, Index, Tree, build_index
from fukugo.evaluation.gold_trees import GoldItem, read_gold
from fukugo.evaluation.trees import Evaluation, evaluate_trees
from fukugo.lexicon.dictionary import units

from benchmarks.common import HERE, Data, percent, run_parts, table

FILES = ("kanji5-8", "kanji4", "mixed", "kanji9plus")
LENGTHS = (5, 6, 7, 8)
REFINEMENTS = ("distance", "templates", "affixes")


def leftwards(trees: Iterable[Tree]) -> Tree:
    return reduce(lambda a, b: Tree(a.text + b.text, a.start, b.end, "n", a, b), trees)


def nested_units(compound: str) -> Tree:
    """Sudachi's short units inside its middle and long ones, each level joined leftwards."""
    found = units(compound)
    trees = [Tree(compound[token.start : token.end], token.start, token.end) for token in found.short]
    for start, end in (*found.middle, *found.long):
        inside = [tree for tree in trees if start <= tree.start < end]
        trees = sorted([leftwards(inside), *(t for t in trees if t not in inside)], key=lambda tree: tree.start)
    return leftwards(trees)


def opened(token: str, at: int) -> Tree:
    """A long token in its short units, since the score counts one that is left whole as wrong."""
    return leftwards(Tree(token[t.start : t.end], at + t.start, at + t.end) for t in units(token).short)


def ginza_trees(command: list[str], data: Data, items: Sequence[GoldItem]) -> list[Tree]:
    (data.work / "list.txt").write_text("\n".join(item.compound for item in items), "utf-8")
    trees: list[Tree] = []
    for line in subprocess.check_output([*command, data.work / "list.txt"], encoding="utf-8").splitlines():
        ends = itertools.accumulate(map(len, line.split()))
        trees.append(leftwards(opened(word, end - len(word)) for word, end in zip(line.split(), ends, strict=True)))
    return trees


def score(data: Data, name: str, evidence: Index | None, **options: Any) -> Evaluation:
    return evaluate_trees(Analyzer(evidence, **options), read_gold(data.gold(name)))


def methods(data: Data) -> None:
    reference, ginza = data.index("reference"), data.ginza()
    systems: dict[str, dict[str, Any]] = {
        "learned": {"evidence": reference},
        "learned, large corpus": {"evidence": data.index("large")},
        "learned, news only": {"evidence": data.index("news")},
        "learned, no corpus": {"evidence": None},
        "scan": {"evidence": reference, "method": "scan"},
        "scan, no bootstrapping": {"evidence": reference, "method": "scan", "bootstrap": False},
        "classes": {"evidence": reference, "method": "classes"},
        "leftmost": {"evidence": None, "method": "leftmost"},
    }
    gold = {name: read_gold(data.gold(name)) for name in FILES}
    results = {label: {name: score(data, name, **options) for name in FILES} for label, options in systems.items()}
    outcomes = {label: {name: result.outcomes for name, result in row.items()} for label, row in results.items()}
    peers = {"Sudachi's units, nested": lambda items: [nested_units(item.compound) for item in items]}
    if ginza:
        peers["GiNZA's tokens, leftwards"] = partial(ginza_trees, ginza, data)
    for label, trees in peers.items():
        outcomes[label] = {name: tuple(map(GoldItem.accepts, items, trees(items))) for name, items in gold.items()}

    def row(found: dict[str, tuple[bool, ...]]) -> list[str]:
        paired = list(zip(gold[FILES[0]], found[FILES[0]], strict=True))
        groups = [found[FILES[0]], *([right for item, right in paired if len(item.compound) == n] for n in LENGTHS)]
        return [percent(sum(group) / len(group)) for group in (*groups, *(found[name] for name in FILES[1:]))]

    table("Methods and peers", ["", FILES[0], *LENGTHS, *FILES[1:]], ([k, *row(v)] for k, v in outcomes.items()))
    headline, scores = (
        {label: row[FILES[0]] for label, row in results.items()},
        ("sole minimum", "among the minima", "most confident half"),
    )
    table(
        "Further measures, kanji5-8",
        ["", "95% interval", "p against leftmost", *scores, "calibration error", "boundary F1"],
        (
            [
                label,
                "-".join(map(percent, result.score.interval)),
                f"{result.p_value(headline['leftmost']):.1g}",
                *(percent(result.scores[name].accuracy) if name in result.scores else "" for name in scores),
                *(
                    f"{result.figures[name]:.3f}" if name in result.figures else ""
                    for name in ("calibration error", "boundary F1")
                ),
            ]
            for label, result in headline.items()
        ),
    )


def refinements(data: Data) -> None:
    reference = data.index("reference")
    thesauri = {"default": None} | {file.name: file for file in sorted(data.folder.glob("thesaurus/*"))}
    rows = (
        [
            " + ".join(chosen) or "none",
            *(
                percent(
                    score(
                        data,
                        FILES[0],
                        reference,
                        method="classes",
                        thesaurus=file,
                        without=set(REFINEMENTS) - set(chosen),
                    ).score.accuracy
                )
                for file in thesauri.values()
            ),
        ]
        for size in range(4)
        for chosen in itertools.combinations(REFINEMENTS, size)
    )
    table("Refinements of classes, kanji5-8", ["", *thesauri], rows)


def sizes(data: Data) -> None:
    """The corpus grows through the gold's own text, then the news, then the rest, each in a seeded random order."""
    from matplotlib.figure import Figure

    articles = []
    for corpus, earlier in (("source", ()), ("news", ()), ("news+more", data.files("news"))):
        part = list(Corpus([file for file in data.files(corpus) if file not in earlier]))
        articles += random.Random(0).sample(part, len(part))
    totals = list(itertools.accumulate(len(article.content) for article in articles))
    names, rows = ("learned", "scan", "classes"), []
    shutil.rmtree(folder := data.work / "growing", ignore_errors=True)
    for limit in (1e4, 1e5, 9.1e5, 3e6, 1.263e7, 4e7, 1e12):
        build_index([article for article, total in zip(articles, totals, strict=True) if total <= limit], folder)
        index = Index(folder)
        rows.append([index.info().characters, *(score(data, FILES[0], index, method=m).score.accuracy for m in names)])
    table("Corpus size, kanji5-8", ["characters", *names], ([f"{r[0]:,}", *map(percent, r[1:])] for r in rows))
    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    for column, name in enumerate(names, 1):
        axes.semilogx([row[0] for row in rows], [100 * row[column] for row in rows], marker="o", label=name)
    axes.axhline(
        100 * score(data, FILES[0], None, method="leftmost").score.accuracy, color="grey", ls="--", label="leftmost"
    )
    axes.set(xlabel="characters of corpus", ylabel="trees right, % (kanji5-8, dev)")
    axes.legend(loc="center left")
    axes.grid(alpha=0.3)
    figure.savefig(HERE.parent / "docs" / "corpus-size.png", dpi=100)


if __name__ == "__main__":
    run_parts(__doc__, methods, refinements, sizes)
