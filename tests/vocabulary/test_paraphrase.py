import pytest
from fukugo import Analyzer, paraphrase


def test_the_papers_paraphrase(sample, write):
    pinned = write("w", "[[[[[木造 [賃貸 住宅]] 密集] 地区] 整備] 事業]")
    tree = Analyzer(sample, user_words=pinned).analyze("木造賃貸住宅密集地区整備事業").tree
    assert paraphrase(tree, sample) == "木造の賃貸住宅が密集する地区を整備する事業"


@pytest.mark.parametrize(
    ("compound", "expanded"), [("青森県西部", "青森県〈の〉西部"), ("山田太郎", "山田太郎"), ("東京大学", "東京大学")]
)
def test_guesses_are_marked_and_names_left_whole(compound, expanded):
    assert paraphrase(Analyzer().analyze(compound).tree) == expanded


def expanded(corpus, compound):
    return paraphrase(Analyzer(corpus).analyze(compound).tree, corpus)


def test_one_stray_hit_decides_nothing(corpus_of):
    assert expanded(corpus_of("家賃への下落だ。" + "家賃が下落した。" * 4), "家賃下落") == "家賃の下落"
    assert expanded(corpus_of("家賃への下落だ。"), "家賃下落") == "家賃下落"
    assert expanded(corpus_of("家賃の下落だ。"), "家賃下落") == "家賃〈の〉下落"


def test_the_voice_is_kept(corpus_of):
    corpus = corpus_of("免許が交付される。" * 3 + "交付される地域だ。" * 2)
    assert expanded(corpus, "免許交付地域") == "免許が交付される地域"


def test_a_suffix_is_not_taken_for_the_head(corpus_of):
    assert expanded(corpus_of("海外からの家だ。" * 3 + "海外の投資家だ。" * 2), "海外投資家") == "海外の投資家"
