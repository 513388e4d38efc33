"""The unregistered words of a whole corpus: abbreviations, names and coinages."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from typing import get_args

from ..core.aliases import Progress, StrPath
from ..core.chars import fold
from ..core.errors import InputError
from ..core.workers import Team, chunks, stage
from ..index.evidence import ANYWHERE, Evidence, EvidenceSource, blaming_damage, check_source
from ..index.examples import Example
from ..index.listing import Share, listing, shares_of
from ..lexicon.dictionary import LOWEST_ADVISED_COST, Token, cost_of_pieces, look_up, units
from ..lexicon.userwords import UserWords
from .abbreviations.expander import Expander, best_full_form
from .kinds import LONGEST, Kind, kind_of, shape_of

_KANJI_USES, _LEAST_COHESION = 30, 0.25
_COHESION_WEIGHT = 4
_CHECKED = 3  # sentences in which a candidate must look like a word
_HOLDERS = 20  # the commonest longer runs, in which it must not be a scrap of another word
_MOST_BROKEN = 0.2  # uses as such a scrap, for each use alone
_CHUNK = 20  # candidates whose sentences a worker reads at a time
_SCREENED = 0.7  # the share of the time by which all runs have been looked at
_NOT_NOUNS = ("動詞", "形容詞", "接頭辞", "副詞", "助動詞", "助詞")


@dataclass(frozen=True, slots=True)
class NewWord:
    """An unregistered `word`, as `find_words` lists it, with its `kind`, its `score` and an `example` of its use.

    `count` and `articles` are of the word standing alone, between characters that are no part of a word.
    `full_form` is what it stands for, if it is an abbreviation and an expander was given.

    >>> from fukugo import Article, DirectScan, find_words
    >>> (found,) = find_words(DirectScan([Article("雲港法が変わる。雲港法を読む。")]))
    >>> found.word, found.kind, found.count, found.articles
    ('雲港法', 'kanji', 2, 1)
    """

    word: str
    kind: Kind
    count: int
    articles: int
    score: float
    example: Example
    full_form: str = ""


@dataclass(frozen=True, slots=True)
class WordCandidate:
    """A run that looks like a new word, before its sentences are read."""

    word: str
    kind: Kind
    count: int
    articles: int
    score: float


@dataclass(frozen=True)
class _WordSearch:
    """What each worker has."""

    source: EvidenceSource
    known: UserWords
    expander: Expander | None


def _cohesion(evidence: Evidence, cut: Mapping[str, Sequence[Token]]) -> dict[str, float]:
    """For each string: the share that it takes of the uses of its rarest part.

    A part that the corpus mostly uses elsewhere is a free word, and the string an ordinary compound of it. A single
    character is allowed many more uses, since it occurs in many words.
    """
    parts = {run: [run[token.start : token.end] for token in tokens] for run, tokens in cut.items()}
    texts = list({text for run, inside in parts.items() for text in (run, *inside)})
    counts = dict(zip(texts, evidence.count(texts)[:, ANYWHERE].tolist(), strict=True))
    cohesion: dict[str, float] = {}
    for run, inside in parts.items():
        stems = [part for part in inside if len(part) > 1]
        rarest = max(min(counts[part] for part in stems or inside), 1)
        cohesion[run] = counts[run] / rarest * (1 if stems else _KANJI_USES)
    return cohesion


def candidates_among(
    rows: Iterable[tuple[str, int, int]], evidence: Evidence, known: UserWords, kinds: Collection[Kind]
) -> list[WordCandidate]:
    """`rows` are runs, each with its count and its articles."""
    found: dict[str, tuple[Kind, int, int]] = {}
    cut: dict[str, Sequence[Token]] = {}  # the dictionary's pieces, where they may be free words
    shapes = {*kinds, *(("kanji", "katakana", "hiragana") if "name" in kinds else ())}
    for run, count, articles in rows:
        shape = shape_of(run)
        if not shape or shape not in shapes or run in known.by_text or look_up(run):
            continue
        tokens = units(run).short
        kind = kind_of(run, shape, tokens)
        if kind and kind in kinds:
            found[run] = kind, count, articles
            if kind not in ("name", "katakana"):
                cut[run] = tokens
    cohesion = _cohesion(evidence, cut)
    candidates: list[WordCandidate] = []
    for run, (kind, count, articles) in found.items():
        share = min(cohesion.get(run, 1), 1)
        if share >= _LEAST_COHESION:
            score = math.log2((1 + count) * articles * share**_COHESION_WEIGHT)
            candidates.append(WordCandidate(run, kind, count, articles, round(score, 2)))
    return candidates


def _candidates_of_share(search: _WordSearch, share: Share, least: int, kinds: Collection[Kind]) -> list[WordCandidate]:
    evidence, known = search.source.evidence(), search.known
    return candidates_among(listing(evidence, share, least=least, longest=LONGEST).rows(), evidence, known, kinds)


def is_noun_in(word: str, example: Example) -> bool:
    """In its sentence the word must be a noun with edges of its own: not 総当 of 総当たり."""
    start = len(fold(example.before))
    end = start + len(word)
    inside = [token for token in units(fold(example.sentence)).short if token.start < end and token.end > start]
    return bool(inside) and inside[0].start == start and inside[-1].end == end and inside[-1].pos[0] not in _NOT_NOUNS


def _cuts_a_word(word: str, holder: str) -> bool:
    start = holder.index(word)
    for token in units(holder).short:
        is_cut = token.start < start < token.end or token.start < start + len(word) < token.end
        is_longer = token.end - token.start > len(word)
        if is_cut and is_longer and look_up(holder[token.start : token.end]):
            return True
    return False


def _is_scrap(candidate: WordCandidate, evidence: Evidence) -> bool:
    """Whether the corpus often has it inside a longer word of the dictionary, which it would break: ペディア."""
    holders = evidence.holders(candidate.word, _HOLDERS)
    broken = sum(count for holder, count in holders.items() if _cuts_a_word(candidate.word, holder))
    return broken > _MOST_BROKEN * candidate.count


def _borne_out(evidence: Evidence, candidates: Sequence[WordCandidate]) -> Iterator[NewWord]:
    """Those that their sentences bear out."""
    for candidate in candidates:
        word = candidate.word
        examples = evidence.run_examples(word, _CHECKED)
        good = [example for example in examples if is_noun_in(word, example)]
        if 2 * len(good) > len(examples) and not _is_scrap(candidate, evidence):
            example = max(good, key=lambda example: len(example.sentence))
            yield NewWord(word, candidate.kind, candidate.count, candidate.articles, candidate.score, example)


def _checked(search: _WordSearch, candidates: Sequence[WordCandidate]) -> list[NewWord]:
    found: list[NewWord] = []
    for word in _borne_out(search.source.evidence(), candidates):
        full = search.expander and word.kind != "name" and best_full_form(search.expander, word.word)
        found.append(replace(word, full_form=full.full) if full else word)
    return found


def _would_join(word: str) -> bool:
    """Whether an entry of an advised cost would make one token of what is now several."""
    return len(units(word).short) > 1 and cost_of_pieces(word) >= LOWEST_ADVISED_COST


def checked_kinds(kinds: Collection[Kind]) -> Collection[Kind]:
    if isinstance(kinds, str) or not set(kinds) <= set(get_args(Kind)):
        raise InputError(f"the kinds of word are {', '.join(get_args(Kind))}")
    return kinds or get_args(Kind)


def find_words(
    evidence: EvidenceSource,
    *,
    top: int | None = 100,
    min_count: int = 2,
    user_words: StrPath | None = None,
    progress: Progress | None = None,
    kinds: Collection[Kind] = (),
    expander: Expander | None = None,
    cut_apart: bool = False,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> list[NewWord]:
    """Words that the corpus `evidence` uses and neither the dictionary nor the file `user_words` has.

    The `top` best attested come back, best first; None gives all. Each stands alone at least `min_count` times.
    `kinds` limits them to some of "kanji", "name", "katakana", "latin" and "hiragana". An `expander` gives the
    abbreviations their full forms. With `cut_apart`, only those come back that Sudachi cuts into pieces: the others
    would change nothing in its dictionary. `progress` is told the work done and the whole. `jobs` processes
    share the work, or the workers of the Dask `scheduler`.

    >>> from fukugo import Article, DirectScan, find_words
    >>> corpus = DirectScan([Article("ポルヴェニカという町に住む。")])
    >>> [found.word for found in find_words(corpus, min_count=1)]
    ['ポルヴェニカ']
    """
    check_source(evidence, optional=False)
    kinds = checked_kinds(kinds)
    counts = evidence.evidence()
    found: list[NewWord] = []
    search = _WordSearch(evidence, UserWords.from_file(user_words), expander)
    with blaming_damage(evidence), Team(search, jobs, scheduler) as team:
        screen = partial(_candidates_of_share, least=min_count, kinds=kinds)
        candidates = list(chain.from_iterable(team.map(screen, shares_of(counts), stage(progress, 0, _SCREENED))))
        candidates.sort(key=lambda candidate: (-candidate.score, candidate.word))
        wanted = min(len(candidates) if top is None else top, len(candidates))
        tried = (candidate for candidate in candidates if not cut_apart or _would_join(candidate.word))
        checked = team.map(_checked, chunks(tried, _CHUNK), fewest=_CHUNK)
        report = stage(progress, _SCREENED, 1)
        for word in islice(chain.from_iterable(checked), wanted):
            found.append(word)
            if report:
                report(len(found), wanted)
    return found
