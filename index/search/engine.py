"""Ranked article search. Whoosh proposes and ranks; the stored text has the last word, so results are exact."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ...core.aliases import Progress
from ...core.chars import fold, fold_with_offsets
from ...core.errors import InputError
from ...core.notes import remark
from ...corpus.article import Article
from ...corpus.dates import parse_date, possible_orders
from ..evidence import blaming_damage
from ..reader import Index
from .dates import Period
from .matching import SearchedText
from .query import Query, parse_query, searchable
from .ranking import rank

_CONTEXT = 80  # characters of an article that a hit shows, unless its first match needs more
_BEFORE = 25  # of those, how many come before the first match
_SCORE_DECIMALS = 3


@dataclass(frozen=True, slots=True)
class Hit:
    """An `article` that `search` found, with its `score`: the higher, the better it fits the query.

    `context` is a piece of the article as written, and `highlights` are the spans of it that match.

    >>> from fukugo import Article, build_index, Index, search
    >>> _ = build_index([Article("駅でＩＣカードを使う。")], "cards")
    >>> (hit,) = search(Index("cards"), "icカード")
    >>> [hit.context[start:end] for start, end in hit.highlights]
    ['ＩＣカード']
    """

    article: Article
    score: float
    context: str
    highlights: tuple[tuple[int, int], ...]


def search(
    index: Index,
    query: str,
    *,
    top: int | None = 10,
    since: str | None = None,
    until: str | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
    whole_words: bool = False,
    synonyms: Callable[[str], Iterable[str]] | None = None,
) -> list[Hit]:
    """The `top` articles of `index` that satisfy `query`, best first; with `top` None, all.

    A query has words, "phrases", AND (or a space), OR, NOT, parentheses and `title:`. A word matches anywhere, as a
    substring. `since` and `until` are dates, months or years, both included. The first search builds a cache, with
    `jobs` processes, and tells `progress` how many of its parts are done, and of how many. With `whole_words`,
    京都 is not found in 東京都. `synonyms` gives further words for each, as `Expander(index).forms` does.

    >>> from fukugo import Article, build_index, Index, search
    >>> _ = build_index([Article("大店法を改正する。", id="a1"), Article("大店法を施行する。", id="a2")], "laws")
    >>> [hit.article.id for hit in search(Index("laws"), "大店法 NOT 改正")]
    ['a2']
    """
    if not isinstance(index, Index):
        raise InputError(f"search needs an Index(folder), not {type(index).__name__}; build_index makes one")
    if top is not None and top < 0:
        raise InputError("top must be 0 or more, or None for all")
    parsed = parse_query(query)
    if synonyms:
        parsed = parsed.with_synonyms(synonyms)
    period = Period.parse(since, until)
    undated: list[str] = []
    with blaming_damage(index):
        hits = list(islice(_hits(index, parsed, period, jobs, progress, whole_words, undated), top))
    if period:
        _remark_on_dates(hits, undated, stopped_early=len(hits) == top)
    return hits


def _remark_on_dates(hits: list[Hit], undated: list[str], *, stopped_early: bool) -> None:
    if undated:
        count = f"{'at least ' if stopped_early else ''}{len(undated):,}"
        example = next((f", such as {date!r}" for date in undated if date), "")
        remark(f"Matching articles left out for having no date that can be read{example}: {count}.")
    # An index that was built before dates were settled file by file may hold such a one.
    if doubtful := next((hit.article.date for hit in hits if len(possible_orders(hit.article.date)) > 1), None):
        taken = "-".join(f"{part:02}" for part in parse_date(doubtful))
        remark(f"The date {doubtful} was taken for {taken}. A new index would settle the order.")


def _hits(
    index: Index,
    query: Query,
    period: Period,
    jobs: int | None,
    progress: Progress | None,
    whole_words: bool,
    undated: list[str],
) -> Iterator[Hit]:
    """Best first, and one at a time, so that no more articles are read than the caller takes.

    `undated` gets what stands for a date in each matching article that the period could not place.
    """
    scores = rank(index, query, jobs, progress)
    articles = index.pick(list(scores))
    for article, score in zip(articles, scores.values(), strict=True):
        date = parse_date(article.date) if period else ()
        if date and not period.includes(date):
            continue
        title, content = (_searched(text, whole_words) for text in (article.title, article.content))
        if not query.holds(title, content):
            continue
        if period and not date:
            undated.append(article.date)
        else:
            yield _hit(article, score, query, whole_words)


def _searched(text: str, whole_words: bool) -> SearchedText:
    folded = fold(text)
    return SearchedText(folded, searchable(folded), whole_words=whole_words)


def _hit(article: Article, score: float, query: Query, whole_words: bool) -> Hit:
    searched = _searched(article.text, whole_words)
    text = searched.searchable
    spans = _matching_spans(searched, query)
    first_start, first_end = spans[0] if spans else (0, 0)
    start = max(first_start - _BEFORE, 0)
    end = min(max(start + _CONTEXT, first_end), len(text))

    # So far positions are in the folded text, but a hit shows the article as it was written.
    _, written_at = fold_with_offsets(article.text)
    origin = written_at[start]
    context = article.text[origin : written_at[end]]
    highlights = []
    for span_start, span_end in spans:
        if span_end <= end:
            highlights.append((written_at[span_start] - origin, written_at[span_end] - origin))
    return Hit(article, round(score, _SCORE_DECIMALS), context, tuple(highlights))


def _matching_spans(text: SearchedText, query: Query) -> list[tuple[int, int]]:
    """The first places of the wanted words, as many as a context could hold. None overlaps another."""
    found = [
        (start, start + len(word)) for word in set(query.wanted()) for start in islice(text.places(word), _CONTEXT)
    ]
    spans: list[tuple[int, int]] = []
    done = 0
    for start, end in sorted(found, key=lambda span: (span[0], -span[1])):
        if start >= done:
            done = end + 1 if text.searchable.startswith("ー", end) else end
            spans.append((start, done))
    return spans
