import math
import pickle
import subprocess
import sys

import pytest
from fukugo import Converter, FileError, Index, InputError, evaluate
from fukugo.core.store import cache_folder
from fukugo.kana.conversion.building import open_table
from fukugo.lexicon.script import hiragana
from hypothesis import given
from hypothesis import strategies as st

METHODS = ("corpus", "marks", "pointers", "longest", "derivative")


def first(converter, kana):
    return converter.convert(kana)[0].text


@pytest.fixture(scope="module")
def plain():
    return Converter()


@pytest.mark.parametrize(
    ("kana", "text"),
    [
        ("けいざいたいさく", "経済対策"),
        ("ケイザイタイサク", "経済対策"),
        ("ｹｲｻﾞｲﾀｲｻｸ", "経済対策"),
        ("かぶしきがいしゃ", "株式会社"),
        ("でーたべーすかんり", "データベース管理"),
    ],
)
def test_the_dictionary_answers_with_no_corpus(plain, kana, text):
    assert first(plain, kana) == text


@pytest.mark.parametrize("text", ["交換器", "交換木"])
def test_the_corpus_decides_among_homophones(corpus_of, text):
    assert first(Converter(corpus_of(f"{text}を買う。" * 8, f"新しい{text}だ。")), "こうかんき") == text


def test_an_unregistered_word_of_the_corpus_is_converted(plain, sample, sample_index):
    assert first(plain, "うんこうほうかいせい") != "雲港法改正"
    best = Converter(sample).convert("うんこうほうかいせい", top=3, trees=True)
    assert (best[0].text, str(best[0].tree)) == ("雲港法改正", "[雲港法 改正]")
    assert [c.score for c in best] == sorted((c.score for c in best), reverse=True)
    assert Converter(Index(sample_index)).convert("うんこうほうかいせい", top=3, trees=True) == best


def test_a_word_may_be_voiced_but_not_at_the_start(corpus_of):
    converter = Converter(corpus_of("山葵栗を食べた。" * 8))
    assert first(converter, "わさびぐり") == "山葵栗"
    assert "東京" not in [candidate.text for candidate in converter.convert("どうきょう", top=50)]


def test_an_unseen_derivative_is_reached_only_by_generalisation(corpus_of, write):
    thesaurus = write("classes.tsv", "牛肉\t物/食物/肉\n豚肉\t物/食物/肉\n野菜\t物/食物/菜\n電車\t物/乗物/車\n")
    corpus = corpus_of("牛肉丼を食べた。" * 10)

    def score(kana, levels):
        return Converter(corpus, method="derivative", thesaurus=thesaurus, levels=levels).convert(kana)[0]

    for level, (kana, text) in enumerate(
        [("ぶたにくどん", "豚肉丼"), ("やさいどん", "野菜丼"), ("でんしゃどん", "電車丼")], 1
    ):
        assert score(kana, level).text == text
        with pytest.raises(InputError, match="no conversion"):
            score(kana, level - 1)
    # One level up the example is worth 0.07 of itself, shared by the class's two words.
    gain = score("ぎゅうにくどん", 1).score - score("ぎゅうにくどん", 0).score
    assert gain == pytest.approx(math.log(1 + 0.07 / 2), abs=1e-4)


