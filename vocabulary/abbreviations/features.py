"""What the model knows of a short form and each of its candidates."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.aliases import Matrix
from ...core.arrays import keys_of
from ...core.chars import ALL_KANJI
from ...index.evidence import ANYWHERE, FINISH, START, WHOLE, Evidence
from ...lexicon.dictionary import category_of, look_up
from ...lexicon.script import KATAKANA
from .alignment import Alignment, FullWord, words_of
from .candidates import FullForm, Sources
from .notes import Definition, is_acronym

Named = dict[str, float]

CONTEXT_FEATURES = (
    *("shared blocks", "share of the short's blocks", "share of the full's blocks", "shared blocks over chance"),
    *("shared neighbours", "share of neighbours", "neighbours of the short"),
    *("shared links", "share of links", "links of the short", "behind the commonest"),
)

_SHORTLIST = 40  # candidates whose use in the corpus is compared with the short form's
_PARTNERS = 12  # words that the short form is most often joined or linked with
_PRIOR_CASES = 2  # how far a word's own habit is pulled towards that of all words
_LAW_ENDINGS = ("法", "法律", "令", "規則", "条約", "条例")
_HIRAGANA = re.compile("[ぁ-ゖー]")
_NUMERALS = frozenset("0123456789〇一二三四五六七八九十百千第")
_LOOSE_ENDS = ("等", "中", "内", "上", "時", "後", "前", "側", "的", "用", "者", "長")


def _way(word: FullWord) -> str:
    """How a word is shortened, whatever the word."""
    if not word.keeps:
        return "dropped"
    if word.keeps == word.text:
        return "whole"
    if word.offsets == tuple(range(len(word.keeps))):
        return "start"
    return "end" if word.offsets == (len(word.text) - 1,) else "other"


@dataclass(frozen=True)
class Habits:
    """How often known abbreviations shorten each word in each way: 銀行 to its start, 株式 to nothing."""

    counts: Mapping[str, Mapping[str, int]]  # "" is all words together

    @classmethod
    def from_alignments(cls, alignments: Iterable[Alignment]) -> "Habits":
        counts: dict[str, Counter[str]] = {}
        for word in (word for alignment in alignments for word in alignment.words if word.is_content):
            for key in (word.text, ""):
                counts.setdefault(key, Counter())[_way(word)] += 1
        return cls({word: dict(ways) for word, ways in sorted(counts.items()) if ways.total() > 1})

    def chances(self, word: FullWord) -> tuple[float, float]:
        """Of its being shortened as it is: for this word, and for any."""
        way, overall, own = _way(word), self.counts[""], self.counts.get(word.text, {})
        usual = (overall.get(way, 0) + 1) / (sum(overall.values()) + 1)
        return (own.get(way, 0) + _PRIOR_CASES * usual) / (sum(own.values()) + _PRIOR_CASES), usual

    def log_chance(self, alignment: Alignment) -> float:
        return sum(math.log(self.chances(word)[0]) for word in alignment.words if word.is_content)


def _log(count: float) -> float:
    return math.log1p(max(count, 0)) / 3


def _of_entry(text: str, side: str) -> Named:
    entry = look_up(text)
    categories = {category_of(pos) for pos in entry.pos} if entry else set()
    is_person = entry is not None and all("人名" in pos for pos in entry.pos)
    is_place = entry is not None and any("地名" in pos for pos in entry.pos)
    return {
        f"{side} is listed": bool(entry),
        f"{side} is a name": "pn" in categories,
        f"{side} is a common noun": bool(categories - {"pn"}),
        f"{side} is a sino-verb": "sn" in categories,
        f"{side} is a person": is_person,
        f"{side} is a place": is_place,
    }


def _of_counts(counts: Sequence[int], side: str) -> Named:
    return {
        f"{side} alone": _log(counts[WHOLE]),
        f"{side} ever alone": counts[WHOLE] > 0,
        f"{side} opening": _log(counts[START]),
        f"{side} closing": _log(counts[FINISH]),
        f"{side} anywhere": _log(counts[ANYWHERE]),
    }


def _of_short(short: str, counts: Sequence[int]) -> Named:
    words = [text for text, _ in words_of(short)]
    return {
        "bias": 1,
        "short size": _log(len(short)),
        "short of two": len(short) == 2,
        "short words": _log(len(words)),
        "short in scraps": sum(len(word) == 1 for word in words) / len(short),
        "short in kanji": bool(ALL_KANJI.fullmatch(short)),
        "short in katakana": bool(KATAKANA.fullmatch(short)),
        "short is an acronym": is_acronym(short),
        "short is a law": short.endswith(_LAW_ENDINGS),
        "short has a numeral": not _NUMERALS.isdisjoint(short),
        **_of_entry(short, "short"),
        **_of_counts(counts, "short"),
    }


def _of_alignment(alignment: Alignment | None, habits: Habits) -> Named:
    words = [word for word in alignment.words if word.is_content] if alignment else []
    if not alignment or not words:
        return {"unaligned": 1}
    ways = Counter(map(_way, words))
    kept = [number for number, word in enumerate(words) if word.keeps] or [0]
    surprises = [math.log(own / usual) for own, usual in map(habits.chances, words)]
    grammar = [word for word in alignment.words if not word.is_content]
    return {
        **{f"words {way}": _log(ways[way]) * 2 for way in ("dropped", "whole", "start", "end", "other")},
        "no word dropped": not ways["dropped"],
        "only whole words": not (ways["start"] or ways["end"] or ways["other"]),
        "words dropped before": _log(kept[0]) * 2,
        "words dropped after": _log(len(words) - 1 - kept[-1]) * 2,
        "keeps the first character": alignment.places[0] == 0,
        "keeps the last character": alignment.places[-1] == len(alignment.full) - 1,
        "keeps grammar": any(word.keeps for word in grammar),
        "grammar": _log(len(grammar)),
        "one word": len(words) == 1,
        "share kept": len(alignment.places) / len(alignment.full),
        "habit": habits.log_chance(alignment) / 8,
        "surprise": sum(surprises) / 3,
        "worst surprise": min(surprises) / 3,
    }


def _of_definitions(full: str, definitions: Sequence[Definition]) -> Named:
    total = sum(definition.count for definition in definitions)
    exact: Counter[str] = Counter()
    ending = 0
    for definition in definitions:
        if definition.full == full:
            exact[definition.kind] += definition.count
        if definition.full.endswith(full):
            ending += definition.count
    return {
        **{f"defined, {kind}": _log(exact[kind]) + bool(exact[kind]) for kind in ("named", "brackets", "reversed")},
        "ends a definition": _log(ending) + bool(ending),
        "share of definitions": exact.total() / max(total, 1),
        "share of definitions ended": ending / max(total, 1),
        "definitions of the short": _log(total),
    }


def _of_full(short: str, full: str, counts: Sequence[int], sources: Sources) -> Named:
    phrase_count, _ = sources.notes.phrases.get(full, (0, None))
    return {
        "full size": _log(len(full)),
        "full in Latin": full.isascii(),
        "full is a phrase": _log(phrase_count) + bool(phrase_count),
        "both are laws": short.endswith(_LAW_ENDINGS) and full.endswith(_LAW_ENDINGS),
        "full adds a numeral": not (_NUMERALS - set(short)).isdisjoint(full),
        "full adds a loose end": full.endswith(_LOOSE_ENDS) and full[-1] != short[-1],
        "full only adds hiragana": _HIRAGANA.sub("", full) == _HIRAGANA.sub("", short),
        "full has a dot": "・" in full,
        **_of_entry(full, "full"),
        **_of_counts(counts, "full"),
    }


def _blocks(evidence: Evidence, text: str, *, whole: bool) -> set[tuple[int, int]]:
    found: set[tuple[int, int]] = set()
    for number, segment in enumerate(evidence.segments):
        table = segment.strings_with(text)
        blocks = table.postings.holding(table.at(table.occurrences(text, whole=whole)))
        found.update((number, block) for block in blocks)
    return found


def _shared_articles(short: str, fulls: Sequence[str], sources: Sources, is_run: bool) -> list[Named]:
    """By blocks of text, each of which is a few articles."""
    evidence = sources.evidence
    own = _blocks(evidence, short, whole=is_run)
    total = sum(segment.text.block_count for segment in evidence.segments)
    rows: list[Named] = []
    for full, blocks in zip(fulls, evidence.blocks_of(fulls), strict=True):
        if full in sources.notes.phrases:
            blocks = {sources.notes.phrases[full][1]}
        shared = len(own & blocks)
        expected = len(own) * len(blocks) / max(total, 1)
        rows.append(
            {
                "shared blocks": _log(shared),
                "share of the short's blocks": shared / (len(own) + 1),
                "share of the full's blocks": shared / (len(blocks) + 1),
                "shared blocks over chance": math.log((shared + 0.3) / (expected + 0.3)) / 3,
            }
        )
    return rows


def _shared_contexts(short: str, fulls: Sequence[str], evidence: Evidence) -> list[Named]:
    """Whether a candidate goes with the words that the short form goes with: 独禁法違反, 独禁法の改正."""
    matches = evidence.matches(short)
    joined = [match for match in matches if not match.matcher.links and len(match.x + match.y) > len(short) + 1]
    linked = list(dict.fromkeys((m.x, m.y) for m in matches if m.matcher.links))[:_PARTNERS]
    joined = [(match.x, match.y) for match in joined[:_PARTNERS]]

    def with_full(pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
        return [(full, y) if x == short else (x, full) for full in fulls for x, y in pairs]

    seen_joined = np.zeros(len(fulls))
    if joined:
        counts = evidence.count([x + y for x, y in with_full(joined)])[:, ANYWHERE]
        seen_joined = (counts > 0).reshape(len(fulls), -1).sum(axis=1)
    pairs = with_full(linked)
    is_linked = np.zeros(len(pairs), bool)
    for which, _, _ in evidence.links(keys_of([x for x, _ in pairs]), keys_of([y for _, y in pairs])):
        is_linked[which] = True
    seen_linked = is_linked.reshape(len(fulls), len(linked)).sum(axis=1)
    return [
        {
            "shared neighbours": _log(neighbours),
            "share of neighbours": neighbours / (len(joined) + 1),
            "neighbours of the short": _log(len(joined)),
            "shared links": _log(links),
            "share of links": links / (len(linked) + 1),
            "links of the short": _log(len(linked)),
        }
        for neighbours, links in zip(seen_joined.tolist(), seen_linked.tolist(), strict=True)
    ]


def _promise(row: Named) -> float:
    """A rough rank, to choose the candidates that are worth the slower features."""
    count = max(row["full alone"], row["full is a phrase"], row["full anywhere"] / 2)
    fit = 4 * row.get("habit", 0) + row["full is listed"] + 2 * row["both are laws"] * bool(row["full is a phrase"])
    return 2 * count + fit + 5 * row["ends a definition"]


def quick_features(pairs: Sequence[tuple[str, FullForm]], sources: Sources, habits: Habits) -> list[Named]:
    """Of each short form with a candidate: all but the CONTEXT_FEATURES."""
    texts = list({text: None for short, candidate in pairs for text in (short, candidate.text)})
    counts = dict(zip(texts, sources.evidence.count(texts).tolist(), strict=True))
    of_short = {short: _of_short(short, counts[short]) for short in {short for short, _ in pairs}}
    return [
        of_short[short]
        | _of_full(short, candidate.text, counts[candidate.text], sources)
        | _of_alignment(candidate.alignment, habits)
        | _of_definitions(candidate.text, sources.notes.definitions.get(short, []))
        for short, candidate in pairs
    ]


def describe(
    short: str, candidates: Sequence[FullForm], sources: Sources, habits: Habits
) -> tuple[list[FullForm], list[Named]]:
    """The promising candidates, and the features of each."""
    if not candidates:
        return [], []
    rows = quick_features([(short, candidate) for candidate in candidates], sources, habits)
    order = sorted(range(len(rows)), key=lambda number: -_promise(rows[number]))[:_SHORTLIST]
    chosen, rows = [candidates[number] for number in order], [rows[number] for number in order]
    fulls = [candidate.text for candidate in chosen]
    articles = _shared_articles(short, fulls, sources, bool(rows[0]["short ever alone"]))
    contexts = _shared_contexts(short, fulls, sources.evidence)
    commonest = max(row["full alone"] for row in rows)
    for row, in_articles, in_contexts in zip(rows, articles, contexts, strict=True):
        row |= in_articles | in_contexts | {"behind the commonest": commonest - row["full alone"]}
    return chosen, rows


def as_matrix(rows: Sequence[Named], names: Sequence[str]) -> Matrix:
    return np.array([[row.get(name, 0) for name in names] for row in rows], np.float64).reshape(-1, len(names))
