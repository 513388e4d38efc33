import bz2
import csv
import gzip
import io
import json
import lzma
import tarfile
import textwrap
import zipfile

import pytest
import zstandard
from fukugo import Article, Corpus, FileError, InputError
from fukugo.corpus import decoding
from fukugo.corpus.formats import plain, records

TEXT = "政府は改正大店法の施行を決めた。\n髙島屋①号店も開く。"
RECORD = {"id": "a1", "title": "見出し", "date": "2031-04-02", "url": "https://example.org/1", "text": TEXT}
ARTICLE = Article(**RECORD)
JSONL = json.dumps(RECORD, ensure_ascii=False) + "\n"


def read(path, **options):
    corpus = Corpus(path, **options)
    return list(corpus), corpus.report


def table(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


def zipped(name, data):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
        archive.writestr("__MACOSX/._x", b"\0\1")
    return out.getvalue()


def tarred(name, data):
    out, entry = io.BytesIO(), tarfile.TarInfo(name)
    entry.size = len(data)
    with tarfile.open(fileobj=out, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(data))
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.jsonl", JSONL),
        ("a.txt", "\n" + JSONL.replace("\n", "\r\n")),
        ("a.json", json.dumps([RECORD], indent=2)),
        ("a.json", json.dumps(RECORD, indent=2)),
        ("a.json", json.dumps({"count": 1, "articles": [RECORD]})),
        ("a.csv", table([RECORD, RECORD.values()])),
        (
            "a.csv",
            table([["記事一覧"], [], ["番号", "見出し", "日付", "ＵＲＬ", "本文"], RECORD.values()], delimiter=";"),
        ),
        ("a.tsv", table([RECORD, RECORD.values()], delimiter="\t")),
        ("a.jsonl.gz", gzip.compress(JSONL.encode())),
        ("a.jsonl.bz2", bz2.compress(JSONL.encode())),
        ("a.jsonl.zst", zstandard.compress(JSONL[:40].encode()) + zstandard.compress(JSONL[40:].encode())),
        ("cirrus.json", '{"index": {"_id": "1"}}\n' + JSONL),
        ("columns.json", json.dumps({key: {"0": value} for key, value in RECORD.items()})),
        ("misnamed", lzma.compress(JSONL.encode())),
        ("a.zip", zipped("記事/a.jsonl", JSONL)),
        ("a.tgz", tarred("x/a.zip", zipped("a.jsonl.gz", gzip.compress(JSONL.encode())))),
    ],
)
def test_every_form_gives_the_same_article(write, name, content):
    articles, report = read(write(name, content))
    assert (articles, str(report)) == ([ARTICLE], "")


@pytest.mark.parametrize("chunk", [7, 1 << 20])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932"])
def test_encodings_and_line_ends(write, monkeypatch, encoding, newline, chunk):
    monkeypatch.setattr(decoding, "_CHUNK", chunk)
    assert read(write("a.txt", TEXT.replace("\n", newline), encoding))[0][0].text == TEXT


@pytest.mark.parametrize("text", ["改正大店法施行", "経済", "ｶﾞｽ料金改定", "価格は〜円だ。"])
@pytest.mark.parametrize("encoding", ["euc_jp", "iso2022_jp_ext", "shift_jis"])
def test_short_legacy_text(write, text, encoding):
    assert read(write("a.txt", text, encoding))[0][0].text.replace("～", "〜") == text


def test_the_encoding_can_be_named(write):
    path = write("a.txt", TEXT, "cp932")
    assert read(path, encoding="shift_jis")[0][0].text == TEXT
    assert "line 1: bytes that do not fit" in read(path, encoding="utf-8")[1].messages[0]
    with pytest.raises(InputError, match="unknown encoding"):
        Corpus(path, encoding="klingon")


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_names_in_a_zip_without_the_utf8_flag(write, encoding):
    # zipfile flags any name that is not ASCII, so the bytes of the name go in afterwards.
    name = "記事/経済.txt".encode(encoding)
    stand_in = "x" * len(name)
    path = write("a.zip", zipped(stand_in, TEXT).replace(stand_in.encode(), name))
    assert list(Corpus(path)) == [Article(TEXT, f"{path}/記事/経済.txt")]


def test_livedoor_layout(write, tmp_path):
    write("text/news/news-1.txt", f"https://example.org/1\n2012-02-21T08:00:00+0900\n見出し\n{TEXT}\n")
    write("text/news/LICENSE.txt", "利用条件")
    articles, report = read(tmp_path)
    assert articles == [Article(TEXT, "news-1", "見出し", "2012-02-21T08:00:00+0900", "https://example.org/1")]
    assert (report.skipped.total(), report.problems.total()) == (1, 0)


def test_mediawiki(write):
    markup = (
        "{{日付|2031年4月2日}}\n'''政府'''は[[大規模小売店舗法|大店法]]を{{w|改正 (法)|改正}}した。"
        "&lt;ref&gt;注&lt;/ref&gt;"
        "[[ファイル:a.jpg|thumb|写真]]\n== 出典 ==\n* 新聞\n[[Category:政治]]"
    )
    page = "<page><title>{}</title><ns>{}</ns><id>7</id>{}<revision><id>9</id><text>{}</text></revision></page>".format
    pages = page("改正", 0, "", markup) + page("会話", 1, "", "雑談") + page("転送", 0, "<redirect/>", "転送")
    site = "<siteinfo><base>https://example.org/wiki/Main</base></siteinfo>"
    articles, report = read(write("dump.xml", f'<mediawiki xmlns="urn:example">{site}{pages}</mediawiki>'))
    url = "https://example.org/wiki/%E6%94%B9%E6%AD%A3"
    assert articles == [Article("政府は大店法を改正した。", "7", "改正", "2031-04-02", url)]
    assert report.skipped.total() == 2


