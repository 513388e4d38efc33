"""The shipped model on the treebank's dev files, which it was not fitted to."""

from pathlib import Path

import pytest
from fukugo import Analyzer, evaluate

TREEBANK = Path(__file__).parents[4] / "treebank"


@pytest.mark.parametrize(("name", "floor"), [("news", 0.95), ("wide", 0.85)])
def test_accuracy_and_calibration_with_no_corpus(name, floor):
    result = evaluate(Analyzer(), TREEBANK / f"{name}.dev.tsv", strict=True)
    assert result.score.accuracy >= floor
    assert result.figures["calibration error"] <= 0.07
