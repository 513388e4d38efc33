import numpy as np
import pytest
from fukugo import Analyzer, StoreError, train
from fukugo.evaluation import training
from fukugo.index.evidence import NO_EVIDENCE
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.learned.features import extract
from fukugo.scanner.methods.learned.lattice import build_chart, build_lattice, found_words
from fukugo.scanner.methods.learned.model import SHIPPED, shipped_model
from fukugo.scanner.methods.learned.network import TrainingPass

GOLD = "海外農業研修\t[[海外 農業] 研修]\n国際宇宙会議\t[[国際 宇宙] 会議]\n改正大店法施行\t[改正 [大店法 施行]]\n"


@pytest.mark.parametrize(
    "tree",
    [
        "[[兵庫 県] [神戸 市]]",
        "[[山田 太郎] 社長]",
        "[[平成 [十二 年]] [三 月]]",
        "[[G 7] 開催]",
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


def test_the_gradient_is_that_of_the_costs():
    model, lattice = shipped_model(), build_lattice([prepare("海外農業研修", UserWords())], NO_EVIDENCE)
    found = found_words(lattice)
    chart, inputs = build_chart(lattice, found), model.vocabulary.inputs(extract(lattice, NO_EVIDENCE, found))
    weights = {name: values.astype(np.float64) for name, values in model.members[0].items()}
    random = np.random.default_rng(0)
    slope = random.normal(size=len(chart.parent))

    def run(values):
        return TrainingPass.run(values, inputs, chart, np.random.default_rng(1))

    for name, gradient in run(weights).gradient(slope).items():
        step = random.normal(size=gradient.shape) * 1e-7
        change = (run(weights | {name: weights[name] + step}).costs - run(weights).costs) @ slope
        assert change == pytest.approx((gradient * step).sum(), rel=1e-2), name


@pytest.mark.parametrize("from_scratch", [False, True])
def test_training_is_deterministic_and_learns_the_gold(write, tmp_path, sample, from_scratch):
    gold = write("gold.tsv", GOLD * 60)
    for name in "ab":
        assert train(gold, tmp_path / name, [sample], from_scratch=from_scratch).compounds == 180
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert str(Analyzer(sample, model=tmp_path / "a").analyze("改正大店法施行")) == "[改正 [大店法 施行]]"


def test_enough_gold_is_cross_validated(write, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "_ENOUGH_TO_CALIBRATE", 10)
    monkeypatch.setattr(training, "_BATCH", 3)
    result = train(write("gold.tsv", GOLD * 4 + "hello\thello\n"), tmp_path / "m")
    assert result.cross_validation[0].total == 12
    assert "not Japanese" in result.skipped[0]


def test_the_shipped_model_is_small_and_damage_is_named(write):
    data = bytearray(SHIPPED.read_bytes())
    assert len(data) < 5_000_000
    data[len(data) // 2] ^= 1
    for content, cause in ((bytes(data), "checksum"), (bytes(data[:9000]), "cut short"), (b"x", "not a fukugo model")):
        with pytest.raises(StoreError, match=cause):
            Analyzer(model=write("m", content))


def test_a_found_word_has_its_relations(sample):
    tree = Analyzer(sample).analyze("改正大店法施行").tree
    assert (tree.left.relations, tree.relations) == (("no", "argument", "clause"), ("no", "argument"))


@pytest.mark.parametrize("compound", ["改正大店法施行", "木造賃貸住宅密集地区整備事業", "経済対策" * 15])
def test_pruning_for_the_best_tree_changes_next_to_nothing(sample, compound):
    pruned, whole = (Analyzer(sample).analyze(compound, top=top) for top in (1, 2))
    assert str(pruned) == str(whole)
    assert pruned.probability == pytest.approx(whole.probability, abs=0.01)
