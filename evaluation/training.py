"""Fitting a model to gold trees. The same inputs give the same file on the same machine and numpy."""

import os
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.aliases import Array, Progress, StrPath
from ..core.arrays import keys_of
from ..core.errors import FileError, InputError
from ..index.evidence import NO_EVIDENCE, Evidence, EvidenceSource
from ..lexicon.userwords import UserWords
from ..scanner.chart import NONE, Derivation
from ..scanner.compound import Compound, prepare
from ..scanner.methods.learned.model import INPUT_SIZE, Model, Vocabulary, calibrated, log_odds, shipped_model
from ..scanner.methods.learned.network import TrainingPass, Weights, initial_weights, mean_costs
from ..scanner.methods.learned.vectors import induce
from .cases import Case, cases, excerpts, few_articles
from .gold_trees import GoldItem, read_gold
from .statistics import Score

_FOLDS, _MEMBERS = 4, 5
_BATCH = 40
_EPOCHS, _RATE, _DECAY = 12, 1.5e-3, 0.3
_ADAPTING_EPOCHS, _ADAPTING_RATE = 8, 1e-3
_ENOUGH_TO_CALIBRATE = 500  # compounds

Batch = list[Case]  # the same compounds under each corpus


@dataclass(frozen=True)
class TrainingResult:
    """`cross_validation` is by corpus size in characters; it is empty for fewer than 500 compounds."""

    compounds: int
    skipped: tuple[str, ...]
    cross_validation: dict[int, Score]


