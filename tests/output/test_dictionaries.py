import csv
import io
import re
import struct
import subprocess
import sysconfig
from pathlib import Path

import fugashi
import ipadic
import pytest
import sudachidict_core
import sudachipy
from fukugo import Analyzer, Expander, Reader, Synonym, export_dictionary, export_synonyms, find_terms, find_words

SCRIPTS = Path(sysconfig.get_path("scripts"))
SYSTEM_DIC = Path(sudachidict_core.__file__).parent / "resources" / "system.dic"
TEXT = (
    "香川真司が来た。親御が来る。筒状の箱だ。騒ぎが沈静化する。アメトーークを見る。AKB48が歌う。要潤(かなめ・じゅん)が出る。"
    "湖沼保全協会(湖保協)ができた。湖保協が動く。"
)


@pytest.fixture(scope="module")
def corpus(corpus_of):
    return corpus_of(TEXT, TEXT + "また。")


@pytest.fixture(scope="module")
def words(corpus):
    return find_words(corpus, expander=Expander(corpus, without=["dictionary"]))


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def loaded(source, folder):
    (folder / "user.csv").write_text(source, "utf-8")
    command = [SCRIPTS / "sudachipy", "ubuild", "-s", SYSTEM_DIC, "-o", folder / "user.dic", folder / "user.csv"]
    subprocess.run(command, check=True)
    dictionary = sudachipy.Dictionary(config=sudachipy.Config(user=[str(folder / "user.dic")]))
    return lambda text, mode: [word.surface() for word in dictionary.tokenizer(mode).tokenize(text)]


def test_sudachi_keeps_a_word_whole_and_a_surname_findable(corpus, words, tmp_path):
    source = export_dictionary(words, "sudachi", Reader(corpus))
    tokens = loaded(source, tmp_path)
    assert tokens("改正湖保協と香川真司", "C") == ["改正", "湖保協", "と", "香川真司"]
    assert tokens("改正湖保協と香川真司", "A") == ["改正", "湖保協", "と", "香川", "真司"]
    assert all(tokens(row[4], "C") == [row[4]] for row in rows(source))
    assert {row[3] for row in rows(source)} == {"5000"}


def test_a_term_splits_by_its_tree(corpus_of, tmp_path):
    corpus = corpus_of("選挙管理委員会とIT関連技術者と経済対策だ。" * 2)
    tokens = loaded(export_dictionary(find_terms(Analyzer(corpus)), "sudachi"), tmp_path)
    assert tokens("IT関連技術者", "C") == ["IT関連技術者"]
    assert tokens("IT関連技術者", "B") == ["IT関連", "技術者"]
    assert tokens("IT関連技術者", "A") == ["IT", "関連", "技術", "者"]
    assert tokens("経済対策", "C") == ["経済対策"]


def test_readings_and_parts_of_speech(corpus, words):
    found = {row[0]: row[1:] for row in rows(export_dictionary(words, "kuromoji", Reader(corpus)))}
    assert found["香川真司"] == ["香川 真司", "カガワ シンジ", "名詞-固有名詞-人名-一般"]
    assert found["沈静化"] == ["沈静 化", "チンセイ カ", "名詞-サ変接続"]
    assert found["親御"] == ["親御", "オヤゴ", "名詞-一般"]
    readings = {word: found[word][1].replace(" ", "") for word in ("筒状", "湖保協", "要潤")}
    assert readings == {"筒状": "ツツジョウ", "湖保協": "コホキョウ", "要潤": "カナメジュン"}


def test_a_headword_is_normalised_as_sudachi_normalises_text(words, tmp_path):
    source = export_dictionary(words, "sudachi")
    tokens = loaded(source, tmp_path)
    assert {"アメトーク", "akb48"} & {row[0] for row in rows(source)}
    assert tokens("アメトーークとＡＫＢ４８", "C") == ["アメトーーク", "と", "ＡＫＢ４８"]


def test_what_sudachi_keeps_whole_is_left_out(corpus_of):
    found = find_words(corpus_of("ポルヴェニカに住む。ポルヴェニカへ行く。"))
    assert [word.word for word in found] == ["ポルヴェニカ"]
    assert export_dictionary(found, "sudachi") == ""


