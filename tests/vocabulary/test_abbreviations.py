import json

import pytest
from fukugo import (
    Analyzer,
    Article,
    DirectScan,
    Expander,
    Index,
    InputError,
    build_index,
    find_synonyms,
    search,
    with_full_forms,
)
from fukugo.vocabulary.abbreviations.alignment import align, is_subsequence, marked
from hypothesis import given
from hypothesis import strategies as st


@pytest.fixture
def expander_of(corpus_of):
    return lambda *texts: Expander(corpus_of(*texts), without=["dictionary"])


@pytest.mark.parametrize(
    ("short", "full", "text"),
    [
        ("湖保協", "湖沼保全協会", "湖沼保全協会（以下「湖保協」という。）が動く。"),
        ("湖保協", "湖沼保全協会", "湖沼保全協会（湖保協）が動く。"),
        ("湖保協", "湖沼保全協会", "湖保協（湖沼保全協会）が動く。"),
        ("湖保協", "湖沼保全協会", "湖保協が動く。湖沼保全協会が動く。湖畔保養地協力員が来た。"),
        ("LPA", "湖沼保全協会", "湖沼保全協会（ＬＰＡ）が動く。LPAは急ぐ。"),
        ("LPA", "Lake Protection Association", "LPA (Lake Protection Association) が動く。"),
        ("湖保法", "湖沼の水質の保全に関する法律", "国は、湖沼の水質の保全に関する法律を改めた。湖保法が変わる。"),
        ("スマカバ", "スマートフォンカバー", "スマートフォンカバー（スマカバ）を買う。"),
    ],
)
def test_the_full_form_is_found(expander_of, short, full, text):
    best = expander_of(text).expand(short)[0]
    assert (best.full, best.probability > 0.5) == (full, True)
    assert full in best.example.sentence


def test_a_title_is_a_full_form():
    corpus = DirectScan([Article("これを定める。", title="湖沼を守るための基本法"), Article("湖沼基本法が変わる。")])
    assert Expander(corpus, without=["dictionary"]).expand("湖沼基本法")[0].full == "湖沼を守るための基本法"


@pytest.mark.parametrize(
    ("short", "full", "shown"),
    [
        ("経産省", "経済産業省", "【経】済【産】業【省】"),
        ("高校", "高等学校", "【高】等学【校】"),
        ("国連", "国際連合", "【国】際【連】合"),
    ],
)
def test_alignment(short, full, shown):
    assert marked(full, align(short, full).places) == shown


@given(st.text("大店法のA", min_size=1, max_size=4), st.text("大店法のA ", min_size=1, max_size=9))
def test_an_alignment_spells_the_short_form_in_order(short, full):
    found = align(short, full)
    assert bool(found) == is_subsequence(short, full)
    if found:
        assert "".join(full[place] for place in found.places) == short
        assert list(found.places) == sorted(set(found.places))


@given(
    st.lists(st.text("大店法規、", min_size=1, max_size=20), min_size=1, max_size=3),
    st.text("大店法", min_size=1, max_size=3),
)
def test_the_index_finds_the_runs_that_brute_force_does(corpus_of, texts, short):
    (segment,) = corpus_of(*texts).evidence().segments
    runs = {run: count for run, (count, _) in segment.runs.listed(1, 64).items()}
    expected = {run: count for run, count in runs.items() if is_subsequence(short, run) and short not in run}
    assert segment.runs.holding_in_order(short, 0, 1000) == expected
    assert [number >= 0 for number in segment.runs.numbers_of([short, *runs])] == [short in runs, *[True] * len(runs)]


def test_it_says_when_it_has_no_good_answer(fukugo):
    assert fukugo("expand", "政府", "--sample", "--without", "dictionary").stdout.startswith("政府: no good answer")
    result = fukugo("expand", "大店法", "ぽよ", "--sample", "--without", "dictionary", "--format", "tsv", "--top", 1)
    first, second = (line.split("\t") for line in result.stdout.splitlines())
    assert (first[:2], second[:3]) == (["大店法", "大規模小売店舗法"], ["ぽよ", "", "0.000"])
    assert "No good answer" in result.stderr


def test_the_dictionary_is_one_more_source(sample):
    assert Expander(sample).expand("経産省")[0].full == "経済産業省"
    assert Expander().expand("経産省")[0].reasons == ("the dictionary has the two as synonyms",)
    assert Expander(sample, without=["dictionary"]).expand("経産省") == []
    with pytest.raises(InputError, match="dictionary"):
        Expander(sample, without=["corpus"])


def test_a_found_word_shows_its_full_form(fukugo):
    assert "short for 大規模小売店舗法" in fukugo("analyze", "改正大店法施行", "--sample", "--explain").stdout
    assert "大規模小売店舗法" in fukugo("analyze", "改正大店法施行", "--sample", "--format", "html").stdout
    page = fukugo("annotate", "-", "--format", "html", stdin="湖沼保全協会（湖保協）だ。湖保協総会を開く。").stdout
    assert '<abbr title="湖沼保全協会">湖保協</abbr>' in page
    words = map(json.loads, fukugo("words", "--sample", "--format", "json").stdout.splitlines())
    assert {word["word"]: word["full_form"] for word in words}["大店法"] == "大規模小売店舗法"


@pytest.mark.parametrize("shape", ["[[次期 {}] 会長]", "[次期 [{} 会長]]"])
def test_an_abbreviation_takes_the_place_of_its_full_form(corpus_of, write, shape):
    corpus = corpus_of("湖沼保全協会（湖保協）だ。湖保協が動く。湖保協は急ぐ。")
    analyzer = Analyzer(corpus, user_words=write("words", shape.format("[[湖沼 保全] 協会]")))
    placed = with_full_forms(analyzer.analyze("次期湖保協会長"), Expander(corpus, without=["dictionary"]), analyzer)
    assert str(placed) == shape.format("湖保協")
    assert placed.found_words[0].full_form == "湖沼保全協会"


def test_synonyms_are_abbreviations_and_variants(expander_of):
    text = (
        "光ファイバーと光ファイバーと光ファイバだ。取り扱いの注意と取り扱いの話と取扱の話だ。高島と高島と髙島が来た。"
        "ビールとビルだ。見直しの話と見直した話だ。湖沼保全協会（湖保協）だ。湖保協が動く。"
    )
    found = find_synonyms(expander_of(text), min_count=1)
    assert {(synonym.form, synonym.standard, synonym.kind) for synonym in found} == {
        ("光ファイバ", "光ファイバー", "variant"),
        ("取扱", "取り扱い", "variant"),
        ("髙島", "高島", "variant"),
        ("湖保協", "湖沼保全協会", "abbreviation"),
    }


def test_search_finds_both_forms(tmp_path, fukugo):
    texts = ["湖沼保全協会（湖保協）だ。", "湖保協が動く。", "湖沼保全協会が動く。", "協会が動く。"]
    build_index([Article(text, str(number)) for number, text in enumerate(texts)], tmp_path / "i")
    index = Index(tmp_path / "i")
    for word in ("湖保協", "湖沼保全協会"):
        hits = search(index, f"{word} 動く", synonyms=Expander(index, without=["dictionary"]).forms)
        assert sorted(hit.article.id for hit in hits) == ["1", "2"]
    result = fukugo("search", "湖保協", "--index", index.path, "--expand", "--format", "tsv")
    assert (len(result.stdout.splitlines()), result.stderr) == (3, "湖保協 also as 湖沼保全協会\n")
