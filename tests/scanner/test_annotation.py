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


def test_many_files_and_json_lines_name_each_article(fukugo, write):
    write("記事/a.txt", "地域経済対策を急ぐ。")
    write("記事/b.html", "<p>まず交通安全対策。</p>")
    rows = [row.split("\t") for row in fukugo("annotate", "記事", "--format", "tsv").stdout.splitlines()]
    assert [(row[0], *row[3:]) for row in rows] == [
        ("地域経済対策", "0", "6", "記事/a.txt"),
        ("交通安全対策", "2", "8", "記事/b.html"),
    ]
    write("a.jsonl", [{"id": "n1", "text": "地域経済対策。"}, {"id": "n2", "text": "交通安全対策。"}])
    assert fukugo("annotate", "a.jsonl").stdout == "# n1\n[[地域 経済] 対策]。\n\n# n2\n[[交通 安全] 対策]。\n\n"
    assert "# sent_id = 2" in fukugo("annotate", "a.jsonl", "--format", "conllu").stdout
    assert "one text" in fukugo("annotate", "a.jsonl", "--format", "html", status=1).stderr


def test_a_long_text_is_annotated_alike_in_pieces(monkeypatch):
    from fukugo.scanner import annotation

    text = "地域経済対策を急ぐ。\nｶﾞｽ料金改定と交通安全対策。\n" * 3
    whole = annotation.annotate(text)
    monkeypatch.setattr(annotation, "_PIECE", 5)
    assert len(whole.compounds) == 9
    assert annotation.annotate(text) == whole
