from fukugo import Converter, evaluate
from fukugo.evaluation.statistics import Score


def test_a_conversion_counts_from_its_own_rank_on(write):
    converter = Converter()
    first, second, third = (candidate.text for candidate in converter.convert("こうかん", top=10)[:3])
    gold = write("gold.tsv", "".join(f"こうかん\t{text}\n" for text in (first, second, third)))
    result = evaluate(converter, gold)
    assert result.outcomes == (True, False, False)
    assert [(mistake.answer, mistake.gold) for mistake in result.mistakes] == [(first, second), (first, third)]
    assert (result.scores["in the top 2"], result.scores["in the top 3"]) == (Score(2, 3), Score(3, 3))
