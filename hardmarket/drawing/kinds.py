"""Formulas, items, set systems, QUBOs and programs, each drawn as a graph."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from hardmarket.drawing.graphs import discs_picture
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.shapes import GOLD, PALE_BLUE, WHITE, number_label
from instances import limits
from instances.boolean import Graph, XorSystem
from instances.formula import Formula
from instances.items import Items
from instances.mip import Mip
from instances.numbers import Exact, rational
from instances.qubo import Qubo
from instances.sets import SetSystem

MAX_DISCS, MAX_LINES = 100, 600

Other = Formula | Items | SetSystem | Qubo | Mip
FORMATS: Mapping[str, Any] = {"graph": Graph, "xor": XorSystem, "formula": Formula, "items": Items}
FORMATS = {**FORMATS, "sets": SetSystem, "qubo": Qubo, "mip": Mip}
"""The types that read their own JSON, by its "format"."""


def other_picture(instance: Other, chosen: Collection[str]) -> Picture:
    """What a solution gives values to is white, or gold if `chosen`. What constrains it is blue."""
    if isinstance(instance, Formula):
        clauses = (
            (f"C{at}", [(str(abs(it)), "not" if it < 0 else "") for it in clause])
            for at, clause in enumerate(instance.clauses, 1)
        )
        return _incidence("variables and clauses", _same(instance.variables), clauses, chosen)
    if isinstance(instance, SetSystem):
        sets = {str(at): f"S{at}" for at in range(len(instance.sets))}
        elements = (
            (str(it), [(str(at), "") for at in row]) for it, row in instance.holders.items()
        )
        return _incidence("sets and elements", sets, elements, chosen)
    if isinstance(instance, Items):
        values = [f"/{_number(it)}" for it in instance.values or ()] or [""] * len(instance.weights)
        pairs = enumerate(zip(instance.weights, values, strict=True))
        items = {str(at): _number(weight) + value for at, (weight, value) in pairs}
        room = "halves" if instance.capacity is None else f"cap. {_number(instance.capacity)}"
        return _incidence(
            "items, as weight/value", items, [(room, [(it, "") for it in items])], chosen
        )
    if isinstance(instance, Mip):
        rows = [(f"{it.sense} {_number(it.right)}", it.terms) for it in instance.rows]
        rows.append(("max" if instance.maximise else "min", instance.objective))
        lines = ((words, [(v, _number(it)) for v, it in terms.items()]) for words, terms in rows)
        return _incidence(
            "variables and rows", _same(it.name for it in instance.variables), lines, chosen
        )
    rank = {name: number for number, name in enumerate(instance.variables)}
    discs = [(f"{it}: {_number(instance[it, it])}", GOLD if it in chosen else WHITE) for it in rank]
    edges = {(rank[u], rank[v]): _number(it) for (u, v), it in instance.items() if u != v and it}
    return _drawn("variables with their linear terms", discs, edges)


def _incidence(
    title: str,
    variables: Mapping[str, str],
    constraints: Iterable[tuple[str, Sequence[tuple[str, str]]]],
    chosen: Collection[str],
) -> Picture:
    rank = {name: number for number, name in enumerate(variables)}
    discs = [(label, GOLD if name in chosen else WHITE) for name, label in variables.items()]
    edges: dict[tuple[int, int], str] = {}
    for label, links in constraints:
        for name, words in links:
            ends = rank[name], len(discs)
            edges[ends] = words if edges.get(ends, words) == words else "both"
        discs.append((label, PALE_BLUE))
    return _drawn(title, discs, edges)


def _drawn(
    title: str, discs: Sequence[tuple[str, str]], edges: Mapping[tuple[int, int], str]
) -> Picture:
    limits.enforce(len(discs), MAX_DISCS, "discs in a drawing")
    limits.enforce(len(edges), MAX_LINES, "lines in a drawing")
    return discs_picture(title.capitalize(), discs, edges, letters=18)


def _same(names: Iterable[object]) -> dict[str, str]:
    return {str(it): str(it) for it in names}


def _number(number: Exact) -> str:
    return number_label(rational(number))
