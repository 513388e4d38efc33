"""Counting words, readings and pairs of words: in the dictionary's own entries, and in a corpus's runs."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any

from ...core.aliases import Progress
from ...core.chars import ALL_KANJI, KANJI_RANGES
from ...lexicon.dictionary import all_entries, is_nominal, pos_of, tokenizer
from ...lexicon.script import KATAKANA, on_reading

EDGE = ""  # stands before the first word of a compound and after the last

# What the dictionary says of a word with a reading, as bits. The cost of the word stands above them.
TRAITS = (
    *"common sino-verb adverbial numeral counter suffix prefix adjective person place name".split(),
    "standard",  # it is the normalised spelling
    "usual",  # alone, the word is read so
    "grouped",  # it has synonyms, as only well-known words do
)
COST_SHIFT = 16

_BITS = {name: 1 << at for at, name in enumerate(TRAITS)}
_HIGHEST_COST = 30_000
_EVERYDAY_COST = 6000
_NEW_WORD = _EVERYDAY_COST << COST_SHIFT | _BITS["common"] | _BITS["standard"] | _BITS["usual"]
_LONGEST_WHOLE = 3  # characters of a dictionary's compound that is also kept as one word
_PROGRESS_STEP = 10_000  # entries
_BY_POS = {
    "普通名詞": "common",
    "サ変可能": "sino-verb",
    "副詞可能": "adverbial",
    "数詞": "numeral",
    "助数詞": "counter",
    "助数詞可能": "counter",
    "接尾辞": "suffix",
    "接頭辞": "prefix",
    "形状詞": "adjective",
    "人名": "person",
    "地名": "place",
    "固有名詞": "name",
}
_SPELLING = re.compile(f"[{KANJI_RANGES}][{KANJI_RANGES}ぁ-ゖ]{{0,7}}|[ァ-ヴー]{{2,16}}")
_LETTER = f"[{KANJI_RANGES}ァ-ヴー]"
_ENDING = f"(?<=[{KANJI_RANGES}])[がかさたまらわ]?[いきぎしちびみりえけげせてねべめれ]"  # of a verb used as a noun
_VERB_GOES_ON = "[っいきくしすたつみむらりるれろわん]"
_PARTICLE = "[のをがはもやへにで]"
# One to three words with such an ending; then a noun, or a particle which shows that the last of them is one.
_WITH_OKURIGANA = re.compile(
    f"(?<!{_LETTER}){_LETTER}{{1,10}}{_ENDING}(?:{_LETTER}{{1,8}}{_ENDING}){{0,2}}"
    f"(?:{_LETTER}{{1,8}}(?!{_LETTER}|{_VERB_GOES_ON})|(?={_PARTICLE}))"
)
_DIGIT = re.compile("[0-9]")
_FIELDS = frozenset({"surface", "pos", "reading_form"})


@dataclass
class WordCounts:
    """`traits` and `readings` are keyed by word and reading. The counts are weighted."""

    traits: dict[tuple[str, str], int] = field(default_factory=dict)
    readings: Counter[tuple[str, str]] = field(default_factory=Counter)
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter)
    derivatives: Counter[tuple[str, str]] = field(default_factory=Counter)  # two-kanji stem, one-kanji suffix

    def add(self, words: Sequence[str], readings: Sequence[str], weight: int) -> None:
        for key in zip(words, readings, strict=True):
            self.readings[key] += weight
        for key in pairwise((EDGE, *words, EDGE)):
            self.pairs[key] += weight

    def update(self, other: "WordCounts") -> None:
        self.traits |= other.traits
        self.readings.update(other.readings)
        self.pairs.update(other.pairs)
        self.derivatives.update(other.derivatives)


def has_trait(traits: int, *names: str) -> bool:
    return any(traits & _BITS[name] for name in names)


@cache
def _nominal_traits(pos_id: int) -> int:
    """0 for what cannot be part of a compound noun."""
    pos = pos_of(pos_id)
    return sum({_BITS[_BY_POS[name]] for name in pos if name in _BY_POS}) if is_nominal(pos) else 0


def _entry_traits(entry: Any, word: str) -> int:
    cut = tokenizer("C", _FIELDS)
    # The API gives no word's cost. It gives a path's, less that of its first word: hence the comma.
    cost = cut.tokenize(f"、{word}").get_internal_cost()
    traits = min(max(cost, 1), _HIGHEST_COST) << COST_SHIFT
    if entry.reading_form() == "".join(morpheme.reading_form() for morpheme in cut.tokenize(word)):
        traits |= _BITS["usual"]
    if entry.normalized_form() == word:
        traits |= _BITS["standard"]
    if entry.synonym_group_ids():
        traits |= _BITS["grouped"]
    return traits


def count_dictionary(progress: Progress | None) -> WordCounts:
    """Sudachi's nouns and affixes. Its compounds count as one use each, but not its addresses and personal names."""
    counts = WordCounts()
    for done, entry in enumerate(all_entries()):
        if progress and done % _PROGRESS_STEP == 0:
            progress(done, 0)
        word, traits = entry.raw_surface(), _nominal_traits(entry.part_of_speech_id())
        if not traits or not _SPELLING.fullmatch(word):
            continue
        parts, reading = entry.split("A", add_single=False), entry.reading_form()
        named = has_trait(traits, "person", "place")
        if len(parts) > 1 and not named:
            counts.add([part.raw_surface() for part in parts], [part.reading_form() for part in parts], 1)
        is_one_word = len(parts) < 2 or (len(word) <= _LONGEST_WHOLE and not named)
        if is_one_word and KATAKANA.fullmatch(reading):
            counts.traits[word, reading] = counts.traits.get((word, reading), 0) | traits | _entry_traits(entry, word)
    return counts


def okurigana_runs(text: str) -> list[str]:
    """What may be compounds such as 賃金引き上げ."""
    return _WITH_OKURIGANA.findall(text)


def run_weight(count: int) -> int:
    """A run weighs as the log of its count, so that one formula repeated in every article does not rule."""
    return count.bit_length()


def _morphemes(run: str, cut: Any) -> list[Any]:
    if "ぁ" <= run[-1] <= "ゖ":  # with no particle after it, 引き上げ might be taken for a verb
        return list(cut.tokenize(run + "を"))[:-1]
    return list(cut.tokenize(run))


def count_runs(runs: Iterable[tuple[str, int]], new_words: Collection[str], scale: int) -> WordCounts:
    """The words of each run that is all nouns and affixes, and each of `new_words` as a whole, weighted by `scale`."""
    counts = WordCounts()
    cut = tokenizer("A", _FIELDS)
    for run, count in runs:
        weight = scale * run_weight(count)
        morphemes = _morphemes(run, cut)
        words = [morpheme.raw_surface() for morpheme in morphemes]
        readings = [morpheme.reading_form() for morpheme in morphemes]
        if run in new_words:  # nobody has told us its reading, so both guesses are kept
            for reading in dict.fromkeys((on_reading(run), "".join(readings))):
                counts.traits[run, reading] = _NEW_WORD
                counts.add([run], [reading], weight)
        if not morphemes or not all(_nominal_traits(morpheme.part_of_speech_id()) for morpheme in morphemes):
            continue
        if _DIGIT.search(run):  # 3 read as さん would crowd out 産 and 酸
            continue
        readings = [word if KATAKANA.fullmatch(word) else read for word, read in zip(words, readings, strict=True)]
        counts.add(words, readings, weight)
        if len(run) == 3 and len(words[0]) == 2 and ALL_KANJI.fullmatch(run):
            stem, suffix = words[:2]
            counts.derivatives[stem, suffix] += count
    return counts
