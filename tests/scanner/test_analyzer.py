import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from typing import get_args

import pytest
from fukugo import Analyzer, FileError, Index, InputError
from fukugo.core.chars import fold
from fukugo.scanner import analyzer as module
from hypothesis import given
from hypothesis import strategies as st

METHODS = get_args(module.Method)
SEARCHING = [method for method in METHODS if method in ("scan", "learned")]
COMPOUNDS = ["改正大店法施行", "地域経済対策", "ガス料金改定", "木造賃貸住宅密集地区整備事業", "第2次補正予算案"]


@pytest.mark.parametrize("method", SEARCHING)
def test_sample_abbreviation(sample, method):
    assert str(Analyzer(sample, method=method).analyze("改正大店法施行")) == "[[改正 大店法] 施行]"


@pytest.mark.parametrize("method", SEARCHING)
@pytest.mark.parametrize(
    ("before", "word", "after"),
    [
        ("改正", "雲港法", "施行"),
        ("改正", "森税法", "成立"),
        ("臨時", "森整審", "開催"),
        ("次期", "湖保審", "答申"),
        ("改正", "砂防税", "導入"),
        ("全国", "茶振連", "総会"),
    ],
)
def test_unseen_abbreviation_is_merged_only_with_evidence(corpus_of, method, before, word, after):
    sentences = (
        f"昨日、{word}が話題になった。",
        f"{word}について聞いた。",
        f"{before}の{word}は、{word}の{after}で変わる。",
    )
    compound = before + word + after
    assert Analyzer(corpus_of(*sentences), method=method).analyze(compound).words == (before, word, after)
    assert word not in Analyzer(corpus_of("天気の話をする。"), method=method).analyze(compound).words
    assert word not in Analyzer(method=method).analyze(compound).words


@pytest.mark.parametrize("method", METHODS)
@given(st.text("改正大店法施行約第二〇々ヶ𠮷ガスｶﾞーのA1２×㍿…\U000e0100\u3099", max_size=12))
def test_a_tree_spells_its_input(sample, method, middle):
    compound = f"新{middle}"
    for parse in Analyzer(sample, method=method).analyze(compound, top=3).parses:
        assert "".join(word.text for word in parse.tree.words) == compound
        assert all(word.text and compound[word.start : word.end] == word.text for word in parse.tree.words)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "typed", ["葛\U000e0100飾区議会", "ｶﾞｽ料金改定", "カ\u3099ス料金改定", "ＮＴＴ法改正案", "第２次補正予算"]
)
def test_spelling_does_not_change_the_tree(sample, method, typed):
    analyzer = Analyzer(sample, method=method)
    assert fold(str(analyzer.analyze(typed))) == str(analyzer.analyze(fold(typed)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("compound", "word"),
    [
        ("元佐々木派幹部", "佐々木"),
        ("三ヶ月予報", "ヶ月"),
        ("二〇〇〇年問題", "二〇〇〇"),
        ("𠮷田商店", "𠮷田"),
        ("山﨑製作所", "山﨑"),
        ("日本×韓国戦", "×"),
        ("ICカード乗車券", "カード"),
    ],
)
def test_awkward_characters_stay_inside_words(sample, method, compound, word):
    assert any(word in found for found in Analyzer(sample, method=method).analyze(compound).words)


@pytest.mark.parametrize(
    ("compound", "cause"),
    [("", "empty"), ("　", "empty"), ("hello", "not Japanese"), ("法" * 200, "limit is 60"), ("経済\udce5", "broken")],
)
def test_bad_input_names_its_cause(compound, cause):
    with pytest.raises(InputError, match=cause):
        Analyzer().analyze(compound)


@pytest.mark.parametrize("method", METHODS)
def test_the_longest_compound_is_parsed(sample, method):
    assert len("".join(Analyzer(sample, method=method).analyze("大店法雲港" * 12, top=2, explain=True).words)) == 60


@pytest.mark.parametrize("method", METHODS)
def test_user_words_and_pins(write, method):
    words = write("words.tsv", "単語\t品詞\n保護司\nＮＴＴ法\tpn\n京都\n[海外 [農業 研修]]\n")
    analyzer = Analyzer(method=method, user_words=words)
    assert analyzer.analyze("保護司会連合").words[0] == "保護司"
    assert analyzer.analyze("NTT法改正").tree.words[0].category == "pn"
    assert "京都" not in analyzer.analyze("東京都知事").words
    assert all("[海外 [農業 研修]]" in str(p.tree) for p in analyzer.analyze("短期海外農業研修制度", top=9).parses)


@pytest.mark.parametrize(("line", "cause"), [("大店法\tverb", "not a category"), ("[改正 大店法", "never closed")])
def test_bad_user_word_names_its_line(write, line, cause):
    with pytest.raises(FileError, match=f"line 2: .*{cause}"):
        Analyzer(user_words=write("words.tsv", f"保護司\tn\n{line}\n"))


@pytest.mark.parametrize("method", METHODS)
def test_index_and_direct_scan_give_the_same_analyses(sample, sample_index, method):
    results = [
        list(Analyzer(s, method=method).analyze_all(COMPOUNDS, explain=True)) for s in (sample, Index(sample_index))
    ]
    assert results[0] == results[1]


def test_threads_and_spawned_processes_agree_with_one(sample, sample_index):
    with ThreadPoolExecutor(4) as threads, ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        for analyzer in Analyzer(sample), Analyzer(Index(sample_index)):
            alone = [analyzer.analyze(compound) for compound in COMPOUNDS]
            assert list(threads.map(analyzer.analyze, COMPOUNDS * 20)) == alone * 20
            assert list(processes.map(analyzer.analyze, COMPOUNDS)) == alone


def test_any_number_of_jobs_gives_the_same_results(sample, monkeypatch):
    monkeypatch.setattr(module, "_BATCH", 3)
    results = [list(map(str, Analyzer(sample).analyze_all([*COMPOUNDS, "x"] * 6, jobs=jobs))) for jobs in (1, 2)]
    assert results[0] == results[1]
    assert "not Japanese" in results[1][5]


def test_the_head_of_a_tree_is_its_last_word():
    tree = Analyzer().analyze("個人投資家").tree
    assert (str(tree), tree.head.text) == ("[個人 [投資 家]]", "家")
