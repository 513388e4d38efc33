"""The files in 1/ are as users of format 1 hold them. Never regenerate them: every release must open them."""

import shutil
from pathlib import Path

import pytest
from fukugo import Analyzer, Article, Converter, Index, Reader, build_index
from fukugo.evaluation.gold_trees import read_gold
from fukugo.lexicon.thesaurus import Thesaurus

STORED = Path(__file__).parent / "1"


def test_index():
    index = Index(STORED / "index")
    index.check()
    assert [article.id for article in index.articles()] == [f"sample-{n}" for n in range(1, 5)]
    matches = index.matches("大店法", "改正")
    assert {str(m): m.count for m in matches} == {"大店法の改正": 2, "大店法を改正する": 2, "改正された大店法": 1}
    assert index.examples(matches[0])[0].sentence == "大店法の改正、商店街に波紋"
    assert index.matches("木造賃貸住宅密集地区整備事業") == []
    assert index.evidence().count(["大店法"]).tolist() == [[9, 9, 9, 11]]


def test_index_can_be_extended(tmp_path):
    folder = shutil.copytree(STORED / "index", tmp_path / "index")
    assert build_index([*Index(folder).articles(), Article("大店法の改正だ。")], folder).added == 1
    assert Index(folder).matches("大店法", "改正")[0].count == 3


def test_model():
    analysis = Analyzer(Index(STORED / "index"), model=STORED / "model.fukugo").analyze("改正大店法施行")
    assert str(analysis) == "[改正 [大店法 施行]]"
    assert analysis.tree.cost == pytest.approx(8.004, abs=0.01)  # so the features still mean what they meant


def test_hand_written_files(corpus_of):
    assert str(Analyzer(user_words=STORED / "words.tsv").analyze("保護司会")) == "[保護司 会]"
    assert (
        corpus_of("法律に基づく補助", patterns=STORED / "patterns.tsv").matches("法律")[0].matcher.relation == "basis"
    )
    assert Thesaurus.from_file(STORED / "thesaurus.tsv").senses("海外") == (("1", "2", "3"),)
    assert len(read_gold(STORED / "gold.tsv")) == 2


def test_lessons(tmp_path):
    converter = Converter(lessons=shutil.copy(STORED / "lessons.tsv", tmp_path))
    assert converter.convert("こうかんき")[0].text == "交換木"
    assert converter.convert("けいざいたいさく")[0].text != "経済対策"
    converter.teach("あい", "藍")
    assert [lesson.verdict for lesson in converter.lessons()] == [1, 0, -1, 1]


def test_reading_rules():
    reader = Reader(rules=STORED / "rules.txt")
    assert [reader.read(text) for text in ("犀の角", "夢を描く")] == ["さいのつの", "ゆめをかく"]
    assert not reader.read("麒麟角").endswith("つの")
