import pytest
from fukugo import Analyzer
from hypothesis import given
from hypothesis import strategies as st


@pytest.mark.parametrize(
    "tree",
    [
        "[[兵庫 県] [神戸 市]]",
        "[[山田 太郎] 社長]",
        "[[平成 [十二 年]] [三 月]]",
        "[G7 開催]",
        "[[[第 45] 回] [総 選挙]]",
        "[総額 [三億 円]]",
        "[[ガス 料金] 改定]",
    ],
)
def test_names_places_dates_and_money(tree):
    compound = tree.translate(str.maketrans("", "", "[] "))
    assert str(Analyzer().analyze(compound)) == tree


def test_a_wrong_cut_is_mended(corpus_of):
    corpus = corpus_of("湖保協が集まった。", "湖保協の会長は、湖保協を代表する。", "会長が湖保協について話した。")
    analysis = Analyzer(corpus).analyze("次期湖保協会長")
    assert "協会" in analysis.first_segmentation
    assert analysis.words == ("次期", "湖保協", "会長")


def test_the_corpus_moves_the_probability_and_the_explanation_says_so(corpus_of):
    def chance(corpus):
        analysis = Analyzer(corpus).analyze("海外農業研修", top=2)
        return next(parse.probability for parse in analysis.parses if str(parse.tree) == "[海外 [農業 研修]]")

    right, left = (
        corpus_of(f"{word}がある。" * 30 + f"{word}制度と海外と研修だ。") for word in ("農業研修", "海外農業")
    )
    assert chance(left) < chance(None) < chance(right)
    reasons = Analyzer(right).analyze("海外農業研修", explain=True).dependencies[0].reasons
    assert any(reason.startswith("for it") and "農業研修 stands alone 30 times" in reason for reason in reasons)


def test_the_explanation_says_when_there_was_no_evidence(corpus_of):
    for corpus, said in ((None, "no corpus was given"), (corpus_of("天気の話だ。"), "the corpus gave no evidence")):
        assert said in Analyzer(corpus).analyze("海外農業研修", explain=True).dependencies[0].reasons[-1]


def test_probabilities_are_coherent(sample):
    analysis = Analyzer(sample).analyze("木造賃貸住宅密集地区整備事業", top=50)
    chances = [parse.probability for parse in analysis.parses]
    assert chances == sorted(chances, reverse=True)
    assert 0.5 < sum(chances) <= 1.003
    assert all(analysis.probability <= phrase.probability <= 1 for phrase, _, _ in analysis.tree.phrases())


def test_a_found_word_has_its_relations(sample):
    tree = Analyzer(sample).analyze("改正大店法施行").tree
    assert (tree.left.relations, tree.relations) == (("no", "argument", "clause"), ("no", "argument"))


@pytest.mark.parametrize("compound", ["改正大店法施行", "木造賃貸住宅密集地区整備事業", "経済対策" * 15])
def test_pruning_for_the_best_tree_changes_next_to_nothing(sample, compound):
    pruned, whole = (Analyzer(sample).analyze(compound, top=top) for top in (1, 2))
    assert str(pruned) == str(whole)
    assert pruned.probability == pytest.approx(whole.probability, abs=0.01)


@pytest.mark.parametrize(
    "tree",
    [
        "[ボーイング 社]",
        "[インターネット 利用]",
        "[カスタマー サポート]",
        "カーディガン",
        pytest.param(
            "[ステンレス [マグ ボトル]]", marks=pytest.mark.xfail(reason="マグボトル stays whole", strict=True)
        ),
        pytest.param("[[水道 法] [施行 規則]]", marks=pytest.mark.xfail(reason="施行 goes to the law", strict=True)),
        pytest.param(
            "[[[[[木造 [賃貸 住宅]] 密集] 地区] 整備] 事業]",
            marks=pytest.mark.xfail(reason="木造 takes all", strict=True),
        ),
        "[個人 [投資 家]]",
        "[[選挙 管理] [委員 会]]",
        "[[開発 途上] 国]",
        "[[参加 選手] 数]",
        "[山田 [前 代表]]",
        "[元 [[和歌山 県] [出納 長]]]",
        "[[[ジョン ・] スミス] [記念 館]]",
        "[[[孤独 ・] 孤立] 対策]",
        "[[[巨人 対] 阪神] 戦]",
        "[[会長 兼] 社長]",
        "[[ふるさと 納税] 制度]",
        "[[大腸 がん] 検診]",
        "[Wi-Fi 接続]",
        "[[振り込め 詐欺] 対策]",
        "[[[[子ども ・] 子育て] 支援] 法]",
        "[[1980 年代] 半ば]",
        "[同法 [[第 百十七] 条]]",
    ],
)
def test_words_and_brackets_as_a_reader_has_them(tree):
    compound = tree.translate(str.maketrans("", "", "[] "))
    assert str(Analyzer().analyze(compound)) == tree


def test_an_abbreviation_that_never_stands_alone(corpus_of):
    corpus = corpus_of("原賠法改正案が出た。現行原賠法では足りない。原賠法上の責任だ。")
    assert str(Analyzer(corpus).analyze("原賠法見直し")) == "[原賠法 見直し]"


@pytest.mark.parametrize("word", ["容疑者", "委員会", "大統領", "研究所", "関係者"])
def test_an_everyday_word_is_not_in_doubt(word):
    for compound in (word, f"山田{word}"):
        assert Analyzer().analyze(compound).probability > 0.9


@given(st.text("東京大阪・・対ガス1aお", min_size=1, max_size=12).filter(lambda text: text.strip("・1a")))
def test_any_mix_of_dots_and_scripts_gets_a_tree_that_spells_it(compound):
    analysis = Analyzer().analyze(compound)
    assert "".join(analysis.words) == compound
    assert 0 <= analysis.probability <= 1
