import pytest
from fukugo import Corpus
from fukugo.corpus.dates import parse_date

FIRST_OF_APRIL = """令和6年4月1日|令和６年４月１日(月)|令和六年四月一日|R6.4.1|R06/04/01|R060401|令6.4.1|㋿6年4月1日
|1 Apr 2024|April 1st, 2024|Mon, 01 Apr 2024 09:00:00 +0900|1-Apr-24|2024-Apr-01|20240401|2024/4/1 9:00
|2024年(令和6年)4月1日|二〇二四年四月一日|45383|45383.5|1711929600|1711929600000|24/4/1|4/1/2024
|240401|Mon Apr 01 10:00:00 +0000 2024"""


@pytest.mark.parametrize("written", FIRST_OF_APRIL.split("|"))
def test_one_day_in_many_spellings(written):
    assert parse_date(written) == (2024, 4, 1)


@pytest.mark.parametrize(
    ("written", "date"),
    [
        ("H31.4.1", (2019, 4, 1)),
        ("令和元年十二月二十五日", (2019, 12, 25)),
        ("昭和64年", (1989,)),
        ("2008-May", (2008, 5)),
        ("13/04/2024", (2024, 4, 13)),
        ("2024-13-01", ()),
        ("先週", ()),
        ("", ()),
    ],
)
def test_other_dates(written, date):
    assert parse_date(written) == date


def dated(write, *dates):
    corpus = Corpus(write("a.csv", "date,text\n" + "".join(f"{date},記事{n}\n" for n, date in enumerate(dates))))
    return [article.date for article in corpus], corpus.report.notes


def test_a_later_date_settles_the_order_of_a_file(write):
    assert dated(write, "03/04/2024", "13/04/2024", "05/04/2024") == (["2024-04-03", "2024-04-13", "2024-04-05"], [])
    assert dated(write, "03/04/2024", "04/13/2024") == (["2024-03-04", "2024-04-13"], [])


@pytest.mark.parametrize("dates", [["03/04/2024"], ["04/13/2024", "13/04/2024"]])
def test_a_doubtful_order_is_told(write, dates):
    (note,) = dated(write, *dates)[1]
    assert "month/day/year" in note


def test_since_understands_them_and_counts_the_rest(write, fukugo):
    write("a.csv", "日付,本文\n令和5年4月1日,港湾の記事\nH31.4.1,港湾の話\n45383,港湾の件\n先週,港湾の噂\n,港湾の夢\n")
    fukugo("index", "a.csv", "--index", "idx")
    result = fukugo("search", "港湾", "--index", "idx", "--since", "令和2年", "--format", "tsv")
    assert sorted(row.split("\t")[2] for row in result.stdout.splitlines()) == ["2023-04-01", "2024-04-01"]
    assert "no date that can be read, such as '先週': 2." in result.stderr