def test_an_example_is_shared_among_the_senses_of_its_stem(corpus_of, write):
    def score(rows):
        options = {"method": "derivative", "thesaurus": write("classes.tsv", rows), "levels": 1}
        return Converter(corpus_of("機関士が来た。"), **options).convert("そうちし")[0].score

    one = "機関\t物/機械\n装置\t物/機械\n"
    assert score(one) - score(one + "機関\t事/組織\n") == pytest.approx(math.log(2), abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_a_correction_holds_from_the_next_conversion(sample, tmp_path, method):
    teacher, other = (Converter(sample, method=method, lessons=tmp_path / "lessons.tsv") for _ in range(2))
    before = first(other, "ほこうしゃ")
    teacher.teach("ほこうしゃ", "補講車")
    assert first(teacher, "ホコウシャ") == first(other, "ほこうしゃ") == "補講車"
    assert other.lessons()[0].readings == ("ほこう", "しゃ")
    assert other.forget("補講車") == 1
    assert first(teacher, "ほこうしゃ") == before


def test_what_is_taught_wins_inside_longer_compounds(sample):
    converter = Converter(sample)
    assert first(converter, "でんわこうかんき") == "電話交換機"
    converter.teach("こうかんき", "交換木")
    converter.teach("ぷろきしま", "普露器島")
    assert first(converter, "でんわこうかんき") == "電話交換木"
    assert first(converter, "ぷろきしまかいはつ") == "普露器島開発"


def test_a_short_word_taught_by_itself_does_not_take_over_compounds():
    converter = Converter()
    converter.teach("ろん", "崙")
    assert (first(converter, "ろん"), first(converter, "けいざいろん")) == ("崙", "経済論")


def test_verdicts():
    converter = Converter()
    best, second = (candidate.text for candidate in converter.convert("かがくじっけん", top=2))
    converter.teach("かがくじっけん", second, 0)
    assert first(converter, "かがくじっけん") == best
    converter.teach("かがくじっけん", best, -1)
    assert best not in [candidate.text for candidate in converter.convert("かがくじっけん", top=5)]
    converter.teach("かがくじっけん", best)
    assert [(lesson.text, lesson.verdict) for lesson in converter.lessons()] == [(second, 0), (best, 1)]


def test_user_words_with_readings(write):
    converter = Converter(user_words=write("words.tsv", "雲見港\tpn\tくもみみなと\n"))
    assert first(converter, "くもみみなとせいび") == "雲見港整備"


def test_two_processes_lose_no_lesson(plain, tmp_path):
    script = (
        "import sys, fukugo\nconverter = fukugo.Converter(lessons=sys.argv[1])\n"
        "for count in range(1, 31): converter.teach(sys.argv[2] * count, '字')"
    )
    path = tmp_path / "new" / "lessons.tsv"
    processes = [subprocess.Popen([sys.executable, "-c", script, path, kana]) for kana in "あい"]
    assert [process.wait() for process in processes] == [0, 0]
    assert len(Converter(lessons=path).lessons()) == 60


@pytest.mark.parametrize(
    ("content", "cause"),
    [("# fukugo lessons 2\n", "newer"), ("あい\t愛\nabc\t愛\n", "line 2: 'abc' is not kana"), ("あい\n", "line 1")],
)
def test_a_file_that_cannot_be_read_is_never_overwritten(write, content, cause):
    path = write("lessons.tsv", content)
    with pytest.raises(FileError, match=cause):
        Converter(lessons=path).teach("こうかんき", "交換機")
    assert path.read_text("utf-8") == content


@pytest.mark.parametrize(
    ("kana", "cause"), [("", "empty"), ("交換き", "not kana"), ("あ" * 61, "limit is 60"), ("ゎゎ", "no conversion")]
)
def test_bad_input(plain, kana, cause):
    with pytest.raises(InputError, match=cause):
        plain.convert(kana)


@given(st.text("かがきこうしんせいょー", min_size=1, max_size=30))
def test_readings_spell_the_input(plain, kana):
    try:
        found = plain.convert(kana, top=3)
    except InputError:
        return
    assert {"".join(candidate.readings) for candidate in found} == {hiragana(kana)}
    assert len({candidate.text for candidate in found}) == len(found)


def test_a_damaged_cache_is_made_again(corpus_of):
    corpus = corpus_of("好感期を待つ。" * 9)
    before = Converter(corpus).convert("こうかんき")
    table = cache_folder() / "convert" / f"{open_table(corpus).name}.fukugo"
    data = table.read_bytes()
    table.unlink()
    table.write_bytes(data[:5000] + bytes(len(data) - 5000))
    assert Converter(corpus).convert("こうかんき") == before


def test_a_converter_travels_with_its_lessons():
    converter = Converter()
    converter.teach("こうかんき", "好感期")
    assert first(pickle.loads(pickle.dumps(converter)), "こうかんき") == "好感期"


def test_evaluate(plain, write):
    result = evaluate(plain, write("gold.tsv", "けいざいたいさく\t経済|対策\nけいざいたいさく\t掲載|大作\n"))
    assert result.outcomes == (True, False)
    assert result.mistakes[0].answer == "経済対策"


def test_teaching_keeps_the_file_readable_and_private(write):
    (path := write("lessons.tsv", "")).chmod(0o600)
    Converter(lessons=path).teach("こうかんき", "交換機", True)
    assert (path.read_text("utf-8")[-3:], path.stat().st_mode & 0o777) == ("\t1\n", 0o600)


@pytest.mark.parametrize("text", ["賃金引き上げ", "賃金引上げ"])
def test_okurigana_follow_the_corpus(corpus_of, text):
    assert first(Converter(corpus_of(f"{text}を求める。" * 4)), "ちんぎんひきあげ") == text
