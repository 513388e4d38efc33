"""Counting the words of a segment's runs, and the pairs that its matchers found."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ...core.aliases import Array, Progress
from ...core.arrays import keys_of
from ...core.chars import ALL_KANJI, JAPANESE, KANJI_RANGES, fold
from ...core.workers import Team, stage
from ...index.evidence import Evidence, EvidenceSource
from ...index.listing import Share, listing, shares_of
from ...index.segment import Segment
from ...lexicon.dictionary import pos_of, tokenizer
from ...lexicon.script import KATAKANA, katakana, on_reading
from ...lexicon.userwords import UserWords
from ...vocabulary.words import candidates_among
from .counts import WordCounts
from .numerals import NUMBER, counters
from .traits import FIELDS, NEW_WORD, nominal_traits

_LONGEST_RUN = 14  # characters
_LEAST_USES = 2  # of a run that is taken for a new word
_HIRAGANA = re.compile("[ぁ-ゖ]")
_KANA_WORD = re.compile("[ぁ-ゖー]{2,}")
_NO_NOUN, _DIGITS = -1, -2  # in place of an entry
_LETTER = f"[{KANJI_RANGES}ァ-ヴー]"
_ENDING = f"(?<=[{KANJI_RANGES}])[がかさたまらわ]?[いきぎしちびみりえけげせてねべめれ]"  # of a verb used as a noun
_VERB_GOES_ON = "[っいきくしすたつみむらりるれろわん]"
_PARTICLE = "[のをがはもやへにで]"
# One to three words with such an ending; then a noun, or a particle which shows that the last of them is one.
_WITH_OKURIGANA = re.compile(
    f"(?<!{_LETTER}){_LETTER}{{1,10}}{_ENDING}(?:{_LETTER}{{1,8}}{_ENDING}){{0,2}}"
    f"(?:{_LETTER}{{1,8}}(?!{_LETTER}|{_VERB_GOES_ON})|(?={_PARTICLE}))"
)


def run_weight(count: int) -> int:
    """A run weighs as the log of its count, so that one formula repeated in every article does not rule."""
    return count.bit_length()


class _RunCounter:
    def __init__(self) -> None:
        self.counts = WordCounts()
        self._cut = tokenizer("A", FIELDS)
        self._known: dict[tuple[str, int], int] = {}  # the entry of each of Sudachi's words
        self._derivatives: Counter[tuple[int, int]] = Counter()

    def _entry(self, morpheme: Any) -> int:
        word, pos = morpheme.raw_surface(), pos_of(morpheme.part_of_speech_id())
        reading = katakana(word) if KATAKANA.fullmatch(word) else morpheme.reading_form()
        # The index found the run to be a noun, so a verb's form in it is one too: 振り込め詐欺.
        is_verb_form = pos[0] == "動詞" and pos[5].startswith(("連用形-一般", "命令形")) and len(word) > 2
        if word.isdigit():
            entry = _DIGITS
        elif is_verb_form or (nominal_traits(morpheme.part_of_speech_id()) and _KANA_WORD.fullmatch(word)):
            entry = self.counts.entry(word, reading, NEW_WORD)
        else:
            entry = self.counts.entry(word, reading) if nominal_traits(morpheme.part_of_speech_id()) else _NO_NOUN
        self._known[word, morpheme.word_id()] = entry
        return entry

    def _with_amounts(self, entries: list[int], words: list[str]) -> Iterator[int]:
        """Digits and their counter are one word, whatever the number: 3 read as さん would crowd out 産 and 酸."""
        at = 0
        while at < len(entries):
            if entries[at] != _DIGITS:
                yield entries[at]
                at += 1
                continue
            ends = (end for end in (at + 3, at + 2) if end <= len(words) and "".join(words[at + 1 : end]) in counters())
            end = next(ends, None)
            if end is None:
                yield _NO_NOUN
                return
            word = NUMBER + "".join(words[at + 1 : end])
            yield self.counts.entry(word, word, NEW_WORD)
            at = end

    def _words(self, run: str, cut: Any) -> tuple[list[Any], list[int]]:
        ends_in_kana = "ぁ" <= run[-1] <= "ゖ"  # with no particle after it, 引き上げ might be taken for a verb
        morphemes = list(cut.tokenize(run + "を"))[:-1] if ends_in_kana else list(cut.tokenize(run))
        known = self._known.get
        return morphemes, [known((one.raw_surface(), one.word_id())) or self._entry(one) for one in morphemes]

    def add(self, run: str, count: int) -> None:
        """A run counts if it is all nouns and affixes."""
        morphemes, entries = self._words(run, self._cut)
        if _NO_NOUN in entries and _HIRAGANA.search(run):  # 振り込め is one word only among the long units
            morphemes, entries = self._words(run, tokenizer("C", FIELDS))
        if _DIGITS in entries:
            entries = list(self._with_amounts(entries, [one.raw_surface() for one in morphemes]))
        if not entries or _NO_NOUN in entries:
            return
        self.counts.add(entries, run_weight(count))
        if len(run) == 3 and len(entries) == 2 and morphemes[0].end() == 2 and ALL_KANJI.fullmatch(run):
            self._derivatives[self.counts.word(run[:2]), self.counts.word(run[2])] += count

    def add_new_word(self, run: str, count: int) -> None:
        """Nobody has told us its reading, so both guesses are kept."""
        as_cut = "".join(morpheme.reading_form() for morpheme in self._cut.tokenize(run))
        for reading in dict.fromkeys((on_reading(run), as_cut)):
            self.counts.add([self.counts.entry(run, reading, NEW_WORD)], run_weight(count))

    def to_arrays(self) -> dict[str, Array]:
        stems, suffixes = np.array(list(self._derivatives), np.int64).reshape(-1, 2).T
        self.counts.add_cells("derivative", stems, suffixes, np.array(list(self._derivatives.values())))
        return self.counts.to_arrays()


def _count_runs(runs: Iterable[tuple[str, int]], new_words: Iterable[tuple[str, int]] = ()) -> dict[str, Array]:
    counter = _RunCounter()
    for run, count in runs:
        counter.add(run, count)
    for run, count in new_words:
        counter.add_new_word(run, count)
    return counter.to_arrays()


def _count_share(corpus: EvidenceSource, task: tuple[bytes, Share]) -> dict[str, Array]:
    fingerprint, share = task
    evidence = Evidence((corpus.evidence().segment_with(fingerprint),))
    rows = [row for row in listing(evidence, share, longest=_LONGEST_RUN).rows() if JAPANESE.search(row[0])]
    frequent = [(run, count, articles) for run, count, articles in rows if count >= _LEAST_USES]
    new_words = candidates_among(frequent, evidence, UserWords(), ["kanji"])
    return _count_runs(((run, count) for run, count, _ in rows), ((new.word, new.count) for new in new_words))


def _with_okurigana(segment: Segment) -> Counter[str]:
    """What may be compounds such as 賃金引き上げ. An index of format 1 has no runs with hiragana."""
    found: Counter[str] = Counter()
    for number in range(segment.text.block_count):
        found.update(_WITH_OKURIGANA.findall(fold(segment.text.block(number).text)))
    return found


def _add_links(counts: WordCounts, segment: Segment) -> None:
    """制度の改正 and 制度を改正する speak for 制度改正."""
    keys = keys_of(list(counts.words))
    order = np.argsort(keys)
    links = segment.links
    firsts, seconds = (order.take(np.searchsorted(keys[order], side), mode="clip") for side in (links.x, links.y))
    known = (keys[firsts] == links.x) & (keys[seconds] == links.y)
    counts.add_cells("link", firsts[known], seconds[known], np.log2(1.0 + links.counts[known]))


def count_segment(segment: Segment, team: Team[EvidenceSource], progress: Progress | None) -> dict[str, Array]:
    counts = WordCounts()
    tasks = [(segment.fingerprint, share) for share in shares_of(Evidence((segment,)))]
    for part in team.map(_count_share, tasks, stage(progress, 0, 0.95), fewest=3):
        counts.update(part)
    if segment.format == 1:
        counts.update(_count_runs(_with_okurigana(segment).items()))
    _add_links(counts, segment)
    return counts.to_arrays()
