from decimal import Decimal

import numpy as np
import pytest

from instances.arrays import market_from_arrays
from instances.errors import InputError
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket

VALUES = [[8, 0.1], [2, 0]]
MARKET = Market(
    ["g1", "g2"], [Buyer("b1", "3/10", {"g1": 8, "g2": "1/10"}), Buyer("b2", 6, {"g1": 2})]
)


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16, object, str])
def test_a_float_means_its_shortest_decimal(kind):
    values, budgets = np.array(VALUES, kind), np.array([0.3, 6], kind)
    assert market_from_arrays(values, budgets) == MARKET
    assert market_from_arrays([list(row) for row in values], list(budgets)) == MARKET


def test_nested_lists():
    assert market_from_arrays(VALUES, [0.3, 6]) == MARKET
    assert market_from_arrays((("8", Decimal("0.1")), (2, "0")), ("3/10", 6)) == MARKET


@pytest.mark.parametrize("budget", [2, "2", np.int64(2), np.array(2.0)])
def test_names_and_one_budget(budget):
    market = market_from_arrays(np.array([[1], [2]]), budget, buyers=["x", "y"], goods=["g"])
    assert market == Market(["g"], [Buyer("x", 2, {"g": 1}), Buyer("y", 2, {"g": 2})])


def test_data_frame():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(VALUES, index=["b1", "b2"], columns=["g1", "g2"])
    assert market_from_arrays(frame, pandas.Series({"b2": 6, "b1": 0.3})) == MARKET


def test_numpy_integers_elsewhere():
    assert MatchingInstance(np.array([[0, 1, 2]])).triplets == (("0", "1", "2"),)
    assert OnlineMarket(MARKET, np.int64(3), {"b1": tuple(np.array([1, 2]))}).active["b1"] == (1, 2)


@pytest.mark.parametrize(
    ("values", "budgets", "cause"),
    [
        ([[1, 2], [3]], 1, r"values\[1\]: found 1 values for 2 goods"),
        ([1, 2], 1, r"values\[0\]: expected a list"),
        (["12"], 1, r"values\[0\]: expected a list"),
        (VALUES, [1], "budgets: found 1 for 2 rows"),
        (VALUES, {1, 2}, "budgets: expected a list"),
        (np.array([[np.nan] * 9]), 1, "'g1': nan is not a finite number"),
        ([[1] * 9 + [-1]], 1, "'g10': -1 is negative"),
        ([[1] * 9 + [True]], 1, "'g10': expected a number"),
        (np.ones((1, 1, 1)), 1, "expected a number"),
    ],
)
def test_refusals(values, budgets, cause):
    with pytest.raises(InputError, match=cause):
        market_from_arrays(values, budgets)


def test_an_option_of_tables_is_not_ignored_for_an_array():
    with pytest.raises(InputError, match="as_is: the option is for a data frame"):
        market_from_arrays(VALUES, 1, as_is=True)


def test_a_buyer_with_two_budgets():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(VALUES, index=["b1", "b2"], columns=["g1", "g2"])
    with pytest.raises(InputError, match="listed twice"):
        market_from_arrays(frame, pandas.Series([1, 2, 3], ["b1", "b2", "b1"]))
