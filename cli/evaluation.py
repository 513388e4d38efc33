"""`evaluate`."""

from collections.abc import Sequence
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from typer import Argument, Option

from ..scanner.analyzer import Analyzer, Method
from ..scanner.evaluation import Evaluation, evaluate_trees
from ..scanner.gold import read_gold
from ..scanner.statistics import Score
from ..scanner.tree import Analysis
from . import options as o
from .analysis import BootstrapOption, WithoutOption, refinements
from .console import print_table, progress, to_json, to_tsv, write_utf8

_DRAWN = 200  # errors that get a picture and evidence on the HTML page


def evaluate(
    gold: Annotated[Path, Argument(help="Compounds and their trees.")],
    method: Annotated[list[str] | None, Option(metavar="NAME", help="Only this method. Repeatable.")] = None,
    errors: Annotated[bool, Option("--errors", help="List the wrong answers.")] = False,
    format: Annotated[Literal["text", "json", "html"], Option(help=o.FORMAT_HELP)] = "text",
    user_words: o.UserWordsOption = None,
    bootstrap: BootstrapOption = True,
    model: o.ModelOption = None,
    thesaurus: o.ThesaurusOption = None,
    without: WithoutOption = None,
    encoding: o.EncodingOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
) -> None:
    """Score each method against a gold file, beside the baseline.

    Example: fukugo evaluate gold.tsv --index news.idx --errors
    """
    items = read_gold(gold, encoding)
    evidence = o.noted(o.open_evidence(index, corpus, sample, patterns))
    names: list[Any] = [*(name for name in method or get_args(Method) if name != "leftmost"), "leftmost"]
    analyzers = [
        Analyzer(
            evidence,
            method=name,
            user_words=user_words,
            bootstrap=bootstrap,
            model=model,
            thesaurus=thesaurus,
            refinements=refinements(without),
        )
        for name in names
    ]
    results: list[Evaluation] = []
    with progress("Evaluating") as update:
        for analyzer in analyzers:
            results.append(evaluate_trees(analyzer, items))
            update(len(results), len(analyzers))
    if format == "json":
        for result in results:
            print(to_json(_evaluation_json(result, results[-1], errors)))
    elif format == "html":
        _print_page(gold, results, analyzers[0])
    else:
        _print_results(results, errors)


def _print_page(gold: Path, results: Sequence[Evaluation], analyzer: Analyzer | None) -> None:
    from ..scanner.html import evaluation_page

    errors = [astuple(mistake) for mistake in results[0].mistakes]
    analyses = analyzer.analyze_all([row[0] for row in errors[:_DRAWN]], explain=True) if analyzer else ()
    explained = {analysis.compound: analysis for analysis in analyses if isinstance(analysis, Analysis)}
    write_utf8(evaluation_page(gold.name, _table(results), f"Errors of {results[0].method}", errors, explained))


def _score_json(score: Score) -> dict[str, Any]:
    return asdict(score) | {"accuracy": score.accuracy, "interval": score.interval}


def _evaluation_json(result: Evaluation, baseline: Evaluation, errors: bool) -> dict[str, Any]:
    return {
        "method": result.method,
        **_score_json(result.score),
        "baseline": baseline.method,
        "p_value": result.p_value(baseline),
        "scores": {name: _score_json(score) for name, score in result.scores.items()},
        "figures": result.figures,
        **({"errors": [asdict(mistake) for mistake in result.mistakes]} if errors else {}),
    }


def _table(results: Sequence[Evaluation]) -> list[list[str]]:
    baseline = results[-1]
    rows = [
        ["", "items", *(result.method for result in results)],
        ["accuracy", str(baseline.score.total), *(f"{result.score.accuracy:.1%}" for result in results)],
        ["95% interval", "", *("{:.1%}-{:.1%}".format(*result.score.interval) for result in results)],
    ]
    if len(results) > 1:
        rows.append([f"p against {baseline.method}", "", *(f"{r.p_value(baseline):.2g}" for r in results[:-1]), ""])
    for name, total in {name: score.total for result in results for name, score in result.scores.items()}.items():
        rows.append(
            [name, str(total), *(f"{r.scores[name].accuracy:.1%}" if name in r.scores else "" for r in results)]
        )
    for name in dict.fromkeys(name for result in results for name in result.figures):
        rows.append([name, "", *(f"{r.figures[name]:.3f}" if name in r.figures else "" for r in results)])
    return rows


def _print_results(results: Sequence[Evaluation], errors: bool) -> None:
    print_table(_table(results), "<" + ">" * (len(results) + 1))
    for result in results if errors else ():
        print(f"\nErrors of {result.method} (input, answer, gold):")
        for mistake in result.mistakes:
            print(to_tsv((mistake.input, mistake.answer, mistake.gold)))
