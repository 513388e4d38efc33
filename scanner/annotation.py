"""Finding and analysing every compound in running text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby

import numpy as np

from ..core.aliases import Progress
from ..core.chars import JAPANESE, WORD_RANGES, fold_with_offsets
from ..core.errors import InputError
from ..corpus.article import Article
from ..corpus.wrapping import wrapped_lines
from ..index.evidence import Combined
from ..index.scan import DirectScan
from ..lexicon.dictionary import Token, is_nominal, is_unknown_kanji, pieces, units
from .analyzer import Analyzer
from .compound import MAX_LENGTH
from .tree import Analysis

_WORD = re.compile(f"[{WORD_RANGES}][{WORD_RANGES}ぁ-ゖ.,]*")
_ALL_WORD = re.compile(f"[{WORD_RANGES}]+")


@dataclass(frozen=True, slots=True)
class Occurrence:
    """`text[start:end]` is the compound, with a line end inside it if the text was hard-wrapped there."""

    start: int
    end: int
    analysis: Analysis


@dataclass(frozen=True, slots=True)
class Annotation:
    """A `text` with the `compounds` found in it. `skipped` are the spans of those past the length limit.

    >>> from fukugo import annotate
    >>> [(found.start, found.end) for found in annotate("地域経済対策を急ぐ。").compounds]
    [(0, 6)]
    """

    text: str
    compounds: tuple[Occurrence, ...]
    skipped: tuple[tuple[int, int], ...] = ()


def _unwrapped(text: str) -> tuple[str, list[int]]:
    """The text without the line ends that cut words, and the original offset of each character."""
    lines = text.split("\n")
    bare = [line.removesuffix("\r") for line in lines]
    starts = [0, *accumulate(len(line) + len("\n") for line in lines)]
    gone: list[int] = []
    for number in wrapped_lines(bare):
        gone += range(starts[number] + len(bare[number]), starts[number + 1])
    kept: list[int] = np.delete(np.arange(len(text)), gone).tolist()
    return "".join(text[at] for at in kept) if gone else text, kept


def _joins_compound(text: str, token: Token) -> bool:
    word, pos = text[token.start : token.end], token.pos
    if is_nominal(pos):
        return bool(_WORD.fullmatch(word))
    # An unregistered word can be mistaken for anything; an inflected word would have kana.
    inside = _ALL_WORD.fullmatch(word) and pos[0] in ("動詞", "形容詞", "記号") and _ALL_WORD.match(text, token.end)
    return bool(inside) or is_unknown_kanji(word, pos)


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Stretches of two or more nominal words. One that Sudachi's size limit has cut is joined again."""
    tokens = [Token(at + t.start, at + t.end, t.pos) for at, piece in pieces(text) for t in units(piece).short]
    for nominal, group in groupby(tokens, lambda token: _joins_compound(text, token)):
        words = list(group)
        while words and words[-1].pos[0] == "接頭辞":
            words.pop()
        if nominal and len(words) > 1 and JAPANESE.search(text, words[0].start, words[-1].end):
            yield words[0].start, words[-1].end


def annotate(
    text: str,
    analyzer: Analyzer | None = None,
    *,
    explain: bool = False,
    name: str = "text",
    progress: Progress | None = None,
) -> Annotation:
    """Every compound of a `text`. The text is evidence too, under `name`, beside the corpus of the `analyzer`.

    `explain` adds the evidence for each bracket. `progress` is told the compounds done and their number.

    >>> from fukugo import annotate
    >>> print(annotate("地域経済対策を急ぐ。").compounds[0].analysis)
    [[地域 経済] 対策]
    """
    analyzer = analyzer or Analyzer()
    whole, places = _unwrapped(text)
    folded, offsets = fold_with_offsets(whole)
    spans = [(offsets[start], offsets[end], end - start <= MAX_LENGTH) for start, end in _spans(folded)]
    if not spans:
        return Annotation(text, ())
    own = DirectScan([Article(whole, name)])
    analyzer = analyzer.with_evidence(Combined((own, analyzer.evidence)) if analyzer.evidence else own)
    distinct = list(dict.fromkeys(whole[start:end] for start, end, fits in spans if fits))
    analyses: dict[str, Analysis | InputError] = {}
    for compound, result in zip(distinct, analyzer.analyze_all(distinct, explain=explain), strict=True):
        analyses[compound] = result
        if progress:
            progress(len(analyses), len(distinct))
    found = [(places[start], places[end - 1] + 1, analyses.get(whole[start:end])) for start, end, _ in spans]
    return Annotation(
        text,
        tuple(Occurrence(start, end, result) for start, end, result in found if isinstance(result, Analysis)),
        tuple((start, end) for start, end, result in found if not isinstance(result, Analysis)),
    )
