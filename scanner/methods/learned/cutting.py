"""Where a word may end: at the first segmentation's cuts, and inside its words where there is a reason to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....core.aliases import Codes, Indices, Mask
from ....core.arrays import ranges, starts_of
from ....core.chars import DOT, KANJI, KATAKANA_RANGES, classes, to_codes
from ....index.evidence import WHOLE, Evidence
from ...compound import Compound
from .tags import TAGS, flags_of, tag_of

_LONGEST_RIVAL = 4  # characters, of a word that may refute a cut
_LOAN_WORDS = re.compile(f"[{KATAKANA_RANGES}]{{4,}}")
_NEVER_FIRST = "ァィゥェォッャュョヮンーヽヾ"
_SHORTEST_LOAN, _SURE_LOAN = 2, 3  # a shorter listed word at one end says nothing of the rest
SHORTEST_CHAIN = 7  # characters; a shorter one is as often a name
_COMMON_NOUN = sum(1 << TAGS.index(tag) for tag in ("noun", "sino-verb", "adjectival"))
_BOUND_KANJI = to_codes("々ヶヵ")  # lean on the kanji before them
_LONG_KANJI_WORD = 4


@dataclass(frozen=True)
class Tokens:
    """The first segmentation of compounds laid end to end. An empty token stands at the end of each."""

    starts: Indices
    ends: Indices
    tags: Indices
    sealed: Mask  # a number or a user's word, which is never cut

    @classmethod
    def from_compounds(cls, compounds: Sequence[Compound], origins: Indices) -> "Tokens":
        rows: list[tuple[int, int, int, bool]] = []  # plain tuples, since this loop is hot
        for compound, origin in zip(compounds, origins.tolist(), strict=False):
            for start, end, category, pos in compound.words:
                sealed = category == "num" or (start, end) in compound.fixed
                rows.append((origin + start, origin + end, tag_of(pos), sealed))
            rows.append((origin + len(compound.text), origin + len(compound.text), 0, True))
        starts, ends, tags, sealed = np.array(rows).T
        return cls(starts, ends, tags, sealed > 0)


def _reachable(text: str) -> set[int]:
    """The places that a chain of listed words reaches from the start."""
    reached = {0}
    for end in range(_SHORTEST_LOAN, len(text) + 1):
        if any(end - start >= _SHORTEST_LOAN and flags_of(text[start:end]) for start in reached):
            reached.add(end)
    return reached


@lru_cache(maxsize=1 << 14)
def _loan_cuts(text: str) -> tuple[int, ...]:
    """A listed loan word stays whole. An unlisted one may be a chain: of listed words, or with one at either end."""
    if flags_of(text):
        return ()
    cuts: list[int] = []
    from_start = _reachable(text)
    for at in range(_SHORTEST_LOAN, len(text) - _SHORTEST_LOAN + 1):
        head, rest = text[:at], text[at:]
        if rest[0] in _NEVER_FIRST:
            continue
        in_chain = at in from_start and len(rest) in _reachable(rest)
        if in_chain or any(len(part) >= _SURE_LOAN and flags_of(part) for part in (head, rest)):
            cuts.append(at)
    return tuple(cuts)


def _halvings(text: str) -> tuple[int, ...]:
    """Between any two listed words."""
    places = range(_SHORTEST_LOAN, len(text) - _SHORTEST_LOAN + 1) if len(text) > 2 * _SHORTEST_LOAN else ()
    return tuple(at for at in places if flags_of(text[:at]) and flags_of(text[at:]))


@lru_cache(maxsize=1 << 14)
def is_plain_chain(text: str) -> bool:
    """Whether common nouns spell the katakana, and at most one of them is so short as to be there by chance."""
    if not _LOAN_WORDS.fullmatch(text):
        return False
    fewest_short = {0: 0}  # by the place that a chain reaches
    for end in (*_loan_cuts(text), len(text)):
        chains = [
            short + (end - start < _SURE_LOAN)
            for start, short in fewest_short.items()
            if flags_of(text[start:end]) & _COMMON_NOUN
        ]
        if chains:
            fewest_short[end] = min(chains)
    return fewest_short.get(len(text), 2) <= 1


def _between_kanji(tokens: Tokens, codes: Codes) -> Mask:
    """For each position, whether it parts two kanji of one token that may be cut."""
    free = classes(codes) == KANJI
    sealed_sizes = (tokens.ends - tokens.starts)[tokens.sealed]
    free[ranges(tokens.starts[tokens.sealed], sealed_sizes)] = False
    after_small_ke = np.roll(np.isin(codes, _BOUND_KANJI[1:]), 1)
    between = free & np.roll(free, 1) & ~np.isin(codes, _BOUND_KANJI) & ~after_small_ke
    between[tokens.starts] = False
    return between


def _rival_ends(is_first: Mask, is_inner: Mask, text: str, codes: Codes, evidence: Evidence) -> Indices:
    """Both ends of each word, of the dictionary or the corpus, that lies across a first cut: 選手 in 参加/選/手数."""
    places = np.flatnonzero(is_first | is_inner)
    separators = np.flatnonzero(codes == codes[-1])
    reach = np.minimum(separators[np.searchsorted(separators, places)] - places, _LONGEST_RIVAL)
    starts = np.repeat(places, reach)
    ends = ranges(places + 1, reach)
    cuts_before = starts_of(is_first)
    across = cuts_before[ends] > cuts_before[starts + 1]
    needs_cut = is_inner[ends] | (is_inner[starts] & is_first[ends])
    wanted = across & needs_cut
    used = evidence.count_prefixes(codes, places, reach)[wanted, WHOLE] > 0
    starts, ends = starts[wanted], ends[wanted]

    bounds = zip(starts.tolist(), ends.tolist(), strict=True)
    listed = np.fromiter((flags_of(text[start:end]) > 0 for start, end in bounds), bool, len(starts))
    return np.concatenate([starts[listed | used], ends[listed | used]])


def cut_positions(tokens: Tokens, text: str, codes: Codes, evidence: Evidence, guessing: bool) -> Indices:
    """Without `guessing`, loan words are cut as a model of format 1 learned to judge them."""
    loan_cuts = _loan_cuts if guessing else _halvings
    is_first = np.zeros(len(codes), bool)
    is_first[tokens.starts] = True
    is_inner = _between_kanji(tokens, codes)
    is_cut = is_first.copy()
    is_cut[_rival_ends(is_first, is_inner, text, codes, evidence)] = True

    long = ~tokens.sealed & (tokens.ends - tokens.starts > 2)
    for start, end in zip(tokens.starts[long].tolist(), tokens.ends[long].tolist(), strict=True):
        word = text[start:end]
        if len(word) >= _LONG_KANJI_WORD:
            is_cut[start:end] |= is_inner[start:end]
        for found in _LOAN_WORDS.finditer(word):
            for at in loan_cuts(found[0]):
                is_cut[start + found.start() + at] = True
        for found in re.finditer(DOT, word):
            is_cut[start + found.start() : start + found.end() + 1] = True
    return np.flatnonzero(is_cut)
