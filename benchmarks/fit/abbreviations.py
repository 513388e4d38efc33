"""Fit vocabulary/abbreviations/data/ranking.json, to people's abbreviations and to our own labelled short forms.

The dictionary's synonym groups are not used, and no short form of the dev file.
"""

import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from fukugo import Article, DirectScan
from fukugo.core.aliases import Mask, Matrix
from fukugo.core.arrays import starts_of
from fukugo.core.chars import fold
from fukugo.vocabulary.abbreviations.alignment import align
from fukugo.vocabulary.abbreviations.candidates import Sources
from fukugo.vocabulary.abbreviations.features import CONTEXT_FEATURES, Habits, Named, as_matrix, describe
from fukugo.vocabulary.abbreviations.notes import read_notes
from fukugo.vocabulary.abbreviations.ranking import SHIPPED, Scorer

from benchmarks.common import Data, data_from_arguments, percent, table
from benchmarks.treebank import TREEBANK

FOLDS = 5
HIDDEN, MEMBERS = 8, 4
STEPS, RATE = 250, 0.03
LINEAR_DECAY, HIDDEN_DECAY = 0.3, 2.0  # for the whole set of queries
EXCERPT_SHORTS = 25  # share one small corpus

Gold = dict[str, list[str]]


@dataclass(frozen=True)
class Query:
    short: str
    rows: list[Named]
    right: Mask
    view: str


def read_pairs(path: Path) -> Gold:
    rows = (fold(line).split("\t") for line in path.read_text("utf-8").splitlines()[1:])
    return {short: [full for full in fulls.split(" | ") if full != "-"] for short, fulls, *_ in rows}


def fold_of(short: str) -> int:
    return zlib.crc32(short.encode()) % FOLDS


def habits_of(gold: Gold) -> Habits:
    return Habits.from_alignments(filter(None, (align(short, fulls[0]) for short, fulls in gold.items() if fulls)))


def small_corpus(shorts: Sequence[str], gold: Gold, large: Sources) -> Sources:
    """A few sentences for each short form, for its full form, and for some of its rivals."""
    sentences: list[str] = []
    for short in shorts:
        rivals = [candidate.text for candidate in large.candidates(short)[:3]]
        for text in (short, *gold[short][:1], *rivals[: zlib.crc32(short.encode()) % 4]):
            count = 1 + zlib.crc32(text.encode()) % 4
            sentences += (example.sentence for example in large.evidence.run_examples(text, count))
    evidence = DirectScan([Article(sentence) for sentence in dict.fromkeys(sentences)]).evidence()
    return Sources(evidence, read_notes(evidence))


def queries(data: Data, peoples: Gold, ours: Gold) -> Iterator[Query]:
    gold = peoples | {short: fulls + peoples.get(short, []) for short, fulls in ours.items()}
    habits = [habits_of({s: f for s, f in gold.items() if fold_of(s) != number}) for number in range(FOLDS)]

    def query(short: str, sources: Sources, view: str) -> Query:
        candidates, rows = describe(short, sources.candidates(short), sources, habits[fold_of(short)])
        return Query(short, rows, np.array([candidate.text in gold[short] for candidate in candidates], bool), view)

    for name in ("large", "reference"):
        evidence = data.index(name).evidence()
        sources = Sources(evidence, read_notes(evidence))
        undefined = Sources(evidence, replace(sources.notes, definitions={}))
        for short in gold:
            if short in ours and not evidence.count([short]).any():
                continue
            found = query(short, sources, f"{name}, {'ours' if short in ours else 'theirs'}")
            # People's list is no sample of what a corpus lacks, so only its answerable items teach.
            if short in ours or found.right.any():
                yield found
            if name == "large" and short in sources.notes.definitions and not short.isascii():
                yield query(short, undefined, "large, undefined")
        if name == "large":
            shorts = sorted(ours, key=lambda short: zlib.crc32(short.encode("utf-16")))
            for start in range(0, len(shorts), EXCERPT_SHORTS):
                some = shorts[start : start + EXCERPT_SHORTS]
                small = small_corpus(some, gold, sources)
                yield from (query(short, small, "a few sentences") for short in some)


