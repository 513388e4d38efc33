"""The articles that may satisfy a query, in the order of Whoosh's BM25 scores.

Whoosh is slow to import, and `shards` must import it first to silence its warnings. So both are imported late.
"""

from contextlib import closing
from typing import Any

from ...core.aliases import Progress
from ..reader import Index
from .query import Query

_TITLE_BOOST = 2.0  # the weight of a word's score in the title, which is added to its score in the whole article


def rank(index: Index, query: Query, jobs: int | None, progress: Progress | None) -> dict[int, float]:
    """The score of each candidate by its article number, best first; of two that tie, the earlier article."""
    from .shards import open_shards

    readers = open_shards(index, jobs, progress)
    from whoosh.reading import MultiReader
    from whoosh.searching import Searcher

    words = list(dict.fromkeys(query.wanted()))
    with closing(Searcher(MultiReader(readers))) as searcher:
        scores = _text_scores(searcher, query, words)
        for word in words:
            for number, score in _word_scores(searcher, Query("title", word)).items():
                if number in scores:
                    scores[number] += _TITLE_BOOST * score
    best_first = sorted(scores, key=lambda number: (-scores[number], number))
    return {number: scores[number] for number in best_first}


def _text_scores(searcher: Any, query: Query, words: list[str]) -> dict[int, float]:
    candidates = _candidates(query)
    if candidates is not None:
        return _run(searcher, candidates)
    # Whoosh can rule nothing out, so every article is a candidate, and scores by the words that it has.
    scores = dict.fromkeys(range(searcher.doc_count_all()), 0.0)
    for word in words:
        for number, score in _word_scores(searcher, Query("text", word)).items():
            scores[number] += score
    return scores


def _word_scores(searcher: Any, word: Query) -> dict[int, float]:
    candidates = _candidates(word)
    if candidates is None:
        return {}
    return _run(searcher, candidates)


def _run(searcher: Any, whoosh_query: Any) -> dict[int, float]:
    return dict(searcher.search(whoosh_query, limit=None).items())


def _candidates(query: Query) -> Any:
    """A Whoosh query that finds at least the matching articles; None for all of them."""
    from whoosh.query import And, Or, Term

    if query.operator == "NOT":
        return None  # an article may have all the grams of a word and still lack the word
    if query.is_word:
        field = query.operator
        required = [Term(field, gram) for gram in _needed_grams(query.text)]
    else:
        parts = [_candidates(part) for part in query.parts]
        if query.operator == "OR":
            return None if any(part is None for part in parts) else Or(parts)
        required = [part for part in parts if part is not None]
    return And(required) if required else None


def _needed_grams(word: str) -> list[str]:
    """The word's grams, without a single kanji that one of its pairs holds already."""
    from .shards import grams

    every = sorted(set(grams(word)))
    needed = []
    for gram in every:
        if not any(gram != other and gram in other for other in every):
            needed.append(gram)
    return needed
