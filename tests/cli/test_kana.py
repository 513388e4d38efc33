import json

import pytest


@pytest.fixture
def convert(fukugo):
    return lambda *arguments, **options: fukugo("convert", "--lessons", "lessons.tsv", *arguments, **options)


def test_convert_prints_a_line_for_each_line(convert):
    result = convert("--sample", stdin="でんわこうかんき\n\nhello\nケイザイタイサク\n", status=1)
    assert result.stdout == "電話交換機\n\n\n経済対策\n"
    assert "line 3: 'hello' is not kana" in result.stderr


def test_candidates(convert):
    record = json.loads(convert("でんわこうかんき", "--sample", "--top", 2, "--format", "json").stdout)
    best, second = record["candidates"]
    assert best.pop("score") > second["score"]
    assert best == {
        "text": "電話交換機",
        "words": ["電話", "交換", "機"],
        "readings": ["でんわ", "こうかん", "き"],
        "taught": False,
        "tree": "[電話 [交換 機]]",
    }


def test_learn_list_and_forget(convert, write):
    convert("--learn", write("pairs.csv", "読み,表記\r\nこうかんき,好感期\r\n", "cp932"))
    assert convert("こうかんき").stdout == "好感期\n"
    assert convert("--list").stdout == "こうかんき\t好感|期\tこうかん|き\t1\n"
    convert("--forget", "こうかんき")
    assert convert("こうかんき").stdout != "好感期\n"
    assert "no lesson" in convert("--forget", "こうかんき", status=1).stderr


def test_interactive(convert):
    first, second = (
        row.split("\t")[1] for row in convert("こうかんき", "--top", 2, "--format", "tsv").stdout.splitlines()
    )
    assert convert("こうかんき", "--interactive", stdin="-1\nwhat\n1\n").stdout == f"{second}\n"
    assert convert("--interactive", stdin="ゎゎ\n-1\n輪輪\nこうかんき\nq\n").stdout == "輪輪\n"
    rows = [row.replace("|", "").split("\t") for row in convert("--list").stdout.splitlines()]
    assert [(row[1], row[3]) for row in rows] == [(first, "-1"), (second, "1"), ("輪輪", "1")]


def test_evaluate_conversions(fukugo, write):
    gold = write("gold.tsv", "kana\twords\treadings\nでんわこうかんき\t電話|交換|機\tでんわ|こうかん|き\n")
    results = [
        json.loads(line) for line in fukugo("evaluate", gold, "--sample", "--format", "json").stdout.splitlines()
    ]
    assert [result["method"] for result in results] == ["corpus", "marks", "pointers", "derivative", "longest"]
    assert results[0]["accuracy"] == 1
    assert "does not apply" in fukugo("evaluate", gold, "--rules", gold, status=1).stderr


def test_read(fukugo):
    result = fukugo(
        "read", "--style", "sounds", stdin="高校へ\n\n".encode() + b"\xe5\x8f\n" + "額に汗\n".encode(), status=1
    )
    assert result.stdout == "こーこーえ\n\n\nひたいにあせ\n"
    assert "line 3" in result.stderr
    assert "co-occurs with 汗" in fukugo("read", "額に汗", "--explain").stdout
    words = json.loads(fukugo("read", "𠮷田の額", "--format", "json").stdout)["words"]
    assert [(word["reading"], word["start"], word["end"]) for word in words] == [
        ("よしだ", 0, 2),
        ("の", 2, 3),
        ("がく", 3, 4),
    ]
    assert "<rt>がく</rt>" in fukugo("read", "額", "--format", "html").stdout


def test_the_adjusting_loop(fukugo, write):
    gold = write("gold.tsv", "sentence\tkana\n日本の旗\tにっぽんのはた\n日本の海\tにほんのうみ\n")
    careful = write("careful.txt", fukugo("read", "--suggest", gold).stdout)
    rash = write("rash.txt", "日本, 名詞, , 90, , , ニッポン\n")

    def changes(*options):
        result = json.loads(fukugo("evaluate", gold, "--format", "json", *options).stdout.splitlines()[0])
        return [[mistake["input"] for mistake in result[name]] for name in ("fixed", "broken")]

    assert changes("--rules", careful) == [["日本の旗"], []]
    assert changes("--rules", rash) == [["日本の旗"], ["日本の海"]]
    assert changes("--rules", rash, "--old-rules", careful) == [[], ["日本の海"]]


def test_other_commands_use_the_readings(fukugo):
    assert "reading: かいせいだいてんほうしこう" in fukugo("analyze", "改正大店法施行", "--readings").stdout
    assert ",ウンコウホウ," in fukugo("words", "--sample", "--format", "sudachi").stdout
    assert "\tしゅってんけいかく" in fukugo("terms", "--sample", "--readings", "--format", "tsv").stdout
