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
