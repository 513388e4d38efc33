import re

from fukugo.lexicon.dictionary import dictionary_release, units


def test_the_release_is_a_date():
    assert re.match(r"20\d\d[01]\d[0-3]\d", dictionary_release())


def test_units_of_three_sizes():
    found = units("選挙管理委員会")
    assert [(token.start, token.end) for token in found.short] == [(0, 2), (2, 4), (4, 6), (6, 7)]
    assert found.middle == [(0, 2), (2, 4), (4, 7)]
    assert found.long == [(0, 7)]
