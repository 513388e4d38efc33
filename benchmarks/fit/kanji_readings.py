"""Fit lexicon/data/kanji-readings.txt: the readings of each kanji, from the words of Sudachi's dictionary.

Unihan adds those of rare kanji: python -m benchmarks.fit.kanji_readings UNIHAN_FOLDER
"""

import bz2
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from fukugo.core.chars import ALL_KANJI, KANJI_RANGES
from fukugo.lexicon.dictionary import all_entries, pos_of
from fukugo.lexicon.kanji import ON_MARK, TABLE, sound_changes
from fukugo.lexicon.script import KATAKANA, UNVOICED, katakana, on_reading
from fukugo.lexicon.spellings import modern

from benchmarks.fit.on_readings import ON, SURELY_ON

ROUNDS = 4  # of expectation and maximisation
NAME_WEIGHT = 0.05  # names are many, and read oddly
UNSEEN = 0.003
FEWEST = 1.2  # words, for a reading that the kanji does not have by itself
RARE, MOST_FROM_UNIHAN = 12, 2  # a kanji of fewer words gets so many on-readings from Unihan too
SMALLEST_SHARE = 0.002
ON_COMPANY = 0.55  # the share of a reading's partners that are on-readings, from which it is one
PIECE = re.compile("[^ァィゥェォャュョッンー][ァ-ヴー]{0,4}")
WITH_OKURIGANA = re.compile(f"([{KANJI_RANGES}])([ぁ-ゖ]{{1,3}})")
PLAIN_ROWS = (
    "-アイウエオ Kカキクケコ Sサシスセソ Tタチツテト Nナニヌネノ Hハヒフヘホ Mマミムメモ Yヤ?ユ?ヨ Rラリルレロ Wワ????"
)
PLAIN_ROWS += " Gガギグゲゴ Zザジズゼゾ Dダヂヅデド Bバビブベボ F??フ??"
ROWS = {row[0].strip("-"): " ".join(row[1:]) for row in PLAIN_ROWS.split()} | {"TS": "? ? ツ ? ?"}
GLIDES = "KYキ GYギ SHシ Jジ CHチ NYニ HYヒ BYビ MYミ RYリ"
ROWS |= {row[:-1]: "{0}ャ {0} {0}ュ ? {0}ョ".format(row[-1]) for row in GLIDES.split()}
MARKS = set("々ヶヵ〆")

Counts = defaultdict[str, Counter[str]]
Words = dict[tuple[str, str], float]  # spelling and reading, with a weight


def dictionary_words() -> tuple[Words, Counts]:
    """The words that hold kanji; and the readings that a kanji has by itself or as a stem."""
    words: Words = {}
    alone = Counts(Counter)
    for entry in all_entries():
        word, reading, pos = entry.raw_surface(), entry.reading_form(), pos_of(entry.part_of_speech_id())
        if not ALL_KANJI.search(word) or not KATAKANA.fullmatch(reading) or pos[0] == "補助記号":
            continue
        weight = NAME_WEIGHT if "固有名詞" in pos else 1
        words[word, reading] = max(weight, words.get((word, reading), 0))
        if len(word) == 1:
            alone[word][reading] = max(weight, alone[word][reading])
        elif (found := WITH_OKURIGANA.fullmatch(word)) and reading.endswith(ending := katakana(found[2])):
            if reading != ending and pos[5].startswith("終止形"):
                alone[found[1]][reading.removesuffix(ending)] = 1
            if pos[0] == "動詞" and pos[5] == "連用形-一般" and len(word) == 2:  # 取 is とり in 取引
                alone[found[1]][reading] = 1
    return words, alone


def plain_forms(counts: Counter[str], alone: Counter[str]) -> dict[str, str]:
    """Voicing and doubling are changes inside a word, so each such form gives its votes to a plain one."""
    plain = {reading: reading for reading in counts}
    for reading in sorted(counts, key=counts.__getitem__):
        if not reading.endswith("ッ") and reading[0] not in UNVOICED:
            for form in sound_changes(reading) & counts.keys():
                if form not in alone or form.endswith("ッ") or form[0] in "パピプペポ":
                    plain[form] = reading
    return plain


def shared_out(words: Words, alone: Counts) -> list[tuple[float, str, tuple[str, str]]]:
    """Each word of two kanji, with its weight and the likeliest reading of each."""
    pairs = []
    for (word, reading), weight in words.items():
        if len(word) == 2 and ALL_KANJI.fullmatch(word) and MARKS.isdisjoint(word):
            cuts = [(reading[:at], reading[at:]) for at in range(1, len(reading))]
            if cuts := [cut for cut in cuts if all(map(PIECE.fullmatch, cut))]:
                pairs.append((weight, word, cuts))
    counts = alone
    for _ in range(ROUNDS):
        earlier, counts = counts, Counts(Counter, {kanji: Counter(found) for kanji, found in alone.items()})
        best = []
        for weight, word, cuts in pairs:
            odds = [(earlier[word[0]][first] + UNSEEN) * (earlier[word[1]][last] + UNSEEN) for first, last in cuts]
            best.append((weight, word, cuts[odds.index(max(odds))]))
            for (first, last), odd in zip(cuts, odds, strict=True):
                if (share := weight * odd / sum(odds)) > UNSEEN:
                    counts[word[0]][first] += share
                    counts[word[1]][last] += share
    return best


