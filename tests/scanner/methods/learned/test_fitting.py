import numpy as np
import pytest
from fukugo.evaluation.cases import Labelled, case_of
from fukugo.evaluation.gold_trees import read_gold
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.learned import fitting, vectors
from fukugo.scanner.methods.learned.calibration import Calibration
from fukugo.scanner.methods.learned.gradient import TrainingPass
from fukugo.scanner.methods.learned.model import shipped_model


def test_the_gradient_is_that_of_the_likelihood_by_finite_differences(write, sample):
    gold = read_gold(write("gold.tsv", "海外農業研修\t[海外 [農業 研修]]\n改正大店法施行\t[改正 [大店法 施行]]\n"))
    encoding = shipped_model().encoding
    batch = [Labelled(item, prepare(item.compound, UserWords())) for item in gold]
    case = case_of(batch, sample.evidence(), encoding)
    weights = {name: values.astype(np.float64) for name, values in shipped_model().members[-1].items()}
    dropout = fitting.dropout_for(encoding, weights)

    emphasis = np.array([case.emphasis[case.chart.parent == root][0] for root in case.roots])

    def run(values):
        return TrainingPass.run(values, encoding.inputs(case.features), case.chart, dropout, np.random.default_rng(1))

    def loss(values):
        costs = run(values).costs
        of_all, _ = case.chart.marginals(np.where(case.allowed, costs, costs - fitting._MARGIN), case.roots)
        of_gold, _ = case.chart.marginals(costs + case.distances, case.roots)
        return ((of_all - of_gold) * emphasis).sum() / fitting.BATCH

    random = np.random.default_rng(0)
    gradients = fitting._gradient(run(weights), case)
    assert gradients.keys() == weights.keys()
    for name, gradient in gradients.items():
        step = random.normal(size=gradient.shape) * 1e-7
        change = loss(weights | {name: weights[name] + step}) - loss(weights | {name: weights[name] - step})
        assert change / 2e-7 == pytest.approx((gradient * step).sum() / 1e-7, rel=1e-2, abs=1e-6), name


def test_calibration_recovers_a_known_line():
    random = np.random.default_rng(0)
    stated = random.uniform(0.02, 0.98, 20_000)
    right = random.random(len(stated)) < Calibration(0.5, -1.0)(stated)
    fitted = Calibration.fit(stated, right)
    assert (fitted.slope, fitted.intercept) == pytest.approx((0.5, -1.0), abs=0.05)
    assert Calibration(0.5, -1.0)(np.array([0.5])) == pytest.approx(0.269, abs=0.001)


def test_words_with_the_same_neighbours_get_near_vectors():
    bodies = [(field, body) for field in ("野球", "将棋", "卓球", "水泳") for body in ("連盟", "協会")]
    prices = [(cost, change) for cost in ("料金", "運賃", "価格") for change in ("改定", "上昇", "下落")]
    words, found = vectors.induce(bodies + prices)
    of = dict(zip(words, found * vectors.SCALE, strict=True))
    assert np.linalg.norm(of["連盟"]) == pytest.approx(2, abs=0.05)
    assert of["連盟"] @ of["協会"] > 3.5
    assert of["連盟"] @ of["料金"] < 1
