"""The tree accuracy tables of docs/accuracy.md, and its plot, on the dev files."""

import itertools
import random
import shutil
import subprocess
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import Any

from fukugo import Analyzer, Corpus, Index, Tree, build_index
from fukugo.evaluation.gold_trees import GoldItem, read_gold
from fukugo.evaluation.trees import Evaluation, evaluate_trees
from fukugo.lexicon.dictionary import units

from benchmarks.common import HERE, Data, percent, run_parts, table
from benchmarks.treebank import OURS, PEOPLES, gold_file

FILES = (*OURS, *PEOPLES)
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


def standard(name: str) -> dict[str, bool]:
    """How a gold file is scored: ours strictly, and people's with a suffix's scope left open."""
    return {"strict": name in OURS, "any_scope": name not in OURS}


def score(data: Data, name: str, evidence: Index | None, **options: Any) -> Evaluation:
    return evaluate_trees(Analyzer(evidence, **options), read_gold(gold_file(data, name)), **standard(name))


def methods(data: Data) -> None:
    reference, ginza = data.index("reference"), data.ginza()
    systems: dict[str, dict[str, Any]] = {
        "learned, large corpus": {"evidence": data.index("large")},
        "learned": {"evidence": reference},
        "learned, no corpus": {"evidence": None},
        "scan": {"evidence": reference, "method": "scan"},
        "scan, no bootstrapping": {"evidence": reference, "method": "scan", "bootstrap": False},
        "classes": {"evidence": reference, "method": "classes"},
        "leftmost": {"evidence": None, "method": "leftmost"},
    }
    results = {label: {name: score(data, name, **options) for name in FILES} for label, options in systems.items()}
    rows = [[label, *(percent(result.score.accuracy) for result in row.values())] for label, row in results.items()]
    peers = {"Sudachi's units, nested": lambda items: [nested_units(item.compound) for item in items]}
    if ginza:
        peers["GiNZA's tokens, leftwards"] = partial(ginza_trees, ginza, data)
    for label, trees in peers.items():
        rows.append([label])
        for name in FILES:
            items = read_gold(gold_file(data, name))
            right = [item.accepts(tree, **standard(name)) for item, tree in zip(items, trees(items), strict=True)]
            rows[-1].append(percent(sum(right) / len(right)))
    table("Methods and peers", ["", *FILES], rows)

    for label in ("learned, large corpus", "learned", "learned, no corpus"):
        table(label, ["", *FILES], measures(results[label].values()))
        analyzer = Analyzer(**systems[label])
        exact = (evaluate_trees(analyzer, read_gold(data.gold(name))).score.accuracy for name in PEOPLES)
        table(f"{label}, exact scope", PEOPLES, [[*map(percent, exact)]])


def measures(results: Collection[Evaluation]) -> Iterator[list[str]]:
    yield ["95% interval", *("-".join(map(percent, result.score.interval)) for result in results)]
    for name in ("length 9+", "probability 0.9 or more"):
        scores = [result.scores.get(name) for result in results]
        yield [name, *(f"{percent(score.accuracy)} of {score.total}" if score else "" for score in scores)]
    for name in ("calibration error", "boundary F1"):
        yield [name, *(f"{result.figures[name]:.3f}" for result in results)]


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
    table("Refinements of classes, news", ["", *thesauri], rows)


def sizes(data: Data) -> None:
    """The corpus grows through the news, then the rest, each in a seeded random order."""
    from matplotlib.figure import Figure

    articles = []
    for corpus, earlier in (("news", ()), ("large", data.files("news"))):
        part = list(Corpus([file for file in data.files(corpus) if file not in earlier]))
        articles += random.Random(0).sample(part, len(part))
    totals = list(itertools.accumulate(len(article.content) for article in articles))
    names, rows = ("learned", "scan", "classes"), []
    shutil.rmtree(folder := data.work / "growing", ignore_errors=True)
    for limit in (1e4, 1e5, 1e6, 1.17e7, 4e7, 1e12):
        build_index([article for article, total in zip(articles, totals, strict=True) if total <= limit], folder)
        index = Index(folder)
        rows.append([index.info().characters, *(score(data, FILES[0], index, method=m).score.accuracy for m in names)])
    table("Corpus size, news", ["characters", *names], ([f"{r[0]:,}", *map(percent, r[1:])] for r in rows))
    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    for column, name in enumerate(names, 1):
        axes.semilogx([row[0] for row in rows], [100 * row[column] for row in rows], marker="o", label=name)
    axes.axhline(
        100 * score(data, FILES[0], None, method="leftmost").score.accuracy, color="grey", ls="--", label="leftmost"
    )
    axes.set(xlabel="characters of corpus", ylabel="trees right, % (news, dev)")
    axes.legend(loc="center right")
    axes.grid(alpha=0.3)
    figure.savefig(HERE.parent / "docs" / "corpus-size.png", dpi=100)


if __name__ == "__main__":
    run_parts(__doc__, methods, refinements, sizes)
