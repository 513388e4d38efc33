import json
import shutil
from pathlib import Path

import pytest
from fukugo import Analyzer, Article, Index, StoreError, build_index, upgrade_index
from fukugo.index import build
from fukugo.index.writer import Writer

ADDED = Article("免許が交付される。制度の見直しと孤独・孤立の問題だ。", "new")
KEYS = ["大店法", "免許", "見直し", "孤独・孤立", "住宅", "建て替え"]


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(Path(__file__).parent / "1" / "index", tmp_path / "old")


def facts(folder):
    index = Index(folder)
    matches = [(match, index.examples(match)) for key in KEYS for match in index.matches(key)]
    return list(index.articles()), matches, index.evidence().runs(), index.evidence().chains()


def version(folder):
    return json.loads((folder / "fukugo-index.json").read_bytes())["version"]


def test_an_old_index_keeps_its_format_and_its_answers_when_added_to(old):
    build_index([ADDED], old)
    index = Index(old)
    assert (version(old), index.info().format) == (1, 1)
    (match,) = index.matches("免許")
    assert (str(match), index.examples(match)[0].match) == ("免許が交付する", "免許が交付")
    assert index.matches("見直し") == []


def test_an_old_index_gives_no_false_zero(old):
    build_index([ADDED], old)
    dependencies = Analyzer(Index(old)).analyze("大店法見直し論議", explain=True).dependencies
    assert not any("never" in reason for dependency in dependencies for reason in dependency.reasons)


def test_after_an_upgrade_it_equals_a_new_one(old, tmp_path, fukugo):
    build_index([ADDED], old)
    build_index(list(Index(old).articles()), tmp_path / "new")
    assert "--upgrade" in fukugo("info", "--index", old).stderr
    assert "Counted 5 articles again" in fukugo("index", "--upgrade", "--index", old).stderr
    assert facts(old) == facts(tmp_path / "new")
    assert version(old) == 2
    assert "newest format already" in fukugo("index", "--upgrade", "--index", old).stderr


def test_a_stopped_upgrade_leaves_an_index_that_answers_and_goes_on(old, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "_should_merge", lambda *_: False)
    build_index([ADDED], old)
    articles = list(Index(old).articles())
    exchange = Writer.exchange

    def exchange_and_stop(*arguments):
        exchange(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Writer, "exchange", exchange_and_stop)
        upgrade_index(old)
    assert list(Index(old).articles()) == articles
    assert Index(old).matches("大店法", "改正")[0].count == 2
    assert upgrade_index(old) == 1
    build_index(articles, tmp_path / "new")
    assert facts(old) == facts(tmp_path / "new")


def test_upgrading_nothing_makes_nothing(tmp_path):
    with pytest.raises(StoreError, match="does not exist"):
        upgrade_index(tmp_path / "missing")
    assert not (tmp_path / "missing").exists()
