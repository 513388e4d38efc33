import pytest
from fukugo.lexicon.script import hiragana, katakana, on_reading, sounds


@pytest.mark.parametrize(
    ("text", "reading"),
    [("発表", "ハッピョウ"), ("学校", "ガッコウ"), ("学生", "ガクセイ"), ("堂々", "ドウドウ")],
)
def test_on_readings_double_before_some_consonants(text, reading):
    assert on_reading(text) == reading


def test_the_two_scripts():
    assert katakana("ぁゖゝゞー漢") == "ァヶヽヾー漢"
    assert hiragana("ァヶヽヾー漢") == "ぁゖゝゞー漢"


def test_long_vowels():
    assert [sounds(kana) for kana in ("コウセイ", "ツウヂ", "ソフトウェア")] == ["コーセー", "ツージ", "ソフトウェア"]
