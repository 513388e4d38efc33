import pytest
from fukugo import Analyzer, FileError, Tree, evaluate
from fukugo.evaluation.gold_trees import read_gold
from fukugo.evaluation.statistics import Score, calibration_error, mcnemar
from fukugo.evaluation.trees import evaluate_trees


def tree_of(shape, start=0):
    if isinstance(shape, str):
        return Tree(shape, start, start + len(shape))
    left = tree_of(shape[0], start)
    right = tree_of(shape[1], left.end)
    return Tree(left.text + right.text, start, right.end, "n", left, right)


@pytest.mark.parametrize(
    ("shape", "right"),
    [
        ((("選挙", "管理"), ("委員", "会")), True),
        ((("選挙", "管理"), "委員会"), True),  # word size does not matter
        (("選挙", ("管理", "委員会")), False),  # crosses a bracket
        (("選挙管理", "委員会"), False),  # leaves four characters whole
        (((("選", "挙"), "管理"), "委員会"), False),  # halves a word
    ],
)
def test_agreement(write, shape, right):
    (item,) = read_gold(write("g.tsv", "選挙管理委員会\t[[選挙 管理] [委員 会]]\n"))
    assert item.accepts(tree_of(shape)) is right


def test_scores(write, corpus_of):
    rows = ["海外農業研修\t[海外 [農業 研修]]", "地域経済対策\t[[地域 経済] 対策] | [地域 [経済 対策]]", "hello\thello"]
    items = read_gold(write("g.tsv", "\n".join(["compound\ttrees", *rows])))
    result = evaluate_trees(Analyzer(corpus_of("地域の経済だ。"), method="scan"), items)
    assert result.outcomes == (False, True, False)
    assert result.scores["length 6"] == Score(1, 2)
    assert (result.scores["sole minimum"], result.scores["among the minima"]) == (Score(1, 3), Score(2, 3))
    assert result.figures["boundary F1"] == 1
    assert result.mistakes[0].answer == "[[海外 農業] 研修]"


def test_gold_that_does_not_spell_its_compound_is_refused(write):
    with pytest.raises(FileError, match=r"line 1: .*does not spell"):
        read_gold(write("g.tsv", "経済対策\t[経済 政策]\n"))


def test_statistics():
    assert Score(80, 100).interval == pytest.approx((0.7112, 0.8666), abs=1e-4)
    assert mcnemar([True] * 9 + [False], [False] * 9 + [True]) == pytest.approx(22 / 1024)
    assert calibration_error([0.95, 0.95, 0.25, 0.25], [True, False, False, False]) == pytest.approx(0.35)


@pytest.mark.parametrize(
    ("gold", "answer", "plain", "strict", "any_scope"),
    [
        ("[ボーイング 社]", "[[ボー イング] 社]", True, False, True),
        ("[[スマート フォン] 市場]", "[スマートフォン 市場]", False, True, False),
        ("[ステンレス [マグ ボトル]]", "ステンレスマグボトル", False, False, False),
        ("[[教育 委員] 会]", "[教育 [委員 会]]", False, False, True),
        ("[[地域 経済] 対策]", "[地域 [経済 対策]]", False, False, False),
    ],
)
def test_the_three_scores(write, gold, answer, plain, strict, any_scope):
    path = write("gold.tsv", gold.translate(str.maketrans("", "", "[] ")) + f"\t{gold}\n")
    analyzer = Analyzer(user_words=write("words.tsv", answer))
    result = evaluate(analyzer, path)
    assert (result.score.right, result.scores["strict"].right, result.scores["any scope"].right) == (
        plain,
        strict,
        any_scope,
    )
    assert evaluate(analyzer, path, strict=True).outcomes == (strict,)
    assert evaluate(analyzer, path, any_scope=True).outcomes == (any_scope,)


def test_too_sure_and_too_unsure_do_not_cancel():
    assert calibration_error([0.9, 0.1], [False, True]) == pytest.approx(0.9)
