"""Scoring an analyser, a converter or a reader against a gold file."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal

from ..core.aliases import StrPath
from ..core.chars import fold
from ..core.errors import FileError, InputError
from ..corpus.rows import read_rows
from ..corpus.sources import display_name
from ..kana.conversion.converter import Converter
from ..kana.conversion.lessons import KANA_HEADERS, Lesson, read_lessons
from ..kana.reading.reader import Reader
from ..lexicon.script import KATAKANA, katakana
from ..scanner.analyzer import Analyzer
from .gold_readings import SENTENCE_HEADERS, GoldSentence, comparable, read_sentences, style_of
from .gold_trees import TREE_HEADERS, read_gold
from .statistics import Score
from .trees import Evaluation, Mistake, evaluate_trees

GoldKind = Literal["trees", "conversions", "readings"]

_RANKS = (2, 3, 5, 10)
_COLUMNS_SEEN, _ROWS_SEEN = 8, 50
_HEADERS: dict[GoldKind, Sequence[str]] = {
    "trees": TREE_HEADERS,
    "readings": SENTENCE_HEADERS,
    "conversions": KANA_HEADERS,
}


def _kind_of_row(cells: Sequence[str]) -> GoldKind:
    first, second = (katakana(fold(cell)) for cell in cells[:2])
    if "[" in second or first == second:
        return "trees"
    return "conversions" if KATAKANA.fullmatch(first) else "readings"


def gold_kind(path: StrPath, encoding: str | None = None) -> GoldKind:
    """By the header if there is one, else by what most of the first rows look like."""
    votes = Counter[GoldKind]()
    for row in islice(read_rows(path, [()] * _COLUMNS_SEEN, encoding), _ROWS_SEEN):
        names = {fold(cell).lower() for cell in row.cells}
        for kind, headers in _HEADERS.items() if not votes else ():
            if not names.isdisjoint(headers) and sum(map(bool, names)) > 1:
                return kind
        if len(cells := [cell for cell in row.cells if not cell.isascii()]) > 1:
            votes[_kind_of_row(cells)] += 1
    return votes.most_common(1)[0][0] if votes else "trees"


def _conversions(converter: Converter, items: Sequence[Lesson]) -> Evaluation:
    firsts, ranks = list[str](), list[int]()
    for item in items:
        first, found = "(no conversion)", list[str]()
        with suppress(InputError):
            # Asked for apart, since the search for one candidate is narrower and may differ.
            first = converter.convert(item.kana)[0].text
            found = [candidate.text for candidate in converter.convert(item.kana, top=_RANKS[-1])]
        firsts.append(first)
        ranks.append(found.index(item.text) + 1 if item.text in found else 0)
    scores = {f"in the top {top}": Score.from_outcomes(0 < rank <= top for rank in ranks) for top in _RANKS}
    answers = list(zip(items, firsts, strict=True))
    mistakes = tuple(Mistake(item.kana, first, item.text) for item, first in answers if first != item.text)
    return Evaluation(converter.method, tuple(first == item.text for item, first in answers), scores, {}, mistakes)


def _readings(reader: Reader, sentences: Sequence[GoldSentence]) -> Evaluation:
    style = style_of(sentences)
    answers = [Mistake(text, reader.read(text, style=style), reading) for text, reading in sentences]
    outcomes = tuple(comparable(answer.answer) == comparable(answer.gold) for answer in answers)
    mistakes = tuple(answer for answer, right in zip(answers, outcomes, strict=True) if not right)
    return Evaluation("rules", outcomes, {}, {}, mistakes)


def evaluate(system: Analyzer | Converter | Reader, gold: StrPath, *, encoding: str | None = None) -> Evaluation:
    """Score it on a gold file of its own kind: trees, conversions or sentences with their readings."""
    if isinstance(system, Analyzer):
        return evaluate_trees(system, read_gold(gold, encoding))
    if isinstance(system, Reader):
        return _readings(system, read_sentences(gold, encoding))
    if not (items := [item for item in read_lessons(gold, encoding) if item.verdict == 1]):
        raise FileError(f"{display_name(gold)} has no rows")
    return _conversions(system, items)
