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

_RANKS = (2, 3, 5, 10)  # a conversion is also scored on being among this many candidates
_COLUMNS_SEEN, _ROWS_SEEN = 8, 50  # how much of a file is looked at to tell its kind
_HEADERS: dict[GoldKind, Sequence[str]] = {
    "trees": TREE_HEADERS,
    "readings": SENTENCE_HEADERS,
    "conversions": KANA_HEADERS,
}


def _kind_of_header(cells: Sequence[str]) -> GoldKind | None:
    names = {fold(cell).lower() for cell in cells} - {""}
    if len(names) > 1:
        for kind, headers in _HEADERS.items():
            if not names.isdisjoint(headers):
                return kind
    return None


def _kind_of_row(cells: Sequence[str]) -> GoldKind:
    first, second = (katakana(fold(cell)) for cell in cells[:2])
    if "[" in second or first == second:
        return "trees"
    return "conversions" if KATAKANA.fullmatch(first) else "readings"


def gold_kind(path: StrPath, encoding: str | None = None) -> GoldKind:
    """By the header if there is one, else by what most of the first rows look like."""
    votes = Counter[GoldKind]()
    for row in islice(read_rows(path, [()] * _COLUMNS_SEEN, encoding), _ROWS_SEEN):
        if not votes:  # a header comes before every row of data
            named = _kind_of_header(row.cells)
            if named:
                return named
        japanese = [cell for cell in row.cells if not cell.isascii()]
        if len(japanese) > 1:
            votes[_kind_of_row(japanese)] += 1
    if not votes:
        return "trees"
    return max(votes, key=votes.__getitem__)


def _converted(converter: Converter, kana: str) -> tuple[str, list[str]]:
    """The one best and the list of the best: asked for apart, since the search for one is narrower and may differ."""
    best = "(no conversion)"
    listed: list[str] = []
    with suppress(InputError):
        best = converter.convert(kana)[0].text
        listed = [candidate.text for candidate in converter.convert(kana, top=max(_RANKS))]
    return best, listed


def _conversions(converter: Converter, items: Sequence[Lesson]) -> Evaluation:
    outcomes: list[bool] = []
    mistakes: list[Mistake] = []
    within: dict[int, list[bool]] = {top: [] for top in _RANKS}
    for item in items:
        best, listed = _converted(converter, item.kana)
        outcomes.append(best == item.text)
        if best != item.text:
            mistakes.append(Mistake(item.kana, best, item.text))
        for top in _RANKS:
            within[top].append(item.text in listed[:top])
    scores = {f"in the top {top}": Score.from_outcomes(within[top]) for top in _RANKS}
    return Evaluation(converter.method, tuple(outcomes), scores, {}, tuple(mistakes))


def _readings(reader: Reader, sentences: Sequence[GoldSentence]) -> Evaluation:
    style = style_of(sentences)
    outcomes: list[bool] = []
    mistakes: list[Mistake] = []
    for text, gold in sentences:
        answer = reader.read(text, style=style)
        right = comparable(answer) == comparable(gold)
        outcomes.append(right)
        if not right:
            mistakes.append(Mistake(text, answer, gold))
    return Evaluation("rules", tuple(outcomes), {}, {}, tuple(mistakes))


def evaluate(
    system: Analyzer | Converter | Reader,
    gold: StrPath,
    *,
    encoding: str | None = None,
    strict: bool = False,
    any_scope: bool = False,
) -> Evaluation:
    """Score an analyser, a converter or a reader.

    `gold` is a file of the kind that suits the `system`: trees, conversions, or sentences with their readings.
    Its `encoding` is detected unless given. For trees, `strict` counts a cut inside a loan word as wrong,
    and `any_scope` lets a suffix of one character take the whole phrase or its last part.

    >>> from pathlib import Path
    >>> from fukugo import Analyzer, evaluate
    >>> _ = Path("gold.tsv").write_text("地域経済対策\\t[[地域 経済] 対策]", "utf-8")
    >>> evaluate(Analyzer(method="leftmost"), "gold.tsv").score
    Score(right=1, total=1)
    """
    if isinstance(system, Analyzer):
        return evaluate_trees(system, read_gold(gold, encoding), strict=strict, any_scope=any_scope)
    if isinstance(system, Reader):
        return _readings(system, read_sentences(gold, encoding))
    wanted = [lesson for lesson in read_lessons(gold, encoding) if lesson.verdict == 1]
    if not wanted:
        raise FileError(f"{display_name(gold)} has no rows")
    return _conversions(system, wanted)
