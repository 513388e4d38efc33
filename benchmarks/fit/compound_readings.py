"""Fit the weights by which compounds are read: python -m benchmarks.fit.compound_readings DATA

With --held-out, a tenth of each list is scored and not fitted to, and nothing is written.
"""

import math
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from fukugo import Reader
from fukugo.core.cache import key_of
from fukugo.core.chars import ALL_KANJI, fold
from fukugo.evaluation.gold_readings import read_sentences
from fukugo.kana.reading.compounds import to_file
from fukugo.kana.reading.lattice import PlacedUnit, ReadingLattice, ReadingPath, is_changeable, pair_features, place_of
from fukugo.kana.reading.reader import first_reading
from fukugo.kana.reading.units import WHOLE, Uses
from fukugo.kana.reading.words import ReadWord
from fukugo.lexicon.dictionary import all_entries, pos_of
from fukugo.lexicon.kanji import sound_changes
from fukugo.lexicon.script import katakana

from benchmarks.common import HERE

OURS = HERE.parent / "treebank" / "readings.tsv"
EPOCHS = 4
RATE = 0.25
SMOOTHING = 0.5  # added to the sum of squared gradients, so that one example does not set a weight
SMALLEST = 0.07  # weight that is kept
LISTED_PAIRS, LISTED = 5_000, 15_000  # of the dictionary's words: of two kanji, and longer
MARGIN, REVISED = 5.5, 0.2  # an item that is right by so much teaches nothing, and is seen again only so often
HELD_OUT = 10  # one in so many


class Item(NamedTuple):
    """One that is `listed` in the dictionary is read as if it were not."""

    words: list[ReadWord]
    kana: str
    listed: bool = False


def dictionary_uses() -> Uses:
    """Of the parts of the dictionary's compounds, as they are read there. Addresses and people would drown the rest."""
    counts: defaultdict[str, defaultdict[str, list[int]]] = defaultdict(lambda: defaultdict(lambda: [0] * WHOLE))
    seen = set()
    for entry in all_entries():
        word, rest, pos = entry.raw_surface(), entry.reading_form(), pos_of(entry.part_of_speech_id())
        if pos[2] in ("人名", "地名") or (word, rest) in seen or not ALL_KANJI.search(word):
            continue
        seen.add((word, rest))
        parts = entry.split("A", add_single=False)
        for at, part in enumerate(parts if len(parts) > 1 else ()):
            forms = sorted(sound_changes(part.reading_form() or " "))
            reading = rest if at == len(parts) - 1 else next(filter(rest.startswith, forms), "")
            if not reading:
                break
            rest = rest.removeprefix(reading)
            if ALL_KANJI.fullmatch(part.raw_surface()):
                counts[part.raw_surface()][reading][place_of(at == 0, at == len(parts) - 1)] += 1
    uses = {word: {reading: tuple(places) for reading, places in found.items()} for word, found in counts.items()}
    return {word: found for word, found in uses.items() if sum(map(sum, found.values())) > 1}


def features_of(path: ReadingPath) -> Iterator[tuple[str, float]]:
    for step in path.steps:
        yield from step.unit.features(step.place)
        yield from ((name, 1) for name in step.context)
    for left, right in pairwise(path.steps):
        yield from ((name, 1) for name in pair_features(left.unit, right.unit))


def gradient(right: list[ReadingPath], found: list[ReadingPath], kana: str) -> Counter[str]:
    """Of the log probability of the right reading, among the paths that the beam has."""
    paths = right + [path for path in found if path.reading != kana]
    best = max(path.score for path in paths)
    odds = [math.exp(path.score - best) for path in paths]
    right_odds = [math.exp(path.score - right[0].score) for path in right]
    slopes: Counter[str] = Counter()
    for at, path in enumerate(paths):
        share = (right_odds[at] / sum(right_odds) if at < len(right) else 0) - odds[at] / sum(odds)
        if abs(share) > 0.005:
            for name, value in features_of(path):
                slopes[name] += share * value
    return slopes