def fit_member(inputs: Matrix, right: Mask, sizes: Sequence[int], seed: int) -> list[Matrix]:
    """Adam on the likelihood of the right candidates, or of "none" where there is none."""
    random = np.random.default_rng(seed)
    starts, owners = starts_of(np.array(sizes))[:-1], np.repeat(np.arange(len(sizes)), sizes)
    width = inputs.shape[1]
    weights = [np.zeros(width), random.normal(0, 0.2, (width, HIDDEN)), random.normal(0, 0.2, HIDDEN)]
    means, squares = [np.zeros_like(w) for w in weights], [np.zeros_like(w) for w in weights]
    for step in range(1, STEPS + 1):
        linear, hidden, output = weights
        active = np.maximum(inputs @ hidden, 0)
        odds = np.exp(np.clip(inputs @ linear + active @ output, -40, 40))
        expected = odds / (1 + np.add.reduceat(odds, starts))[owners]
        wanted = odds * right / np.maximum(np.add.reduceat(odds * right, starts), 1e-30)[owners]
        error = expected - wanted
        gradients = [
            inputs.T @ error + LINEAR_DECAY * linear,
            inputs.T @ (np.outer(error, output) * (active > 0)) + HIDDEN_DECAY * hidden,
            active.T @ error + HIDDEN_DECAY * output,
        ]
        for values, gradient, mean, square in zip(weights, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            rate = RATE * min(1, 3 * (1 - step / (STEPS + 1)))
            values -= rate * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    return weights


def fit(shown: Sequence[Query], names: Sequence[str], members: int) -> Scorer:
    """The mean of several networks is one with a wider hidden layer."""
    inputs = as_matrix([row for query in shown for row in query.rows], names).astype(np.float32)
    right, sizes = np.concatenate([query.right for query in shown]), [len(query.rows) for query in shown]
    linear, hidden, output = zip(*(fit_member(inputs, right, sizes, seed) for seed in range(members)), strict=True)
    return Scorer(names, np.mean(linear, axis=0), np.hstack(hidden), np.concatenate(output) / members)


def cross_validate(every: Sequence[Query], names: Sequence[str]) -> None:
    results: dict[str, list[tuple[bool, bool, float]]] = {}
    for number in range(FOLDS):
        scorer = fit([query for query in every if fold_of(query.short) != number], names, members=1)
        for query in every:
            if fold_of(query.short) == number:
                chances = scorer.probabilities(query.rows)
                outcome = bool(query.right.any()), bool(query.right[chances.argmax()]), chances.max()
                results.setdefault(query.view, []).append(outcome)
    rows = []
    for view, outcomes in results.items():
        answerable, right, chance = map(np.array, zip(*outcomes, strict=True))
        sure = chance >= 0.5
        shares = right[answerable].mean(), sure[answerable].mean(), right[sure].mean(), chance[sure].mean()
        rows.append([view, len(outcomes), answerable.sum(), *map(percent, shares)])
    table("Cross-validation", ["", "items", "answerable", "first", "answered", "answers right", "stated"], rows)


def stored(scorer: Scorer) -> dict[str, object]:
    arrays = {name: np.round(getattr(scorer, name), 4).tolist() for name in ("linear", "hidden", "output")}
    return {"features": scorer.features, **arrays}


if __name__ == "__main__":
    with data_from_arguments(__doc__) as data:
        held = read_pairs(data.gold("abbreviations"))
        peoples, ours = (
            {short: fulls for short, fulls in read_pairs(path).items() if short not in held}
            for path in (data.gold("abbreviations", "train"), TREEBANK / "abbreviations.train.tsv")
        )
        every = [query for query in queries(data, peoples, ours) if query.rows]
    names = sorted({name for query in every for row in query.rows for name in row})
    cross_validate(every, names)
    model = {
        "screen": stored(fit(every, [name for name in names if name not in CONTEXT_FEATURES], members=1)),
        "scorer": stored(fit(every, names, MEMBERS)),
        "habits": habits_of(peoples | ours).counts,
    }
    SHIPPED.write_text(json.dumps(model, ensure_ascii=False, separators=(",", ":")) + "\n", "utf-8")
