import math

import pytest
from fukugo.kana.conversion.bigrams import PAIR_FEATURES, WORD_FEATURES, Bigrams, shipped_weights
from fukugo.kana.conversion.building import open_table
from fukugo.kana.conversion.derivative import Grammar
from fukugo.kana.conversion.lattice import ConversionLattice
from fukugo.kana.conversion.marks import spelling
from fukugo.lexicon.thesaurus import Thesaurus


@pytest.fixture(scope="module")
def bigrams():
    table = open_table(None)
    return Bigrams(table, Grammar(table, Thesaurus()))


def number(bigrams, text, reading):
    return next(word for word in bigrams.table.readings(reading) if bigrams.table.word(word) == text)


@pytest.mark.parametrize(
    ("kana", "right", "by_counts_alone"),
    [("トウコウショニチ", "登校初日", "投稿初日"), ("ネンショウセイブン", "燃焼成分", "年少成分")],
)
def test_affinity_decides_a_pair_that_was_never_seen(bigrams, kana, right, by_counts_alone):
    counted = {name: shipped_weights()["pair"][name] for name in PAIR_FEATURES}
    without = Bigrams(bigrams.table, Grammar(bigrams.table, Thesaurus()), shipped_weights() | {"pair": counted})
    best = [ConversionLattice(scorer).candidates(kana, 1)[0] for scorer in (bigrams, without)]
    assert [spelling(words) for words, _ in best] == [right, by_counts_alone]


def test_each_feature_of_a_word_stands_under_its_name(bigrams):
    rows = bigrams.table.entries("ケイザイ")
    at = bigrams.table.arrays["entry_words"][rows].tolist().index(number(bigrams, "経済", "ケイザイ"))
    features = dict(zip(WORD_FEATURES, bigrams.word_features(rows, 4, voiced=True)[at].tolist(), strict=True))
    flags = {"used": 1, "unlisted": 0, "kana": 0, "one kanji": 0, "two kanji": 1, "common": 1, "person": 0}
    assert {name: features[name] for name in flags} == flags
    assert (features["voiced"], features["length of reading"], features["word"]) == (1, 4, 1)
    assert features["voiced and used"] == features["total"] > max(features["listed"], features["ends"]) > 0
    uses, ends = math.expm1(features["total"]), math.expm1(features["ends"])
    assert features["end"] == pytest.approx(math.log((ends + 1) / (uses + 3)), abs=1e-4)
