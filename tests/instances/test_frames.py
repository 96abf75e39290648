"""Data frames: a frame of numbers means what it says, and `to_frame` loses nothing."""

import sys
from fractions import Fraction

import pytest

import hardmarket as hm

pandas = pytest.importorskip("pandas")

HEADER_WORDS = [
    *("item", "good", "keyword", "product", "slot", "lot", "value", "price", "bid", "start", "end"),
    *("first", "to", "total", "Sum", "All", "mean", "buyer", "agent", "name", "id", "index", "#"),
    *("notes", "currency", " padded ", "CAR", "two\nlines", "Rug (k$)", "0", "1.0", "nan", "'=a"),
]
BUDGETS = {
    "list": lambda index: [2, 6, 1],
    "series": lambda index: pandas.Series([2, 6, 1], index).iloc[::-1],
    "dictionary": lambda index: dict(zip(index, [2, 6, 1], strict=True)),
}
ROWS = [[8, 1, 5], [2, 0, 7], [3, 9, 4]]


def stated(rows, budgets, buyers, goods):
    goods = list(map(str, goods))
    cells = zip(map(str, buyers), budgets, rows, strict=True)
    return hm.Market(goods, [hm.Buyer(a, b, dict(zip(goods, c, strict=True))) for a, b, c in cells])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("word", HEADER_WORDS)
def test_with_budgets_apart_any_label_is_a_name(word):
    for index, goods, kind in [
        (["ann", "bob", "cy"], [word, "car", "bus"], "list"),
        (range(3), ["car", "bus", word], "series"),
        (["ann", "Ann", word], ["user", "until", word], "dictionary"),
    ]:
        frame = pandas.DataFrame(ROWS, index, goods)
        assert hm.market_from_arrays(frame, 2) == stated(ROWS, [2] * 3, index, goods)
        market = hm.market_from_arrays(frame, BUDGETS[kind](index))
        assert market == stated(ROWS, [2, 6, 1], index, goods)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "frame",
    [
        pandas.DataFrame([[1, 2, 3], [2, 4, 6], [3, 6, 9]]),
        pandas.DataFrame([[11, 23, 34], [17, 42, 59], [5, 71, 76]], columns=["a", "b", "c"]),
        pandas.DataFrame(ROWS, ["ann", "bob", "budget"], ["buyer", "item", "value"]),
        pandas.DataFrame(ROWS, pandas.Index(["a", "b", "c"], name="product"), ["x", "y", "z"]),
        pandas.DataFrame(ROWS, pandas.MultiIndex.from_tuples([(1, 1), (1, 2), (2, 1)])),
        pandas.DataFrame([["1/3", "0.5"], [Fraction(1, 7), 0], [0, 0]], [1.0, 2.5, 3.0]),
        pandas.DataFrame(ROWS).rename_axis(columns="name"),
        pandas.DataFrame([], columns=["car"]),
    ],
)
def test_a_frame_of_numbers_is_taken_as_it_stands(frame):
    rows, names = frame.to_numpy().tolist(), [f"n{at}" for at in range(len(frame))]
    assert hm.market_from_arrays(frame, 2) == stated(rows, [2] * len(rows), frame.index, frame)
    renamed = hm.market_from_arrays(frame, 2, buyers=iter(names))
    assert renamed == stated(rows, [2] * len(rows), names, frame)


def test_a_second_reading_is_reported():
    said = []
    hm.market_from_arrays(
        pandas.DataFrame(ROWS, columns=["user", "a", "total"]), 2, report=said.append
    )
    assert said[1:] == [
        "note: values: good 'total' may sum up the others; it is kept",
        "note: values: good 'user' may number the buyers; it is kept",
    ]
    hm.market_from_arrays(pandas.DataFrame(ROWS, ["budget", "car", "bus"]), 2, report=said.append)
    assert said[-1].endswith("give transpose=True if they are goods")


@pytest.mark.parametrize("name", ["budget", "Daily budget (USD)"])
def test_budgets_are_no_good_beside_a_header_word(name):
    index, goods = ["ann", "bob", "cy"], ["item", "start", "total"]
    frame = pandas.DataFrame(ROWS, index, goods).assign(**{name: [2, 6, 1]})
    for budgets in BUDGETS.values():
        assert hm.market_from_arrays(frame, budgets(index)) == stated(ROWS, [2, 6, 1], index, goods)
    with pytest.raises(hm.InputError, match="differ"):
        hm.market_from_arrays(frame, [2, 6, 2])


