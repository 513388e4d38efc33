"""Scoring an analyser against gold trees."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..core.errors import InputError
from ..scanner.analyzer import MAX_TOP, Analyzer
from ..scanner.tree import Analysis
from .gold_trees import GoldItem
from .statistics import Score, calibration_error, mcnemar

_LONGEST = 9  # compounds of this length and more are counted together


@dataclass(frozen=True, slots=True)
class Mistake:
    input: str
    answer: str
    gold: str


@dataclass(frozen=True)
class Evaluation:
    """One method on one gold file. `outcomes` says for each item whether the answer was right.

    `scores` holds further measures by name, and `figures` those that are not a share of the items.
    docs/accuracy.md defines them.
    """

    method: str
    outcomes: tuple[bool, ...]
    scores: dict[str, Score]
    figures: dict[str, float]
    mistakes: tuple[Mistake, ...]

    @property
    def score(self) -> Score:
        return Score.from_outcomes(self.outcomes)

    def p_value(self, other: "Evaluation") -> float:
        """McNemar's exact test against another method's evaluation on the same file."""
        return mcnemar(self.outcomes, other.outcomes)


def evaluate_trees(analyzer: Analyzer, items: Sequence[GoldItem]) -> Evaluation:
    results = list(analyzer.analyze_all(item.compound for item in items))
    answers = [(item, r) for item, r in zip(items, results, strict=True) if isinstance(r, Analysis)]
    outcomes = [isinstance(r, Analysis) and item.accepts(r.tree) for item, r in zip(items, results, strict=True)]
    lengths = [min(len(item.compound), _LONGEST) for item in items]
    scores = {
        f"length {size}{'+' * (size == _LONGEST)}": Score.from_outcomes(
            right for right, length in zip(outcomes, lengths, strict=True) if length == size
        )
        for size in sorted(set(lengths))
    }
    scores["sole minimum"] = Score(sum(item.accepts(a.tree) and not a.tied for item, a in answers), len(items))
    scores["among the minima"] = Score(scores["sole minimum"].right + _right_in_ties(analyzer, answers), len(items))
    figures = {"boundary F1": _boundary_f1(answers)}
    if rated := sorted(
        ((a.probability, i.accepts(a.tree)) for i, a in answers if a.probability is not None), key=_doubt
    ):
        scores["most confident half"] = Score.from_outcomes(right for _, right in rated[: (len(rated) + 1) // 2])
        figures["calibration error"] = calibration_error([p for p, _ in rated], [right for _, right in rated])
    mistakes = tuple(
        Mistake(item.compound, f"({result})" if isinstance(result, InputError) else str(result), item.notation)
        for item, result, right in zip(items, results, outcomes, strict=True)
        if not right
    )
    return Evaluation(analyzer.method, tuple(outcomes), scores, figures, mistakes)


def _doubt(rated: tuple[float, bool]) -> float:
    return -rated[0]  # never by the outcome, which would flatter equal probabilities


def _right_in_ties(analyzer: Analyzer, answers: Sequence[tuple[GoldItem, Analysis]]) -> int:
    tied = [item for item, analysis in answers if analysis.tied]
    results = analyzer.analyze_all((item.compound for item in tied), top=MAX_TOP)
    return sum(
        isinstance(result, Analysis) and any(item.accepts(parse.tree) for parse in result.parses[: result.minima])
        for item, result in zip(tied, results, strict=True)
    )


def _boundary_f1(answers: Sequence[tuple[GoldItem, Analysis]]) -> float:
    shared = total = 0
    for item, analysis in answers:
        ours, theirs = {word.start for word in analysis.tree.words}, {start for start, _ in item.trees[0].words}
        shared += len(ours & theirs) - 1
        total += len(ours) + len(theirs) - 2
    return 2 * shared / total if total else 1.0
