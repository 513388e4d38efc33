"""The unregistered words of a whole corpus: abbreviations, names and coinages."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ..core.aliases import Progress, StrPath
from ..core.chars import ALL_KANJI, KATAKANA_RANGES, fold
from ..index.evidence import ANYWHERE, Evidence, EvidenceSource, blaming_damage, check_source
from ..index.examples import Example
from ..lexicon.dictionary import Token, look_up, units
from ..lexicon.userwords import UserWords

Kind = Literal["kanji", "name", "katakana"]

_KATAKANA = re.compile(f"(?![ーァィゥェォッャュョンヽヾ])[{KATAKANA_RANGES}]{{3,16}}(?<![ッ])")
_NUMERAL = re.compile("[〇一二三四五六七八九十百千万億兆第数何幾]")
_FREE_PREFIXES, _FREE_SUFFIXES = "同各当本該他某前全両元", "等中内時後前上的側用氏様達間別毎共"
_KANJI_USES, _LEAST_COHESION = 30, 0.25
_CHECKED = 3  # sentences in which a candidate must look like a word
_PIECE = 3  # a katakana word shorter than this may be listed by chance


@dataclass(frozen=True, slots=True)
class NewWord:
    """An unregistered `word`, as `find_words` lists it, with its `kind`, its `score` and an `example` of its use.

    `count` and `articles` are of the word standing alone, between characters that are no part of a word.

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


def _katakana_kind(run: str, tokens: Sequence[Token]) -> Kind | None:
    """New, unless it is made of known words (スマホケース), or is a cry such as ドキドキッ."""
    if len(tokens) == 1:
        return "katakana" if tokens[0].pos[0] == "名詞" and not look_up(run + "ー") else None
    known = all(t.end - t.start >= _PIECE - (t.pos[1] == "普通名詞") and look_up(run[t.start : t.end]) for t in tokens)
    return None if known else "katakana"


def _kanji_kind(run: str, tokens: Sequence[Token]) -> Kind | None:
    if len(tokens) == 2 and tokens[0].pos[3] == "姓" and tokens[1].pos[3] == "名":
        return "name" if len(run) > 2 and run[0] not in "元前故" and run[-1] not in "氏様" else None
    if len(run) > 4 or _NUMERAL.search(run) or run[-1] in _FREE_SUFFIXES or run[0] in _FREE_PREFIXES:
        return None
    if any(token.pos[0] in ("連体詞", "副詞", "代名詞") for token in tokens) or tokens[-1].pos[0] in ("動詞", "形容詞"):
        return None
    return "kanji" if len(tokens) == 1 or any(token.end - token.start == 1 for token in tokens) else None


def _cohesion(evidence: Evidence, cut: Mapping[str, Sequence[Token]]) -> dict[str, float]:
    """For each string: the share that it takes of the uses of its rarest part.

    A part that the corpus mostly uses elsewhere is a free word, and the string an ordinary compound of it. A single
    kanji is allowed many more uses, since it occurs in many words.
    """
    parts = {run: [run[token.start : token.end] for token in tokens] for run, tokens in cut.items()}
    texts = list({text for run, inside in parts.items() for text in (run, *inside)})
    counts = dict(zip(texts, evidence.count(texts)[:, ANYWHERE].tolist(), strict=True))
    stems = {run: [part for part in inside if len(part) > 1] for run, inside in parts.items()}
    return {
        run: counts[run] / min(counts[part] for part in stems[run] or inside) * (1 if stems[run] else _KANJI_USES)
        for run, inside in parts.items()
    }


def _fits(word: str, example: Example) -> bool:
    """In its sentence the word must be a noun with edges of its own: not 総当 of 総当たり."""
    before, text = fold(example.before), fold(example.sentence)
    inside = [t for t in units(text).short if t.start < len(before) + len(word) and t.end > len(before)]
    aligned = inside[0].start == len(before) and inside[-1].end == len(before) + len(word)
    return aligned and inside[-1].pos[0] not in ("動詞", "形容詞", "接頭辞", "副詞", "助動詞", "助詞")


def ranked_candidates(evidence: Evidence, known: UserWords, least: int) -> list[tuple[float, str, Kind, int, int]]:
    """Score, word, kind, count and articles of each run that looks like a new word, before its sentences are read."""
    runs = evidence.runs(2, 16)
    kinds: dict[str, Kind] = {}
    cut: dict[str, Sequence[Token]] = {}  # the dictionary's pieces of each word of the kind "kanji"
    for run, (count, _) in runs.items():
        kanji = len(run) <= 6 and ALL_KANJI.fullmatch(run)
        if count >= least and (kanji or _KATAKANA.fullmatch(run)) and run not in known.by_text and not look_up(run):
            tokens = units(run).short
            kind = _kanji_kind(run, tokens) if kanji else _katakana_kind(run, tokens)
            if kind:
                kinds[run] = kind
            if kind == "kanji":
                cut[run] = tokens
    cohesion = _cohesion(evidence, cut)
    scores = {run: math.log2((1 + runs[run][0]) * runs[run][1] * min(cohesion.get(run, 1), 1) ** 4) for run in kinds}
    ranked = sorted((run for run in kinds if cohesion.get(run, 1) >= _LEAST_COHESION), key=lambda r: (-scores[r], r))
    return [(round(scores[run], 2), run, kinds[run], *runs[run]) for run in ranked]


def find_words(
    evidence: EvidenceSource,
    *,
    top: int | None = 100,
    min_count: int = 2,
    user_words: StrPath | None = None,
    progress: Progress | None = None,
) -> list[NewWord]:
    """Words that the corpus `evidence` uses and neither the dictionary nor the file `user_words` has.

    The `top` best attested come back, best first; None gives all. Each stands alone at least `min_count` times.
    `progress` is told the work done and the whole.

    >>> from fukugo import Article, DirectScan, find_words
    >>> corpus = DirectScan([Article("ポルヴェニカという町に住む。")])
    >>> [found.word for found in find_words(corpus, min_count=1)]
    ['ポルヴェニカ']
    """
    check_source(evidence, optional=False)
    counts = evidence.evidence()

    def confirmed() -> Iterator[NewWord]:
        candidates = ranked_candidates(counts, UserWords.from_file(user_words), min_count)
        for done, (score, word, kind, count, articles) in enumerate(candidates):
            if progress:
                progress(done, min(top or len(candidates), len(candidates)))
            examples = counts.run_examples(word, _CHECKED)
            good = [example for example in examples if _fits(word, example)]
            if 2 * len(good) > len(examples):
                yield NewWord(word, kind, count, articles, score, max(good, key=lambda e: len(e.sentence)))

    with blaming_damage(evidence):
        return list(islice(confirmed(), top))
