import math

import pytest
from fukugo import Analyzer
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.compound import prepare
from fukugo.scanner.methods.bootstrap import Rules, segment_again
from fukugo.scanner.tree import FoundWord


def scan(source, compound, **options):
    return Analyzer(source, method="scan", **options).analyze(compound, explain=True)


def test_running_example(sample):
    analysis = scan(sample, "改正大店法施行")
    assert analysis.first_segmentation == ("改正", "大", "店", "法", "施行")
    assert str(analysis) == "[[改正 大店法] 施行]"
    assert [(w.word, w.rule, w.round) for w in analysis.found_words] == [("大店法", "R-(b)", 1)]
    assert "大店法の改正" in analysis.dependencies[0].examples[0].sentence
    assert set(analysis.tree.relations) == {"no", "argument"}


def test_bootstrapping_can_be_turned_off(sample):
    assert "大店法" not in scan(sample, "改正大店法施行", bootstrap=False).words


def test_a_found_words_own_search_decides(corpus_of):
    # The one-kanji key 新 sees at most two kanji beside it, so only a search for 雲港法 itself finds 新雲港法.
    known = "雲港法が変わる。雲港法の施行だ。"
    assert str(scan(corpus_of(known), "新雲港法施行")) == "[新 [雲港法 施行]]"
    source = corpus_of(known, "これが新雲港法だ。")
    assert source.matches("新") == []
    analysis = scan(source, "新雲港法施行")
    assert (str(analysis), analysis.tied) == ("[[新 雲港法] 施行]", False)
    assert [str(match) for match in analysis.dependencies[0].matches] == ["新雲港法"]


@pytest.mark.parametrize(
    ("text", "tree", "tied"),
    [
        ("海外の農業だ。", "[[海外 農業] 研修]", False),
        ("海外の研修だ。", "[海外 [農業 研修]]", False),
        ("農業の研修だ。", "[海外 [農業 研修]]", False),
        ("何もない。", "[[海外 農業] 研修]", True),
    ],
)
def test_three_word_rule(corpus_of, text, tree, tied):
    analysis = scan(corpus_of(text), "海外農業研修")
    assert (str(analysis), analysis.tied) == (tree, tied)


def test_cost_is_mutual_information(corpus_of):
    source = corpus_of("農業の研修だ。農業の研修だ。農業の未来だ。海外で研修する。語学の研修だ。")
    assert scan(source, "農業研修").tree.cost == pytest.approx(-math.log2(2 / (3 * 4)))


def test_numerals_are_grouped_and_affixes_obey_the_grammar(corpus_of):
    tree = scan(corpus_of("何もない。"), "総額約2万6000円").tree
    assert str(tree) == "[総額 [[約 2万6000] 円]]"
    assert [word.category for word in tree.words] == ["n", "num-prfx", "num", "num-sfix"]


@pytest.mark.parametrize(
    ("x", "y", "key_first", "rule"),
    [
        ("雲", "港", True, "R-(a)"),
        ("大", "学", True, None),  # registered
        ("大店", "法", False, "R-(b)"),
        ("大", "店法", True, None),  # 大店 + 法 is another cut into registered words
        ("雲", "調査", True, None),  # B is a sino-verb
    ],
)
def test_rules_a_and_b(x, y, key_first, rule):
    assert Rules(UserWords()).unregistered(x, y, key_first=key_first) == rule


def test_rule_c_keeps_only_words_of_the_compound(corpus_of):
    assert scan(corpus_of("雲港法と雲道法と港法雲がある。"), "改正雲港法施行").found_words[0].word == "雲港法"
    assert scan(corpus_of("雲道法と港法雲がある。"), "改正雲港法施行").found_words == ()


def test_rule_d_refuses_a_string_with_another_cut():
    rules = Rules(UserWords())
    assert rules.cooccur("経済", "対策")
    assert not rules.cooccur("東京", "都")  # 東 + 京都


@pytest.mark.parametrize(
    ("counts", "words"), [((5, 2), ["改正", "大店", "法", "施行"]), ((2, 5), ["改正", "大", "店法", "施行"])]
)
def test_of_two_found_words_that_overlap_the_more_frequent_is_taken(counts, words):
    compound = prepare("改正大店法施行", UserWords())
    found = [FoundWord(word, "R-(a)", 1, count) for word, count in zip(("大店", "店法"), counts, strict=True)]
    assert [compound.text[word.start : word.end] for word in segment_again(compound, found)] == words
