"""The shipped model on the treebank's dev files, which it was not fitted to."""

from pathlib import Path

from fukugo import Analyzer, evaluate

TREEBANK = Path(__file__).parents[4] / "treebank"


def test_accuracy_and_calibration_with_no_corpus():
    result = evaluate(Analyzer(), TREEBANK / "news.dev.tsv")
    assert result.score.accuracy >= 0.78
    assert result.figures["calibration error"] <= 0.06
