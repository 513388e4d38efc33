"""The files in 2/ are as users of format 2 hold them. Never regenerate them: every release must open them."""

from pathlib import Path

import pytest
from fukugo import Analyzer, Index, Reader
from fukugo.index.staging import Staged

STORED = Path(__file__).parent / "2"


def test_index():
    index = Index(STORED / "index")
    index.check()
    assert index.info().format == 2
    found = [str(match) for key in ("大店法", "免許", "見直し") for match in index.matches(key)]
    assert found == ["大店法の改正", "免許が交付される", "制度の見直し"]
    assert index.evidence().chains() == {"孤独・孤立対策": (1, 1)}


def test_model():
    analysis = Analyzer(Index(STORED / "index"), model=STORED / "model.fukugo").analyze("改正大店法施行")
    assert str(analysis) == "[改正 [大店法 施行]]"
    assert analysis.tree.cost == pytest.approx(3.055, abs=0.01)


def test_the_ruby_of_an_index_gives_readings():
    assert Reader(Index(STORED / "ruby-index")).read("雲見港") == "うんけんこう"


def test_text_that_a_stopped_build_has_staged():
    (text,) = Staged.from_file(STORED.parent / "staged-1" / "a.text").texts
    assert [article.text for article in text.read_articles()] == ["制度の見直しを急ぐ。"]