@pytest.mark.parametrize("width", [15, 20, 36])
def test_wrapped_lines_are_joined_but_not_the_headline(write, width):
    paragraph = "政府は改正大店法の施行を決めた。量販店は出店計画をまとめ、商店街は地域経済対策を求めている。" * 3
    wrapped = "\n".join(
        ["大店法改正", *textwrap.wrap(paragraph, width), *textwrap.wrap(paragraph[:-1] + "よ。", width)]
    )
    text = read(write("a.txt", wrapped))[0][0].text
    assert text.replace("。\n", "。") == f"大店法改正\n{paragraph}{paragraph[:-1]}よ。"


def test_headlines_of_one_length_stay_apart(write):
    text = "地域経済対策の予算案決定\n交通安全対策の協議会開催\n雲見港整備事業の計画変更"
    assert read(write("a.txt", text))[0][0].text == text


def test_the_text_column_is_found_or_named(write):
    path = write("a.csv", table([["no", "memo", "kiji"], ["1", "a", TEXT]]))
    articles, report = read(path)
    assert ([a.text for a in articles], "column 3" in report.notes[0]) == ([TEXT], True)
    assert read(path, text_field="kiji")[0][0].text == read(path, text_field="3")[0][0].text == TEXT
    assert "--text-field" in read(write("b.csv", "甲,乙\n経済の話,政治の話\n"))[1].messages[0]
    assert read(write("c.jsonl", [{"kiji": TEXT}]), text_field="kiji")[0][0].text == TEXT


def test_a_text_column_is_guessed_only_with_over_twice_the_japanese(write):
    assert [article.text for article in Corpus(write("a.csv", "経済,政治の話題\n"))] == ["政治の話題"]
    articles, report = read(write("b.csv", "経済,政治の話\n"))
    assert articles == []
    assert "which column" in report.messages[0]


def test_tsv_with_bare_quotes(write):
    articles, _ = read(write("a.tsv", 'id\ttext\n1\t"改正"が決まった。\n2\t"施行は来年だ。\n3\t続く。\n'))
    assert [a.text for a in articles] == ['"改正"が決まった。', '"施行は来年だ。', "続く。"]


@pytest.mark.parametrize(
    ("name", "content", "kept", "message"),
    [
        ("a.jsonl", JSONL + "{broken\n" + JSONL, 2, "a.jsonl, line 2: not JSON"),
        ("a.jsonl", JSONL + '{"kiji": "本文"}\n', 1, "line 2: no text among the fields kiji"),
        ("a.jsonl", JSONL.encode() + '{"text": "経済'.encode()[:-1] + b'"}\n', 1, "line 2: bytes that do not fit"),
        ("a.jsonl", JSONL + '{"a":' * 5000 + "1" + "}" * 5000 + "\n", 1, "line 2: nested deeper"),
        ("a.jsonl", JSONL + "[" * 150 + "]" * 150 + "\n", 1, "line 2: nested deeper"),
        ("a.json", f"[\n{JSONL},\n{JSONL[:30]}", 1, "line 4: not JSON, or cut short"),
        ("a.json", f"[\n{JSONL}", 1, "cut short"),
        ("a.csv", "id,text\n1,経済,政治\n2,社会\n", 1, "line 2: 3 cells"),
        ("a.csv", 'id,text\n2,社会\n1,"経済\n', 1, "line 3: broken quoting"),
        ("a.gz", gzip.compress(JSONL.encode())[:-20], 0, "damaged or cut short"),
        ("a.gz", gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x"))))), 0, "limit of 4"),
        ("a.xlsx", zipped("[Content_Types].xml", "<a/>"), 0, "save it as"),
        ("a.docx", "本文", 0, "is not a .docx file"),
        ("a.doc", b"\xd0\xcf\x11\xe0" + bytes(600), 0, "old Office format, or has a password"),
        ("a.zst", zstandard.compress(JSONL.encode())[:-9], 0, "damaged or cut short"),
        ("a.xml", "<mediawiki><page>", 0, "broken XML"),
        ("a.bin", bytes(range(256)) * 4, 0, "not text in"),
    ],
)
def test_what_is_lost_is_told(write, name, content, kept, message):
    articles, report = read(write(name, content))
    assert (len(articles), report.problems.total()) == (kept, 1)
    assert message in report.messages[0]


@pytest.mark.parametrize("start", ["", '[{"text": "'])
def test_a_huge_record_is_refused(write, monkeypatch, start):
    for module in decoding, records:
        monkeypatch.setattr(module, "MAX_RECORD", 1000)
    monkeypatch.setattr(decoding, "_CHUNK", 300)
    assert "over the limit" in read(write("a", start + "経済" * 50_000))[1].messages[0]


def test_a_long_text_file_becomes_several_articles(write, monkeypatch):
    monkeypatch.setattr(plain, "_PART", 40)
    articles, _ = read(write("a.txt", "\n".join([TEXT] * 5)))
    assert len(articles) > 1
    assert "\n".join(article.text for article in articles) == "\n".join([TEXT] * 5)


def test_a_missing_path_is_an_error_at_once(tmp_path):
    with pytest.raises(FileError, match="no such file"):
        Corpus(tmp_path / "nowhere")
