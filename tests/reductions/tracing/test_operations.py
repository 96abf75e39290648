"""Every operation of the traced numbers, against `int` and `Fraction`.

A run that stays in the trace claims its result for every point on its path. So each result is
compared, in value and in type, with what plain numbers give at other points of that path.
"""

import copy
import math
import operator
import pickle
import random
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Integral, Rational

import numpy as np
import pytest

import hardmarket as hm
from reductions.tracing.numbers import Traced, TracedInt, unknown
from reductions.tracing.trace import Trace

WHOLE = [-25, -15, -3, -1, 0, 1, 2, 5, 14, 15, 25]
REAL = [
    Fraction(it)
    for it in [
        "-15",
        "-5/2",
        "-3/2",
        "-1/3",
        "0",
        "1/4",
        "1/2",
        "1",
        "3/2",
        "2",
        "49/20",
        "5/2",
        "25",
    ]
]
AXES = {1: WHOLE, 2: WHOLE, 3: REAL, 4: REAL}
"""The values of the unknowns m, n, x and y."""

NUMBERS = {
    "m": lambda m, n, x, y: m,
    "2n - m + 1": lambda m, n, x, y: 2 * n - m + 1,
    "m / 2": lambda m, n, x, y: m * Fraction(1, 2),
    "x": lambda m, n, x, y: x,
    "y": lambda m, n, x, y: y,
    "x - 2y + n": lambda m, n, x, y: x - 2 * y + n,
    "x / y": lambda m, n, x, y: x / y if y > 0 else x,
}
CONSTANTS = [0, 1, -1, 2, -2, True, Fraction(2), Fraction(-3, 2), Fraction(0), 0.5, -0.0, 2.0]
CONSTANTS += [math.inf, math.nan, 1j, Decimal(2), np.int64(2), np.int64(0), np.float64(0.5)]
CONSTANTS += [np.True_, "ab", [0], (0,), None]


def repeated_in_place(number):
    alias = items = [0]
    items *= number
    return alias


ARITHMETIC = [
    "add",
    "sub",
    "mul",
    "truediv",
    "floordiv",
    "mod",
    "pow",
    "and",
    "or",
    "xor",
    "lshift",
    "rshift",
]
BINARY = {f"__{it}__": getattr(operator, f"__{it}__") for it in ARITHMETIC} | {"__divmod__": divmod}
BINARY |= {
    f"__r{name[2:]}": lambda a, b, forwards=function: forwards(b, a)
    for name, function in BINARY.items()
}
BINARY |= {f"__{it}__": getattr(operator, it) for it in ("eq", "ne", "lt", "le", "gt", "ge")}
BINARY |= {"__round__": round, "limit_denominator": lambda a, b: a.limit_denominator(b)}
BINARY |= {"three-argument pow": lambda a, b: pow(a, b, 7), "max": max}

UNARY = {
    f"__{it.__name__}__": it
    for it in (
        *(abs, bool, complex, float, hash, int, repr, str, math.ceil, math.floor, math.trunc),
        *(operator.index, operator.invert, operator.neg, operator.pos, copy.copy, copy.deepcopy),
    )
}
UNARY |= {it: operator.attrgetter(it) for it in ("numerator", "denominator", "real", "imag")}
UNARY |= {
    it: operator.methodcaller(it)
    for it in [
        "as_integer_ratio",
        "bit_count",
        "bit_length",
        "conjugate",
        "is_integer",
        "__getnewargs__",
    ]
}
UNARY |= {
    "__array_ufunc__": lambda a: (np.maximum(a, 1), np.int8(100) * a, np.int64(1) < a),
    "__class__": lambda a: (a.__class__, isinstance(a, Integral), isinstance(a, Rational)),
    "__dir__": dir,
    "__format__": lambda a: f"{a:>5}",
    "__getattr__": lambda a: hasattr(a, "absent"),
    "__getstate__": lambda a: a.__getstate__(),
    "__reduce__": lambda a: pickle.loads(pickle.dumps(a, 2)),
    "__reduce_ex__": lambda a: pickle.loads(pickle.dumps(a)),
    "__sizeof__": sys.getsizeof,
    "from_bytes": lambda a: a.from_bytes(b"a"),
    "from_decimal": lambda a: a.from_decimal(Decimal("0.5")),
    "from_float": lambda a: a.from_float(0.5),
    "from_number": lambda a: a.from_number(2),
    "to_bytes": lambda a: a.to_bytes(2, signed=True),
    "round": round,
    "round to tens": lambda a: round(a, -1),
    "round to tenths": lambda a: round(a, 1),
    "Fraction()": Fraction,
    "*=": repeated_in_place,
}

