"""What the dictionary says of its words, and the counts of its own compounds."""

import re
from functools import cache
from typing import Any

from ...core.aliases import Array
from ...core.chars import KANJI_RANGES
from ...index.listing import Share
from ...lexicon.dictionary import all_entries, is_nominal, pos_of, tokenizer
from ...lexicon.script import KATAKANA
from .counts import WordCounts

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
NEW_WORD = _EVERYDAY_COST << COST_SHIFT | _BITS["common"] | _BITS["standard"] | _BITS["usual"]
_LONGEST_WHOLE = 3  # characters of a dictionary's compound that is also kept as one word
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
FIELDS = frozenset({"surface", "pos", "reading_form"})


def has_trait(traits: int, *names: str) -> bool:
    return any(traits & _BITS[name] for name in names)


@cache
def nominal_traits(pos_id: int) -> int:
    """0 for what cannot be part of a compound noun."""
    pos = pos_of(pos_id)
    return sum({_BITS[_BY_POS[name]] for name in pos if name in _BY_POS}) if is_nominal(pos) else 0


def _entry_traits(entry: Any, word: str) -> int:
    cut = tokenizer("C", FIELDS)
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


def count_dictionary(_: None, share: Share) -> dict[str, Array]:
    """Sudachi's nouns and affixes. Its compounds count as one use each, but not its addresses and personal names."""
    counts = WordCounts()
    for entry in all_entries():
        word = entry.raw_surface()
        # All entries of a spelling fall in one share, where their traits are joined.
        if not word or ord(word[-1]) % share.of != share.number:
            continue
        traits = nominal_traits(entry.part_of_speech_id())
        if not traits or not _SPELLING.fullmatch(word):
            continue
        parts, reading = entry.split("A", add_single=False), entry.reading_form()
        named = has_trait(traits, "person", "place")
        if len(parts) > 1 and not named:
            counts.add([counts.entry(part.raw_surface(), part.reading_form()) for part in parts], 1)
        is_one_word = len(parts) < 2 or (len(word) <= _LONGEST_WHOLE and not named)
        if is_one_word and KATAKANA.fullmatch(reading):
            counts.entry(word, reading, traits | _entry_traits(entry, word))
    return counts.to_arrays()
