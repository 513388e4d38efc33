import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from fukugo import FileError, Reader, evaluate, ruby, suggest_rules
from hypothesis import given
from hypothesis import strategies as st


@pytest.fixture(scope="module")
def reader():
    return Reader()


@pytest.fixture
def with_rules(write):
    return lambda *lines: Reader(rules=write("rules.txt", "\n".join(lines)))


def pairs(listed):
    return [tuple(pair.split("=")) for pair in listed.split()]


@pytest.mark.parametrize(
    ("text", "reading"),
    pairs("""
    額を外した=がくをはずした 額に汗して働く=ひたいにあせしてはたらく 金額に汗する=きんがくにあせする
    四時開始=よじかいし 三百円硬貨=さんびゃくえんこうか 一人世帯=ひとりせたい 六人世帯=ろくにんせたい
    日本×韓国戦=にほん×かんこくせん ㍿日立=かぶしきがいしゃひたち ｶﾞｽ料金=がすりょうきん 𠮷田商店=よしだしょうてん
    葛\U000e0100飾区=かつしかく ＮＴＴ法！=えぬてぃーてぃーほう！ 三ヶ月予報=さんかげつよほう
    二〇〇〇年問題=にせんねんもんだい １,２３４円=せんにひゃくさんじゅうよえん 3.5%=さんてんごぱーせんと
    10万8000本=じゅうまんはっせんぼん 何百匹=なんびゃっぴき 4月1日=しがつついたち 9月20日=くがつはつか
    14日=じゅうよっか 6分=ろっぷん 3分の1=さんぶんのいち
    1週間=いっしゅうかん 2つ=ふたつ 二晩=ふたばん 8兆円=はっちょうえん 3階=さんがい
    03-1234=ぜろさん-いちにさんよん 一日中=いちにちじゅう 世界中=せかいじゅう 会議中=かいぎちゅう
    株式会社=かぶしきがいしゃ 持株会社=もちかぶがいしゃ 競争会社=きょうそうがいしゃ 毎日会社へ=まいにちかいしゃへ
    学校へ行った=がっこうへいった 調査を行った=ちょうさをおこなった 市場で魚を買う=いちばでさかなをかう
    株式の市場=かぶしきのしじょう 人気のない夜道=ひとけのないよみち 人気のない歌手=にんきのないかしゅ
    あの方は誰=あのかたはだれ 寝た方がいい=ねたほうがいい 束の間=つかのま 絵を描いた=えをかいた
    G7とT細胞=じーななとてぃーさいぼう 2Lと100m=にりっとるとひゃくめーとる 30日付=さんじゅうにちづけ
    04月01日09時00分=しがつついたちくじれいふん 3ヶ=さんこ 6キロ=ろっきろ 100キロ=ひゃっきろ 6カラット=ろくからっと
    夢を描いた=ゆめをえがいた 逓騎哨=ていきしょう
    """),
)
def test_readings(reader, text, reading):
    assert reader.read(text) == reading


def test_styles(reader):
    readings = [reader.read("私は高校へ行こうと思うと言う。", style=s) for s in ("hiragana", "katakana", "sounds")]
    assert readings == [
        "わたしはこうこうへいこうとおもうという。",
        "ワタシハコウコウヘイコウトオモウトイウ。",
        "わたしわこーこーえいこーとおもうとゆー。",
    ]


def test_the_two_readings_of_gaku_come_from_cooccurrence(reader):
    assert re.match(r"shipped rules, line \d+: co-occurs with 汗", reader.words("額に汗して働く")[0].reason)
    assert Reader(without=["cooccurrence"]).read("額に汗して働く") == "がくにあせしてはたらく"


def test_added_words_can_be_left_out(reader):
    assert reader.read("十重二十重") == "とえはたえ" != Reader(without=["words"]).read("十重二十重")


def test_structure_decides_voicing(write):
    def read(tree):
        return Reader(user_words=write("words.tsv", tree)).read("雲見会社研修")

    assert read("[[雲見 会社] 研修]").endswith("がいしゃけんしゅう")
    assert read("[雲見 [会社 研修]]").endswith("かいしゃけんしゅう")


def test_records_in_the_papers_layout(with_rules):
    reader = with_rules(
        "角, 名詞, G量, 90, G図形, 直角:度, カク",
        "角, 名詞, G体, 95, 折る:G獣, , ツノ",
        "折, 動詞語幹:R, 折る, 90, , , オ",
        "麒麟:犀, , G獣",
    )
    assert [reader.read(text) for text in ("角だ", "角を折った", "犀の角")] == ["かくだ", "つのをおった", "さいのつの"]


@pytest.mark.parametrize(
    ("cue", "met"),
    [("猫", "LMR"), ("猫@+", "R"), ("猫@-", "LM"), ("猫@-2", "M"), ("猫@2", "MR"), ("と猫@+0", "R"), ("猫の@-0", "M")],
)
def test_direction_and_distance(with_rules, cue, met):
    reader = with_rules(f"机, 名詞, , 110, , {cue}, ヅクエ")
    texts = {"L": "猫がいる部屋の机", "M": "猫の机", "R": "机と猫", "N": "猫だ。机だ。"}
    assert "".join(name for name, text in texts.items() if "づくえ" in reader.read(text)) == met


