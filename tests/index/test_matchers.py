import pytest
from fukugo import FileError, Index, build_index
from fukugo.index.matchers import builtin_matchers

# Number, X, Y, a text that matches, and a near miss.
CASES = [
    (1, "経済", "対策", "、経済対策を", "国の経済対策を"),
    (2, "経済", "対策", "経済の対策を", "経済の対策本部長を"),
    (3, "高", "建物", "は高い建物だ", "は高い建物の前"),
    (4, "安全", "道路", "安全な道路を", "2安全な道路を"),
    (5, "住宅", "密集", "住宅が密集している", "住宅が密集だ"),
    (6, "法律", "改正", "法律を改正した", "国の法律を改正した"),
    (7, "会議", "参加", "会議に参加させる", "会議に参加を"),
    (8, "改正", "法律", "改正する法律が", "改正する法律の名"),
    (9, "改正", "法律", "改正した法律が", "改正しだ法律が"),
    (10, "改正", "法律", "改正される法律が", "改正される法律2つ"),
    (11, "改正", "法律", "改正された法律が", "改正された、法律が"),
    (12, "権利", "義務", "権利及び義務は", "権利及び義務の主"),
    (12, "権利", "義務", "権利および義務は", "権利および\n義務は"),
    (13, "権利", "義務", "権利と義務は", "権利との義務は"),
    (14, "環境", "調査", "環境についての調査で", "環境について調査で"),
    (15, "環境", "調査", "環境に関する調査で", "環境に関して調査で"),
    (16, "会議", "決定", "会議で決定した", "会議で決定へ"),
    (17, "海外", "輸入", "海外からの輸入が", "海外から輸入が"),
    (18, "海外", "輸出", "海外への輸出が", "海外への輸出の額"),
    (19, "海外", "生産", "海外での生産が", "海外での生産A班"),
    (20, "地震", "被害", "地震による被害は", "地震により被害は"),
    (21, "教育", "課題", "教育における課題は", "国の教育における課題は"),
    (22, "政府", "批判", "政府に対する批判が", "政府に対して批判が"),
    (23, "育児", "休業", "育児のための休業を", "育児のため休業を"),
    (24, "免許", "交付", "免許が交付される", "免許が交付さ"),
    (25, "資格", "剥奪", "資格を剥奪された", "資格を剥奪と"),
    (26, "警察", "逮捕", "警察に逮捕されて", "警察に逮捕状"),
    (27, "会議", "決定", "会議で決定された", "会議で決定へ"),
]


def numbers(source, x, y):
    return [match.matcher.number for match in source.matches(x) if (match.x, match.y) == (x, y)]


def test_every_matcher_has_a_case():
    assert {case[0] for case in CASES} == {m.number for m in builtin_matchers()} == set(range(1, 28))


@pytest.mark.parametrize(("number", "x", "y", "hit", "miss"), CASES)
def test_matches_and_refuses(corpus_of, number, x, y, hit, miss):
    assert numbers(corpus_of(hit), x, y) == [number]
    assert numbers(corpus_of(miss), x, y) == []


@pytest.mark.parametrize("key", ["政府", "経済", "対策"])
def test_x_no_y_no_z_gives_nothing(corpus_of, key):
    assert corpus_of("政府の経済の対策だ").matches(key) == []


def test_the_other_word_is_one_to_three_kanji_and_the_key_any_length(corpus_of):
    source = corpus_of("選挙管理委員会の決定。大店法。大規模店。ガスの料金。")
    assert [str(m) for m in source.matches("選挙管理委員会")] == ["選挙管理委員会の決定"]
    assert source.matches("決定") == []
    assert [str(m) for m in source.matches("大")] == ["大店法"]
    assert [str(m) for m in source.matches("ガス")] == ["ガスの料金"]
    assert source.matches("料金") == []


def test_kanji_of_a_link_are_no_word(corpus_of):
    source = corpus_of("環境に関する調査。政府に対する批判。権利及び義務。")
    assert source.matches("関") == source.matches("対") == source.matches("及") == []


def test_user_patterns_work_with_scan_and_index(corpus_of, write, tmp_path):
    patterns = write("patterns.tsv", "Xに基づくY\tbasis\nXのY\n")
    text = "法律に基づく補助が出る。法律の改正だ。"
    build_index(write("a.txt", text), tmp_path / "index")
    for source in corpus_of(text, patterns=patterns), Index(tmp_path / "index", patterns=patterns):
        found = {str(m): (m.matcher.number, m.matcher.relation, m.count) for m in source.matches("法律")}
        assert found == {"法律の改正": (2, "no", 1), "法律に基づく補助": (28, "basis", 1)}
        assert source.examples(source.matches("補助")[0])[0].sentence == "法律に基づく補助が出る。"


def test_bad_pattern_names_its_line(corpus_of, write):
    with pytest.raises(FileError, match=r"p\.tsv, line 2: .*not a pattern"):
        corpus_of("本文", patterns=write("p.tsv", "XやY\nAとB\n"))


def test_context_is_cut_from_the_original(corpus_of):
    source = corpus_of("前文。𠮷田…㍿日立は、ｶﾞｽの料金と葛\U000e0100飾の区を。次")
    (example,) = source.examples(source.matches("ガス")[0])
    assert (example.before, example.match, example.article) == ("𠮷田…㍿日立は、", "ｶﾞｽの料金", "a1")
    assert source.examples(source.matches("葛飾", "区")[0])[0].match == "葛\U000e0100飾の区"
