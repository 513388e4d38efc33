import pytest
from fukugo.core.chars import fold, fold_with_offsets


@pytest.mark.parametrize("repeats", [1, 400])  # short and long texts are folded by different code
@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("ＮＴＴ\u3000①\xa0", "NTT 1 "),
        ("ｶﾞｽ", "ガス"),
        ("e\u0301", "é"),
        ("\u2f24店法", "大店法"),  # a radical
        ("\ufa19\U0002f800", "\u795e\u4e3d"),  # compatibility kanji
        ("葛\U000e0100\ufe00飾\xad\u200b\u2060\ufeff区", "葛飾区"),
        ("㍿⑩", "㍿⑩"),  # nothing expands
    ],
)
def test_folding(text, folded, repeats):
    assert fold(text * repeats) == folded * repeats


def test_offsets_lead_back_to_the_original():
    assert fold_with_offsets("\ufeffｶﾞｽ代") == ("ガス代", [0, 3, 4, 5])