def test_adjacency_with_new_attributes_and_negation(with_rules):
    reader = with_rules("港, 名詞:和風, , 110, , , ミナトー", "名詞:-固有名詞, 和風, 50")
    assert reader.read("漁業港").endswith("みなとー")
    assert not reader.read("神戸の港").endswith("みなとー")
    assert not reader.read("青森港").endswith("みなとー")
    assert re.search(r"adjacency \(.*rules.txt, line 2\)", reader.words("漁業港")[-1].reason)


def test_cooccurrence_wins_inside_the_beam_only(with_rules):
    def read(cost):
        return with_rules("机, 名詞:変, , 110, , 猫, ヅクエ", f"助詞, 変, {cost}").read("猫の机")

    assert (read(300), read(1000)) == ("ねこのづくえ", "ねこのつくえ")


def test_one_cue_of_the_users_outweighs_several_shipped_ones(reader, with_rules):
    text = "猫の額に汗がにじむので拭う"
    assert re.search("co-occurs with .+, .+, over", reader.words(text)[2].reason)
    assert "ぬか" in with_rules("額, 名詞, , 110, , 猫, ヌカ").read(text)


def test_a_record_changes_the_segmentation(reader, with_rules):
    assert "保護司" not in [word.text for word in reader.words("保護司会")]
    words = with_rules("保護司, 名詞, , 90, , , ホゴシ").words("保護司会")
    assert [(word.text, word.reading) for word in words] == [("保護司", "ほごし"), ("会", "かい")]


def test_two_character_words_and_then_the_later_line_break_ties(with_rules):
    assert with_rules("机, , , 90, , , ア", "机, , , 90, , , イ").read("机") == "い"
    assert with_rules("机鼠象, , , 100, , , ア", "机鼠, , , 100, , , イ").read("机鼠象") == "いぞう"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("額, ヒタイ", "expected a record"),
        ("額, 名詞, ヒタイ", "expected a record"),
        ("額, 名詞, , 安い, , , ヒタイ", "not a whole number"),
        ("額, 名詞, , 90, , , hitai", "not kana"),
        ("額, 名詞, , 90, , 汗@右, ヒタイ", "not a co-occurrence"),
        ("額, 名詞, , 90, , 汗, 眉, ヒタイ", "7 fields"),
        (", 名詞, 50", "needs attributes"),
    ],
)
def test_a_bad_line_is_reported_with_its_number(with_rules, line, cause):
    with pytest.raises(FileError, match=f"line 2: .*{cause}"):
        with_rules("# mine", line)


@given(
    st.text("額方後一二十百0３.,本日分会社のはｶﾞ㍿𠮷×<a \n\U000e0100", max_size=30),
    st.sampled_from(["hiragana", "sounds"]),
)
def test_words_spell_the_text_and_its_reading(reader, text, style):
    words = reader.words(text, style=style)
    assert "".join(word.text for word in words) == text
    assert all(word.text and text[word.start : word.end] == word.text for word in words)
    assert "".join(word.reading for word in words) == reader.read(text, style=style)


def test_a_long_text_with_no_full_stop(reader):
    assert reader.read("経済対策" * 20_000) == "けいざいたいさく" * 20_000


def test_threads_and_copies_read_alike(reader):
    texts = [f"{count}本の額に汗。その後、競争会社役員が来た。" for count in range(200)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pickle.loads(pickle.dumps(reader)).read, texts)) == list(map(reader.read, texts))


def test_a_rule_may_use_any_form_of_a_kanji(with_rules):
    assert with_rules("額, 名詞, , 110, , 髙橋, ヌカ").read("髙橋の額") == "たかはしのぬか"


def test_ruby_does_not_guess_where_okurigana_fall(reader):
    assert "<ruby>物の怪<" in ruby(reader.words("物の怪"))


def test_ruby_stands_over_kanji_alone(reader):
    plain = re.sub("<rp>.</rp>|</?ruby>", "", ruby(reader.words("お取り扱い<script>とガス")))
    assert plain == "お取<rt>と</rt>り扱<rt>あつか</rt>い&lt;script&gt;とガス"


def test_suggestions_mend_and_break_nothing(reader, write):
    rows = [
        "日本の旗\tにっぽんのはた",
        "日本の朝\tにっぽんのあさ",
        "日本の朝だ\tにほんのあさだ",
        "日本の海\tにほんのうみ",
    ]
    gold = write("gold.tsv", "\n".join(rows))
    found = suggest_rules(reader, gold)
    assert [(s.line, s.fixed) for s in found] == [("日本, 名詞, , 110, , 旗@+2, ニッポン", ("日本の旗",))]
    assert evaluate(Reader(rules=write("new.txt", found[0].line)), gold).outcomes == (True, False, True, True)
