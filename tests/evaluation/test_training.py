import pytest
from fukugo import Analyzer, train
from fukugo.evaluation import training
from fukugo.lexicon.dictionary import dictionary_release
from fukugo.scanner.methods.learned import fitting
from fukugo.scanner.methods.learned.model import Model, shipped_model

GOLD = "海外農業研修\t[[海外 農業] 研修]\n国際宇宙会議\t[[国際 宇宙] 会議]\n改正大店法施行\t[改正 [大店法 施行]]\n"


@pytest.mark.parametrize("from_scratch", [False, True])
def test_training_is_deterministic_and_learns_the_gold(write, tmp_path, sample, from_scratch):
    gold = write("gold.tsv", GOLD * 60)
    for name in "ab":
        assert train(gold, tmp_path / name, [sample], from_scratch=from_scratch).compounds == 180
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert str(Analyzer(sample, model=tmp_path / "a").analyze("改正大店法施行")) == "[改正 [大店法 施行]]"
    assert Model.from_file(tmp_path / "a").dictionary == dictionary_release()


def test_enough_gold_is_cross_validated_and_calibrated(write, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "_ENOUGH_TO_CALIBRATE", 10)
    monkeypatch.setattr(fitting, "BATCH", 3)
    result = train(write("gold.tsv", GOLD * 4 + "hello\thello\n"), tmp_path / "m")
    assert result.cross_validation[0].total == 12
    assert "not Japanese" in result.skipped[0]
    assert Model.from_file(tmp_path / "m").for_trees != shipped_model().for_trees
