import json
from xml.etree import ElementTree

import conllu
import pytest
from fukugo import Analyzer, annotate, paraphrase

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


def test_the_papers_paraphrase(sample, write):
    pinned = write("w", "[[[[[木造 [賃貸 住宅]] 密集] 地区] 整備] 事業]")
    tree = Analyzer(sample, user_words=pinned).analyze("木造賃貸住宅密集地区整備事業").tree
    assert paraphrase(tree, sample) == "木造の賃貸住宅が密集する地区を整備する事業"


@pytest.mark.parametrize(
    ("compound", "expanded"), [("青森県西部", "青森県〈の〉西部"), ("山田太郎", "山田太郎"), ("東京大学", "東京大学")]
)
def test_guesses_are_marked_and_names_left_whole(compound, expanded):
    assert paraphrase(Analyzer().analyze(compound).tree) == expanded


def test_conllu(fukugo):
    out = fukugo("analyze", "改正大店法施行", "経済", "--sample", "--paraphrase", "--format", "conllu").stdout
    first, second = conllu.parse(out)
    assert [(token["form"], token["head"]) for token in first] == [("改正", 2), ("大店法", 3), ("施行", 0)]
    assert first.metadata["paraphrase"].endswith("の施行")
    assert second.to_tree().token["form"] == "経済"
    assert len(conllu.parse(fukugo("annotate", "-", "--format", "conllu", stdin="経済対策と交通安全。").stdout)) == 2


def test_svg_keeps_markup_as_text(fukugo):
    for picture in (
        fukugo("analyze", "経済<b>&対策", "--format", "svg").stdout,
        Analyzer().analyze("経済<b>&対策")._repr_svg_(),
    ):
        texts = [node.text for node in ElementTree.fromstring(picture).findall("{*}text")]
        assert "".join(texts) == "経済<b>&対策"


def test_spacy_pipeline(sample_index):
    import spacy

    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo", config={"index": str(sample_index)})
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(nlp("来年の改正大店法施行を待つ。").to_bytes())
    (span,) = doc.spans["compounds"]
    assert (span.text, span._.tree) == ("改正大店法施行", "[[改正 大店法] 施行]")
    assert doc._.compounds[0]["start"] == 3
