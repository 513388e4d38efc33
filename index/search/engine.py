"""Ranked article search. Whoosh proposes and ranks; the stored text has the last word, so results are exact."""

import datetime
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ...core.aliases import Progress
from ...core.chars import fold, fold_with_offsets
from ...core.errors import InputError
from ...corpus.article import Article
from ..evidence import blaming_damage
from ..reader import Index
from .query import Query, parse_query, searchable

_BEFORE, _SNIPPET = 25, 80
_TITLE_BOOST = 2.0
_DATE = re.compile(r"(\d{4})(?:(?:[-/.年] ?)?(\d\d?)(?:(?:[-/.月] ?)?(\d\d?))?)?(?!\d)")


@dataclass(frozen=True, slots=True)
class Hit:
    """`context` is a piece of the article as written, and `highlights` are the spans of it that match."""

    article: Article
    score: float
    context: str
    highlights: tuple[tuple[int, int], ...]


def _date(text: str) -> tuple[int, ...]:
    """Year, month and day, as far as they are given."""
    found = _DATE.match(fold(text))
    return tuple(int(part) for part in found.groups() if part) if found else ()


def _bound(text: str | None) -> tuple[int, ...]:
    if text is None:
        return ()
    date = _date(text)
    try:
        datetime.date(date[0], *(*date[1:], 1, 1)[:2])
    except (ValueError, IndexError):
        raise InputError(f"{text!r} is not a date; write 2024, 2024-04 or 2024-04-01") from None
    return date


def _candidates(query: Query) -> Any:
    """A Whoosh query that finds at least the matching articles; None for all of them."""
    from whoosh.query import And, Or, Term

    from .shards import grams

    if query.operator == "NOT":
        return None
    if query.parts:
        parts = [_candidates(part) for part in query.parts]
        known = [part for part in parts if part is not None]
        if query.operator == "OR":
            return Or(known) if len(known) == len(parts) else None
        return And(known) if known else None
    every = sorted(set(grams(query.text)))
    needed = [gram for gram in every if not any(gram != other and gram in other for other in every)]
    return And([Term(query.operator, gram) for gram in needed]) if needed else None


def _ranked(index: Index, query: Query, jobs: int | None, progress: Progress | None) -> list[tuple[int, float]]:
    """Article numbers with their BM25 scores, best first."""
    from .shards import open_shards

    readers = open_shards(index, jobs, progress)
    from whoosh.reading import MultiReader
    from whoosh.searching import Searcher

    with closing(Searcher(MultiReader(readers))) as searcher:

        def scores(wanted: Any) -> dict[int, float]:
            return dict(searcher.search(wanted, limit=None).items()) if wanted is not None else {}

        words = [Query("text", text) for text in dict.fromkeys(query.wanted())]
        if (wanted := _candidates(query)) is not None:
            found = scores(wanted)
        else:
            found = dict.fromkeys(range(searcher.doc_count_all()), 0.0)
            for word in words:
                found |= {number: found[number] + score for number, score in scores(_candidates(word)).items()}
        for word in words:
            for number, score in scores(_candidates(Query("title", word.text))).items():
                if number in found:
                    found[number] += _TITLE_BOOST * score
    return sorted(found.items(), key=lambda item: (-item[1], item[0]))


def _hit(article: Article, score: float, query: Query) -> Hit:
    offsets, text = fold_with_offsets(article.text)[1], searchable(article.text)
    pattern = "|".join(map(re.escape, sorted(set(query.wanted()), key=len, reverse=True)))
    spans = [found.span() for found in islice(re.finditer(pattern, text), _SNIPPET)] if pattern else []
    start = max(spans[0][0] - _BEFORE, 0) if spans else 0
    end = min(max(start + _SNIPPET, spans[0][1] if spans else 0), len(text))
    shown = tuple((offsets[a] - offsets[start], offsets[b] - offsets[start]) for a, b in spans if b <= end)
    return Hit(article, round(score, 3), article.text[offsets[start] : offsets[end]], shown)


def search(
    index: Index,
    query: str,
    *,
    top: int | None = 10,
    since: str | None = None,
    until: str | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> list[Hit]:
    """The articles that satisfy a query, best first; with `top` None, all. A word matches anywhere, as a substring.

    `since` and `until` are dates, months or years, both included. The first search builds a cache, with `jobs`
    processes.
    """
    if not isinstance(index, Index):
        raise InputError(f"search needs an Index(folder), not {type(index).__name__}; build_index makes one")
    parsed, first, last = parse_query(query), _bound(since), _bound(until)

    def hits() -> Iterator[Hit]:
        ranked = _ranked(index, parsed, jobs, progress)
        for (_, score), article in zip(ranked, index.pick([number for number, _ in ranked]), strict=True):
            date = _date(article.date)
            dated = not (first or last) or (date and date >= first and date[: len(last)] <= last)
            if dated and parsed.holds(searchable(article.title), searchable(article.content)):
                yield _hit(article, score, parsed)

    with blaming_damage(index):
        return list(islice(hits(), top))
