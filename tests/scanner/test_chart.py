import math

import numpy as np
from fukugo.lexicon.userwords import UserWords
from fukugo.scanner.chart import NONE, Chart
from fukugo.scanner.compound import Word, prepare
from fukugo.scanner.methods.grammar import Step, parse
from hypothesis import given
from hypothesis import strategies as st

LETTERS = "甲乙丙丁戊己"
tables = st.lists(st.integers(-3, 3), min_size=36, max_size=36)


def all_trees(start, end, cost):
    """Notation and cost of every tree, left-branching ones first."""
    if end - start == 1:
        return [(LETTERS[start], 0)]
    return [
        (f"[{left} {right}]", a + b + cost(split - 1, end - 1))
        for split in range(end - 1, start, -1)
        for left, a in all_trees(start, split, cost)
        for right, b in all_trees(split, end, cost)
    ]


@given(st.integers(1, 6), tables)
def test_ranking_equals_brute_force(size, table):
    def cost(modifier, head):
        return table[6 * modifier + head]

    leaves = [(Word(at, at + 1, "n"), Step(at)) for at in range(size)]
    compound = prepare(LETTERS[:size], UserWords())
    ranked = list(parse(compound, leaves, lambda left, right: Step(right.state, cost(left.state, right.state))))
    expected = sorted(all_trees(0, size, cost), key=lambda tree: tree[1])
    assert (str(ranked[0].tree), ranked[0].score) == expected[0]
    assert [score for _, score in ranked] == [score for _, score in expected]
    assert {(str(tree), tree.cost) for tree, _ in ranked} == set(expected)


def test_marginals_are_shares_of_the_total_weight():
    # Words 0, 1, 2; 3 = [0 1]; 4 = [1 2]; 5 = [3 2] or [0 4].
    edges = [(0, NONE, NONE, 1), (1, NONE, NONE, 1), (2, NONE, NONE, 1), (3, 0, 1, 2), (4, 1, 2, 2)]
    chart = Chart(6, *np.array([*edges, (5, 3, 2, 3), (5, 0, 4, 3)]).T)
    total, shares = chart.marginals(np.array([0, 0, 0, -math.log(3), 0, 0, 0]), np.array([5]))
    assert np.allclose(total, math.log(4))
    assert np.allclose(shares, [1, 1, 1, 0.75, 0.25, 0.75, 0.25])
