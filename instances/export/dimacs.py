"""A matching instance in the DIMACS formats. Variable or vertex k + 1 is the triplet at k."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

from instances import limits
from instances.errors import InputError
from instances.formula import Formula
from instances.matching import MatchingInstance

Clause = list[int]

_PAIRWISE = 8  # up to this many triplets on an element, forbid each pair
_MAX_COUNTED = 20_000  # the counter has about m^1.5 clauses


def matching_formula(instance: MatchingInstance) -> Formula:
    """Hard clauses that let each element be used once, and then a soft clause for each triplet."""
    hard, variables = _disjointness(instance)
    soft = [[variable] for variable in range(1, len(instance.triplets) + 1)]
    return Formula(variables, hard + soft, [None] * len(hard) + [1] * len(soft))


def size_formula(instance: MatchingInstance, at_least: int) -> Formula:
    """A formula that is satisfiable exactly if some matching has `at_least` triplets."""
    size = len(instance.triplets)
    if at_least < 0:
        raise InputError(f"at least: expected a count, found {at_least}")
    limits.enforce(size, _MAX_COUNTED, "triplets in a CNF file; WCNF has no such limit")
    clauses, variables = _disjointness(instance)
    if at_least > size:  # not every reader takes an empty clause
        variables += 1
        clauses += [[variables], [-variables]]
    elif at_least:
        from pysat.card import CardEnc, EncType

        chosen = list(range(1, size + 1))
        counter = CardEnc.atleast(chosen, at_least, variables, encoding=EncType.kmtotalizer)
        clauses += counter.clauses
        variables = max(variables, counter.nv)
    return Formula(variables, clauses)


def conflicts(instance: MatchingInstance) -> list[tuple[int, int]]:
    """The pairs of positions whose triplets share an element."""
    groups = instance.holders.values()
    limits.enforce(sum(comb(len(held), 2) for held in groups), 2 * limits.MAX_GENERATED, "edges")
    return sorted({pair for held in groups for pair in combinations(held, 2)})


def wcnf_lines(instance: MatchingInstance, p_line: bool) -> Iterator[str]:
    """MaxSAT, in which the cost is the number of triplets left out.

    A hard clause has the weight that the `p wcnf` line states, or, with no such line, an `h`.
    """
    size, formula = len(instance.triplets), matching_formula(instance)
    hard = size + 1 if p_line else "h"
    yield f"c Written by hardmarket. The matching has {size} triplets less the cost."
    if p_line:
        yield f"p wcnf {len(formula.variables)} {len(formula.clauses)} {hard}"
    for clause, weight in zip(formula.clauses, formula.weights, strict=True):
        yield f"{weight or hard} {_line(clause)}"


def cnf_lines(instance: MatchingInstance, at_least: int) -> Iterator[str]:
    """The `size_formula`."""
    formula = size_formula(instance, at_least)
    yield f"c Written by hardmarket. Satisfiable if a matching has {at_least} triplets."
    yield f"p cnf {len(formula.variables)} {len(formula.clauses)}"
    yield from map(_line, formula.clauses)


def graph_lines(instance: MatchingInstance) -> Iterator[str]:
    """The conflict graph, whose independent sets are the matchings."""
    edges = conflicts(instance)
    yield "c Written by hardmarket. The matchings are the independent sets."
    yield f"p edge {len(instance.triplets)} {len(edges)}"
    yield from (f"e {one + 1} {other + 1}" for one, other in edges)


def _disjointness(instance: MatchingInstance) -> tuple[list[Clause], int]:
    """Clauses that let each element be used once, and the number of variables."""
    variables = len(instance.triplets)
    pairs: dict[tuple[int, int], None] = {}
    clauses: list[Clause] = []
    for held in instance.holders.values():
        if len(held) <= _PAIRWISE:
            pairs.update(dict.fromkeys(combinations(held, 2)))
        else:
            from pysat.card import CardEnc, EncType

            chosen = [position + 1 for position in held]
            counter = CardEnc.atmost(chosen, 1, variables, encoding=EncType.seqcounter)
            clauses += counter.clauses
            variables = max(variables, counter.nv)
    return [[-one - 1, -other - 1] for one, other in pairs] + clauses, variables


def _line(clause: Sequence[int]) -> str:
    return " ".join(map(str, [*clause, 0]))