def remainder(word: str, reading: str, at: int, table: Counts) -> str:
    """What is left for the one unknown kanji of a word."""

    def pattern(text: str) -> str:
        groups = ""
        for char in text:
            forms = [form for known in table.get(char, ()) for form in sorted(sound_changes(known))]
            groups += f"(?:{'|'.join([*forms, re.escape(katakana(char))])})"
        return groups

    found = re.fullmatch(f"{pattern(word[:at])}({PIECE.pattern}?){pattern(word[at + 1 :])}", reading)
    if found:
        return found[1]
    # A word that is read as a whole: its kana are dealt out evenly.
    sounds = re.findall(".[ァィゥェォャュョッンー]*", reading)
    return "".join(sounds[at * len(sounds) // len(word) :][: max(len(sounds) // len(word), 1)])


def in_katakana(romaji: str) -> str:
    """An on-reading as Unihan spells it, or nothing."""
    kana = ""
    for consonant, vowel in re.findall("([^AIUEO]*)([AIUEO]?)", romaji):
        row = ROWS.get(consonant, "").split()
        kana += "ン" if (consonant, vowel) == ("N", "") else row["AIUEO".index(vowel)] if row and vowel else consonant
    return kana if ON.fullmatch(kana) else ""


def character(code: str) -> str:
    return chr(int(code.removeprefix("U+"), 16))


def unihan_field(path: Path, field: str) -> dict[str, list[str]]:
    with bz2.open(path, "rt", encoding="utf-8") as file:
        rows = [line.split() for line in file if f"\t{field}\t" in line and line.startswith("U+")]
    return {character(code): values for code, _, *values in rows}


def unihan_readings(path: Path) -> dict[str, list[str]]:
    """The first on-readings of each kanji that can be spelled today. A simplified one has those of its full form."""
    readings: dict[str, list[str]] = {}
    for kanji, listed in unihan_field(path / "Unihan_Readings.txt.bz2", "kJapaneseOn").items():
        readings[kanji] = list(filter(None, map(in_katakana, listed)))[:MOST_FROM_UNIHAN]
    for kanji, forms in unihan_field(path / "Unihan_Variants.txt.bz2", "kTraditionalVariant").items():
        readings.setdefault(kanji, readings.get(character(forms[0]), []))
    return readings


def main() -> None:
    words, alone = dictionary_words()
    counts, on_company = Counts(Counter), Counts(Counter)
    for weight, word, cut in shared_out(words, alone):
        for kanji, reading, partner, its_reading in zip(word, cut, word[::-1], cut[::-1], strict=True):
            counts[kanji][reading] += weight
            is_on = its_reading == on_reading(partner) or (ON.fullmatch(its_reading) and SURELY_ON.search(its_reading))
            on_company[kanji][reading] += weight * bool(is_on)
    table, on_readings = Counts(Counter), set()
    for kanji in sorted({*counts, *alone} - MARKS):
        merged, company = Counter(alone[kanji]), Counter[str]()
        for form, plain in plain_forms(counts[kanji] + alone[kanji], alone[kanji]).items():
            merged[plain] += counts[kanji][form]
            company[plain] += on_company[kanji][form]
        for rank, (reading, count) in enumerate(merged.most_common()):
            is_common = count >= max(FEWEST, SMALLEST_SHARE * merged.total()) and not reading.endswith("ッ")
            if is_common or rank == 0 or alone[kanji][reading] == 1:
                table[kanji][reading] = count
                in_company = company[reading] > ON_COMPANY * (count - alone[kanji][reading])
                if ON.fullmatch(reading) and (in_company or reading == on_reading(kanji) or reading.endswith("ン")):
                    on_readings.add((kanji, reading))
    for word, reading in sorted(words, key=lambda pair: (len(pair[0]), pair)):
        for at, char in enumerate(word):
            if ALL_KANJI.fullmatch(char) and char not in MARKS and not table.get(char):
                table[char][remainder(word, reading, at, table) or reading] = NAME_WEIGHT
    for kanji, readings in unihan_readings(Path(sys.argv[1])).items():
        is_rare = table[kanji].total() < RARE if table.get(kanji) else not table.get(modern(kanji))
        for rank, reading in enumerate(readings if is_rare else (), 1):
            table[kanji].setdefault(reading, NAME_WEIGHT / rank)
            on_readings.add((kanji, reading))
    lines = ["# Fitted to SudachiDict (Works Applications, Apache License 2.0) and Unihan (Unicode License)."]
    for kanji in sorted(filter(table.get, table)):
        items = (f"{kana}{ON_MARK * ((kanji, kana) in on_readings)}:{n:.2g}" for kana, n in table[kanji].most_common())
        lines.append(f"{kanji} {' '.join(items)}")
    TABLE.write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    main()
