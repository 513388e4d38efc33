import json
import subprocess
import sys

import pytest


def test_explain_shows_why(fukugo):
    out = fukugo("analyze", "改正大店法施行", "--sample", "--explain", "--method", "scan").stdout
    assert out.splitlines()[:4] == [
        "[[改正 大店法] 施行]",
        "  改正   ─┐    no, argument, clause",
        "  大店法 ─┴─┐  no, argument",
        "  施行   ───┴─",
    ]
    for expected in ("改正/大/店/法/施行", "R-(b)", "round 1", "大店法の改正 ×2", "【大店法を施行】", "sample-3"):
        assert expected in out


def test_json_and_top(fukugo, sample_index):
    result = fukugo(
        "analyze", "地域経済対策", "--format", "json", "--top", "2", env={"FUKUGO_INDEX": str(sample_index)}
    )
    analysis = json.loads(result.stdout)
    assert {parse["tree"] for parse in analysis["parses"]} == {"[[地域 経済] 対策]", "[地域 [経済 対策]]"}
    assert analysis["structure"]["head"] == "対策"
    assert result.stderr == ""


def test_no_corpus_is_said_in_one_line(fukugo):
    assert fukugo("analyze", "経済対策").stderr.count("\n") == 1


def test_a_bad_line_is_reported_and_the_rest_goes_on(fukugo):
    lines = "経済対策\nhello\n\n".encode() + "改正".encode()[:-1] + "\n交通安全\n".encode()
    result = fukugo("analyze", "--input", "-", "--format", "tsv", stdin=lines, status=1)
    assert [row.split("\t")[:2] for row in result.stdout.splitlines()] == [
        ["経済対策", "[経済 対策]"],
        ["交通安全", "[交通 安全]"],
    ]
    assert "line 2: 'hello' is not Japanese" in result.stderr
    assert "line 4: the compound has broken characters" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["analyze", "経済", "--index", "nowhere"], "nowhere does not exist"),
        (["analyze", "経済", "--corpus", "nowhere"], "nowhere: no such file"),
        (["analyze", "経済", "--user-words", "nowhere"], "nowhere: No such file"),
        (["analyze", "経済", "--sample", "--index", "x"], "only one of"),
        (["analyze"], "is empty"),
        (["evidence", "経済"], "needs a corpus"),
        (["info"], "--index DIR"),
    ],
)
def test_errors_name_the_cause(fukugo, arguments, cause):
    assert cause in fukugo(*arguments, status=1).stderr


def test_index_info_evidence(fukugo, write):
    write("articles/a.txt", "政府は法律を改正した。法律の改正は二度目だ。")
    assert "Added 1 article (" in fukugo("index", "articles", "--index", "i").stderr
    assert json.loads(fukugo("info", "--index", "i", "--check", "--format", "json").stdout)["articles"] == 1
    out = fukugo("evidence", "改正", "法律", "--index", "i").stdout
    assert "6. XをYする (argument): 1" in out
    assert "政府は【法律を改正】した。" in out
    assert out == fukugo("evidence", "改正", "法律", "--corpus", "articles").stdout


def test_evaluate(fukugo, write):
    gold = write("gold.tsv", "compound\ttrees\n改正大店法施行\t[[改正 大店法] 施行]\n")
    results = {
        r["method"]: r
        for r in map(json.loads, fukugo("evaluate", gold, "--sample", "--format=json").stdout.splitlines())
    }
    assert (results["scan"]["accuracy"], results["leftmost"]["accuracy"]) == (1, 0)
    assert "[[[[改正 大] 店] 法] 施行]" in fukugo("evaluate", gold, "--sample", "--errors").stdout


def test_odd_locales(fukugo):
    assert "[𠮷田 商店]" in fukugo("analyze", "𠮷田商店", env={"LANG": "C", "LC_ALL": "C"}).stdout
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "[𠮷田 商店]" in fukugo("analyze", "𠮷田商店", env=ascii_only).stdout
    narrow = {"env": {"PYTHONIOENCODING": "cp932"}, "decode": "cp932"}
    assert "田 商店]" in fukugo("analyze", "𠮷田商店", **narrow).stdout
    assert json.loads(fukugo("analyze", "𠮷田商店", "--format", "json", **narrow).stdout)["words"][0] == "𠮷田"


def test_output_piped_to_head(write):
    command = [sys.executable, "-m", "fukugo", "analyze", "--input", write("list.txt", "地域経済対策\n" * 3000)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert b"Error" not in process.stderr.read()


def test_columns(fukugo, write):
    table = write("list.csv", "分野,語句,読み\r\n経済,地域経済対策,ちいきけいざいたいさく\r\n", "cp932")
    guessed = fukugo("analyze", "--input", table, "--format", "tsv")
    assert "column 1 is read" in guessed.stderr
    chosen = fukugo("analyze", "--input", table, "--column", "語句", "--format", "csv").stdout
    assert chosen.startswith("\ufeffcompound,tree,probability,cost,rank,tied\r\n地域経済対策,[[地域 経済] 対策],")
    assert fukugo("read", "--input", table, "--column", 1).stdout == "ぶんや\nけいざい\n"
    assert fukugo("convert", "--input", table).stdout == "\n地域経済対策\n"
    assert "no column 用語" in fukugo("analyze", "--input", table, "--column", "用語", status=1).stderr
    assert "--input list.csv" in fukugo("analyze", "list.csv", status=1).stderr


def test_a_first_build_that_fails_leaves_nothing(fukugo, write, tmp_path):
    fukugo("index", write("empty.txt", ""), "--index", "new.idx", status=1)
    assert not (tmp_path / "new.idx").exists()


def test_the_words_list_is_a_word_file(fukugo, write):
    listed = write("words.tsv", fukugo("words", "--sample", "--format", "tsv").stdout)
    assert fukugo("analyze", "雲港法改正", "--user-words", listed).stdout.startswith("[雲港法 改正]")
