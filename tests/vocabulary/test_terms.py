import csv
import io
import json

import pytest
from fukugo import Analyzer, find_terms


def test_nested_terms_count_only_as_constituents(corpus_of):
    corpus = corpus_of("選挙管理委員会が開く。選挙管理委員会だ。", "選挙管理が要る。選挙管理委員会も。", "天気の話。")
    terms = {term.term: term for term in find_terms(Analyzer(corpus))}
    assert "管理委員" not in terms
    nested = terms["選挙管理"]
    assert (nested.count, nested.alone, nested.articles, nested.head) == (4, 1, 2, "管理")
    assert nested.score == pytest.approx(4 * (1 * 2 * 2 * 2) ** 0.25, abs=0.05)


def test_the_top_terms_are_the_top_of_all(sample, monkeypatch):
    monkeypatch.setattr("fukugo.vocabulary.terms._ROUND", 2)
    analyzer = Analyzer(sample)
    assert find_terms(analyzer, top=5, min_count=1) == find_terms(analyzer, top=None, min_count=1)[:5]


def test_terms_by_head_and_part(fukugo, sample):
    out = fukugo("terms", "--sample", "--head", "〜制度", "--min-count", "1", "--format", "csv").stdout
    rows = list(csv.DictReader(io.StringIO(out.removeprefix("\ufeff"))))
    assert out.startswith("\ufeffterm,")
    assert {row["head"] for row in rows} == {"制度"}
    assert "育児休業制度" in [row["term"] for row in rows]
    lines = fukugo("terms", "--sample", "--part", "安全", "--format", "json").stdout.splitlines()
    assert {json.loads(line)["term"] for line in lines} >= {"交通安全対策"}


def test_a_loose_start_or_end_makes_no_longer_term(corpus_of):
    corpus = corpus_of("経済対策等を決めた。同経済対策を進める。")
    assert [term.term for term in find_terms(Analyzer(corpus), min_count=1)] == ["経済対策"]