def train(
    gold: StrPath | Iterable[StrPath],
    output: StrPath,
    corpora: Sequence[EvidenceSource] = (),
    *,
    from_scratch: bool = False,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> TrainingResult:
    """Adapt the shipped model to gold files, or with `from_scratch` fit a new one, and write it to `output`.

    Each compound is shown with no corpus, with each of `corpora`, and with a few articles of the smallest.
    From scratch, word classes are induced from the first.
    """
    paths = [gold] if isinstance(gold, str | os.PathLike) else gold
    usable, skipped = _prepare(item for path in paths for item in read_gold(path, encoding))
    evidence = [corpus.evidence() for corpus in corpora]
    base = None if from_scratch else shipped_model()
    folds = _FOLDS if len(usable) >= _ENOUGH_TO_CALIBRATE else 0
    tick = _ticker(progress, 2 + folds + _MEMBERS)
    vocabulary = base.vocabulary if base else _vocabulary([compound for _, compound in usable], evidence)
    tick()
    batches = _batches(usable, evidence, max(folds, 1))
    tick()

    def fit(number: int, held_out: int | None) -> Weights:
        start = base.members[number % len(base.members)] if base else None
        kept = [batch for fold, some in enumerate(batches) if fold != held_out for batch in some]
        weights = _fit(kept, vocabulary, start, np.random.default_rng(number))
        tick()
        return weights

    outcomes = [_predict(fit(fold, fold), batches[fold], vocabulary) for fold in range(folds)]
    trials = [trial for outcome in outcomes for trial in outcome]
    calibration = _calibrate(trials) if trials else shipped_model().calibration
    Model(vocabulary, [fit(number, None) for number in range(_MEMBERS)], calibration).to_file(output)
    sizes = {number: corpus.characters for number, corpus in enumerate([NO_EVIDENCE, *evidence]) if trials}
    scores = {size: Score.from_outcomes(t.right for t in trials if t.corpus == n) for n, size in sizes.items()}
    return TrainingResult(len(usable), tuple(skipped), scores)


def _ticker(progress: Progress | None, total: int) -> Callable[[], None]:
    steps = iter(range(1, total + 1))
    return lambda: progress(next(steps), total) if progress else None


def _prepare(items: Iterable[GoldItem]) -> tuple[list[tuple[GoldItem, Compound]], list[str]]:
    usable: list[tuple[GoldItem, Compound]] = []
    skipped: list[str] = []
    for item in items:
        try:
            usable.append((item, prepare(item.compound, UserWords())))
        except InputError as error:
            skipped.append(f"{item.compound[:60]}: {error}")
    if not usable:
        raise FileError("\n".join(["the gold has no compound to train on", *skipped[:5]]))
    return usable, skipped


def _vocabulary(compounds: Sequence[Compound], evidence: Sequence[Evidence]) -> Vocabulary:
    classed, vectors = induce(evidence[0].runs() if evidence else ())
    keys = keys_of(classed)
    words = Counter(text for c in compounds for text in {*c.text, *(c.text[w.start : w.end] for w in c.words)})
    repeated = [word for word, count in words.items() if count > 1]
    chars = np.array(sorted(ord(word) for word in repeated if len(word) == 1), np.uint32)
    return Vocabulary(np.sort(keys), vectors[np.argsort(keys)], np.sort(keys_of(repeated)), chars)


def _batches(
    usable: Sequence[tuple[GoldItem, Compound]], evidence: Sequence[Evidence], folds: int
) -> list[list[Batch]]:
    random = np.random.default_rng(0)
    pieces = excerpts(min(evidence, key=lambda corpus: corpus.characters)) if evidence else []
    shuffled = sorted(usable, key=lambda pair: zlib.crc32(pair[1].text.encode()))
    batches: list[list[Batch]] = [[] for _ in range(folds)]
    for number, start in enumerate(range(0, len(shuffled), _BATCH)):
        items, compounds = zip(*shuffled[start : start + _BATCH], strict=True)
        corpora = [NO_EVIDENCE, *evidence, *([few_articles(pieces, compounds, random)] if pieces else [])]
        batches[number % folds].append(list(cases(items, compounds, corpora)))
    return batches


def _fit(
    batches: Sequence[Batch], vocabulary: Vocabulary, start: Weights | None, random: np.random.Generator
) -> Weights:
    """AdamW on the likelihood of all the trees that the gold allows."""
    sizes = INPUT_SIZE, len(vocabulary.words) + 2, len(vocabulary.chars) + 2
    weights = {name: values.copy() for name, values in (start or initial_weights(*sizes, random)).items()}
    mean, square = ({name: np.zeros_like(values) for name, values in weights.items()} for _ in range(2))
    epochs, top_rate = (_ADAPTING_EPOCHS, _ADAPTING_RATE) if start else (_EPOCHS, _RATE)
    order = [number for _ in range(epochs) for number in random.permutation(len(batches))]
    for step, number in enumerate(order, 1):
        case = batches[number][random.integers(len(batches[number]))]
        forward = TrainingPass.run(weights, vocabulary.inputs(case.features), case.chart, random)
        totals, wanted = case.chart.marginals(np.where(case.allowed, forward.costs, np.inf), case.lattice.roots)
        _, expected = case.chart.marginals(forward.costs, case.lattice.roots[np.isfinite(totals)])
        rate = top_rate * min(1, 2 * (1 - (step - 1) / len(order)))
        for name, gradient in forward.gradient((wanted - expected) / _BATCH).items():
            mean[name] += 0.1 * (gradient - mean[name])
            square[name] += 0.001 * (gradient * gradient - square[name])
            weights[name] *= 1 - rate * _DECAY
            weights[name] -= rate / (1 - 0.9**step) * mean[name] / (np.sqrt(square[name] / (1 - 0.999**step)) + 1e-8)
    return weights


@dataclass(frozen=True, slots=True)
class _Trial:
    """An answer to a compound that the network had not seen: its chance and outcome, and those of its brackets."""

    corpus: int
    chance: float
    right: bool
    brackets: list[tuple[float, bool]]


def _edges(derivation: Derivation | None) -> list[int]:
    return [derivation.edge, *_edges(derivation.left), *_edges(derivation.right)] if derivation else []


def _predict(weights: Weights, batches: Sequence[Batch], vocabulary: Vocabulary) -> list[_Trial]:
    trials: list[_Trial] = []
    for corpus, case in (pair for batch in batches for pair in enumerate(batch)):
        chart, costs = case.chart, mean_costs([weights], vocabulary.inputs(case.features), case.chart)
        forest, (totals, shares) = chart.best(costs), chart.marginals(costs, case.lattice.roots)
        chances = np.bincount(chart.parent, shares, chart.items)
        for root, total in zip(case.lattice.roots.tolist(), totals.tolist(), strict=True):
            best = forest.best(root)
            edges = _edges(best)
            brackets = [
                (float(chances[chart.parent[e]]), case.allowed.item(e)) for e in edges[1:] if chart.left[e] != NONE
            ]
            trials.append(_Trial(corpus, np.exp(-best.cost - total), bool(case.allowed[edges].all()), brackets))
    return trials


def _calibrate(trials: Sequence[_Trial]) -> Array:
    trees = [(trial.chance, trial.right) for trial in trials]
    return np.array([_platt(trees), _platt([bracket for trial in trials for bracket in trial.brackets])])


def _platt(outcomes: Sequence[tuple[float, bool]]) -> Array:
    """Logistic regression on the log odds, by damped Newton steps, held weakly to changing nothing."""
    chances, right = np.array(outcomes, float).reshape(-1, 2).T
    inputs, neutral = np.stack([log_odds(chances), np.ones(len(chances))], axis=1), np.array([1.0, 0.0])
    line = neutral.copy()
    for _ in range(60):
        fitted = calibrated(chances, line)
        curvature = inputs.T * (fitted * (1 - fitted)) @ inputs + 10 * np.eye(2)
        line -= 0.5 * np.linalg.solve(curvature, inputs.T @ (fitted - right) + 10 * (line - neutral))
    return line
