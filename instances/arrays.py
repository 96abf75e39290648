"""Markets from numpy arrays and nested lists. numpy itself is never imported."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

from instances.errors import InputError, quoted
from instances.market import Buyer, Market


def market_from_arrays(
    values: Any,
    budgets: Any,
    *,
    buyers: Iterable[str] | None = None,
    goods: Iterable[str] | None = None,
) -> Market:
    """The market in which buyer i has `budgets[i]`, and the value `values[i][j]` for good j.

    One number for `budgets` serves every buyer. A float means its shortest decimal, in its own
    precision. Names default to a data frame's labels, or else to b1, b2, ... and g1, g2, ...

    >>> market_from_arrays([[8, 0.1], [2, 0]], [2, 6]).buyers[0].values["g2"]
    Fraction(1, 10)
    """
    if hasattr(values, "columns") and hasattr(values, "index"):
        buyers = map(str, values.index) if buyers is None else buyers
        goods = map(str, values.columns) if goods is None else goods
        columns = [_listed(column, "values") for _, column in values.items()]
        if hasattr(budgets, "reindex"):  # a labelled column is matched by label, not by position
            budgets = budgets.reindex(values.index)
        values = list(zip(*columns, strict=True))
    rows = [_listed(row, f"values[{at}]") for at, row in enumerate(_listed(values, "values"))]
    buyer_names = _names(buyers, "b", len(rows))
    good_names = _names(goods, "g", len(rows[0]) if rows else 0)
    if getattr(budgets, "ndim", None) == 0:
        budgets = budgets[()]
    single = isinstance(budgets, str) or not isinstance(budgets, Iterable)
    funds = [budgets] * len(rows) if single else _listed(budgets, "budgets")
    for what, given in (("budgets", funds), ("buyers", buyer_names)):
        if len(given) != len(rows):
            raise InputError(f"{what}: found {len(given)} for {len(rows)} rows of values")
    for at, row in enumerate(rows):
        if len(row) != len(good_names):
            raise InputError(f"values[{at}]: found {len(row)} values for {len(good_names)} goods")
    return Market(
        good_names,
        (
            Buyer(name, budget, dict(zip(good_names, row, strict=True)))
            for name, budget, row in zip(buyer_names, funds, rows, strict=True)
        ),
    )


def _listed(items: Any, what: str) -> list[Any]:
    dtype = getattr(items, "dtype", None)
    if hasattr(items, "tolist") and getattr(items, "ndim", None):
        # tolist() would widen a float32, and 0.1 would become 0.10000000149011612.
        narrow = str(dtype).lower().startswith("float") and not str(dtype).endswith("64")
        return list((items.astype(str) if narrow else items).tolist())
    unordered = isinstance(items, str | bytes | Mapping | Set)
    if unordered or dtype is not None or not isinstance(items, Iterable):
        raise InputError(f"{what}: expected a list or a dense array, found {quoted(items)}")
    return list(items)


def _names(given: Iterable[str] | None, letter: str, count: int) -> list[str]:
    if given is None:
        return [f"{letter}{number}" for number in range(1, count + 1)]
    return [str(name) if isinstance(name, str) else name for name in given]
