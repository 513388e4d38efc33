"""Text files that were once read wrongly, and without a word."""

import io
import struct
import zipfile
import zlib
from html import escape

import pytest
from fukugo import Article, Corpus

AOZORA = """汽車の話
雲見太郎

-------------------------------------------------------
【テキスト中に現れる記号について】

《》：ルビ
（例）高等｜商業《しょうぎょう》学校
-------------------------------------------------------

　高等｜商業《しょうぎょう》学校の蒸気［＃「蒸気」に傍点］機関を見た。
［＃３字下げ］常磐《ときわ》の枝を※［＃「てへん＋劣」、第3水準1-84-77］る。

底本：「雲見文学全集」雲見書房
青空文庫作成ファイル：
"""


def texts(path, **options):
    return [article.text for article in Corpus(path, **options)]


def test_aozora(write):
    (article,) = Corpus(write("a.txt", AOZORA.replace("\n", "\r\n"), "cp932"))
    assert (article.title, article.text) == ("汽車の話", "　高等商業学校の蒸気機関を見た。\n常磐の枝を挘る。")
    assert article.ruby == (("商業", "しょうぎょう"), ("常磐", "ときわ"))


def test_double_angle_brackets_around_a_title_are_no_ruby(write):
    assert texts(write("a.txt", "絵画《睡蓮》と常磐《ときわ》を見た。")) == ["絵画《睡蓮》と常磐を見た。"]


def test_wikiextractor(write):
    doc = '<doc id="{0}" url="https://example.org/{0}" title="{1}">\n{1}\n\n港湾&amp;整備。\n</doc>\n'.format
    assert list(Corpus(write("wiki_00", doc(1, "港") + doc(2, "&quot;湾&quot;")))) == [
        Article("港湾&整備。", "1", "港", url="https://example.org/1"),
        Article("港湾&整備。", "2", '"湾"', url="https://example.org/2"),
    ]


def test_how_articles_are_parted(write, fukugo):
    path = write("a.txt", "港湾。\n整備。\n\n　\n計画。\n")
    assert texts(path, article_per="paragraph") == ["港湾。\n整備。", "計画。"]
    assert [article.id[-7:] for article in Corpus(path, article_per="line")] == ["a.txt:1", "a.txt:2", "a.txt:5"]
    assert "Added 3 articles" in fukugo("index", path, "--index", "idx", "--article-per", "line").stderr


@pytest.mark.parametrize(
    ("spaced", "joined"),
    [
        ("港 湾 整 備 計 画 を 2 0 2 4 年 に 決 め た 。", "港湾整備計画を2024年に決めた。"),
        ("港湾 整備 計画 を 政府 が 決め た 。", "港湾整備計画を政府が決めた。"),
        ("港湾 整備 計画 政府 決定 経済 政治", None),
        ("目 次 の 頁 に続いて、政府が決めた港湾整備計画の本文がある。", None),
    ],
)
def test_spaces_from_ocr(write, spaced, joined):
    corpus = Corpus(write("a.txt", spaced))
    assert [article.text for article in corpus] == [joined or spaced]
    assert len(corpus.report.notes) == bool(joined)


@pytest.mark.parametrize(
    ("markup", "shown"),
    [
        ("所在地<br />東京都", "所在地\n東京都"),
        ("日本{{nowrap|経済}}新聞", "日本経済新聞"),
        ("{{lang|en|IT}}戦略と{{lang-en|AI}}", "IT戦略とAI"),
        ("{{ruby|常磐|ときわ}}線と<ruby>雲<rp>(</rp><rt>くも</rt><rp>)</rp></ruby>見", "常磐線と雲見"),
        ("[[CSI:科学捜査班]]の話[[en:CSI]]", "CSI:科学捜査班の話"),
        ("日本{{国旗|JPN}}新聞の港湾{{要出典|date=2020}}計画", "日本 新聞の港湾計画"),
        ("; 所在地:東京都\n* 港湾\n== 沿革 ==", " 所在地 東京都\n 港湾\n 沿革 "),
    ],
)
def test_wiki_markup_gives_what_the_page_shows(write, markup, shown):
    dump = f"<mediawiki><page><title>題</title><revision><text>{escape(markup)}</text></revision></page></mediawiki>"
    assert texts(write("a.xml", dump)) == [shown]


def test_the_characters_that_windows_adds_to_jis(write):
    euc = b"\xfc\xe2" + "島屋と山".encode("euc_jp") + b"\xf9\xf5\xad\xa1"
    assert texts(write("a.txt", euc)) == ["髙島屋と山﨑①"]
    jis = b"\x1b$B" + bytes(byte & 0x7F for byte in euc) + b"\x1b(B\n"
    assert texts(write("b.txt", jis)) == ["髙島屋と山﨑①"]


@pytest.mark.parametrize("word", ["経済", "港湾整備", "ガス料金"])
@pytest.mark.parametrize("cut", [1, 2])
def test_cut_utf8_is_not_taken_for_another_encoding(fukugo, word, cut):
    assert not fukugo("analyze", stdin=word.encode()[:-cut], status=1).stdout


@pytest.mark.parametrize(("word", "encoding"), [("鉄道", "euc_jp"), ("連続", "euc_jp"), ("報道各社", "utf-16-le")])
def test_one_word_with_no_mark_of_its_encoding(write, word, encoding):
    assert texts(write("a.txt", word, encoding)) == [word]


@pytest.mark.parametrize(("right", "wrong"), [("utf-8", "cp932"), ("utf-8", "latin-1"), ("euc_jp", "cp932")])
def test_mojibake_gets_one_note(write, tmp_path, right, wrong):
    for name in "abc":
        write(f"{name}.txt", "これからの港湾について、あらためて考える。".encode(right).decode(wrong, "replace"))
    corpus = Corpus(tmp_path)
    list(corpus)
    assert ["mojibake" in note for note in corpus.report.notes] == [True]


def test_a_zip_with_the_unicode_path_field(write):
    entry, name = zipfile.ZipInfo("xxxx.txt"), "経済.txt".encode()
    field = struct.pack("<BI", 1, zlib.crc32("経済.txt".encode("cp932"))) + name
    entry.extra = struct.pack("<HH", 0x7075, len(field)) + field
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(entry, "港湾整備")
    path = write("a.zip", out.getvalue().replace(b"xxxx", "経済".encode("cp932")))
    assert list(Corpus(path)) == [Article("港湾整備", f"{path}/経済.txt")]


@pytest.mark.parametrize("size", [1, 5000])
def test_a_bad_checksum_in_a_zip_costs_one_file(write, size):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, text in (("a.txt", "港湾"), ("b.txt", "整備" * size), ("c.txt", "計画")):
            archive.writestr(name, text)
    corpus = Corpus(write("a.zip", out.getvalue().replace("整".encode(), "設".encode(), 1)))
    assert [article.text for article in corpus] == ["港湾", "計画"]
    assert ["b.txt: damaged" in message for message in corpus.report.messages] == [True]
