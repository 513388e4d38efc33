"""Kinds of everyday text that were once misread. The right readings are model-labelled."""

import json

import pytest
from fukugo import Analyzer, Article, Corpus, DirectScan, Reader, export_glossary, find_terms
from fukugo.core.chars import ALL_KANJI
from fukugo.lexicon.dictionary import all_entries
from fukugo.lexicon.kanji import can_be_read, kanji_readings
from fukugo.lexicon.script import katakana
from hypothesis import given
from hypothesis import strategies as st


@pytest.fixture(scope="module")
def reader():
    return Reader()


SPACED = "3 つ=みっつ,4 月 1 日=しがつついたち,5 分間=ごふんかん,第 3 章=だいさんしょう,6 か月=ろっかげつ"
UNITS = "16GB=じゅうろくぎがばいと,3m先=さんめーとるさき,20㎡=にじゅうへいほうめーとる,5g=ごぐらむ,2GHz=にぎがへるつ"
NO_NUMBERS = "一期一会=いちごいちえ,大腿四頭筋=だいたいしとうきん,四谷駅=よつやえき,十重二十重=とえはたえ"
OLD = "國會議事堂=こっかいぎじどう,民主々義=みんしゅしゅぎ,スヽメ=すすめ,學校敎育=がっこうきょういく,人々=ひとびと"
COMPOUNDS = "元女優=もとじょゆう,凝望=ぎょうぼう,矮惑星=わいわくせい,愛琿条約=あいぐんじょうやく,揮毫=きごう"
SUFFIXES = "相模国=さがみのくに,開館日=かいかんび,清水寺=きよみずでら,積乱雲=せきらんうん,世界一周=せかいいっしゅう"


@pytest.mark.parametrize("case", ",".join([SPACED, UNITS, NO_NUMBERS, OLD, COMPOUNDS, SUFFIXES]).split(","))
def test_readings(reader, case):
    text, kana = case.split("=")
    assert reader.read(text) == kana
    assert "".join(word.text for word in reader.words(text)) == text


@pytest.mark.parametrize(
    ("text", "kana"),
    [
        ("65歳以上の方が対象です", "かた"),
        ("障害のある方へ", "かた"),
        ("困っている方が多い", "かた"),
        ("早く寝た方がいい", "ほう"),
        ("男性の方が女性より高い", "ほう"),
        ("右の方へ進む", "ほう"),
    ],
)
def test_a_person_or_a_direction(reader, text, kana):
    assert [word.reading for word in reader.words(text) if word.text == "方"] == [kana]


def test_sounds_keep_a_foreign_name_and_say_a_greeting(reader):
    assert reader.read("こんにちは、クゥとデェーン", style="sounds") == "こんにちわ、くぅとでぇーん"


def test_every_kanji_of_the_dictionary_has_a_reading():
    spellings = "".join(entry.raw_surface() for entry in all_entries() if entry.part_of_speech()[0] != "補助記号")
    assert [
        kanji for kanji in set(spellings) - set("々〆ヶヵ") if ALL_KANJI.match(kanji) and not kanji_readings(kanji)
    ] == []


@given(
    st.lists(st.sampled_from([*"一四十国大日本生方々ゝ学國 3mの、", "会社", "藤原", "ガス", "ｶﾞ"]), max_size=9).map(
        "".join
    )
)
def test_words_spell_the_text_and_its_reading(reader, text):
    words = reader.words(text)
    assert "".join(word.text for word in words) == text
    assert "".join(word.reading for word in words) == reader.read(text)
    assert all(word.reading not in word.alternatives for word in words)


