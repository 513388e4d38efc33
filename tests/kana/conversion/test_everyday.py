import pytest
from fukugo import Article, Converter, Index, build_index
from fukugo.index import build, derived
from fukugo.kana.conversion import building
from fukugo.kana.conversion.numerals import amounts
from fukugo.lexicon.script import katakana


@pytest.fixture(scope="module")
def converter():
    return Converter()


NUMBERS = """にじゅうよじかん=二十四時間 いっぱくふつか=一泊二日 しがつにゅうがく=四月入学 さんびゃくえんだま=三百円玉
にせんにじゅうよねんど=二千二十四年度 しがつついたち=四月一日 はちじかんろうどう=八時間労働 ろっぽんぎ=六本木"""
KANA = "ふるさとのうぜい=ふるさと納税 ふりこめさぎ=振り込め詐欺 がんけんしん=がん検診 にほんけいざい=日本経済"


@pytest.mark.parametrize("case", [*NUMBERS.split(), *KANA.split()])
def test_numbers_and_words_in_kana(converter, case):
    kana, text = case.split("=")
    (best,) = converter.convert(kana)
    assert (best.text, "".join(best.words), "".join(best.readings)) == (text, text, kana)


@pytest.mark.parametrize(
    ("kana", "text"), [("しじかん", "四時間"), ("さんほん", "三本"), ("いちほん", "一本"), ("ににん", "二人")]
)
def test_a_number_that_is_not_said_so_is_not_offered(kana, text):
    assert text not in [amount.text for amount in amounts(katakana(kana), 0)]


def test_the_users_corpus_chooses_its_own_spelling(corpus_of):
    assert Converter(corpus_of("たばこ自販機の話。" * 3)).convert("たばこじはんき")[0].text == "たばこ自販機"


def test_learning_warns_of_a_spelling_that_cannot_be_read_so(fukugo, write):
    write("pairs.tsv", "こうかんき\t交換器\nでんわ\t経済\n")
    warning = fukugo("convert", "--learn", "pairs.tsv", "--lessons", "mine.tsv").stderr
    assert "cannot read 経済 as でんわ." in warning
    assert "交換器" not in warning


def test_an_addition_is_counted_by_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(derived, "_CACHED_FROM", 0)
    monkeypatch.setattr(build, "_should_merge", lambda *_: False)
    counted, count = [], building.count_segment
    monkeypatch.setattr(
        building, "count_segment", lambda one, *more: counted.append(one.characters) or count(one, *more)
    )
    for text in ("港湾整備の話。", "雲見漁港の話です。"):
        build_index([Article(text)], tmp_path)
        parts = building.corpus_counts(Index(tmp_path), 1, None)
    assert (counted, len(parts)) == ([7, 9], 2)
