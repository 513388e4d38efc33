import csv
import io
import json

import pytest
from fukugo import Analyzer, InputError, find_terms
from fukugo.vocabulary.terms import nesting


def test_nested_terms_count_only_as_constituents(corpus_of):
    corpus = corpus_of("選挙管理委員会が開く。選挙管理委員会だ。", "選挙管理が要る。選挙管理委員会も。", "天気の話。")
    terms = {term.term: term for term in find_terms(Analyzer(corpus), rank="flr")}
    assert "管理委員" not in terms
    nested = terms["選挙管理"]
    assert (nested.count, nested.alone, nested.articles, nested.head) == (4, 1, 2, "管理")
    assert nested.score == pytest.approx(4 * (1 * 2 * 2 * 2) ** 0.25, abs=0.05)


@pytest.mark.parametrize("rank", ["flr", "contrast"])
def test_the_top_terms_are_the_top_of_all(sample, monkeypatch, rank):
    monkeypatch.setattr("fukugo.vocabulary.terms.flr._ROUND", 2)
    analyzer = Analyzer(sample)
    few, every = (find_terms(analyzer, top=top, min_count=1, rank=rank) for top in (5, None))
    assert [(term.term, term.count) for term in few] == [(term.term, term.count) for term in every[:5]]


def test_terms_by_head_and_part(fukugo, sample):
    out = fukugo("terms", "--sample", "--head", "〜制度", "--min-count", "1", "--format", "csv").stdout
    rows = list(csv.DictReader(io.StringIO(out.removeprefix("\ufeff"))))
    assert out.startswith("\ufeffterm,")
    assert {row["head"] for row in rows} == {"制度"}
    assert "育児休業制度" in [row["term"] for row in rows]
    lines = fukugo("terms", "--sample", "--part", "安全", "--format", "json").stdout.splitlines()
    assert {json.loads(line)["term"] for line in lines} >= {"交通安全対策"}


def test_only_a_run_that_holds_a_rival_of_a_common_term_is_parsed(corpus_of, monkeypatch):
    parsed = []
    monkeypatch.setattr(nesting, "constituents_of", lambda _, runs: parsed.extend(runs) or {})
    analyzer = Analyzer(corpus_of("管理委員だ。" * 10 + "選挙管理と港湾整備だ。"))
    holders = [("選挙管理委員", ["管理委員"]), ("管理委員候補", ["管理委員"]), ("港湾整備計画", ["港湾整備"])]
    assert list(nesting.nested_uses(analyzer, holders)) == [("管理委員候補", "管理委員", 1)]
    assert parsed == ["選挙管理委員", "港湾整備計画"]


def test_a_loose_start_or_end_makes_no_longer_term(corpus_of):
    corpus = corpus_of("経済対策等を決めた。同経済対策を進める。")
    assert [term.term for term in find_terms(Analyzer(corpus), min_count=1, rank="flr")] == ["経済対策"]


def entries(corpus, **options):
    return {term.term: term for term in find_terms(Analyzer(corpus), top=None, **options)}


@pytest.mark.parametrize(
    "term",
    [
        "有効期限切れ",
        "Wi-Fiルーター",
        "子ども医療費助成",
        "IoT",
        "テレワーク",
        "デジタル・ディバイド",
        "第5世代移動通信システム",
    ],
)
def test_a_term_of_any_shape_is_listed_whole(corpus_of, term):
    assert list(entries(corpus_of(f"{term}がある。", f"その{term}をみた。"))) == [term]


@pytest.mark.parametrize(
    "text", ["平成十年", "2020年度", "三百万円", "第十二条", "前項", "下欄", "同委員会", "施行後", "我が国"]
)
def test_dates_sums_and_loose_phrases_stay_out(corpus_of, text):
    assert text not in entries(corpus_of(f"{text}がある。", f"その{text}をみた。"))


def test_a_fragment_that_never_stands_alone_is_no_term(corpus_of):
    corpus = corpus_of("経済産業省がある。急性骨髄性白血病をみた。", "経済産業省をみた。急性骨髄性白血病がある。")
    assert set(entries(corpus)) == {"経済産業省", "急性骨髄性白血病"}


def test_what_general_text_has_too_ranks_lower(corpus_of):
    corpus = corpus_of("湖沼保全の話と、河川改修の話だ。" * 3)
    for common, special in (("湖沼保全", "河川改修"), ("河川改修", "湖沼保全")):
        ranked = list(entries(corpus, against=corpus_of(f"{common}の話だ。" * 9)))
        assert ranked == [special, common]
    with pytest.raises(InputError):
        entries(corpus, against=corpus, rank="flr")


def test_spellings_and_abbreviations_share_an_entry(corpus_of):
    found = entries(
        corpus_of(
            "光ファイバを敷く。光ファイバがある。光ファイバーの話だ。",
            "湖沼保全協会（以下「湖保協」という。）ができた。湖沼保全協会の話だ。湖沼保全協会がある。湖保協をみた。",
        )
    )
    assert (found["光ファイバ"].variants, found["光ファイバ"].count) == (("光ファイバー",), 3)
    assert found["湖沼保全協会"].abbreviations == ("湖保協",)
    assert not {"光ファイバー", "湖保協"} & set(found)


@pytest.mark.parametrize(
    ("sentence", "defines"),
    [
        ("「基地局」とは、電波を中継する設備をいう。", True),
        ("基地局は、電波を中継する設備をいう。", True),
        ("基地局とは異なるものである。", False),
        ("基地局とは何か。", False),
    ],
)
def test_definitions(corpus_of, sentence, defines):
    definition = entries(corpus_of("基地局がある。", sentence))["基地局"].definition
    assert (definition and (definition.sentence, definition.article)) == ((sentence, "a2") if defines else None)


def test_broader_narrower_and_names(corpus_of):
    corpus = corpus_of("通信の話だ。移動通信の話だ。横浜市の話だ。" * 2)
    found = entries(corpus)
    assert (found["移動通信"].broader, found["通信"].narrower) == (("通信",), ("移動通信",))
    assert [term for term in found if found[term].name] == ["横浜市"]
    assert set(entries(corpus, names=False)) == {"通信", "移動通信"}