def test_a_users_word_is_never_read_otherwise(write):
    assert Reader(user_words=write("words.tsv", "相模国\t\tさがみこく\n")).read("相模国司") == "さがみこくし"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "むかし常磐(ときわ)の松があった。"),
        ("a.txt", "むかし常磐《ときわ》の松があった。"),
        ("a.html", "<p>むかし<ruby>常磐<rt>ときわ</rt></ruby>の松があった。</p>"),
    ],
)
def test_the_corpus_teaches_a_reading_and_is_cited(write, fukugo, name, content):
    assert Reader().read("常磐の松") != "ときわのまつ"
    assert Reader(DirectScan(Corpus(write(name, content)))).read("常磐の松") == "ときわのまつ"
    fukugo("index", name, "--index", "idx")
    reading, reason = fukugo("read", "常磐の松", "--index", "idx", "--explain").stdout.splitlines()
    assert reading == "ときわのまつ"
    assert reason.startswith("  常磐 ときわ: so read in the corpus: むかし常磐")


def test_brackets_that_hold_no_reading_teach_nothing(corpus_of):
    corpus = corpus_of("大手銀行(みずほ)と会社(ただし、一部)。", "今日(こんにち)は。" + "今日は晴れた。" * 20)
    assert Reader(corpus).read("大手銀行と会社と今日") == "おおてぎんこうとかいしゃときょう"


def test_a_reading_is_for_the_end_of_a_run_that_it_fits(corpus_of):
    assert Reader(corpus_of("俳優要潤（かなめ・じゅん）が来た。")).read("要潤") == "かなめじゅん"


def test_doubt_and_alternatives(fukugo):
    words = json.loads(fukugo("read", "市場の経済と禕", "--format", "json").stdout)["words"]
    doubts = {word["text"]: word["alternatives"] for word in words if word["doubtful"]}
    assert "禕" in doubts and "経済" not in doubts
    (word,) = [
        word
        for word in json.loads(fukugo("read", "色紙がある", "--format", "json").stdout)["words"]
        if word["doubtful"]
    ]
    assert {word["reading"], *word["alternatives"]} == {"しきし", "いろがみ"}


def test_a_glossary_gives_the_other_readings():
    corpus = DirectScan([Article("雲見山の話と雲見山の話。足跡調査がある。足跡調査を急ぐ。")])
    page = export_glossary(find_terms(Analyzer(corpus)), "tbx", Reader(corpus)).decode()
    assert "<note>doubtful reading; or: " in page


@pytest.mark.parametrize(
    ("text", "kana", "fits"),
    [("持株会社", "もちかぶがいしゃ", True), ("藤原道長", "ふじわらのみちなが", True),
     ("NHK受信料", "えぬえいちけーじゅしんりょう", True), ("学校", "がっこう", True), ("人々", "ひとびと", True),
     ("交換機", "でんわ", False), ("経済対策", "けいざい", False)],
)  # fmt: skip
def test_whether_a_spelling_can_have_a_reading(text, kana, fits):
    assert can_be_read(text, katakana(kana)) == fits


@pytest.mark.parametrize(
    ("text", "kana"),
    [
        ("この時看病に当たった", "このときかんびょうにあたった"),
        ("自首した上武装解除", "じしゅしたうえぶそうかいじょ"),
        ("近年相次いで", "きんねんあいついで"),
        ("食べた後に、歯を磨く", "たべたあとに、はをみがく"),
        ("笑い方が下品", "わらいかたがげひん"),
        ("長い間セブ島に", "ながいあいだせぶとうに"),
        ("選手数人が一苦労", "せんしゅすうにんがひとくろう"),
        ("三十分待つか三分待つ", "さんじゅっぷんまつかさんぷんまつ"),
        ("会議の最中にパンを食べた", "かいぎのさいちゅうにぱんをたべた"),
        ("五十分後", "ごじゅっぷんご"),
        ("IP網", "あいぴーもう"),
        ("番組制作業", "ばんぐみせいさくぎょう"),
        ("迫った——すご〜い", "せまった——すごーい"),
    ],
)
def test_words_that_only_look_like_a_compound_and_other_everyday_text(reader, text, kana):
    assert reader.read(text) == kana
