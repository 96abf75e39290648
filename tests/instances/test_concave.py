import re
from fractions import Fraction as F

import pytest

from hardmarket.families import families, generate
from instances import jsontext
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
)
from instances.documents import instance_from, to_document
from instances.errors import InputError
from instances.examples import example_1
from instances.generators.concave import concave_market
from instances.market import Market


def market_with(value, **fields):
    buyer = {"name": "ann", "budget": 6, "values": {"g": value, "h": "0.5"}}
    return instance_from({"goods": ["g", "h"], "buyers": [buyer]} | fields)


def broken_line(*points):
    return {"kind": "piecewise-linear", "points": [list(point) for point in points]}


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ({"kind": "linear", "slope": "1/3"}, Linear(F(1, 3))),
        (broken_line((0.5, 3), (1, 4)), PiecewiseLinear([(0, 0), (F(1, 2), 3), (1, 4)])),
        ({"kind": "logarithmic", "scale": 2}, Logarithmic(2, 1, 0)),
        ({"kind": "logarithmic", "scale": 2, "shift": 0, "knee": 0.1}, Logarithmic(2, 0, F(1, 10))),
        ({"kind": "shifted-power", "scale": 2, "exponent": 0.5}, ShiftedPower(2, F(1, 2), 0)),
    ],
)
def test_each_kind_is_read_and_written(written, value):
    market = market_with(written)
    assert market.buyers[0].values == {"g": value, "h": Linear(F(1, 2))}
    assert instance_from(jsontext.parse(jsontext.render(to_document(market)))) == market


def test_plain_numbers_stay_a_linear_market_and_a_concave_market_stays_concave():
    assert type(market_with(3)) is Market
    widened = ConcaveMarket.of(example_1())
    assert widened.buyers[0].values == {"g": Linear(10)}
    assert instance_from(to_document(widened)) == widened


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        (broken_line((0.5, 1), (1, 3)), "not concave: its slope rises at share 1/2"),
        (broken_line((0.5, 3), (1, 2)), "decreases after share 1/2"),
        (broken_line((0, 1), (1, 2)), "not 0 at 0"),
        (broken_line((0.5, 1)), "end at 1"),
        (broken_line((0.5, 1), (0.5, 1), (1, 1)), "must rise"),
        (broken_line((-1, 0), (1, 1)), "must rise"),
        (broken_line(), "end at 1"),
        (broken_line((1, 2, 3)), "[share, value] pairs"),
        ({"kind": "piecewise-linear", "points": "12"}, "[share, value] pairs"),
        ({"kind": "linear", "slope": -1}, "decreases"),
        ({"kind": "linear", "slope": "x + 1"}, "not a number"),
        ({"kind": "linear", "slope": 1, "offset": 2}, "no field 'offset'"),
        ({"kind": "linear"}, 'missing field "slope"'),
        ({"kind": "logarithmic", "scale": -1}, "decreases"),
        ({"kind": "logarithmic", "scale": 1, "shift": 0}, "not 0 at 0"),
        ({"kind": "logarithmic", "scale": 1, "knee": 1}, "below 1"),
        ({"kind": "shifted-power", "scale": 1, "exponent": 2}, "not concave"),
        ({"kind": "shifted-power", "scale": 1, "exponent": -1}, "decreases"),
        ({"kind": "shifted-power", "scale": 1, "exponent": 0}, "above 0"),
        ({"kind": "shifted-power", "scale": 1, "exponent": 0.5, "shift": -1}, "not real"),
        ({"kind": "cubic"}, "not one of linear, piecewise-linear, logarithmic, shifted-power"),
        ({"slope": 1}, 'missing field "kind"'),
    ],
)
def test_a_bad_value_is_refused_with_its_place(written, cause):
    with pytest.raises(InputError, match=f"buyer 'ann': value of 'g': .*{re.escape(cause)}"):
        market_with(written)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"rounds": 2}, "online"),
        ({"optimum": 2}, "optimum"),
        ({"goods": ["h"]}, "unknown good 'g'"),
        ({"goods": ["g", "h", "g"]}, "listed twice"),
    ],
)
def test_a_bad_market_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        market_with({"kind": "linear", "slope": 0}, **fields)


def test_values_that_are_zero_everywhere_are_dropped():
    zeros = [0, Linear(0), PiecewiseLinear([(1, 0)]), Logarithmic(0), ShiftedPower(0, 1)]
    assert not ConcaveBuyer("ann", 1, {str(n): it for n, it in enumerate(zeros)}).values


@pytest.mark.parametrize("name", [name for name in families() if name.startswith("concave")])
def test_families_repeat_and_record_their_origin(name):
    market = generate(name, 3, 1)
    assert market == generate(name, 3, 1) == instance_from(to_document(market))
    assert market.provenance["family"] == name
    with pytest.raises(InputError, match="size"):
        generate(name, 0)


def test_the_mixed_family_has_every_kind_and_depends_on_the_seed():
    market = concave_market(6, 1)
    assert len({it.kind for buyer in market.buyers for it in buyer.values.values()}) == 4
    assert market != concave_market(6, 2)