def test_true_totals_and_keys_are_no_goods():
    values = pandas.DataFrame(ROWS, ["7", "8", "9"], ["1", "2", "3"])
    market = stated(ROWS, [2] * 3, values.index, values)
    with pytest.warns(hm.InputWarning, match="sums up the others"):
        assert hm.market_from_arrays(values.assign(total=values.sum(axis=1)), 2) == market
    numbered = values.reset_index(drop=True).assign(buyer_id=[7, 8, 9])
    assert hm.market_from_arrays(numbered, 2) == market
    table = numbered.rename(columns={"buyer_id": "buyer"}).assign(budget=2)
    assert hm.market_from_arrays(table, table.budget) == market
    bids = values.stack().rename_axis(["advertiser", "keyword"]).reset_index(name="bid")
    assert hm.market_from_arrays(bids.astype(int), 2) == market
    with pytest.raises(hm.InputError, match="transpose"):
        hm.market_from_arrays(values.T.rename_axis(columns="buyer"), 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("word", [*HEADER_WORDS, "budget"])
def test_a_market_comes_back_from_its_frame(word):
    rows = [["1/3", "1/7", "10/21", 0], [10**30, 1, 10**30 + 1, 0], [0, 0, 0, 0]]
    market = stated(rows, ["2/3", 0, 5], ["ann", "Ann", word], ["car", "bus", word, "unwanted"])
    assert hm.market_from_arrays(market.to_frame()) == market


@pytest.mark.parametrize("market", [hm.Market([], []), hm.Market([], [hm.Buyer("a", 1, {})])])
def test_an_empty_market_comes_back(market):
    assert hm.market_from_arrays(market.to_frame()) == market


def test_a_markets_frame():
    market = stated([["1/3", 0], [2, "0.1"]], [1, 2], ["ann", "bob"], ["car", "bus"])
    frame = market.to_frame()
    assert (frame.index.name, list(frame)) == ("buyer", ["budget", "car", "bus"])
    assert {type(it) for it in frame.to_numpy().flat} == {Fraction}
    assert market.to_frame(floats=True).dtypes.tolist() == [float] * 3
    assert market.to_frame(floats=True).loc["ann", "car"] == 1 / 3
    assert hm.market_from_arrays(market.to_frame(long=True)) == market
    with pytest.warns(hm.InputWarning, match="sums up the others"):
        assert hm.market_from_arrays(frame.assign(total=frame.car + frame.bus)) == market
    with pytest.raises(hm.InputError, match="too large for a float"):
        stated([[10**400]], [1], "a", "g").to_frame(floats=True)


def test_a_large_sparse_market_needs_the_long_form():
    market = hm.Gadget().market(hm.random_matching(3000))
    with pytest.raises(hm.InputError, match="long=True"):
        market.to_frame()
    assert len(market.to_frame(long=True)) == 4 * 3000


def test_series_in_another_order_are_not_matched_by_position():
    row = pandas.Series({"car": 8, "bus": 1})
    market = hm.market_from_arrays([row, row], 2, goods=["car", "bus"])
    assert market.buyers[1].values == {"car": 8, "bus": 1}
    for rows, goods in (([row, row.iloc[::-1]], None), ([row], ["bus", "car"])):
        with pytest.raises(hm.InputError, match="two orders"):
            hm.market_from_arrays(rows, 2, goods=goods)


def test_an_online_markets_frame():
    assert hm.figure_3().to_frame().iloc[2].to_dict() == {
        "buyer": "3",
        "start": 2,
        "end": 2,
        "budget": 4,
        "car": 1,
        "bicycle": 5,
    }


def test_a_concave_markets_frame():
    values = {"g": hm.Logarithmic(10, 2), "h": hm.PiecewiseLinear([("1/2", 3), (1, 4)])}
    market = hm.ConcaveMarket(
        "gh", [hm.ConcaveBuyer("ann", 6, values), hm.ConcaveBuyer("bob", 1, {})]
    )
    ann, half = {"buyer": "ann", "budget": 6}, Fraction(1, 2)
    assert [row.dropna().to_dict() for _, row in market.to_frame().iterrows()] == [
        ann | {"good": "g", "kind": "logarithmic", "scale": 10, "shift": 2, "knee": 0},
        ann | {"good": "h", "kind": "piecewise-linear", "points": ((0, 0), (half, 3), (1, 4))},
        {"buyer": "bob", "budget": 1},
    ]
    assert ">((0, 0), (1/2 (0.5), 3), (1, 4))</td>" in market._repr_html_()


def test_an_online_runs_frame():
    """Ann bids 2 and has 3: she pays 2, and then the 1 that is left."""
    online = hm.OnlineMarket(hm.Market("g", [hm.Buyer("ann", 3, {"g": 2})]), 2, {})
    solution = hm.solve_online(online)
    frame = solution.to_frame()
    assert list(frame) == ["round", "buyer", "good", "share", "price", "payment", "remaining"]
    assert frame.to_numpy().tolist() == [[1, "ann", "g", 1, 2, 2, 1], [2, "ann", "g", 1, 1, 1, 0]]
    assert "Revenue 3 in 2 rounds; the offline optimum is 3" in solution._repr_html_()


def test_an_outcomes_frame():
    third = Fraction(1, 3)
    frame = hm.Outcome({"g": 6, "h": 1}, {"ann": {"g": third}}, {"ann": 1}).to_frame()
    assert list(frame) == ["buyer", "good", "share", "price", "payment", "multiplier"]
    assert frame.iloc[0].tolist() == ["ann", "g", third, 6, 2, 1]
    assert frame.iloc[1].dropna().to_dict() == {"good": "h", "price": 1}
    variable = hm.VariableOutcome({"ann": {"g": third}}, {"ann": {"g": 2}})
    assert variable.to_frame().to_numpy().tolist() == [["ann", "g", third, 2]]
    assert variable.to_frame(floats=True).share.dtype == float


def test_a_verifications_frame():
    found = hm.verify([hm.prism()], claims=["lemma-3"])
    (row,) = found.to_frame().itertuples()
    assert (row.id, row.verdict, row.ok, row.cases) == ("lemma-3", "holds", True, 1)
    assert (type(row.least_slack), row.least_slack) == (Fraction, found[row.id].tally.least_slack)


def test_pandas_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert "<table>" in hm.example_1()._repr_html_()
    with pytest.raises(ModuleNotFoundError, match="pip install pandas"):
        hm.example_1().to_frame()
