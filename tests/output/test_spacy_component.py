import subprocess
import sys
from pathlib import Path


def test_spacy_pipeline(sample_index):
    import spacy

    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo", config={"index": str(sample_index)})
    doc = spacy.tokens.Doc(nlp.vocab).from_bytes(nlp("来年の改正大店法施行を待つ。").to_bytes())
    (span,) = doc.spans["compounds"]
    assert (span.text, span._.tree) == ("改正大店法施行", "[[改正 大店法] 施行]")
    assert doc._.compounds[0]["start"] == 3


def test_a_saved_pipeline_loads_in_a_process_that_never_imported_fukugo(sample_index, tmp_path):
    import spacy

    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo", config={"index": str(sample_index), "method": "scan"})
    nlp.to_disk(tmp_path / "pipeline")
    script = """
import spacy
(found,) = spacy.load("pipeline")("来年の改正大店法施行を待つ。")._.compounds
print(found["method"], found["tree"])
"""
    printed = subprocess.check_output([sys.executable, "-X", "utf8", "-"], input=script, cwd=tmp_path, encoding="utf-8")
    assert printed == "scan [[改正 大店法] 施行]\n"  # scan finds 大店法 only if the index came back too


def test_a_saved_pipeline_keeps_its_words_and_finds_its_index_from_anywhere(sample_index, write, tmp_path, monkeypatch):
    import spacy

    words = write("words.tsv", "[雲見 [港湾 整備]]\n")
    monkeypatch.chdir(sample_index.parent)
    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo", config={"index": sample_index.name, "user_words": str(words), "method": "scan"})
    nlp.to_disk(tmp_path / "pipeline")
    words.unlink()
    monkeypatch.chdir(tmp_path)
    doc = spacy.load("pipeline")("雲見港湾整備と改正大店法施行。")
    assert [found["tree"] for found in doc._.compounds] == ["[雲見 [港湾 整備]]", "[[改正 大店法] 施行]"]


def test_a_component_saved_in_format_1():
    import spacy

    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo").from_disk(Path(__file__).parents[1] / "formats" / "spacy-1")
    assert [found["tree"] for found in nlp("雲見港湾整備だ。")._.compounds] == ["[雲見 [港湾 整備]]"]


def test_pipe_marks_each_text_at_its_own_offsets():
    import spacy

    nlp = spacy.blank("ja")
    nlp.add_pipe("fukugo")
    texts = ["地域経済対策を急ぐ。", "", "そこで交通安全対策と地域経済対策。"]
    found = [[(span.text, span._.tree) for span in doc.spans["compounds"]] for doc in nlp.pipe(texts, batch_size=2)]
    first, second = ("地域経済対策", "[[地域 経済] 対策]"), ("交通安全対策", "[[交通 安全] 対策]")
    assert found == [[first], [], [second, first]]
