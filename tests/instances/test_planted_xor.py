from collections import Counter
from itertools import chain

import pytest

from instances.errors import InputError
from instances.generators.planted_xor import planted_xor


@pytest.mark.parametrize("size", [3, 4, 5, 30, 301])
def test_the_system_is_3_regular_and_satisfied(size):
    system, assignment = planted_xor(size, seed=2)
    assert len(system.equations) == len(system.variables) == size
    assert Counter(chain(*system.equations)) == dict.fromkeys(assignment, 3)
    for (x, y, z), parity in zip(system.equations, system.parities, strict=True):
        assert assignment[x] ^ assignment[y] ^ assignment[z] == parity


def test_the_seed_decides_the_system_and_the_assignment():
    first, other = planted_xor(40, 0), planted_xor(40, 1)
    assert first == planted_xor(40, 0)
    assert first[0].equations != other[0].equations
    assert first[1] != other[1]


@pytest.mark.parametrize(("size", "cause"), [(2, "at least 3"), (10**9, "limit")])
def test_a_size_out_of_range_is_refused(size, cause):
    with pytest.raises(InputError, match=cause):
        planted_xor(size)
