"""Nouns with hiragana, hyphens and ・ are counted whole."""

import pytest


@pytest.mark.parametrize(
    ("text", "runs"),
    [
        ("制度の見直しを急ぐ。", ["制度", "見直し", "急"]),
        ("受け入れ態勢と原賠法見直しの話", ["受け入れ態勢", "原賠法見直し", "話"]),
        ("子どもが来る", ["子ども", "来"]),
        ("大腸がん検診とがんの治療", ["大腸がん検診", "がん", "治療"]),
        ("はふるさと納税だ", ["ふるさと納税"]),
        ("、振り込め詐欺の手口", ["振り込め詐欺", "手口"]),
        ("ひき逃げ事件と覚せい剤", ["ひき逃げ事件", "覚せい剤"]),
        ("Wi-Fi接続とM&Aと2020-21", ["Wi-Fi接続", "M&A"]),
        ("Android向けのAI", ["Android向け", "AI"]),
        ("彼ががんばる", ["彼"]),
        ("事故を受け政府は", ["事故", "受", "政府"]),
        ("制度を見直し、法を見直した", ["制度", "見直", "法", "見直"]),
        ("読みやすい本", ["読", "本"]),
    ],
)
def test_runs(corpus_of, text, runs):
    counted = corpus_of(text).evidence().runs()
    assert sorted(run for run, (count, _) in counted.items() for _ in range(count)) == sorted(runs)


def test_matchers_see_such_words_on_either_side(corpus_of):
    source = corpus_of("難民の受け入れを決めた。受け入れ態勢だ。制度の見直しだ。Wi-Fiの接続だ。")
    assert [str(match) for match in source.matches("受け入れ")] == ["受け入れ態勢", "難民の受け入れ"]
    assert [str(match) for match in source.matches("制度")] == ["制度の見直し"]
    assert [str(match) for match in source.matches("Wi-Fi")] == ["Wi-Fiの接続"]
    assert [source.examples(match)[0].match for match in source.matches("受け入れ")] == [
        "受け入れ態勢",
        "難民の受け入れ",
    ]


def test_a_chain_is_counted_beside_its_runs(corpus_of):
    source = corpus_of("孤独・孤立対策だ。孤独・孤立の問題だ。対策の孤独・孤立だ。")
    matches = source.matches("孤独・孤立")
    assert sorted(map(str, matches)) == ["孤独・孤立の問題", "孤独・孤立対策", "対策の孤独・孤立"]
    assert [source.examples(match)[0].match for match in matches] == list(map(str, matches))
    assert source.evidence().count(["孤独", "孤独・孤立"]).tolist() == [[3, 3, 3, 3], [2, 3, 2, 3]]


def test_the_passive_is_apart(fukugo, write):
    corpus = write("a.txt", "免許が交付される。免許が交付された。県が交付する。")
    out = fukugo("evidence", "免許", "交付", "--corpus", corpus).stdout
    assert "免許が交付される ×2" in out
    assert "交付する" not in out.replace("県が交付する", "")


def test_no_match_is_not_passed_off_as_no_use(fukugo, write):
    corpus = write("a.txt", "見直しだ。見直しだ。走るのだ。")
    assert "見直し itself occurs 2 times" in fukugo("evidence", "見直し", "--corpus", corpus).stderr
    assert "走った is not counted" in fukugo("evidence", "走った", "--corpus", corpus).stderr