def test_mecab_builds_the_dictionary_and_keeps_the_word_whole(fukugo, write, tmp_path):
    source = write("user.csv", fukugo("words", "--sample", "--format", "mecab").stdout)
    options = ["-d", ipadic.DICDIR, "-u", tmp_path / "user.dic", "-f", "utf8", "-t", "utf8"]
    subprocess.run([SCRIPTS / "fugashi-build-dict", *options, source], check=True)
    assert "雲港法" not in fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -Owakati").parse("改正雲港法施行")
    tagger = fugashi.GenericTagger(f'{ipadic.MECAB_ARGS} -Owakati -u "{tmp_path / "user.dic"}"')
    assert tagger.parse("改正雲港法施行") == "改正 雲港法 施行"


@pytest.mark.parametrize(
    ("ours", "like"), [("香川真司", "紫式部"), ("アメトーーク", "源氏物語"), ("親御", "経済"), ("沈静化", "改正")]
)
def test_mecab_ids_are_those_of_such_a_word_in_ipadic(words, ours, like):
    tagger = fugashi.GenericTagger(ipadic.MECAB_ARGS + r' -O "" -F "%m,%phl,%phr,%H\n"')
    _, left, right, *features = tagger.parse(like).splitlines()[0].split(",")
    row = next(row for row in rows(export_dictionary(words, "mecab")) if row[0] == ours)
    assert row[1:10] == [left, right, "3000", *features[:6]]


def varint(data):
    """Seven bits a byte, the lowest first."""
    return sum((byte & 0x7F) << 7 * place for place, byte in enumerate(data))


def ids_in_sudachi(text, tag):
    """SudachiPy does not show connection ids, so they are read from the word's entry in the file."""
    word = next(word for word in sudachipy.Dictionary().lookup(text) if tag in word.part_of_speech())
    with SYSTEM_DIC.open("rb") as file:
        header = file.read(4096)
        if not header.startswith(b"SudachiBinaryDic\x01"):
            pytest.skip("the dictionary's file has another layout")
        entries = varint(re.search(rb"\x07Entries([\x80-\xff]*[\x00-\x7f])", header)[1])
        file.seek(entries + 8 * word.word_id())
        left, right, _cost, pos_id = struct.unpack("<4h", file.read(8))
    assert pos_id == word.part_of_speech_id()  # the right place was read
    return left, right


def test_sudachi_ids_are_those_of_such_words_in_the_dictionary(words):
    ids = {row[4]: (int(row[1]), int(row[2])) for row in rows(export_dictionary(words, "sudachi"))}
    assert ids["香川真司"] == (ids_in_sudachi("山田", "姓")[0], ids_in_sudachi("太郎", "名")[1])
    assert ids["親御"] == ids_in_sudachi("経済", "普通名詞")
    assert ids["沈静化"] == ids_in_sudachi("改正", "サ変可能")


def test_synonym_files():
    synonyms = [
        Synonym("独禁法", "独占禁止法", "abbreviation", 0.9, 3, 8),
        Synonym("AMA", "独占禁止法", "abbreviation", 0.8, 2, 8),
        Synonym("サーバ", "サーバー", "variant", 0.95, 2, 8),
        Synonym("C#", "a, b=>c", "abbreviation", 0.6, 2, 2),
    ]
    assert export_synonyms(synonyms, "solr").splitlines() == [
        "独占禁止法, 独禁法, AMA",
        "サーバー, サーバ",
        r"a\, b\=>c, C\#",
    ]
    assert export_synonyms(synonyms[:3], "sudachi").splitlines() == [
        "900001,1,0,1,0,0,0,(),独占禁止法,,",
        "900001,1,0,1,0,2,0,(),独禁法,,",
        "900001,1,0,1,0,1,0,(),AMA,,",
        "",
        "900002,1,0,1,0,0,0,(),サーバー,,",
        "900002,1,0,1,0,0,2,(),サーバ,,",
        "",
    ]
