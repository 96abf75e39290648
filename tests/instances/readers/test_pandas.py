"""Random markets, written in the ways that pandas has, come back as they were or are refused."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

from instances.arrays import market_from_arrays
from instances.errors import InputError
from instances.files import read_market
from instances.market import Buyer, Market

pandas = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("ignore::instances.readers.request.InputWarning")


def random_market(rng):
    """Every buyer and good has a bid, as a pivot table drops those that have none."""
    unit, top = rng.choice([(1, 9), (1, 500), (Fraction(1, 100), 9999)])
    goods = rng.sample(["lamp", "rug", "vase", "desk", "sofa", "101"], rng.randint(2, 5))
    buyers = []
    for at, name in enumerate(rng.sample(["ida", "jon", "kim", "lea", "max"], rng.randint(2, 5))):
        wanted = [it for it in goods if not at or it == goods[0] or rng.random() < 0.8]
        values = {good: unit * rng.randint(1, top) for good in wanted}
        buyers.append(Buyer(name, unit * rng.randint(1, top), values))
    return Market(goods, buyers)


def frame_of(market):
    rows = [{"buyer": it.name, "budget": it.budget, **it.values} for it in market.buyers]
    frame = pandas.DataFrame(rows, columns=["buyer", "budget", *market.goods])
    return frame.astype(dict.fromkeys(frame.columns[1:], float))


def melted(frame):
    return frame.melt(["buyer", "budget"])


def pivoted(frame, **options):
    table = melted(frame).pivot_table("value", "buyer", "variable", margins=True, **options)
    return table.assign(budget=frame.set_index("buyer").budget)


def summed(frame):
    table = frame.set_index("buyer")
    table.loc["Total"] = table.sum()
    return table.assign(Total=table.sum(axis=1))


# Each gives a frame, and whether its index may be left out of the file.
SHAPES = {
    "plain": lambda it: (it, True),
    "shuffled": lambda it: (it.iloc[::-1, ::-1], True),
    "numbered twice": lambda it: (it.reset_index(), True),
    "indexed": lambda it: (it.set_index("buyer"), False),
    "unnamed index": lambda it: (it.set_index("buyer").rename_axis(None), False),
    "sums": lambda it: (pivoted(it, aggfunc="sum"), False),
    "means": lambda it: (pivoted(it), False),
    "filled means": lambda it: (pivoted(it, fill_value=0), False),
    "maxima": lambda it: (pivoted(it, aggfunc="max"), False),
    "foreign margins": lambda it: (pivoted(it, aggfunc="sum", margins_name="Razem"), False),
    "totals": lambda it: (summed(it), False),
    "transposed": lambda it: (it.set_index("buyer").T, False),
    "transposed whole": lambda it: (it.T, False),
    "transposed sums": lambda it: (pivoted(it, aggfunc="sum").T, False),
    "melted": lambda it: (melted(it), True),
    "melted bids": lambda it: (melted(it).dropna(), True),
    "melted budgets": lambda it: (it.melt("buyer"), True),
    "melted sums": lambda it: (melted(pivoted(it, aggfunc="sum").reset_index()), True),
    "stacked": lambda it: (it.set_index("buyer").stack().reset_index(), True),
}
UNREADABLE = {"maxima", "stacked"}


def contents(market):
    return set(market.goods), {it.name: (it.budget, dict(it.values)) for it in market.buyers}


def attempt(read, source):
    try:
        return contents(read(source))
    except InputError:
        return None


@pytest.mark.parametrize("shape", SHAPES)
def test_a_market_comes_back_or_is_refused(tmp_path, shape):
    rng, path, tally = random.Random(shape), tmp_path / "table", Counter()
    for trial in range(8):
        market = random_market(rng)
        frame, optional = SHAPES[shape](frame_of(market))
        results = [attempt(market_from_arrays, frame)]
        writers = [frame.to_csv, frame.to_excel][: 1 + (trial == 0)]
        for write, index in itertools.product(writers, [True, False][: 1 + optional]):
            with path.open("wb") as stream:
                write(stream, index=index)
            results.append(attempt(read_market, path))
        assert all(it in (None, contents(market)) for it in results), frame
        assert results[0] == results[1], frame
        tally.update(it is not None for it in results)
    assert shape in UNREADABLE or tally[True] > 4 * tally[False]


def test_a_column_of_budgets_is_no_good():
    frame = pandas.DataFrame({"budget": [2, 6], "car": [8, 2], "bus": [1, None]}, ["ann", "bob"])
    buyers = [Buyer("ann", 2, {"car": 8, "bus": 1}), Buyer("bob", 6, {"car": 2})]
    market, values = Market(["car", "bus"], buyers), frame[["car", "bus"]]
    renamed = frame.rename(columns={"budget": "funds"})
    assert market_from_arrays(frame) == market
    assert market_from_arrays(frame, frame.budget) == market
    assert market_from_arrays(frame, [2.0, "6"]) == market
    assert market_from_arrays(renamed, renamed.funds) == market
    assert market_from_arrays(renamed, columns={"budget": "funds"}) == market
    assert market_from_arrays(values.astype("Int64"), {"bob": 6, "ann": 2}) == market
    assert market_from_arrays(values.T, frame.budget, transpose=True) == market
    assert (
        market_from_arrays(values.set_axis([0, 1], axis=1), [2, 6], goods=values.columns) == market
    )
    assert market_from_arrays(values.reset_index(drop=True), [2, 6], buyers=frame.index) == market
    assert market_from_arrays(values.to_dict("index"), frame.budget) == market
    assert market_from_arrays(values.to_dict("index"), [2, 6]) == market
    assert market_from_arrays(frame.to_dict()) == market
    for budgets, cause in [
        ([2, 7], "differ"),
        ({"bob": 7}, "two budgets"),
        (5, "without a budget"),
    ]:
        with pytest.raises(InputError, match=cause):
            market_from_arrays(frame, budgets)
    with pytest.raises(InputError, match=r"\['bob'\]: buyer 'bob' has no budget"):
        market_from_arrays(values, {"ann": 2})
    with pytest.raises(InputError, match=r"\['ann'\], column 'car': '-8' is negative"):
        market_from_arrays(-values, 1)


def test_a_frame_without_labels_keeps_its_numbers_as_names():
    market = market_from_arrays(pandas.DataFrame([[0, 0.1], [1, 3]], dtype="float32"), 2)
    assert market == Market("01", [Buyer("0", 2, {"1": "1/10"}), Buyer("1", 2, {"0": 1, "1": 3})])


PAIR = Market("xy", [Buyer("1", 20, {"x": 8, "y": 1}), Buyer("0", 10, {"x": 2, "y": 3})])


@pytest.mark.parametrize(
    "budgets",
    [
        {"0": 10, "1": 20},
        pandas.Series({"0": 10, "1": 20}),
        pandas.Series([10, 20]).rename_axis("id"),
        pandas.Series([20, 10]),
    ],
)
def test_budgets_of_an_array_go_by_name_unless_they_have_row_numbers(budgets):
    assert market_from_arrays([[8, 1], [2, 3]], budgets, buyers="10", goods="xy") == PAIR


def test_budgets_follow_the_column_that_their_index_names():
    frame, said = pandas.DataFrame({"buyer_id": [1, 0], "x": [8, 2], "y": [1, 3]}), []
    budgets = pandas.Series([10, 20])
    assert market_from_arrays(frame, budgets.rename_axis("buyer_id")) == PAIR
    market_from_arrays(frame, budgets, report=said.append)
    assert "the budgets follow the rows" in said[1]


def test_bids_that_are_indexed_by_buyer_and_good():
    bids = melted(frame_of(PAIR)).rename(columns={"variable": "good"}).set_index(["buyer", "good"])
    assert market_from_arrays(bids) == market_from_arrays(bids, bids.budget) == PAIR
    assert market_from_arrays(bids[["value"]], bids.budget.groupby("buyer").first()) == PAIR
    assert market_from_arrays(bids[["value"]], bids.budget) == PAIR


@pytest.mark.parametrize(
    ("values", "budgets", "buyers", "cause"),
    [
        ([[1], [2]], pandas.Series({"bob": 6, "Ann": 2}), ["ann", "bob"], "buyer 'ann': budget"),
        ([[1], [2]], [2, 6], {"ann", "bob"}, "no order"),
        ([[1], [2]], pandas.DataFrame([[2, 6], [3, 4]]), None, "found a data frame"),
        ({"ann": {"x": 1}}, pandas.Series([1, 2], ["ann", "ann"]), None, "listed twice"),
        ({"ann": {"x": 1, "budget": 2}}, {"Ann": 5}, None, "none of the buyers"),
    ],
)
def test_budgets_that_cannot_be_matched_are_refused(values, budgets, buyers, cause):
    with pytest.raises(InputError, match=cause):
        market_from_arrays(values, budgets, buyers=buyers)
