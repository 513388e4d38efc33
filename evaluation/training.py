"""Fitting a model to gold trees. The same inputs give the same file on the same machine and numpy."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..core.aliases import Progress, StrPath
from ..core.errors import FileError, InputError
from ..index.evidence import NO_EVIDENCE, EvidenceSource
from ..lexicon.dictionary import dictionary_release
from ..lexicon.userwords import UserWords
from ..scanner.compound import prepare
from ..scanner.methods.learned import fitting
from ..scanner.methods.learned.fitting import Views
from ..scanner.methods.learned.model import Model, shipped_model
from ..scanner.methods.learned.network import Weights
from .cases import Labelled, batches_of, coined_batches
from .gold_trees import read_gold
from .induction import new_encoding
from .statistics import Score
from .trials import Trial, calibrate, trials_of

Paths = StrPath | Iterable[StrPath]

_FOLDS = 4
_ENOUGH_TO_CALIBRATE = 500  # compounds
_PREPARING_STEPS = 2  # for progress: the vocabulary, and the features


@dataclass(frozen=True)
class TrainingResult:
    """`cross_validation` is by corpus size in characters; it is empty for fewer than 500 compounds."""

    compounds: int
    skipped: tuple[str, ...]
    cross_validation: dict[int, Score]


def train(
    gold: Paths,
    output: StrPath,
    corpora: Sequence[EvidenceSource] = (),
    *,
    from_scratch: bool = False,
    encoding: str | None = None,
    progress: Progress | None = None,
    any_scope: Paths = (),
) -> TrainingResult:
    """Adapt the shipped model to one or several `gold` files, and write the new model to `output`.

    Each compound is shown with no corpus, with each of `corpora`, and with a few articles of the smallest.
    `from_scratch` fits a new model, whose word classes are induced from the first corpus. `encoding` is that of the
    gold files, and is otherwise detected. `progress` is told the steps done and their number. `any_scope`
    are further gold files, whose labellers let a suffix take the whole phrase: in those its scope is left open.

    >>> from pathlib import Path
    >>> from fukugo import Analyzer, train
    >>> _ = Path("gold.tsv").write_text("地域経済対策\\t[[地域 経済] 対策]\\n", "utf-8")
    >>> train("gold.tsv", "mine.model").compounds
    1
    >>> print(Analyzer(model="mine.model").analyze("地域経済対策"))
    [[地域 経済] 対策]
    """
    usable, skipped = _read(gold, any_scope, encoding)
    evidence = [corpus.evidence() for corpus in corpora]
    folds = _FOLDS if len(usable) >= _ENOUGH_TO_CALIBRATE else 0
    steps = count(1)

    def step_done() -> None:
        if progress:
            progress(next(steps), _PREPARING_STEPS + folds + fitting.MEMBERS)

    shipped = shipped_model()
    encoder = new_encoding(usable, evidence[0] if evidence else NO_EVIDENCE) if from_scratch else shipped.encoding
    step_done()
    batches = batches_of(usable, evidence, encoder, are_precedents=from_scratch)
    coined = coined_batches(usable, evidence, encoder) if from_scratch else []
    step_done()

    def fit(number: int, shown: Sequence[Views]) -> Weights:
        random = np.random.default_rng(number)
        if from_scratch:
            start, schedule = fitting.initial_weights(encoder, random), fitting.FROM_SCRATCH
        else:
            start, schedule = shipped.members[number % len(shipped.members)], fitting.ADAPTING
        weights = fitting.fit([*shown, *coined], encoder, start, schedule, random)
        step_done()
        return weights

    by_view: dict[int, list[Trial]] = {}
    for fold in range(folds):
        weights = fit(fold, [batch for number, batch in enumerate(batches) if number % folds != fold])
        for batch in batches[fold::folds]:
            for view, case in enumerate(batch):
                by_view.setdefault(view, []).extend(trials_of([weights], encoder, case))

    for_trees, for_brackets = shipped.for_trees, shipped.for_brackets
    if trials := [trial for some in by_view.values() for trial in some]:
        for_trees = calibrate([trial.tree for trial in trials])
        for_brackets = calibrate([bracket for trial in trials for bracket in trial.brackets])
    members = [fit(number, batches) for number in range(fitting.MEMBERS)]
    Model(encoder, members, for_trees, for_brackets, dictionary_release()).to_file(output)

    scores: dict[int, Score] = {}
    for corpus, some in zip([NO_EVIDENCE, *evidence], by_view.values(), strict=False):
        scores[corpus.characters] = Score.from_outcomes(trial.tree.right for trial in some)
    return TrainingResult(len(usable), tuple(skipped), scores)


def _read(gold: Paths, any_scope: Paths, encoding: str | None) -> tuple[list[Labelled], list[str]]:
    usable: list[Labelled] = []
    skipped: list[str] = []
    for paths, is_open in ((gold, False), (any_scope, True)):
        files = [paths] if isinstance(paths, str | os.PathLike) else paths
        for item in (item for file in files for item in read_gold(file, encoding)):
            try:
                usable.append(Labelled(item, prepare(item.compound, UserWords()), is_open))
            except InputError as error:
                skipped.append(f"{item.compound[:60]}: {error}")
    if not usable:
        raise FileError("\n".join(["the gold has no compound to train on", *skipped[:5]]))
    return usable, skipped
