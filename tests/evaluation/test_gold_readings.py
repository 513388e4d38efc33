import pytest
from fukugo.evaluation.gold_readings import comparable


@pytest.mark.parametrize(
    ("spelling", "sound"), [("せんせい", "センセー"), ("こうこう", "こーこー"), ("ほんを、", "ほんお")]
)
def test_a_spelling_and_its_sound_are_the_same_reading(spelling, sound):
    assert comparable(spelling) == comparable(sound)


@pytest.mark.parametrize(("one", "other"), [("かい", "かー"), ("こうこう", "ここ")])
def test_other_vowels_and_lengths_differ(one, other):
    assert comparable(one) != comparable(other)
