from fukugo import find_words


def test_words_are_found_without_scraps(corpus_of, write):
    corpus = corpus_of(
        "雲港法が変わる。2回総当たりで戦う。家族間で話す。家族と家族の話だ。家族が多い。スマホケースを買う。",
        "雲港法を読む。3回総当たりだ。家族間の話だ。家族は家族だ。家族を思う。家族に会う。スマホケースだ。",
        "家族と行く。家族も来た。リーグは総当たりだ。大会も総当たりだ。ポルヴェニカという町だ。ポルヴェニカに住む。",
    )
    found = {word.word: word for word in find_words(corpus)}
    assert set(found) == {"雲港法", "ポルヴェニカ"}
    assert (found["雲港法"].count, found["雲港法"].articles, found["雲港法"].example.match) == (2, 2, "雲港法")
    assert [word.word for word in find_words(corpus, user_words=write("w", "雲港法"))] == ["ポルヴェニカ"]


def test_latin_and_hiragana_words_but_no_scraps_chains_or_mojibake(corpus_of):
    text = "AKB48とおサイフケータイとSHAREペディアとペディアとエクスペディアと縺溘とオススメアプリとお手入れの話。"
    corpus = corpus_of(text, text + "また。")
    found = {word.word: word.kind for word in find_words(corpus)}
    assert (found["AKB48"], found["おサイフケータイ"]) == ("latin", "hiragana")
    assert not found.keys() & {"ペディア", "縺溘", "オススメアプリ", "お手入れ"}
    assert [word.word for word in find_words(corpus, kinds=["hiragana"])] == ["おサイフケータイ"]


def test_a_name_with_a_title_is_no_word(corpus_of):
    assert find_words(corpus_of("卓矢君が来た。卓矢君は走る。", "卓矢君を呼ぶ。")) == []
