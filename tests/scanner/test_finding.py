import pytest
from fukugo import Analyzer, annotate
from fukugo.core.chars import fold
from fukugo.lexicon.brackets import Bracketing
from fukugo.scanner.agreement import disagreeing
from fukugo.scanner.analyzer import analyze_as


@pytest.mark.parametrize(
    "compound",
    """ふるさと納税制度 大腸がん検診 Wi-Fi接続 振り込め詐欺対策 子ども・子育て支援法 カ゛ス料金 有効期限切れ
    Android向けアプリ あおり運転対策 まちづくり条例 ごみ処理施設 駆け込み需要 食べ放題プラン くも膜下出血
    なりすましメール おサイフケータイ対応 Ｍ＆Ａ仲介 COVID-19対策 前期比6.5％増 ジョン・スミス記念館 ⻑期金利
    さいたま市長選 現在価値""".split(),
)
def test_a_compound_is_found_whole(compound):
    assert [found.analysis.compound for found in annotate(f"これは{compound}の話だ。").compounds] == [compound]


@pytest.mark.parametrize(
    ("text", "compounds"),
    [
        ("事故を受け政府関係者は語った。", ["政府関係者"]),
        ("施行された後地方自治体が決める。", ["地方自治体"]),
        ("今後外資系企業が増える。", ["外資系企業"]),
        ("・経済対策・を見る。", ["経済対策"]),
        ("そのため交通規制をすることがある。", ["交通規制"]),
        ("為替相場並びに金利水準を見る。", ["為替相場", "金利水準"]),
    ],
)
def test_grammar_stays_outside(text, compounds):
    assert [found.analysis.compound for found in annotate(text).compounds] == compounds


def test_the_likelier_tree_of_a_string_wins_everywhere(write):
    odd = Analyzer(user_words=write("w", "[[個人 投資] 家]")).analyze("個人投資家")
    inside = Analyzer().analyze("個人投資家向け")
    assert str(inside) == "[[個人 [投資 家]] 向け]"
    agreed = disagreeing([odd, inside])
    assert agreed == {"個人投資家向け": Bracketing.from_string("[[[個人 投資] 家] 向け]")}
    (again,) = analyze_as(Analyzer(), agreed, explain=True).values()
    assert str(again) == "[[[個人 投資] 家] 向け]"
    assert again.probability < inside.probability
    assert str(again.dependencies[0].phrase) == "[個人 投資]"


def test_a_string_has_one_tree_in_a_text():
    heads = "排出権ビジネス 株式清算業務 広域観光プラン 共同受信施設 緊急災害対策本部 大型競合店 世界標準化".split()
    text = "。".join(f"{head}と国際{head}と{head}推進と新{head}案" for head in heads)
    trees = {}
    for found in annotate(text).compounds:
        for phrase, _, _ in found.analysis.tree.phrases():
            assert trees.setdefault(fold(phrase.text), str(phrase)) == str(phrase)
    assert trees.keys() >= set(heads)
