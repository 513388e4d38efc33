"""Fitting a model to gold trees. The same inputs give the same file on the same machine and numpy."""

import os
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..core.aliases import Progress, StrPath
from ..core.arrays import keys_of
from ..core.errors import FileError, InputError
from ..index.evidence import NO_EVIDENCE, Evidence, EvidenceSource
from ..lexicon.dictionary import dictionary_release
from ..lexicon.userwords import UserWords
from ..scanner.compound import prepare
from ..scanner.methods.learned import fitting, vectors
from ..scanner.methods.learned.features.schema import Schema
from ..scanner.methods.learned.fitting import Views
from ..scanner.methods.learned.model import Encoding, Model, shipped_model
from ..scanner.methods.learned.network import Weights
from ..scanner.methods.learned.vocabulary import Vocabulary
from .cases import Labelled, excerpts, few_articles, views
from .gold_trees import GoldItem, read_gold
from .statistics import Score
from .trials import Trial, calibrate, trials_of

_FOLDS, _MEMBERS = 4, 5
_ENOUGH_TO_CALIBRATE = 500  # compounds
_PREPARING_STEPS = 2  # for progress: the vocabulary, and the features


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
    """Adapt the shipped model to one or several `gold` files, and write the new model to `output`.

    Each compound is shown with no corpus, with each of `corpora`, and with a few articles of the smallest.
    `from_scratch` fits a new model, whose word classes are induced from the first corpus. `encoding` is that of the
    gold files, and is otherwise detected. `progress` is told the steps done and their number.

    >>> from pathlib import Path
    >>> from fukugo import Analyzer, train
    >>> _ = Path("gold.tsv").write_text("地域経済対策\\t[[地域 経済] 対策]\\n", "utf-8")
    >>> train("gold.tsv", "mine.model").compounds
    1
    >>> print(Analyzer(model="mine.model").analyze("地域経済対策"))
    [[地域 経済] 対策]
    """
    paths = [gold] if isinstance(gold, str | os.PathLike) else gold
    usable, skipped = _prepare(item for path in paths for item in read_gold(path, encoding))
    evidence = [corpus.evidence() for corpus in corpora]
    folds = _FOLDS if len(usable) >= _ENOUGH_TO_CALIBRATE else 0
    steps = count(1)

    def step_done() -> None:
        if progress:
            progress(next(steps), _PREPARING_STEPS + folds + _MEMBERS)

    shipped = shipped_model()
    encoder = Encoding(Schema.latest(), _vocabulary(usable, evidence)) if from_scratch else shipped.encoding
    step_done()
    batches = _batches(usable, evidence, encoder.schema)
    step_done()

    def fit(number: int, shown: Sequence[Views]) -> Weights:
        random = np.random.default_rng(number)
        if from_scratch:
            start, schedule = fitting.initial_weights(encoder, random), fitting.FROM_SCRATCH
        else:
            start, schedule = shipped.members[number % len(shipped.members)], fitting.ADAPTING
        weights = fitting.fit(shown, encoder, start, schedule, random)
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
    members = [fit(number, batches) for number in range(_MEMBERS)]
    Model(encoder, members, for_trees, for_brackets, dictionary_release()).to_file(output)

    scores: dict[int, Score] = {}
    for corpus, some in zip([NO_EVIDENCE, *evidence], by_view.values(), strict=False):
        scores[corpus.characters] = Score.from_outcomes(trial.tree.right for trial in some)
    return TrainingResult(len(usable), tuple(skipped), scores)


def _prepare(items: Iterable[GoldItem]) -> tuple[list[Labelled], list[str]]:
    usable: list[Labelled] = []
    skipped: list[str] = []
    for item in items:
        try:
            usable.append(Labelled(item, prepare(item.compound, UserWords())))
        except InputError as error:
            skipped.append(f"{item.compound[:60]}: {error}")
    if not usable:
        raise FileError("\n".join(["the gold has no compound to train on", *skipped[:5]]))
    return usable, skipped


def _vocabulary(usable: Sequence[Labelled], evidence: Sequence[Evidence]) -> Vocabulary:
    classed, class_vectors = vectors.induce(evidence[0].runs() if evidence else ())
    keys = keys_of(classed)
    order = np.argsort(keys)
    counts: Counter[str] = Counter()
    for item in usable:
        text = item.compound.text
        counts.update({*text, *(text[word.start : word.end] for word in item.compound.words)})
    repeated = [word for word, times in counts.items() if times > 1]
    chars = np.array(sorted(ord(word) for word in repeated if len(word) == 1), np.uint32)
    return Vocabulary(keys[order], class_vectors[order], np.sort(keys_of(repeated)), chars, vectors.SCALE)


def _batches(usable: Sequence[Labelled], evidence: Sequence[Evidence], schema: Schema) -> list[Views]:
    random = np.random.default_rng(0)
    pieces = excerpts(min(evidence, key=lambda corpus: corpus.characters)) if evidence else []
    shuffled = sorted(usable, key=lambda item: zlib.crc32(item.compound.text.encode()))
    batches: list[Views] = []
    for start in range(0, len(shuffled), fitting.BATCH):
        batch = shuffled[start : start + fitting.BATCH]
        corpora = [NO_EVIDENCE, *evidence]
        if pieces:
            corpora.append(few_articles(pieces, batch, random))
        batches.append(views(batch, corpora, schema))
    return batches
