"""Scoring an analyser against gold trees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ..core.errors import InputError
from ..scanner.analyzer import MAX_TOP, Analyzer
from ..scanner.tree import Analysis, Tree
from .gold_trees import GoldItem
from .statistics import Score, calibration_error, mcnemar

_LONGEST = 9  # compounds of this length and more are counted together
_SURE = 0.9


@dataclass(frozen=True, slots=True)
class Mistake:
    """What was asked, what was answered, and what the gold file has."""

    input: str
    answer: str
    gold: str


@dataclass(frozen=True)
class Evaluation:
    """One method on one gold file, as `evaluate` returns it.

    `method` is the method's name. `outcomes` says for each item whether the answer was right, and `mistakes` lists
    the wrong ones. `scores` holds further measures by name, and `figures` those that are not a share of the items.
    docs/accuracy.md defines them.

    >>> from fukugo import Evaluation
    >>> result = Evaluation("scan", (True, True, True, False), scores={}, figures={}, mistakes=())
    >>> result.score.accuracy
    0.75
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


@dataclass(frozen=True, slots=True)
class _Answer:
    """An item that the analyser did not refuse."""

    item: GoldItem
    analysis: Analysis
    right: bool


def evaluate_trees(
    analyzer: Analyzer, items: Sequence[GoldItem], *, strict: bool = False, any_scope: bool = False
) -> Evaluation:
    """A compound that the analyser refuses counts as wrong."""
    accepts = partial(GoldItem.accepts, strict=strict, any_scope=any_scope)
    answers: list[_Answer] = []
    outcomes: list[bool] = []
    mistakes: list[Mistake] = []
    for item, result in zip(items, analyzer.analyze_all(item.compound for item in items), strict=True):
        right = False
        if isinstance(result, Analysis):
            right = accepts(item, result.tree)
            answers.append(_Answer(item, result, right))
        outcomes.append(right)
        if not right:
            shown = f"({result})" if isinstance(result, InputError) else str(result)
            mistakes.append(Mistake(item.compound, shown, item.notation))

    scores = _by_length(items, outcomes)
    untied = sum(answer.right and not answer.analysis.tied for answer in answers)
    scores["sole minimum"] = Score(untied, len(items))
    scores["among the minima"] = Score(untied + _right_in_ties(analyzer, answers, accepts), len(items))
    figures = {"boundary F1": _boundary_f1(answers)}
    probabilities, rights = _by_confidence(answers)
    if probabilities:
        half = (len(rights) + 1) // 2
        scores["most confident half"] = Score.from_outcomes(rights[:half])
        figures["calibration error"] = calibration_error(probabilities, rights)
        sure = [right for probability, right in zip(probabilities, rights, strict=True) if probability >= _SURE]
        if sure:
            scores[f"probability {_SURE} or more"] = Score.from_outcomes(sure)
    scores["strict"] = Score(sum(a.item.accepts(a.analysis.tree, strict=True) for a in answers), len(items))
    scores["any scope"] = Score(sum(a.item.accepts(a.analysis.tree, any_scope=True) for a in answers), len(items))
    return Evaluation(analyzer.method, tuple(outcomes), scores, figures, tuple(mistakes))


def _by_length(items: Sequence[GoldItem], outcomes: Sequence[bool]) -> dict[str, Score]:
    groups: dict[int, list[bool]] = {}
    for item, right in zip(items, outcomes, strict=True):
        groups.setdefault(min(len(item.compound), _LONGEST), []).append(right)
    scores: dict[str, Score] = {}
    for length in sorted(groups):
        name = f"length {length}+" if length == _LONGEST else f"length {length}"
        scores[name] = Score.from_outcomes(groups[length])
    return scores


def _by_confidence(answers: Sequence[_Answer]) -> tuple[list[float], list[bool]]:
    """The probabilities that were stated, highest first, and whether each of those answers was right."""
    rated = [(a.analysis.probability, a.right) for a in answers if a.analysis.probability is not None]
    rated.sort(key=_doubt)
    return [probability for probability, _ in rated], [right for _, right in rated]


def _doubt(rated: tuple[float, bool]) -> float:
    probability, _ = rated
    return -probability  # never by the outcome, which would flatter equal probabilities


def _right_in_ties(analyzer: Analyzer, answers: Sequence[_Answer], accepts: Callable[[GoldItem, Tree], bool]) -> int:
    """How many of the tied answers have a right tree among those that share the first place."""
    tied = [answer.item for answer in answers if answer.analysis.tied]
    results = analyzer.analyze_all((item.compound for item in tied), top=MAX_TOP)
    right = 0
    for item, result in zip(tied, results, strict=True):
        if isinstance(result, Analysis) and any(accepts(item, parse.tree) for parse in result.parses[: result.minima]):
            right += 1
    return right


def _boundary_f1(answers: Sequence[_Answer]) -> float:
    """Over the cuts between words, against the first gold tree. The start of a compound is no cut."""
    shared = total = 0
    for answer in answers:
        ours = {word.start for word in answer.analysis.tree.words} - {0}
        gold = {start for start, _ in answer.item.trees[0].words} - {0}
        shared += len(ours & gold)
        total += len(ours) + len(gold)
    return 2 * shared / total if total else 1.0
