"""A matching instance in the DIMACS formats. Variable or vertex k + 1 is the triplet at k."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

from instances import limits
from instances.errors import InputError
from instances.matching import MatchingInstance

Clause = list[int]

_PAIRWISE = 8  # up to this many triplets on an element, forbid each pair
_MAX_COUNTED = 20_000  # the counter has about m^1.5 clauses


def wcnf_lines(instance: MatchingInstance, p_line: bool) -> Iterator[str]:
    """MaxSAT, in which the cost is the number of triplets left out.

    A hard clause has the weight that the `p wcnf` line states, or, with no such line, an `h`.
    """
    size = len(instance.triplets)
    hard, variables = _disjointness(instance)
    yield f"c Written by hardmarket. The matching has {size} triplets less the cost."
    if p_line:
        yield f"p wcnf {variables} {len(hard) + size} {size + 1}"
    yield from (f"{size + 1 if p_line else 'h'} {_line(clause)}" for clause in hard)
    yield from (f"1 {variable} 0" for variable in range(1, size + 1))


def cnf_lines(instance: MatchingInstance, at_least: int) -> Iterator[str]:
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
    yield f"c Written by hardmarket. Satisfiable if a matching has {at_least} triplets."
    yield f"p cnf {variables} {len(clauses)}"
    yield from map(_line, clauses)


def graph_lines(instance: MatchingInstance) -> Iterator[str]:
    """The conflict graph, whose independent sets are the matchings."""
    groups = instance.holders.values()
    limits.enforce(sum(comb(len(held), 2) for held in groups), 2 * limits.MAX_GENERATED, "edges")
    edges = sorted({pair for held in groups for pair in combinations(held, 2)})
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


def _line(clause: Clause) -> str:
    return " ".join(map(str, [*clause, 0]))
