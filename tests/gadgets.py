"""Gadgets and their source problems, by definition."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

from instances.constraints import Predicate
from instances.gadget import CoverGadget
from instances.rng import Rng


def cover(gadget, dear):
    owners = sum(budget for good, budget in gadget.owners.items() if good not in dear)
    return owners + sum(budget for budget, goods in gadget.buyers if set(goods) & set(dear))


def random_gadget(seed):
    """Any buyers on ports and helpers; the constraint is then whatever makes the gadget exact.

    With two ports for a variable, a heavy pair of owners and a buyer keep the ports consistent.
    """
    rng = Rng("gadget", seed)
    variables, signs = "xyz"[: rng.between(1, 3)], (("",), ("~",), ("", "~"))[seed % 3]
    ports = [sign + it for it in variables for sign in signs]
    helpers = ["g", "h", "~k"][: rng.between(1, 3)]
    owners = {good: Fraction(rng.below(4), rng.between(1, 2)) for good in ports + helpers}
    buyers = [
        (
            Fraction(rng.between(1, 4), rng.between(1, 3)),
            tuple(rng.shuffled(owners)[: rng.between(1, 3)]),
        )
        for _ in range(rng.between(2, 5))
    ]
    if len(signs) == 2:
        owners |= {good: owners[good] + 40 for good in ports}
        buyers += [(Fraction(80), (it, f"~{it}")) for it in variables]
    blank = Predicate(tuple(variables), (), len(signs) == 2)
    draft = CoverGadget("own", blank, None, Fraction(1), Fraction(3, 2), owners, tuple(buyers))
    table = []
    for row in product((0, 1), repeat=len(variables)):
        dear = tuple("~" * (1 - bit) + it for it, bit in zip(variables, row, strict=True))
        best = max(cover(draft, dear + it) for n in range(4) for it in combinations(helpers, n))
        table.append((best - draft.offset) / draft.slope)
    return replace(draft, predicate=replace(blank, table=tuple(table)))


def assignments(names):
    return (dict(zip(names, it, strict=True)) for it in product((0, 1), repeat=len(names)))


def best_cut(graph):
    edges = list(zip(graph.edges, graph.weights, strict=True))
    return max(
        sum(w for (a, b), w in edges if it[a] != it[b]) for it in assignments(graph.vertices)
    )


def independence_number(graph):
    free = (
        it for it in assignments(graph.vertices) if not any(it[a] and it[b] for a, b in graph.edges)
    )
    return max(sum(it.values()) for it in free)


def most_satisfied(system):
    rows = list(zip(system.equations, system.parities, system.weights, strict=True))
    return max(
        sum(w for (x, y, z), side, w in rows if it[x] ^ it[y] ^ it[z] == side)
        for it in assignments(system.variables)
    )


OPTIMA = {"max-cut": best_cut, "independent-set": independence_number, "max-3lin": most_satisfied}
