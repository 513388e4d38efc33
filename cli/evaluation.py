"""`evaluate`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, astuple, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, cast, get_args

from typer import Argument, Option

from ..core.errors import FileError, InputError
from ..evaluation import jobs as scoring
from ..evaluation.jobs import GoldKind, gold_kind
from ..evaluation.statistics import Score
from ..evaluation.trees import Evaluation, Mistake
from ..kana.conversion.converter import ConversionMethod, Converter
from ..kana.conversion.derivative import MAX_LEVELS
from ..kana.reading.reader import Reader
from ..scanner.analyzer import Analyzer, Method
from ..scanner.tree import Analysis
from . import options as o
from .analysis import BootstrapOption
from .console import print_table, progress, to_json, to_tsv, write_utf8

_DRAWN = 200  # errors that get a picture and evidence on the HTML page
_OPTIONS = {
    "trees": ("method", "model", "thesaurus", "without"),
    "conversions": ("method", "thesaurus", "lessons"),
    "readings": ("without", "rules", "old-rules"),
}


def evaluate(
    gold: Annotated[Path, Argument(help="Compounds with trees, kana with compounds, or sentences with readings.")],
    method: Annotated[list[str] | None, Option(metavar="NAME", help="Only this method. Repeatable.")] = None,
    errors: Annotated[bool, Option("--errors", help="List the wrong answers.")] = False,
    format: Annotated[Literal["text", "json", "html"], Option(help=o.FORMAT_HELP)] = "text",
    user_words: o.UserWordsOption = None,
    bootstrap: BootstrapOption = True,
    model: o.ModelOption = None,
    thesaurus: o.ThesaurusOption = None,
    without: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Trees: distance, templates, affixes. Readings: cooccurrence, words. Repeatable."),
    ] = None,
    levels: o.LevelsOption = MAX_LEVELS,
    lessons: Annotated[Path | None, Option(metavar="FILE", help="Convert with these lessons. Default: none.")] = None,
    rules: o.RulesOption = None,
    old_rules: Annotated[
        Path | None, Option(metavar="FILE", help="Compare --rules with these. Default: the shipped ones alone.")
    ] = None,
    encoding: o.EncodingOption = None,
    jobs: o.JobsOption = None,
    index: o.IndexOption = None,
    corpus: o.CorpusOption = None,
    sample: o.SampleOption = False,
    patterns: o.PatternsOption = None,
) -> None:
    """Score each method against a gold file, beside the baseline.

    Example: fukugo evaluate gold.tsv --index news.idx --errors
    """
    if not gold.is_file() and (gold.exists() or str(gold) == "-"):
        raise InputError("the gold must be an ordinary file, since it is read once for each method")
    kind = gold_kind(gold, encoding)
    given = {"method": method, "model": model, "thesaurus": thesaurus, "without": without, "lessons": lessons}
    _check_options(kind, given | {"rules": rules, "old-rules": old_rules})
    if lessons and not lessons.exists():
        raise FileError(f"{lessons}: no such file")
    evidence = o.open_evidence(index, corpus, sample, patterns)
    systems: dict[str, Analyzer | Converter | Reader]
    with progress("Evaluating") as update:
        if kind == "trees":
            options = {"bootstrap": bootstrap, "model": model, "without": without or ()}
            make = partial(Analyzer, o.noted(evidence), user_words=user_words, thesaurus=thesaurus, **options)
            systems = {name: make(method=name) for name in _with_baseline(method or get_args(Method), "leftmost")}
        elif kind == "conversions":
            options = {"lessons": lessons, "levels": levels, "jobs": jobs, "progress": update}
            make = partial(Converter, o.noted(evidence), user_words=user_words, thesaurus=thesaurus, **options)
            names = _with_baseline(method or get_args(ConversionMethod), "longest")
            systems = {name: make(method=name) for name in names}
        else:
            make = partial(Reader, evidence, user_words=user_words)
            systems = {"rules": make(rules=rules, without=cast(Any, without or ()))}
            systems |= {"old rules": make(rules=old_rules)} if rules or old_rules or without else {}
        results: list[Evaluation] = []
        for name, system in systems.items():
            results.append(replace(scoring.evaluate(system, gold, encoding=encoding), method=name))
            update(len(results), len(systems))
    changes = _changes(results) if kind == "readings" and len(results) > 1 else {}
    if format == "json":
        for result in results:
            listed = {name: list(map(asdict, found)) for name, found in changes.items() if result is results[0]}
            print(to_json(_evaluation_json(result, results[-1], errors) | listed))
    elif format == "html":
        _print_page(gold, results, first if isinstance(first := systems[results[0].method], Analyzer) else None)
    else:
        _print_results(results, errors, changes)


def _check_options(kind: GoldKind, given: Mapping[str, object]) -> None:
    for name, value in given.items():
        if value and name not in _OPTIONS[kind]:
            raise InputError(f"--{name} does not apply to a gold file of {kind}")


def _with_baseline(names: Iterable[str], baseline: str) -> list[Any]:
    return [*(name for name in names if name != baseline), baseline]


def _changes(results: Sequence[Evaluation]) -> dict[str, list[Mistake]]:
    """The old rules' mistakes that are gone, and the new rules' mistakes that are new."""
    new, old = ({mistake.input: mistake for mistake in result.mistakes} for result in results)
    return {
        "fixed": [m for m in old.values() if m.input not in new],
        "broken": [m for m in new.values() if m.input not in old],
    }


def _print_page(gold: Path, results: Sequence[Evaluation], analyzer: Analyzer | None) -> None:
    from ..output.html import evaluation_page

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


def _print_results(results: Sequence[Evaluation], errors: bool, changes: dict[str, list[Mistake]]) -> None:
    print_table(_table(results), "<" + ">" * (len(results) + 1))
    lists = {
        f"{name.capitalize()}: {len(found):,} (input, wrong answer, gold)": found for name, found in changes.items()
    }
    lists |= {f"Errors of {result.method} (input, answer, gold):": result.mistakes for result in results if errors}
    for heading, mistakes in lists.items():
        print("", heading, *(to_tsv(astuple(mistake)) for mistake in mistakes), sep="\n")
