"""A short run of tests/bench/soak.py."""

import pytest
from monkey import Monkey


@pytest.mark.parametrize("seed", [1, 2])
def test_random_editing_ends_as_a_cold_check(gilt, raw, tmp_path, seed):
    monkey = Monkey(gilt, raw, tmp_path, seed)
    for _ in range(5):
        for _ in range(40):
            monkey.step()
        monkey.compare_with_cold_check()
    assert raw.finish() == 0
