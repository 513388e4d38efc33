import math

import numpy as np
import pytest
from fukugo.core.arrays import keys_of, mutual_information, spelled


def test_keys_spell_out_up_to_three_characters():
    keys = keys_of(["法", "改正", "𠮷野家", "地域経済"]).tolist()
    assert [spelled(key) for key in keys] == ["法", "改正", "𠮷野家", ""]


def test_mutual_information_flattens_the_columns():
    # The columns' totals, 16 and 1, count as 8 and 1.
    found = mutual_information(np.array([0, 1, 1]), np.array([0, 0, 1]), np.array([15, 1, 1]))
    assert found.tolist() == pytest.approx([math.log(9 / 8), math.log(9 / 16), math.log(9 / 2)])
