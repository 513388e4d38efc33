"""Ranking by what is special to a corpus: how much a string is used, times how much more than in general text."""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.chars import DOT
from ...core.workers import chunks
from ...index.evidence import Evidence
from ...index.listing import frequent
from ...lexicon.dictionary import category_of, look_up, short_words, units
from ...lexicon.script import KATAKANA
from ...scanner.compound import MAX_LENGTH
from ..variants import difference, spelling_groups
from .general import GeneralText, uses_in
from .nesting import RankedTerm

_SMALL_CORPUS = 2_000_000  # characters; in a larger one, a run that occurs once is not even listed
# A word that is used as a noun has の beside it about one time in three; a label such as 図表 hardly ever.
_USES_FOR_EACH_NO = 6
_FIELD_WORD = 20  # times as often as in general text
_CHUNK = 500
_STRAY_CASE = 0.1  # a rarer spelling in another case is from an address: ict
_LEAST_RATIO = 1.1  # so that a word that is no commoner here still ranks by its use
_MOST_RATIO = 30  # any long compound is unheard of elsewhere, and would outrank the field's core words
_LONE_VERB = 0.7  # of its score; 活用 and 進展 are more often the writer's habit than the field's terms
_COHESION = 0.3  # the share of its rarest part's uses that a chain must have to be one term
_LOOSE_START, _LOOSE_END = "当該", "等"


class Usage(NamedTuple):
    """`beside_no` counts the uses with の before or after."""

    count: int  # pyright: ignore[reportIncompatibleMethodOverride]
    articles: int
    beside_no: int


def _usage(evidence: Evidence, least: int, *, chains: bool = False) -> dict[str, Usage]:
    found: dict[str, Usage] = {}
    for part in frequent(evidence, least, MAX_LENGTH, shortest=1, chains=chains):
        uses = map(Usage, part.counts.tolist(), part.articles.tolist(), part.beside_no.tolist())
        found.update(zip(part.texts, uses, strict=True))
    return found


def _added(first: Usage, second: Usage) -> Usage:
    """Their articles may be the same ones."""
    return Usage(first.count + second.count, max(first.articles, second.articles), first.beside_no + second.beside_no)


def _without_loose_ends(usage: dict[str, Usage]) -> None:
    """当該事業者 and 事業者等 are uses of 事業者."""
    for run in list(usage):
        core = run.removeprefix(_LOOSE_START).removesuffix(_LOOSE_END)
        if core != run and core in usage and len(core) > 1:
            usage[core] = _added(usage[core], usage.pop(run))


def _with_chains(usage: dict[str, Usage], chains: Mapping[str, Usage]) -> None:
    """A chain whose parts mostly stand in it is a term, and its parts are fragments: デジタル・ディバイド."""
    cohesive: dict[str, Usage] = {}
    for chain, use in chains.items():
        parts = [usage[part].count for part in chain.split(DOT) if part in usage]
        if len(parts) > chain.count(DOT) and use.count >= _COHESION * min(parts):
            cohesive[chain] = use
    for chain, use in cohesive.items():
        for part in chain.split(DOT):
            usage[part] = usage[part]._replace(count=max(usage[part].count - use.count, 0))
    usage |= cohesive


def _is_spelling(other: str, standard: str, usage: Mapping[str, Usage]) -> bool:
    kind = difference(other, standard)
    if kind == "case":
        return usage[other].count >= _STRAY_CASE * usage[standard].count and not other.islower()
    # 見直 is the stem of a verb, which has の beside it far less often than 見直し.
    return kind != "okurigana" or other[-1] == standard[-1] or 3 * usage[other].beside_no >= usage[other].count


def _merge_spellings(usage: dict[str, Usage]) -> dict[str, tuple[str, ...]]:
    variants: dict[str, tuple[str, ...]] = {}
    for standard, *others in spelling_groups({run: use.count for run, use in usage.items() if len(run) > 1}):
        spellings = [other for other in others if _is_spelling(other, standard, usage)]
        for other in spellings:
            usage[standard] = _added(usage[standard], usage.pop(other))
        variants[standard] = tuple(spellings)
    return variants


def rank_by_contrast(evidence: Evidence, general: GeneralText) -> Iterator[RankedTerm]:
    """Every string that stands alone, best first. Whether it is shaped like a term is not yet asked."""
    least = 1 if evidence.characters < _SMALL_CORPUS else 2
    usage = _usage(evidence, least)
    _without_loose_ends(usage)
    _with_chains(usage, _usage(evidence, least, chains=True))
    variants = _merge_spellings(usage)
    texts = sorted(text for text, use in usage.items() if use.count and len(text) > 1)
    if not texts:
        return

    counts = np.array([usage[text].count for text in texts])
    articles = np.array([usage[text].articles for text in texts])
    as_noun = np.minimum(counts, _USES_FOR_EACH_NO * (1 + np.array([usage[text].beside_no for text in texts])))
    # Halfway between its uses and its articles, since one article can repeat a word of its own a thousand times.
    use = np.sqrt(as_noun * np.minimum(articles, as_noun))
    ratios = general.ratios([(text, *variants.get(text, ())) for text in texts], as_noun, evidence.characters)
    scores = np.log2(1 + use) * np.log2(_LEAST_RATIO + ratios / (1 + ratios / _MOST_RATIO))
    order = np.argsort(-scores, kind="stable").tolist()
    ranked = (RankedTerm(texts[number], scores.item(number), variants.get(texts[number], ())) for number in order)
    yield from _by_their_words(ranked, evidence, general)


def _words_of(term: str) -> list[str]:
    """A term that the dictionary lists is a word too."""
    words = [word for word in short_words(term)[0] if len(word) > 1]
    return [*words, term] if not words or look_up(term) else words


def _is_lone_verb(term: str) -> bool:
    first, *others = units(term).short
    return not others and category_of(first.pos) == "sn" and not KATAKANA.search(term)


def _by_their_words(ranked: Iterator[RankedTerm], evidence: Evidence, general: GeneralText) -> Iterator[RankedTerm]:
    """A compound of everyday words (課題解決) loses up to half its score to one with a word of the field (通信市場).

    Scores only fall, so one is final as soon as it is above the next that has not been looked at.
    """
    waiting: list[tuple[float, str, RankedTerm]] = []
    for some in chunks(ranked, _CHUNK):
        while waiting and -waiting[0][0] > some[0].score:
            yield heapq.heappop(waiting)[-1]
        words = [_words_of(item.term) for item in some]
        texts = list({word for inside in words for word in inside})
        found = general.ratios([(text,) for text in texts], uses_in(evidence, texts), evidence.characters)
        ratios = dict(zip(texts, found, strict=True))
        for item, inside in zip(some, words, strict=True):
            special = math.log(1 + max(ratios[word] for word in inside)) / math.log(1 + _FIELD_WORD)
            score = item.score * (1 + min(special, 1)) / 2
            if _is_lone_verb(item.term):
                score *= _LONE_VERB
            heapq.heappush(waiting, (-score, item.term, replace(item, score=score)))
    while waiting:
        yield heapq.heappop(waiting)[-1]
