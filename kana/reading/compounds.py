"""Reading a compound as a whole: on with on, voicing, and a suffix's reading after a name or a noun."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from operator import attrgetter
from pathlib import Path

import zstandard

from ...lexicon.dictionary import readings_of
from .lattice import ReadingLattice, ReadingPath, is_changeable, origin_of, place_of
from .units import Uses
from .words import FROM_RECORD, ReadWord

WEIGHTS = Path(__file__).parent / "data" / "compound-weights.tsv.zst"
REASON = "read within its compound"

# The lead of a reading over the others from which it is not questioned: for a word, a kanji, and one beside another.
_SURE_WORD, _SURE_KANJI, _SURE_SCRAP = 0.5, 0.5, 3.0
_LONGEST = 24  # characters; a longer run is a list that has lost its separators
_DOUBT = 0.15  # the probability from which another reading is an alternative
_JOINS, _TWO_OR_MORE = attrgetter("joins"), re.compile(rb"\x01{2,}")  # a loop would cost a twentieth of the time
_KEPT = 1 << 16

Words = tuple[ReadWord, ...]


def to_file(weights: dict[str, float], uses: Uses) -> None:
    """A line is a feature and its weight, or a word, a reading and its uses."""
    lines = [f"{name}\t{weight:.2f}" for name, weight in sorted(weights.items())]
    for word, by_reading in sorted(uses.items()):
        lines += ["\t".join([word, reading, *map(str, counts)]) for reading, counts in sorted(by_reading.items())]
    WEIGHTS.write_bytes(zstandard.compress("\n".join(lines).encode(), 19))


@cache
def shipped_lattice() -> ReadingLattice:
    weights: dict[str, float] = {}
    uses: dict[str, dict[str, tuple[int, ...]]] = {}
    for line in zstandard.decompress(WEIGHTS.read_bytes()).decode().split("\n"):
        name, value, *counts = line.split("\t")
        if counts:
            uses.setdefault(name, {})[value] = tuple(map(int, counts))
        else:
            weights[name] = float(value)
    return ReadingLattice(weights, uses)


def runs(words: Sequence[ReadWord]) -> Iterator[tuple[int, int]]:
    """Where two or more words in a row can be parts of a compound. A counter after digits stays with them."""
    for found in _TWO_OR_MORE.finditer(bytes(map(_JOINS, words))):
        start, end = found.span()
        if start > 0 and "副詞可能" in words[start].attributes and _modifies(words[start - 1]):  # この時, した上
            start += 1
        if end < len(words) and "接頭辞" in words[end - 1].attributes and "動詞" in words[end].attributes:  # 相次ぐ
            end -= 1
        if end - start > 1 and not _is_amount(words[start:end]):
            yield start, end


def _is_amount(run: Sequence[ReadWord]) -> bool:
    """Just a number and a counter that the rules know: 三分."""
    return len(run) == 2 and "数詞" in run[0].attributes and {"助数詞", FROM_RECORD} <= run[1].attributes


def _modifies(word: ReadWord) -> bool:
    return not word.attributes.isdisjoint(("連体詞", "連体形"))


def _lead(word: ReadWord, is_first: bool, is_last: bool) -> float:
    """By how much the first reading of a word beats its others, whatever its neighbours are."""
    if not is_changeable(word):
        return math.inf
    if word.reason.startswith("not in"):
        return 0
    lattice, place = shipped_lattice(), place_of(is_first, is_last)
    trust = lattice.weights.get(f"first{word.text}{word.reading}", 0)
    if len(word.text) > 1 and trust >= 0:  # a longer word is questioned only if it has been seen misread
        return math.inf
    own = lattice.unit_of(word)
    rivals = (score for score, unit in lattice.ranked_units(word.text, place) if unit.reading != own.reading)
    trust += lattice.weights.get(f"first{origin_of(word)}", 0)
    return lattice.unit_score(own, place) + trust - next(rivals, -math.inf)


def _opened(words: Words, sure: Sequence[bool]) -> list[bool]:
    """The words in doubt; and a neighbour that makes a listed word with a lone kanji, as 世界一 does with 周."""
    is_open = [not is_sure for is_sure in sure]
    for at, (left, right) in enumerate(pairwise(words)):
        pulls_right = len(left.text) == 1 and not sure[at] and readings_of(left.text + right.text[0])
        pulls_left = len(right.text) == 1 and not sure[at + 1] and readings_of(left.text[-1] + right.text)
        if pulls_right or pulls_left or (is_open[at] != is_open[at + 1] and readings_of(left.text + right.text)):
            is_open[at] = is_open[at + 1] = True
    return [flag and is_changeable(word) for flag, word in zip(is_open, words, strict=True)]


class CompoundReader:
    """A compound by itself gets a full search. In a sentence, where time counts, only the words in doubt do."""

    def __init__(self) -> None:
        self._lead = lru_cache(_KEPT)(_lead)
        self._reread = lru_cache(_KEPT)(self._likeliest)

    def reread(self, words: list[ReadWord]) -> list[ReadWord]:
        """The words of a sentence, with each compound in its likeliest reading."""
        for start, end in reversed(list(runs(words))):
            words[start:end] = self._reread(tuple(words[start:end]), end - start == len(words))
        return words

    def _likeliest(self, run: Words, is_alone: bool) -> Words:
        sure = [not is_alone and self._is_sure(run, at) for at in range(len(run))]
        return run if all(sure) else self._search(run, sure)

    def _is_sure(self, run: Words, at: int) -> bool:
        word, is_last = run[at], at == len(run) - 1
        lead = self._lead(word, at == 0, is_last)
        if len(word.text) > 1:
            return lead > _SURE_WORD
        beside_another = (at > 0 and len(run[at - 1].text) == 1) or (not is_last and len(run[at + 1].text) == 1)
        return lead > (_SURE_SCRAP if beside_another else _SURE_KANJI)

    def _search(self, words: Words, sure: Sequence[bool]) -> Words:
        if sum(len(word.text) for word in words) > _LONGEST:
            return words
        lattice = shipped_lattice()
        paths = lattice.search(lattice.steps(words, _opened(words, sure)))
        if not paths:
            return words
        odds: Counter[str] = Counter()
        best_paths: dict[str, ReadingPath] = {}
        for path in paths:
            odds[path.reading] += math.exp(path.score - paths[0].score)  # pyright: ignore[reportArgumentType]
            best_paths.setdefault(path.reading, path)
        best, *others = (best_paths[reading] for reading, _ in odds.most_common())
        is_unchanged = best.reading == "".join(word.reading for word in words)
        chosen = words if is_unchanged else _words_of(best)
        rivals = [path for path in others if odds[path.reading] >= _DOUBT * odds.total()]
        return _with_alternatives(chosen, list(map(_words_of, rivals))) if rivals else chosen


def _words_of(path: ReadingPath) -> Words:
    attributes = frozenset({"名詞", "漢字"})
    return tuple(
        step.word or ReadWord(step.unit.text, step.unit.reading, attributes, attributes, REASON) for step in path.steps
    )


def _edges(words: Words) -> dict[int, str]:
    """Where each word starts or ends, with all the kana before that place."""
    places = accumulate((len(word.text) for word in words), initial=0)
    return dict(zip(places, accumulate((word.reading for word in words), initial=""), strict=True))


def _with_alternatives(words: Words, rivals: list[Words]) -> Words:
    """A stretch in which a rival cuts otherwise becomes one word, so that the alternative is of just its text."""
    own, others = _edges(words), list(map(_edges, rivals))
    shared = [place for place in own if all(place in edges for edges in others)]
    number = {place: at for at, place in enumerate(own)}
    result: list[ReadWord] = []
    for start, end in pairwise(shared):
        inside = words[number[start] : number[end]]
        reading = own[end].removeprefix(own[start])
        alternatives = {edges[end].removeprefix(edges[start]): None for edges in others}
        alternatives.pop(reading, None)
        if not alternatives:
            result += inside
            continue
        first, text = inside[0], "".join(word.text for word in inside)
        reason = first.reason if len(inside) == 1 else REASON
        result.append(ReadWord(text, reading, first.attributes, first.names, reason, tuple(alternatives)))
    return tuple(result)
