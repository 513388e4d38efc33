"""The workbook and the termbase, as other programs read them."""

import openpyxl
import pytest
from fukugo import Analyzer, export_glossary, find_terms
from translate.storage.tbx import tbxfile

TEXTS = ("=基地局の数は<b>&\x07で増えた。", "基地局(base station)がある。「基地局」とは、電波を中継する設備をいう。")


@pytest.fixture
def terms(corpus_of):
    return find_terms(Analyzer(corpus_of(*TEXTS)))


def test_a_workbook_keeps_text_as_text(corpus_of, write):
    terms = find_terms(Analyzer(corpus_of(f"{TEXTS[0]}\n" * 2)))
    sheet = openpyxl.load_workbook(write("t.xlsx", export_glossary(terms, "xlsx"))).active
    row = {head.value: cell for head, cell in zip(sheet[1], sheet[2], strict=True)}
    assert list(row)[:7] == ["term", "score", "count", "alone", "articles", "head", "tree"]
    assert (row["term"].value, row["reading"].value, row["count"].value) == ("基地局", "きちきょく", 2)
    assert (row["example"].value[:4], row["example"].data_type) == ("=基地局", "s")
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)


def test_translate_toolkit_reads_the_termbase(terms):
    (unit,) = tbxfile.parsestring(export_glossary(terms, "tbx")).units
    assert (unit.source, unit.target) == ("基地局", "base station")
    assert "「基地局」とは、電波を中継する設備をいう。" in unit.getnotes("definition")


def test_an_edited_workbook_is_left_out_of_the_next_run(fukugo, tmp_path):
    path = tmp_path / "terms.xlsx"
    fukugo("terms", "--sample", "--head", "対策", "--output", path)
    book = openpyxl.load_workbook(path)
    book.active.delete_rows(3)
    book.save(path)
    rest = fukugo("terms", "--sample", "--head", "対策", "--user-words", path, "--format", "tsv").stdout
    assert [line.split("\t")[0] for line in rest.splitlines()] == ["term", "地域経済対策"]


def test_a_glossary_pins_a_tree_until_its_term_is_edited(write):
    words = write("t.csv", "term,tree\n地域経済対策,[地域 [経済 対策]]\n交通安全,[[交通 安全] 対策]\n")
    analyzer = Analyzer(user_words=words)
    assert [str(analyzer.analyze(text)) for text in ("地域経済対策", "交通安全")] == ["[地域 [経済 対策]]", "交通安全"]
