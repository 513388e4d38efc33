import json

from fukugo import annotate

ARTICLE = "𠮷田氏は、ｶﾞｽ料金改定を語った。\r\n森税法が変わる。森税法の改正だ。森税法を読む。改正森税法成立へ。"


def test_offsets_and_the_text_as_evidence(fukugo, write, sample_index):
    out = fukugo("annotate", write("a.txt", ARTICLE, "utf-16"), "--index", sample_index, "--format", "json").stdout
    found = [json.loads(line) for line in out.splitlines()]
    assert all(ARTICLE[item["start"] : item["end"]] == item["compound"] for item in found)
    trees = {item["compound"]: item["words"] for item in found}
    assert trees["ｶﾞｽ料金改定"] == ["ｶﾞｽ", "料金", "改定"]
    assert trees["改正森税法成立"] == ["改正", "森税法", "成立"]


def test_a_wrapped_compound_is_one():
    line = "政府は昨日、来年から始める新しい地域経"
    text = f"{line}\r\n済対策を決めた。それは大きな話になると\r\nみられる。"
    (found,) = annotate(text).compounds
    assert (found.analysis.compound, text[found.start : found.end]) == ("地域経済対策", "地域経\r\n済対策")


def test_endless_and_empty_texts():
    result = annotate("経済対策" * 20_000 + "と交通安全、" + "㍿" * 9000)
    assert [found.analysis.compound for found in result.compounds] == ["交通安全"]
    assert result.skipped == ((0, 80_000),)
    assert annotate("").compounds == annotate("hello world").compounds == ()