MAKING_A_CLASS = [
    "__abstractmethods__",
    "__annotations__",
    "__annotate_func__",
    "__annotations_cache__",
    "__delattr__",
    "__doc__",
    "__firstlineno__",
    "__getattribute__",
    "__init__",
    "__init_subclass__",
    "__module__",
    "__new__",
    "__setattr__",
    "__slotnames__",
    "__slots__",
    "__static_attributes__",
    "__subclasshook__",
]
OUR_OWN = [*Traced.__slots__, "at", "plain"]


def untested(kind):
    names = {it for it in dir(kind) if it.startswith("__") or not it.startswith("_")}
    return names - {*UNARY, *BINARY, *MAKING_A_CLASS, *OUR_OWN}


def outcome(function, numbers):
    with warnings.catch_warnings(action="ignore"):
        try:
            return function(*numbers)
        except Exception as error:
            return error


def shown(result, point):
    """The type and the value of a result, where a traced number in it is taken at the point."""
    if type(result) in (Traced, TracedInt):
        value = Fraction(sum(it * point.get(at, 1) for at, it in result.terms.items()))
        value /= point.get(result.over, 1)
        return shown(int(value) if type(result) is TracedInt else value, point)
    if type(result) in (tuple, list):
        return type(result), [shown(it, point) for it in result]
    return type(result), None if isinstance(result, Exception) else repr(result)


def difference(function, rng):
    """Trace the function at a drawn point, and say where on its path plain numbers disagree."""
    start = {at: rng.choice(axis) for at, axis in AXES.items()}
    trace = Trace(start)
    traced = outcome(function, [unknown(trace, at, integer=AXES[at] is WHOLE) for at in AXES])
    if trace.left or type(traced) is TypeError:  # even a TypeError that is caught ends a trace
        return None
    nearby = [start | {at: rng.choice(AXES[at])} for at in [*AXES] * 2]
    for point in (start, *nearby):
        if all(it.holds(point) for it in trace.path):
            plain = outcome(function, point.values())
            if shown(traced, point) != shown(plain, point):
                return f"traced at {start}: {shown(traced, point)}; plain at {point}: {plain!r}"
        elif point is start:
            return f"{start} is not on its own path"
    return None


def unary_differences(operation):
    rng = random.Random(1)
    for (name, number), _ in product(NUMBERS.items(), range(20)):
        if found := difference(lambda *point, number=number: operation(number(*point)), rng):
            yield name, found


@pytest.mark.parametrize("name", UNARY)
def test_an_operation_on_one_number(name):
    assert next(unary_differences(UNARY[name]), None) is None


@pytest.mark.parametrize("name", BINARY)
def test_an_operation_on_two(name):
    rng, others = random.Random(name), [*NUMBERS] * 2 + [[it] for it in CONSTANTS]
    for one, other, _ in product(NUMBERS, others, range(2)):

        def function(*point, one=one, other=other):
            second = other[0] if isinstance(other, list) else NUMBERS[other](*point)
            return BINARY[name](NUMBERS[one](*point), second)

        assert difference(function, rng) is None, (one, other)


@pytest.mark.parametrize("kind", [Traced, TracedInt, Fraction, int])
def test_no_operation_is_left_out(kind):
    assert untested(kind) == set()


def test_a_new_operation_would_be_missed():
    assert untested(type("More", (Traced,), {"__slots__": (), "__matmul__": None})) == {
        "__matmul__"
    }


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("round to tens", {"__round__": lambda self, digits: self}),
        ("__floor__", {"__floor__": lambda self: math.floor(self.at)}),  # notes no condition
        ("__int__", {"__int__": lambda self: 0}),
    ],
)
def test_a_wrong_operation_would_be_found(monkeypatch, name, wrong):
    monkeypatch.setattr(Traced, *wrong.copy().popitem())
    assert next(unary_differences(UNARY[name]), None)


@pytest.mark.parametrize("name", ["__neg__", "__abs__", "__floor__", "round", "round to tens"])
@pytest.mark.parametrize("integer", [False, True])
def test_signs_and_rounding_stay_in_the_trace(name, integer):
    trace = Trace({1: 15})
    assert UNARY[name](unknown(trace, 1, integer=integer)) == UNARY[name](15)
    assert trace.left is None


def test_a_way_back_that_fails_once_it_rounds_to_tens_is_refuted():
    def forward(graph):
        rows = [(dict.fromkeys(edge, 1), ">=", 1) for edge in graph.edges]
        return hm.Mip([*graph.vertices, ("k", 0, 15)], rows, dict.fromkeys(graph.vertices, 1))

    def extract(graph, solution):
        cover = {v for v in graph.vertices if solution[v]}
        return set() if round(solution["k"], -1) == 20 else cover

    tens = hm.Reduction("tens", forward, extract=extract, problem="vertex-cover", target="mip")
    found = hm.verify(hm.Graph("ab", [("a", "b")]), reduction=tens)
    assert "k: 15" in found["reduction-extract"].note
