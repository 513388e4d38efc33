"""`evaluate`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, astuple, replace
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
# Of the options that suit only some gold files, those that suit each kind.
_OPTIONS = {
    "trees": ("method", "model", "thesaurus", "without", "strict", "any-scope"),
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
    strict: Annotated[bool, Option("--strict", help="Trees: a cut inside a loan word is wrong.")] = False,
    any_scope: Annotated[
        bool, Option("--any-scope", help="Trees: [[教育 委員] 会] and [教育 [委員 会]] are the same.")
    ] = False,
) -> None:
    """Score each method against a gold file, beside the baseline.

    Example: fukugo evaluate gold.tsv --index news.idx --errors
    """
    if not gold.is_file() and (gold.exists() or str(gold) == "-"):
        raise InputError("the gold must be an ordinary file, since it is read once for each method")
    kind = gold_kind(gold, encoding)
    given = {
        "method": method,
        "model": model,
        "thesaurus": thesaurus,
        "without": without,
        "lessons": lessons,
        "rules": rules,
        "old-rules": old_rules,
        "strict": strict,
        "any-scope": any_scope,
    }
    _check_options(kind, given)
    if lessons and not lessons.exists():
        raise FileError(f"{lessons}: no such file")
    evidence = o.open_evidence(index, corpus, sample, patterns)
    turned_off = cast(Any, without or ())  # the library checks the names
    systems: dict[str, Analyzer | Converter | Reader] = {}  # the baseline comes last
    with progress("Evaluating") as update:
        if kind == "trees":
            o.noted(evidence)
            for name in _with_baseline(method or get_args(Method), "leftmost"):
                systems[name] = Analyzer(
                    evidence,
                    method=name,
                    user_words=user_words,
                    bootstrap=bootstrap,
                    model=model,
                    thesaurus=thesaurus,
                    without=turned_off,
                )
        elif kind == "conversions":
            o.noted(evidence)
            for name in _with_baseline(method or get_args(ConversionMethod), "longest"):
                systems[name] = Converter(
                    evidence,
                    method=name,
                    lessons=lessons,
                    user_words=user_words,
                    thesaurus=thesaurus,
                    levels=levels,
                    jobs=jobs,
                    progress=update,
                )
        else:
            systems["rules"] = Reader(evidence, user_words=user_words, rules=rules, without=turned_off)
            if rules or old_rules or without:
                systems["old rules"] = Reader(evidence, user_words=user_words, rules=old_rules)
        results: list[Evaluation] = []
        for name, system in systems.items():
            result = scoring.evaluate(system, gold, encoding=encoding, strict=strict, any_scope=any_scope)
            results.append(replace(result, method=name))
            update(len(results), len(systems))
    changes = _changes(results) if "old rules" in systems else {}
    if format == "json":
        _print_json(results, errors, changes)
    elif format == "html":
        first = systems[results[0].method]
        _print_page(gold, results, first if isinstance(first, Analyzer) else None)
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

    first = results[0]
    explained: dict[str, Analysis] = {}
    if analyzer:
        compounds = [mistake.input for mistake in first.mistakes[:_DRAWN]]
        for analysis in analyzer.analyze_all(compounds, explain=True):
            if isinstance(analysis, Analysis):
                explained[analysis.compound] = analysis
    write_utf8(evaluation_page(gold.name, _table(results), f"Errors of {first.method}", first.mistakes, explained))


def _score_json(score: Score) -> dict[str, Any]:
    return asdict(score) | {"accuracy": score.accuracy, "interval": score.interval}


def _print_json(results: Sequence[Evaluation], errors: bool, changes: Mapping[str, list[Mistake]]) -> None:
    baseline = results[-1]
    for result in results:
        record = {
            "method": result.method,
            **_score_json(result.score),
            "baseline": baseline.method,
            "p_value": result.p_value(baseline),
            "scores": {name: _score_json(score) for name, score in result.scores.items()},
            "figures": result.figures,
        }
        if errors:
            record["errors"] = [asdict(mistake) for mistake in result.mistakes]
        if result is results[0]:
            for name, mistakes in changes.items():
                record[name] = [asdict(mistake) for mistake in mistakes]
        print(to_json(record))


def _interval(score: Score) -> str:
    low, high = score.interval
    return f"{low:.1%}-{high:.1%}"


def _table(results: Sequence[Evaluation]) -> list[list[str]]:
    """A row is a measure: its name, the number of items, and a cell for each method, empty if it has no such."""
    *others, baseline = results
    rows = [
        ["", "items", *(result.method for result in results)],
        ["accuracy", str(baseline.score.total), *(f"{result.score.accuracy:.1%}" for result in results)],
        ["95% interval", "", *(_interval(result.score) for result in results)],
    ]
    if others:
        cells = [f"{result.p_value(baseline):.2g}" for result in others]
        rows.append([f"p against {baseline.method}", "", *cells, ""])
    totals = {name: score.total for result in results for name, score in result.scores.items()}
    for name, total in totals.items():
        cells = [f"{result.scores[name].accuracy:.1%}" if name in result.scores else "" for result in results]
        rows.append([name, str(total), *cells])
    for name in dict.fromkeys(name for result in results for name in result.figures):
        cells = [f"{result.figures[name]:.3f}" if name in result.figures else "" for result in results]
        rows.append([name, "", *cells])
    return rows


def _print_results(results: Sequence[Evaluation], errors: bool, changes: Mapping[str, list[Mistake]]) -> None:
    print_table(_table(results), "<>" + ">" * len(results))
    for name, mistakes in changes.items():
        _print_mistakes(f"{name.capitalize()}: {len(mistakes):,} (input, wrong answer, gold)", mistakes)
    if errors:
        for result in results:
            _print_mistakes(f"Errors of {result.method} (input, answer, gold):", result.mistakes)


def _print_mistakes(heading: str, mistakes: Iterable[Mistake]) -> None:
    print(f"\n{heading}")
    for mistake in mistakes:
        print(to_tsv(astuple(mistake)))
