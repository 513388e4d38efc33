"""Fit lexicon/data/on-readings.txt: each kanji's usual on-reading, from the two-kanji words of Sudachi's dictionary."""

import re
from collections import Counter, defaultdict

from fukugo.core.chars import ALL_KANJI
from fukugo.lexicon.dictionary import all_entries, pos_of
from fukugo.lexicon.script import UNVOICED

from benchmarks.common import HERE

ON = re.compile("[アイウエオカ-ヂツ-モヤユヨラ-ロワ][ャュョ]?[イウンツチクキッ]?")
ROUNDS = 4  # of expectation and maximisation
NAME_WEIGHT = 0.02  # names are many, and read oddly
SINGLE_WEIGHT = 0.3  # a kanji alone mostly has its native reading
UNSEEN = 0.01  # the count of a reading before any word has voted for it
SURELY_ON = re.compile("[ンャュョ]|[^ア-オ][ウイ]")
SURELY_ON_WEIGHT = 1.5

Way = list[tuple[str, str]]  # each kanji of a word, with its share of the reading


def ways_to_share(word: str, reading: str) -> list[Way]:
    cuts = [[reading]] if len(word) == 1 else [[reading[:at], reading[at:]] for at in range(1, len(reading))]
    return [list(zip(word, cut, strict=True)) for cut in cuts if all(map(ON.fullmatch, cut))]


def alignments() -> list[tuple[float, list[Way]]]:
    """For each word its weight, and the ways to share its reading among its kanji."""
    words = set()
    for entry in all_entries():
        word = entry.raw_surface()
        if len(word) <= 2 and ALL_KANJI.fullmatch(word) and set(word).isdisjoint("々ヶヵ〆"):
            is_name = "固有名詞" in pos_of(entry.part_of_speech_id())
            words.add((word, entry.reading_form(), is_name))
    found = []
    for word, reading, is_name in sorted(words):
        weight = NAME_WEIGHT if is_name else 1
        if len(word) == 1:
            weight *= SINGLE_WEIGHT
        found.append((weight, ways_to_share(word, reading)))
    return found


def usual(counts: Counter[str]) -> str:
    """Voicing and doubling are changes inside a word, so a plain form takes their votes."""
    plain = Counter[str]()
    for reading, count in counts.items():
        if reading.endswith("ッ"):
            reading = max((reading[:-1] + end for end in "ツクチキ"), key=counts.__getitem__)
        if reading[0] in "パピプペポ":
            reading = UNVOICED[reading[0]] + reading[1:]
        # Native readings can have the shape of an on-reading, but few end in ン or have a glide.
        plain[reading] += count * (SURELY_ON_WEIGHT if SURELY_ON.search(reading) else 1)
    return plain.most_common(1)[0][0]


if __name__ == "__main__":
    words, counts = alignments(), defaultdict[str, Counter[str]](Counter)
    for _ in range(ROUNDS):
        earlier, counts = counts, defaultdict(Counter)
        for weight, ways in words:
            odds = [min(earlier[kanji][reading] for kanji, reading in way) + UNSEEN for way in ways]
            for way, odd in zip(ways, odds, strict=True):
                for kanji, reading in way:
                    counts[kanji][reading] += weight * odd / sum(odds)
    by_reading = defaultdict[str, str](str)
    for kanji in sorted(counts):
        by_reading[usual(counts[kanji])] += kanji
    lines = [f"{reading} {kanji}\n" for reading, kanji in sorted(by_reading.items())]
    credit = "# Fitted to SudachiDict (Works Applications, Apache License 2.0) by benchmarks/fit/on_readings.py.\n"
    (HERE.parent / "lexicon" / "data" / "on-readings.txt").write_text(credit + "".join(lines), "utf-8")
