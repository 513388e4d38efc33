"""The files in saved/ hold four articles of the sample. benchmarks/forms.py had the named programs write them."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from fukugo import Analyzer, Corpus, DirectScan, find_terms
from fukugo.core.chars import fold
from fukugo.corpus.formats import package, pdf, workbook

SAVED = Path(__file__).parent / "saved"
FORMS = sorted(file.name for file in SAVED.iterdir() if file.name != "plain.txt")
W = 'xmlns:w="urn:w" xmlns:mc="urn:mc"'
MAIN = '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="word/document.xml"/></Relationships>'


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return out.getvalue()


def docx(body):
    document = f"<w:document {W}><w:body>{body}</w:body></w:document>"
    return zipped({"[Content_Types].xml": "<a/>", "_rels/.rels": MAIN, "word/document.xml": document})


def lines_of(path, **options):
    corpus = Corpus(path, **options)
    lines = [line for article in corpus for line in fold(article.content).split("\n") if line]
    assert not corpus.report.problems
    return lines


def problem_of(path):
    corpus = Corpus(path)
    assert list(corpus) == []
    (message,) = corpus.report.messages
    return message


def trees(corpus):
    return {fold(str(term.tree)) for term in find_terms(Analyzer(DirectScan(corpus)), min_count=1)}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_text_the_terms_and_the_trees_of_the_plain_file(name):
    def sentences(path):
        return re.findall("[^。\n]+", re.sub("^News\n|[ ]", "", "\n".join(lines_of(path))))

    assert sentences(SAVED / name) == sentences(SAVED / "plain.txt")
    article_per = "paragraph" if len(list(Corpus(SAVED / name))) > 1 else "file"
    expected = trees(Corpus(SAVED / "plain.txt", article_per=article_per))
    assert len(expected) > 5
    assert trees(Corpus(SAVED / name)) == expected


@pytest.mark.parametrize("name", [name for name in FORMS if name.startswith("pandas") or "xlsx" in name])
def test_a_table_keeps_its_dates(name):
    assert {article.date[:10] for article in Corpus(SAVED / name)} == {"2024-04-13"}


@pytest.mark.parametrize("name", ["libreoffice.docx", "libreoffice.pdf", "pandas.parquet", "pandoc.epub"])
def test_a_document_is_known_without_its_name_and_inside_an_archive(write, name):
    inside = write("a.zip", zipped({"資料/無題": (SAVED / name).read_bytes()}))
    assert lines_of(inside) == lines_of(SAVED / name)


def test_word_ruby_tracked_changes_and_text_boxes(write):
    def run(text):
        return f"<w:r><w:t>{text}</w:t></w:r>"

    ruby = f"<w:r><w:ruby><w:rt>{run('しょうぎょう')}</w:rt><w:rubyBase>{run('商業')}</w:rubyBase></w:ruby></w:r>"
    field = "<w:fldChar/><w:instrText>EQ \\* jc2 \\o\\ad(\\s\\up 9(ときわ),常磐)</w:instrText><w:fldChar/>"
    changes = f"<w:del><w:r><w:delText>旧</w:delText></w:r></w:del><w:ins>{run('新')}</w:ins>"
    box = f"<w:p>{run('枠内')}</w:p>"
    boxes = f"<mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>"
    body = f"<w:p>{run('高等')}\n  {ruby}{run('学校')}</w:p><w:p>{changes}{field}{run('線')}{boxes}</w:p>"
    (article,) = Corpus(write("a.docx", docx(body)))
    assert article.text == "高等商業学校\n新常磐線\n枠内"
    assert article.ruby == (("商業", "しょうぎょう"), ("常磐", "ときわ"))


PROSE = "<p>政府は港湾整備計画を決めた。来年から工事が始まる。</p>"


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        ("<table><tr><td>所在地</td><td>東京都</td></tr></table>", ["所在地", "東京都"]),
        ("<p>所在地<br>東京都</p><ul><li>港湾<li>整備</ul>", ["所在地", "東京都", "港湾", "整備"]),
        ("<p>日本<b>経済</b><a href='a'>新聞</a>の\n  記事は長い。</p>", ["日本経済新聞の記事は長い。"]),
        ("<p>高等<ruby>商業<rp>(<rt>しょうぎょう<rp>)</ruby>学校</p>", ["高等商業学校"]),
        ("<p>港湾<!-- 注 -->整備<span hidden>秘密</span><script>広告</script></p>", ["港湾整備"]),
        ("<nav>案内</nav><div class='sideBar'>人気記事</div><ul><li><a href=a>政治</a><li><a href=b>経済</a></ul>", []),
        ("<div id='social'>社会貢献</div><p>労働基準法<sup>注1</sup>違反</p>", ["社会貢献", "労働基準法違反"]),
        ("<p><img src='a.png' alt='髙'>島屋</p>", ["髙島屋"]),
        ("<pre>港湾\n整備</pre>", ["港湾", "整備"]),
    ],
)
def test_what_a_page_shows(write, body, lines):
    assert lines_of(write("a.html", f"<html><body>{body}{PROSE}</body></html>"))[:-1] == lines


def test_a_page_wrapped_in_a_form_or_a_misnamed_box_keeps_its_text(write):
    assert len(lines_of(write("a.html", f"<form><div class='has-sidebar'>{PROSE}</div></form>"))) == 1


@pytest.mark.parametrize("declared", ["Shift_JIS", "EUC-JP", "utf-8", "x-sjis", "iso-8859-1", "klingon"])
@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "utf-8", "utf-16"])
def test_a_page_is_read_whatever_charset_it_declares(write, declared, encoding):
    head = (
        f'<meta charset="{declared}"><title>港湾計画 | 雲見</title><link rel="canonical" href="https://example.org/1">'
    )
    page = f'<html><head>{head}</head><main><h1>港湾計画</h1><time datetime="2024-04-01"></time>{PROSE}</main>関連記事'
    (article,) = Corpus(write("a.htm", page, encoding))
    assert (article.title, article.date, article.url) == ("港湾計画", "2024-04-01", "https://example.org/1")
    assert article.text == re.sub("</?p>", "", PROSE)


def test_xml_tells_inline_elements_from_fields(write):
    law = "<L><Title>港湾法</Title><N>第一条</N><S>港湾<Ruby>埠<Rt>ふ</Rt></Ruby>頭<T>整備</T>を行う。</S></L>"
    assert lines_of(write("a.xml", f'<?xml version="1.0" encoding="Shift_JIS"?>{law}', "cp932")) == [
        "港湾法",
        "第一条",
        "港湾埠頭整備を行う。",
    ]


def test_tei_gives_one_reading_of_the_text_and_its_notes_after_it(write):
    choice = "<choice><orig>鐵道</orig><reg>鉄道</reg></choice>"
    tei = (
        f"<TEI><p>蒸気<lb/>機関と{choice}会社<note>後年国有化</note>勤務の<del>火災</del><add>生命</add>保険</p></TEI>"
    )
    assert lines_of(write("a.xml", tei)) == ["蒸気機関と鉄道会社勤務の生命保険", "後年国有化"]


def test_a_form_in_a_sheet_is_not_taken_for_a_table(tmp_path):
    book = openpyxl.Workbook()
    for row in (["事業名", "港湾整備事業"], ["内容", "岸壁を補強する。"], ["効果", "物流費が下がる。"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert len(lines_of(tmp_path / "a.xlsx")) == 6


def test_a_larger_column_that_is_left_out_is_named(write):
    corpus = Corpus(write("a.csv", "内容,詳細\n苦情,粗大ごみの収集が遅い。\n"))
    assert [article.text for article in corpus] == ["苦情"]
    assert "not the larger column 2" in corpus.report.notes[0]


def test_a_feed_has_an_article_for_each_item(write):
    item = "<item><pubDate>Mon, 01 Apr 2024 09:00:00 +0900</pubDate><description>{}</description></item>"
    items = item.format("整備する。") + item.format("&lt;p&gt;所在地&lt;/p&gt;&lt;p&gt;東京都&lt;/p&gt;")
    articles = Corpus(write("a.rss", f"<rss><channel><title>新着</title>{items}</channel></rss>"))
    assert [(one.text, one.date) for one in articles] == [
        ("整備する。", "2024-04-01"),
        ("所在地\n東京都", "2024-04-01"),
    ]


def test_no_entity_is_followed_or_multiplied(write):
    secret = write("secret.txt", "極秘情報")
    outside = f'<!DOCTYPE a [<!ENTITY x SYSTEM "{secret.as_uri()}">]><a>本文&x;</a>'
    assert "limit on entities" in problem_of(write("a.xml", outside))
    assert "極秘" not in "".join(lines_of(write("a.html", outside)))
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    assert "limit on entities" in problem_of(write("b.xml", f'<!DOCTYPE a [<!ENTITY e0 "笑">{levels}]><a>&e10;</a>'))
    assert lines_of(write("c.xml", '<!DOCTYPE a [<!ENTITY x "港湾">]><a>&x;整備</a>')) == ["港湾整備"]


@pytest.mark.parametrize("name", ["a.xml", "a.html"])
def test_deep_nesting_is_refused(write, name):
    assert "limit" in problem_of(write(name, "<div>" * 5000 + "本文" + "</div>" * 5000))


@pytest.mark.parametrize(
    ("module", "limit", "name"),
    [
        (package, "MAX_IN_MEMORY", "libreoffice.docx"),
        (package, "MAX_IN_MEMORY", "libreoffice.xlsx"),
        (package, "MAX_IN_MEMORY", "pandoc.epub"),
        (workbook, "MAX_CELLS", "libreoffice.xlsx"),
        (pdf, "MAX_PAGES", "libreoffice.pdf"),
        (pdf, "MAX_GLYPHS", "libreoffice.pdf"),
    ],
)
def test_limits(monkeypatch, module, limit, name):
    monkeypatch.setattr(module, limit, 0)
    assert "over the limit" in problem_of(SAVED / name)


def test_a_scan_is_named_as_one(tmp_path):
    document = pypdfium2.PdfDocument.new()
    page = document.new_page(100, 100)
    picture = pypdfium2.PdfImage.new(document)
    picture.set_bitmap(pypdfium2.PdfDocument(SAVED / "libreoffice.pdf")[0].render(0.1))
    page.insert_obj(picture)
    page.gen_content()
    document.save(tmp_path / "a.pdf")
    assert "it is a scan" in problem_of(tmp_path / "a.pdf")


@pytest.mark.parametrize(("module", "name"), [("pypdfium2", "chromium.pdf"), ("pyarrow", "pandas.parquet")])
def test_a_missing_extra_gives_its_command(monkeypatch, module, name):
    monkeypatch.setitem(sys.modules, module, None)
    assert problem_of(SAVED / name).endswith(f"-m pip install {module}")


def test_no_reader_is_imported_before_it_is_needed():
    script = "import sys, fukugo; fukugo.DirectScan.sample(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"lxml", "openpyxl", "pyarrow", "pypdfium2", "mwparserfromhell"}.intersection(loaded)


def test_every_sheet_of_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["港湾整備計画", None, "仕様書"])
    table = book.create_sheet("記事")
    for row in (["記事一覧"], [], ["日付", "本文"], [45383, "工事が始まる。"], [45384]):
        table.append(row)
    book.save(tmp_path / "a.xlsx")
    corpus = Corpus(tmp_path / "a.xlsx")
    assert [(one.text, one.date) for one in corpus] == [("港湾整備計画\n仕様書", ""), ("工事が始まる。", "2024-04-01")]
    assert "every cell was read" in corpus.report.notes[0]
    assert not corpus.report.problems


def test_one_bad_document_does_not_cost_the_others(write, fukugo, tmp_path):
    for name in FORMS:
        write(f"資料/{name}", (SAVED / name).read_bytes()[:300])
    write("資料/whole.docx", (SAVED / "libreoffice.docx").read_bytes())
    assert "chromium.pdf is damaged" in fukugo("index", "資料", "--index", "idx", status=1).stderr
    assert "whole.docx" in fukugo("search", "大店法", "--index", "idx").stdout


@pytest.mark.parametrize("name", ["page.html", "libreoffice.docx", "chromium-vertical.pdf"])
def test_annotate_takes_a_document(fukugo, name):
    def found(path):
        return [row.split("\t")[:2] for row in fold(fukugo("annotate", path, "--format", "tsv").stdout).splitlines()]

    assert found(SAVED / name) == found(SAVED / "plain.txt")
