import math

import pytest
from fukugo import Converter
from fukugo.kana.conversion.bigrams import PAIR_FEATURES, WORD_FEATURES, Bigrams
from fukugo.kana.conversion.building import open_table
from fukugo.kana.conversion.derivative import Grammar
from fukugo.lexicon.thesaurus import Thesaurus


@pytest.fixture(scope="module")
def bigrams():
    table = open_table(None)
    return Bigrams(table, Grammar(table, Thesaurus()))


def number(bigrams, text, reading):
    return next(word for word in bigrams.table.readings(reading) if bigrams.table.word(word) == text)


@pytest.mark.parametrize(
    ("first", "second"),
    [(("主要", "シュヨウ"), ("成分", "セイブン")), (("刑法", "ケイホウ"), ("犯罪", "ハンザイ"))],
)
def test_affinity_decides_a_pair_that_was_never_seen(bigrams, first, second):
    """By the counts alone these are 腫瘍成分 and 警報犯罪."""
    features = bigrams.pair_features(bigrams.context(number(bigrams, *first)), number(bigrams, *second))
    assert features[PAIR_FEATURES.index("seen")] == 0
    texts, readings = zip(first, second, strict=True)
    assert Converter().convert("".join(readings))[0].words == texts


def test_each_feature_of_a_word_stands_under_its_name(bigrams):
    rows = bigrams.table.entries("ケイザイ")
    at = bigrams.table.arrays["entry_words"][rows].tolist().index(number(bigrams, "経済", "ケイザイ"))
    features = dict(zip(WORD_FEATURES, bigrams.word_features(rows, 4, voiced=True)[at].tolist(), strict=True))
    flags = {"used": 1, "unlisted": 0, "kana": 0, "one kanji": 0, "two kanji": 1, "common": 1, "person": 0}
    assert {name: features[name] for name in flags} == flags
    assert (features["voiced"], features["length of reading"], features["word"]) == (1, 4, 1)
    assert features["voiced and used"] == features["listed"] == features["total"] > features["ends"] > 0
    uses, ends = math.expm1(features["total"]), math.expm1(features["ends"])
    assert features["end"] == pytest.approx(math.log((ends + 1) / (uses + 3)), abs=1e-4)
