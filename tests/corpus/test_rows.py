import pytest
from fukugo import FileError
from fukugo.corpus.rows import read_rows

COLUMNS = (("word", "単語"), ("reading", "読み"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize(
    "content",
    [
        "大店法\tだいてんほう\n経済\tけいざい",
        "\r\n　大店法　\tだいてんほう\r\n\t\r\n# note\r\n経済\tけいざい\r\n",
        '用語集 2031,,\n,,\nNo,読み,単語\n1,だいてんほう,"大店法"\n2,けいざい,経済\n',
        "sep=;\nWord;Reading\n大店法;だいてんほう\n経済;けいざい\n",
        "1,大店法,だいてんほう\n2,経済,けいざい\n",
    ],
)
def test_a_table_as_people_save_it(write, content, encoding):
    rows = read_rows(write("a.csv", content, encoding), COLUMNS)
    assert [row.cells for row in rows] == [("大店法", "だいてんほう"), ("経済", "けいざい")]


def test_a_header_word_further_down_a_list_is_data(write):
    assert [row.cell(0) for row in read_rows(write("a.txt", "経済\n単語\n政治\n"), COLUMNS)] == ["経済", "単語", "政治"]


def test_a_newer_format_is_refused(write):
    assert len(list(read_rows(write("a", "# fukugo words 1\n経済\n"), COLUMNS))) == 1
    with pytest.raises(FileError, match="format 2, newer"):
        list(read_rows(write("a", "# fukugo words 2\n経済\n"), COLUMNS))


@pytest.mark.parametrize("separator", ",;\t")
def test_a_line_break_inside_a_quoted_cell(write, separator):
    content = '単語,読み,備考\n大店法,だいてんほう,"略称。\n# 旧法\n\n""廃止"""\n経済,けいざい,\n'.replace(
        ",", separator
    )
    rows = read_rows(write("a.txt", content), COLUMNS)
    assert [(row.line, row.cells) for row in rows] == [(2, ("大店法", "だいてんほう")), (6, ("経済", "けいざい"))]


def test_a_stray_quotation_mark_costs_no_row(write):
    assert [row.cell(0) for row in read_rows(write("a.txt", '"経済\n政治\n社会\n'), COLUMNS)] == [
        '"経済',
        "政治",
        "社会",
    ]
