from fractions import Fraction

import pytest

from checkers.feasibility import check_feasible
from instances.conflict_graph import disjoint_union
from instances.errors import InputError
from instances.examples import figure_1, k4
from instances.generators.outcomes import random_outcome
from instances.generators.random_matching import random_matching
from instances.matching import MatchingInstance
from instances.outcome import Outcome
from instances.rng import Rng
from reductions.paper.market import PAPER_GADGET, Gadget
from reductions.paper.reduction import paper_reduction
from reductions.paper.rounding import round_outcome

THIRD, SIXTH = Fraction(1, 3), Fraction(1, 6)
CONTESTED = Outcome(
    {"t0": 1, "t1": 1},
    {
        "E1:a1": {"t0": SIXTH, "t1": SIXTH},
        "E2:b1": {"t0": THIRD},
        "E3:c1": {"t0": THIRD},
        "E2:b2": {"t1": THIRD},
        "E3:c2": {"t1": THIRD},
    },
)


def test_the_market_of_figure_1():
    market = PAPER_GADGET.market(figure_1())
    buyers = {buyer.name: (buyer.budget, buyer.values) for buyer in market.buyers}
    assert (len(market.goods), len(buyers)) == (3, 9)
    assert buyers["E1:a1"] == (THIRD, {"t0": 1, "t1": 1})
    assert buyers["s2"] == (2 * THIRD, {"t2": 2 * THIRD})


def test_a_label_belongs_to_its_column():
    assert len(PAPER_GADGET.market(MatchingInstance([[0, 0, 0]])).buyers) == 4


@pytest.mark.parametrize("kept", [0, 1])
def test_the_choice_in_phase_iii_decides_the_matching(kept):
    rounding = round_outcome(k4(), CONTESTED, choose=lambda _, paid: list(paid)[kept % len(paid)])
    assert rounding.selected == (kept,)
    assert [revenue for _, revenue in rounding.trace] == [5 * THIRD, 5 * THIRD, 3, 3, 3]


def test_payments_of_exactly_two_thirds_go_to_the_special_buyer():
    outcome = Outcome({"t0": 1}, {"E1:a1": {"t0": THIRD}, "E2:b1": {"t0": THIRD}})
    assert round_outcome(k4(), outcome).outcome == PAPER_GADGET.lift(k4(), [])


def test_94_of_95_k4s():
    instance = disjoint_union([k4()] * 95)
    reduction = paper_reduction()
    outcome = reduction.lift(instance, range(0, 4 * 94, 4))
    assert outcome.revenue / 285 == Fraction(854, 855)
    assert len(reduction.extract(instance, outcome)) == 94
    assert reduction.guarantee(Fraction(854, 855)) == Fraction(94, 95)


def test_generated_outcomes_are_feasible_and_reach_the_awkward_cases():
    instance = random_matching(12, 0)
    market, rng = PAPER_GADGET.market(instance), Rng(0)
    outcomes = [random_outcome(market, rng) for _ in range(60)]
    assert all(check_feasible(market, outcome) for outcome in outcomes)
    prices = {price for outcome in outcomes for price in outcome.prices.values()}
    assert {0, 2 * THIRD, 1} <= prices
    assert max(prices) > 1
    assert any(2 * THIRD < price < Fraction(667, 1000) for price in prices)
    assert any(round_outcome(instance, outcome).selected for outcome in outcomes)


def test_refusals():
    with pytest.raises(InputError, match="only a feasible outcome"):
        round_outcome(k4(), Outcome({"t0": 1}, {"E1:a1": {"t0": 1}}))
    with pytest.raises(InputError, match="does not pay for"):
        round_outcome(k4(), CONTESTED, choose=lambda *_: "t3")
    with pytest.raises(InputError, match="not a matching"):
        PAPER_GADGET.lift(k4(), [0, 1])
    with pytest.raises(InputError, match="special_value: must be positive"):
        Gadget(special_value=0)
