"""Scoring an analyser, a converter or a reader against a gold file."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from ..corpus.chars import fold
from ..corpus.errors import FileError, InputError
from ..corpus.rows import read_rows
from ..corpus.sources import StrPath, display_name
from ..scanner.analyzer import Analyzer
from ..scanner.evaluation import Evaluation, Mistake, evaluate_trees
from ..scanner.gold import read_gold
from ..scanner.statistics import Score
from .converter import Converter
from .lessons import Lesson, read_lessons
from .reading.gold import GoldSentence, comparable, read_sentences
from .reading.reader import Reader
from .script import KATAKANA, katakana

GoldKind = Literal["trees", "conversions", "readings"]

_RANKS = (2, 3, 5, 10)


def gold_kind(path: StrPath, encoding: str | None = None) -> GoldKind:
    """By what most rows look like. A header may put the columns in any order, so every cell is looked at."""
    votes: dict[GoldKind, int] = {"trees": 0, "conversions": 0, "readings": 0}
    for row in read_rows(path, [()] * 6, encoding):
        cells = [katakana(fold(cell)) for cell in row.cells if cell and not cell.isascii()]
        if len(cells) > 1:
            is_tree = any(
                "[" in cell and cell.translate(dict.fromkeys(map(ord, "[] "))).split("|")[0] in cells for cell in cells
            )
            is_kana = KATAKANA.fullmatch(cells[0])
            votes["trees" if is_tree or cells[0] == cells[1] else "conversions" if is_kana else "readings"] += 1
    return max(votes, key=votes.__getitem__)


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
    answers = [Mistake(text, reader.read(text, style="sounds"), reading) for text, reading in sentences]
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
