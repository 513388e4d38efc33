import pytest
from fukugo import Analyzer, FileError
from fukugo.lexicon.thesaurus import Thesaurus
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.classes import Classes, Cooccurrence, distance_weight

PAPER = "歩行\t133\n者\t110\n者\t120\n通路\t147\n歩\t119\n歩\t133\n歩\t145\n行者\t124\n"


class PapersValues:
    """The three values that the paper prints; it leaves the others out, as smaller."""

    def value(self, first, second):
        return {("133", "110"): 1.19, ("110", "147"): 1.14, ("133", "147"): 1.13}.get((*first, *second), 0.5)


def test_the_papers_arithmetic(write):
    method = Classes(Thesaurus.from_file(write("t.tsv", PAPER)), ())
    ranked = list(method.parse(prepare("歩行者通路", UserWords()), PapersValues()))
    assert [(str(tree), round(2**-tree.cost, 2)) for tree, _ in ranked[:2]] == [
        ("[[歩行 者] 通路]", 1.36),
        ("[歩行 [者 通路]]", 1.29),
    ]
    assert {str(tree) for tree, _ in ranked[2:]} == {"[[歩 行者] 通路]", "[歩 [行者 通路]]"}


def test_cooccurrence_is_ordered_and_leaves_out_words_of_several_classes(write):
    thesaurus = Thesaurus.from_file(write("t.tsv", "経済\ta\n対策\tb\n政策\tb\n海外\tc\n旅行\td\n市場\ta\n市場\tc\n"))
    table = Cooccurrence.from_runs(["経済対策", "経済政策", "海外旅行", "市場対策", "未知対策"], thesaurus)
    assert table.pairs == {(("a",), ("b",)): 2, (("c",), ("d",)): 1}
    assert table.value(("a",), ("b",)) == pytest.approx((2 / 3) / (2 / 3 * 2 / 3))
    assert table.value(("a",), ("d",)) < 1 < table.value(("c",), ("d",))


def test_classes_generalise_and_distance_can_be_turned_off(write, corpus_of):
    thesaurus = write("t.tsv", "海外\ta\n国内\ta\n農業\tb\n研修\tc\n実習\tc\n機械\td\n")
    corpus = corpus_of("国内実習と農業機械だ。")
    options = {"method": "classes", "thesaurus": thesaurus}
    plain = Analyzer(corpus, without=["distance", "templates", "affixes"], **options).analyze(
        "海外農業研修", explain=True
    )
    assert str(plain) == "[海外 [農業 研修]]"
    assert "2.00 times chance" in plain.dependencies[-1].reasons[0]
    far = Analyzer(corpus, without=["templates", "affixes"], **options).analyze("海外農業研修", top=2)
    costs = {str(parse.tree): parse.tree.cost for parse in far.parses}
    assert 2 ** (plain.tree.cost - costs[str(plain)]) == pytest.approx(distance_weight(1) * distance_weight(2))
    assert distance_weight(2) == pytest.approx(0.1451, abs=1e-4)


@pytest.mark.parametrize(
    ("compound", "part"), [("総額約二千万円", "[[約 二千万] 円]"), ("昨年度三月五日", "[[三 月] [五 日]]")]
)
def test_templates(compound, part):
    assert part in str(Analyzer(method="classes").analyze(compound))
    assert part not in str(Analyzer(method="classes", without=["templates", "affixes"]).analyze(compound))


def test_affixes():
    assert str(Analyzer(method="classes").analyze("全国各地域")) == "[全国 [各 地域]]"
    assert str(Analyzer(method="classes", without=["templates", "affixes"]).analyze("全国各地域")) == "[[全国 各] 地域]"


def test_bad_thesaurus_names_its_line(write):
    with pytest.raises(FileError, match="line 2"):
        Thesaurus.from_file(write("t.tsv", "経済\t1/2\n対策\n"))
