import subprocess
import sys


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
