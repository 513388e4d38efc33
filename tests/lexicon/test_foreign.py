import pytest
from fukugo import Analyzer, Converter, FileError, Reader
from fukugo.lexicon.userwords import UserWords

SUDACHI = (
    "雲見港湾,5146,5146,5000,雲見港湾,名詞,固有名詞,一般,*,*,*,ウンミコウワン,雲見港湾,*,B,"
    '"U1/港湾,名詞,普通名詞,一般,*,*,*,コウワン",*,*\n'
    "雲見,-1,-1,5000,雲見,名詞,固有名詞,一般,*,*,*,ウンミ,雲見,*,*,*,*,*\n"
)
SPLIT = {
    "kuromoji": "# 地名\n雲見港湾,雲見 港湾,ウンミ コウワン,カスタム名詞\n",
    "sudachi": SUDACHI,
    "sudachi with a header": "IndexForm,LeftId,RightId,Cost,POS1,ReadingForm,SplitA\n"
    "雲見港湾,1,1,5,名詞,ウンミコウワン,雲見/港湾\n",
    "mecab of ours": "雲見港湾,1288,1288,3000,名詞,固有名詞,一般,*,*,*,雲見港湾,ウンミコウワン,*,雲見/港湾\n",
}
WHOLE = {
    "mecab": "雲見港湾,,,10,名詞,固有名詞,一般,*,*,*,雲見港湾,ウンミコウワン,ウンミコーワン\n"
    "雲見る,,,10,動詞,自立,*,*,一段,基本形,雲見る,クモミル,クモミル\n",
    "janome": "雲見港湾,カスタム名詞,ウンミコウワン\n",
    "mozc": "うんみこうわん\t雲見港湾\t固有名詞\t注\nくもる\t雲る\t動詞ラ行五段\t\n",
    "mozc's own": "うんみこうわん\t1851\t1851\t7000\t雲見港湾\n",
    "ms-ime": "!Microsoft IME Dictionary Tool\r\n!Format:WORDLIST\r\n\r\nうんみこうわん\t雲見港湾\t地名その他\r\n",
    "gboard": "# Gboard Dictionary version:1\nうんみこうわん\t雲見港湾\tja-JP\n",
    "two columns": "うんみこうわん\t雲見港湾\n",
    "atok": "!!ATOK_TANGO_TEXT_HEADER_1\nうんみこうわん\t雲見港湾\t固有地名*\n",
    "skk": ";; okuri-ari entries.\nくもr /曇/\n;; okuri-nasi entries.\nうんみこうわん /雲見港湾;地名/(concat 1)/\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "euc_jp"])
@pytest.mark.parametrize("tool", SPLIT | WHOLE)
def test_splits_and_readings_are_kept(write, tool, encoding):
    path = write("辞書.txt", (SPLIT | WHOLE)[tool], encoding)
    assert list(UserWords.from_file(path).by_text) == ["雲見港湾"]
    tree = "[[雲見 港湾] 整備]" if tool in SPLIT else "[雲見港湾 整備]"
    assert str(Analyzer(user_words=path).analyze("雲見港湾整備")) == tree
    assert Reader(user_words=path).read("雲見港湾整備") == "うんみこうわんせいび"


@pytest.mark.parametrize("tool", SPLIT | WHOLE)
def test_a_dictionary_can_be_learned(write, tool):
    converter = Converter()
    assert converter.learn(write("辞書.csv", (SPLIT | WHOLE)[tool])) == 1
    (best,) = converter.convert("うんみこうわん")
    assert (best.text, best.taught) == ("雲見港湾", True)


def test_a_bad_row_of_a_dictionary_is_named(write):
    with pytest.raises(FileError, match="line 3: a row of a Kuromoji"):
        UserWords.from_file(write("a.csv", SPLIT["kuromoji"] + "港湾,港 港,コウ ワン,名詞\n"))


def test_a_mistyped_category_is_still_an_error(write):
    with pytest.raises(FileError, match="is not a category"):
        UserWords.from_file(write("a.csv", "大店法,nn,だいてんほう\n"))


EXPORTS = [
    *(("words", format, "大店法") for format in ("tsv", "csv", "json", "sudachi", "kuromoji", "mecab")),
    *(("terms", format, "交通安全対策") for format in ("tsv", "csv", "json", "xlsx", "tbx", "html", "kuromoji")),
    *(("terms", format, "交通安全対策") for format in ("sudachi", "mecab")),
    *(("synonyms", format, "大店法") for format in ("tsv", "csv", "json", "solr", "sudachi")),
]


@pytest.mark.parametrize(("command", "format", "word"), EXPORTS)
def test_whatever_is_exported_is_read_back(fukugo, write, tmp_path, command, format, word):
    path = tmp_path / f"exported.{format}"
    if format == "xlsx":
        fukugo(command, "--sample", "--output", path)
    else:
        write(path.name, fukugo(command, "--sample", "--format", format).stdout)
    words = UserWords.from_file(path).by_text
    assert word in words
    if command == "terms" and format != "tbx":
        assert len(words[word].bracketing.words) == 3
