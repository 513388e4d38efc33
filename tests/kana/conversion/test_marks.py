"""The worked examples of Utiyama and Itahashi, on dictionaries as small as theirs."""

from copy import deepcopy

import pytest
from fukugo.kana.conversion.marks import KanaWord, Longest, Marks, Pointers


def dictionary(kind, listed):
    words = {text: KanaWord(text, reading) for text, reading in (entry.split(":") for entry in listed.split())}
    search = kind(lambda reading: [word for word in words.values() if word.reading == reading])

    def teach(compound, *accepted):
        search.learn(tuple(words[text] for text in compound.split("|")), accepted)

    def convert(kana):
        return ["|".join(word.text for word in found) for found in search.candidates(kana)]

    return search, words, teach, convert


PREFIX = "再:さい 構成:こうせい 最高:さいこう 生:せい 利用:りよう"
DATES = "鉢:はち 六:ろく 七:しち 八:はち 年:ねん 月:がつ 日:にち"
GROUPS = "自由:じゆう 群:ぐん 軍:ぐん 参加:さんか 生成:せいせい 単位:たんい 解放:かいほう"


@pytest.mark.parametrize(("kind", "answer"), [(Marks, "再|構成"), (Pointers, "最高|生"), (Longest, "最高|生")])
def test_a_word_with_only_modifier_marks_is_a_prefix(kind, answer):
    _, _, teach, convert = dictionary(kind, PREFIX)
    assert convert("さいこうせい") == ["最高|生"]
    teach("再|利用")
    assert convert("さいこうせい")[0] == answer


@pytest.mark.parametrize(("kind", "answers"), [(Marks, ["八|年"]), (Pointers, ["鉢|年", "八|年"])])
def test_marks_infer_a_pair_that_was_never_taught(kind, answers):
    _, _, teach, convert = dictionary(kind, DATES)
    for compound in ("六|年", "六|月", "七|月", "七|日", "八|日"):
        teach(compound)
    assert convert("はちねん") == answers


def test_homophones_with_the_same_marks_are_told_apart():
    marks, words, teach, convert = dictionary(Marks, GROUPS)
    for compound in ("自由|軍|参加", "自由|群|生成"):
        teach(compound)
    assert marks.head[words["群"]] == marks.head[words["軍"]] == [1]
    assert (convert("じゆうぐんさんか"), convert("じゆうぐんせいせい")) == (["自由|軍|参加"], ["自由|群|生成"])
    teach("単位|群")
    teach("解放|軍")
    assert (marks.modifier[words["単位"]], marks.head[words["群"]]) == ([1, 4], [1, 4])
    assert (marks.modifier[words["解放"]], marks.head[words["軍"]]) == ([1, 5], [1, 5])
    assert (convert("たんいぐん"), convert("かいほうぐん")) == (["単位|群"], ["解放|軍"])


@pytest.mark.parametrize("both_accepted", [True, False])
def test_lists_grow_only_if_the_other_spelling_is_not_accepted(both_accepted):
    marks, words, teach, convert = dictionary(Marks, "科学:かがく 化学:かがく 実験:じっけん")
    for _ in range(3):
        teach("化学|実験", *["科学実験"] * both_accepted)
        teach("科学|実験", *["化学実験"] * both_accepted)
    assert (marks.head[words["実験"]] == [1]) == both_accepted
    assert len(convert("かがくじっけん")) == 1 + both_accepted


def test_different_features_are_registered_as_equivalent():
    marks, words, teach, _ = dictionary(Marks, DATES)
    teach("六|年")
    teach("七|月")
    assert not marks.connects(words["六"], words["月"])
    before = deepcopy((marks.modifier, marks.head))
    teach("七|年")
    assert marks.connects(words["六"], words["月"])
    assert (marks.modifier, marks.head) == before


def test_only_the_ambiguous_word_and_its_neighbours_are_learned():
    pointers, _, teach, convert = dictionary(Pointers, "二:に 千:せん 御:ご 語:ご 五:ご 百:ひゃく 年:ねん")
    teach("二|千|五|百|年")
    assert {word.text for word in pointers.following} == {"千", "五"}
    assert convert("にせんごひゃくねん") == ["二|千|五|百|年"]
