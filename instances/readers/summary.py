"""One line that says what was read, so that a wrong reading shows at once."""

from collections.abc import Sequence

from instances.boolean import Graph, XorSystem
from instances.errors import quoted
from instances.formula import Formula
from instances.items import Items
from instances.market import Market
from instances.matching import MatchingInstance
from instances.mip import Mip
from instances.numbers import text
from instances.online import OnlineMarket
from instances.qubo import Qubo
from instances.readers.request import Request
from instances.sets import SetSystem


def summary(thing: object, request: Request) -> str:
    """The layout, the counts, the first few names, and where any budgets came from."""
    parts = []
    if isinstance(thing, OnlineMarket):
        parts.append(_count(thing.rounds, "round"))
        thing = thing.market
    if isinstance(thing, Market):
        parts += [_named([it.name for it in thing.buyers], "buyer"), _named(thing.goods, "good")]
        parts.append(f"budgets from {request.budgets_from}")
    elif isinstance(thing, MatchingInstance):
        parts.append(_count(len(thing.triplets), "triplet"))
    elif isinstance(thing, Graph):
        weighted = any(it != 1 for it in thing.weights)
        parts += [_named(thing.vertices, "vertex", "vertices"), _count(len(thing.edges), "edge")]
        parts.append("with weights" if weighted else "no weights")
    elif isinstance(thing, XorSystem):
        parts.append(_count(len(thing.variables), "variable"))
        parts.append(_count(len(thing.equations), "equation"))
    elif isinstance(thing, Mip):
        parts.append(_named([it.name for it in thing.variables], "variable"))
        parts.append(f"{sum(it.integer for it in thing.variables):,} of them whole")
        parts += [_count(len(thing.rows), "row"), "maximised" if thing.maximise else "minimised"]
    elif isinstance(thing, Qubo):
        parts.append(_named(thing.variables, "variable"))
        parts.append(_count(len(thing) - len(thing.variables), "coupler"))
    elif isinstance(thing, Formula):
        parts += [_count(len(thing.variables), "variable"), _count(len(thing.clauses), "clause")]
    elif isinstance(thing, Items):
        parts.append(_count(len(thing.weights), "item"))
        parts += [] if thing.capacity is None else [f"a capacity of {text(thing.capacity)}"]
    elif isinstance(thing, SetSystem):
        parts += [_count(len(thing.elements), "element"), _count(len(thing.sets), "set")]
    elif isinstance(thing, dict):
        parts.append(_count(len(thing), "graph"))
    return f"read as {request.layout}: {', '.join(parts)}"


def _count(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _named(names: Sequence[str], noun: str, plural: str = "") -> str:
    shown = [quoted(name, 24) for name in names[:3]] + ["..."] * (len(names) > 3)
    return f"{_count(len(names), noun, plural)} ({', '.join(shown)})"
