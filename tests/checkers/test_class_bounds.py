"""The bound on a class of gadgets: its terms, its rows, and which sums of rows prove anything."""

from fractions import Fraction as F
from itertools import product

import pytest

from checkers.gadget_class import GadgetClass, Term, cover_terms
from instances.constraints import Predicate
from instances.gadget import Gap

GAP = Gap(F(3, 4), F(1, 2), "")


def test_an_owner_pays_for_a_cheap_good_and_a_shared_buyer_for_any_dear_one():
    owners = [Term(mask, 0, (1, 0)) for mask in (1, 2, 4)]
    singles = [Term(mask, 0, (0, 1)) for mask in (1, 2, 4)]
    pairs = [Term(mask, 0, (0, 1, 1)) for mask in (3, 5, 6)]
    assert list(cover_terms(3, 2)) == owners + singles + pairs
    assert [Term(3, 1, (5, 6, 7)).at(state) for state in range(8)] == [6, 5, 7, 6] * 2


def test_a_shortfall_reads_ports_that_disagree_as_a_coin():
    """f = 2x + y. The ports are x, ~x, y and ~y, from the lowest bit up."""
    gadgets = GadgetClass(Predicate(("x", "y"), tuple(map(F, range(4)))), GAP, ("", "~"))
    for x, not_x, y, not_y in product((0, 1), repeat=4):
        mean = (x + 1 - not_x) + F(y + 1 - not_y, 2)
        assert gadgets.shortfall(x + 2 * not_x + 4 * y + 8 * not_y) == GAP.yes - mean


@pytest.mark.parametrize(
    ("dual", "threshold"),
    [
        ({2: 1}, F(2, 3)),
        ({2: "1/3", 0: 0}, F(2, 3)),
        ({2: 4}, F(2, 3)),
        ({0: "1/2", 3: "1/2", 1: "-1/2"}, F(2, 3)),
        ({0: 1}, 0),
        ({0: "1/2", 3: "1/3", 1: "-1/2"}, None),
        ({2: 1, 1: 1, 0: "-1/2"}, None),
        ({2: 1, 1: 3}, None),
        ({1: 1}, None),
    ],
)
def test_a_sum_of_rows_proves_a_threshold_only_if_it_is_sound(dual, threshold):
    """f = x. States 1 and 2 are lifts, with shortfalls of −1/4 and 3/4; the others have 1/4."""
    gadgets = GadgetClass(Predicate(("x",), (F(0), F(1))), GAP, ("", "~"))
    times = {state: F(it) for state, it in dual.items()}
    assert gadgets.least_threshold(list(cover_terms(2, 1)), times) == threshold
