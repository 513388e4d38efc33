"""The hiragana that belong to nouns (見直し, 子ども, がん), found from a list and their neighbours, with no tokenizer.

An index counts with this list: a change to it, or to the rules here, is a change of the index format.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ..core.aliases import Array, Codes, Indices, Keys, Mask
from ..core.arrays import ranges
from ..core.chars import KANJI, is_hiragana, to_codes

LISTED = Path(__file__).parent / "data" / "kana-words.txt"
LONGEST_PIECE = 8

# What may follow a noun: a particle, the copula, or する. One that is listed with two kana is more often an ending.
_FOLLOWERS = (*"のをがはもへにでとだ", "から", "など", "まで", "より", "する", "した", "して", "され")
_AND = "や"  # a follower too, unless more hiragana come: 読みやすい
# What may stand before a word that starts in hiragana: a particle, or the end of a verb or an adjective.
_LEADERS = to_codes("のはがをにでともやへらるたいなて")
_BEFORE_VERBS = to_codes("をにがとでてもはく")

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_FILTER_BITS = 21


def _extended(hashes: Keys, codes: Codes) -> Keys:
    return (hashes + codes) * _MULTIPLIER


def _slots(hashes: Keys) -> Indices:
    return (hashes >> np.uint64(64 - _FILTER_BITS)).view(np.int64)


def spells(codes: Codes, positions: Indices, text: str) -> Mask:
    found = np.ones(len(positions), bool)
    for offset, char in enumerate(text):
        found &= codes.take(positions + offset, mode="clip") == ord(char)
    return found


@dataclass(frozen=True)
class KanaWords:
    """A piece is a noun's hiragana with the kanji on either side, if any: 受け入れ has 受け入 and 入れ."""

    hashes: Keys  # of the pieces, sorted
    may_go_on: Mask  # by slot of a hash: some piece may start with that string
    may_end: Mask  # some piece may be that string

    @classmethod
    def from_pieces(cls, pieces: Sequence[str]) -> "KanaWords":
        sizes = np.fromiter(map(len, pieces), np.int64, len(pieces))
        codes = to_codes("".join(piece.ljust(LONGEST_PIECE) for piece in pieces)).reshape(-1, LONGEST_PIECE)
        hashes = np.zeros(len(pieces), np.uint64)
        may_go_on, may_end = np.zeros(1 << _FILTER_BITS, bool), np.zeros(1 << _FILTER_BITS, bool)
        for offset in range(LONGEST_PIECE):
            longer = sizes > offset
            hashes[longer] = _extended(hashes[longer], codes[longer, offset])
            may_go_on[_slots(hashes[longer])] = True
        may_end[_slots(hashes)] = True
        return cls(np.sort(hashes), may_go_on, may_end)

    def _spelled(self, codes: Codes, starts: Indices) -> tuple[Indices, Indices]:
        """Start and end of every piece that is spelled from one of these starts."""
        hashes = _extended(np.zeros(len(starts), np.uint64), codes.take(starts))
        found_starts: list[Indices] = []
        found_ends: list[Indices] = []
        for size in range(2, LONGEST_PIECE + 1):
            hashes = _extended(hashes, codes.take(starts + (size - 1), mode="clip"))
            alive = np.flatnonzero(self.may_go_on.take(_slots(hashes)))
            starts, hashes = starts.take(alive), hashes.take(alive)
            likely = np.flatnonzero(self.may_end.take(_slots(hashes)))
            listed = self.hashes.take(np.searchsorted(self.hashes, hashes[likely]), mode="clip") == hashes[likely]
            found_starts.append(starts[likely[listed]])
            found_ends.append(found_starts[-1] + size)
        return np.concatenate(found_starts), np.concatenate(found_ends)

    def find(self, codes: Codes, kinds: Indices) -> tuple[Indices, Indices]:
        """Start and end of each piece that is part of a noun here. The text must start and end with a line end."""
        kana, in_word = is_hiragana(codes), kinds >= KANJI
        may_start = np.zeros(len(codes), bool)
        may_start[:-1] = kana[:-1] | (in_word[:-1] & kana[1:])
        starts, ends = self._spelled(codes, np.flatnonzero(may_start))

        opens = ~kana[starts] | ~kana[starts - 1] | np.isin(codes[starts - 1], _LEADERS)
        starts, ends = starts[opens], ends[opens]
        is_inner = in_word[ends - 1]
        before_follower = _followed(codes, ends, _FOLLOWERS)
        before_follower |= spells(codes, ends, _AND) & ~kana.take(ends + 1, mode="clip")
        is_free = kana.copy()  # not between two kanji of one word, as the に of お気に入り is
        is_free[ends[is_inner] - 2] = False
        closes = ~kana[ends] & ~(in_word[starts] & _ends_clause(codes, is_free, in_word, starts, ends))
        kept = is_inner | before_follower | closes
        return starts[kept], ends[kept]

    def positions(self, codes: Codes, kinds: Indices) -> Indices:
        """Of the hiragana that are part of a noun."""
        starts, ends = self.find(codes, kinds)
        covered = ranges(starts, ends - starts)
        return covered[is_hiragana(codes[covered])]


def _followed(codes: Codes, ends: Indices, followers: Iterable[str]) -> Mask:
    first, second = codes.take(ends), codes.take(ends + 1, mode="clip")
    found = np.zeros(len(ends), bool)
    for follower in followers:
        matching = first == ord(follower[0])
        found |= matching if len(follower) == 1 else matching & (second == ord(follower[1]))
    return found


def _ends_clause(codes: Codes, is_free: Mask, in_word: Mask, starts: Indices, ends: Indices) -> Mask:
    """Whether pieces that start with a kanji end a verb after its argument: 事故を受け政府は, 法を見直し、."""

    def behind(values: Array, steps: int) -> Array:
        return values.take(starts - steps, mode="clip")

    def particle(steps: int) -> Mask:
        return behind(is_free, steps) & np.isin(behind(codes, steps), _BEFORE_VERBS)

    # A verb of two kanji is a noun where another noun follows: は見直し案.
    of_two_kanji = (behind(in_word, 1) & particle(2)) | (~behind(is_free, 1) & behind(in_word, 2) & particle(3))
    return particle(1) | (of_two_kanji & (codes[ends] == ord("、")))


@cache
def listed_kana_words() -> KanaWords:
    _, _, pieces = LISTED.read_text("utf-8").partition("\n")  # the first line is the credit
    return KanaWords.from_pieces(pieces.split())