def as_if_unlisted(step: PlacedUnit) -> PlacedUnit:
    """Its first reading is made up, so it must not teach how far to trust a real one."""
    return step._replace(context=tuple(name for name in step.context if "<" in name))


def paths_of(lattice: ReadingLattice, item: Item, kana: str | None = None) -> list[ReadingPath]:
    steps = lattice.steps(item.words, list(map(is_changeable, item.words)), kana)
    if item.listed:
        steps = [[as_if_unlisted(step) for step in some if step.place != WHOLE] for some in steps]
    return lattice.search(steps, kana)


def listed_items(reader: Reader) -> list[Item]:
    """Common nouns of the dictionary that have one reading, cut where a tokenizer that lacked them would."""
    readings: defaultdict[str, set[str]] = defaultdict(set)
    for entry in all_entries():
        word = entry.raw_surface()
        if len(word) > 1 and pos_of(entry.part_of_speech_id())[1] == "普通名詞" and ALL_KANJI.fullmatch(word):
            readings[word].add(entry.reading_form())
    plain = sorted(word for word, found in readings.items() if len(found) == 1 and "々" not in word)
    random.Random(0).shuffle(plain)
    items: list[Item] = []
    for word in [
        *[word for word in plain if len(word) == 2][:LISTED_PAIRS],
        *[w for w in plain if len(w) > 2][:LISTED],
    ]:
        cuts = (first_reading(reader, word[:at]) + first_reading(reader, word[at:]) for at in range(1, len(word)))
        items.append(Item(min(cuts, key=len), min(readings[word]), listed=True))
    return items


def fit(items: list[Item], uses: Uses) -> dict[str, float]:
    """AdaGrad, with the weights averaged over the ends of the later epochs."""
    weights: dict[str, float] = {}
    squares: Counter[str] = Counter()
    mean: Counter[str] = Counter()
    lattice = ReadingLattice(weights, uses, fitting=True)
    order = random.Random(0)
    learnt: set[int] = set()
    for epoch in range(EPOCHS):
        order.shuffle(items)
        for item in items:
            if id(item) in learnt and order.random() > REVISED:
                continue
            found = paths_of(lattice, item)
            learnt.discard(id(item))
            if all(path.reading == item.kana or path.score < found[0].score - MARGIN for path in found):
                learnt.add(id(item))
            elif right := paths_of(lattice, item, item.kana):
                for name, slope in gradient(right, found, item.kana).items():
                    squares[name] += slope * slope
                    weights[name] = weights.get(name, 0) + RATE * slope / math.sqrt(squares[name] + SMOOTHING)
        if epoch:
            mean.update({name: weight / (EPOCHS - 1) for name, weight in weights.items()})
        print(f"epoch {epoch + 1} of {EPOCHS}", file=sys.stderr)
    return {name: weight for name, weight in mean.items() if abs(weight) >= SMALLEST}


def items_of(path: Path, reader: Reader) -> list[Item]:
    items = [Item(first_reading(reader, fold(text)), katakana(kana)) for text, kana in read_sentences(path)]
    return [item for item in items if len(item.words) > 1]


def is_held_out(item: Item) -> bool:
    return key_of(item.kana) % HELD_OUT == 0


def main() -> None:
    reader, uses = Reader(), dictionary_uses()
    lists = [items_of(path, reader) for path in (Path(sys.argv[1], "gold", "readings-compounds.train.tsv"), OURS)]
    every = [item for items in lists for item in items]
    if "--held-out" not in sys.argv:
        to_file(fit(every + listed_items(reader), uses), uses)
        return
    lattice = ReadingLattice(fit([item for item in every if not is_held_out(item)] + listed_items(reader), uses), uses)
    for items in lists:
        held = list(filter(is_held_out, items))
        before = sum("".join(word.reading for word in item.words) == item.kana for item in held)
        after = sum(paths_of(lattice, item)[0].reading == item.kana for item in held)
        print(f"of {len(held)}: {before} right at first, and {after} with the weights")


if __name__ == "__main__":
    main()
