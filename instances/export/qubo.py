"""A QUBO in qbsolv's format."""

from collections.abc import Iterable, Iterator

from instances.export import notation
from instances.numbers import Exact
from instances.qubo import Pair, Qubo


def qubo_text(qubo: Qubo, comments: Iterable[str] = ()) -> str:
    """The variable at position k, from 0, is node k. A spin s is written as the bit (s + 1)/2."""
    comments = list(comments)
    if qubo.spin:
        comments.append("The variables were spins: 0 is -1, and 1 is +1.")
        qubo = Qubo(_of_bits(qubo), qubo.offset + _all_down(qubo))
    node = {name: at for at, name in enumerate(qubo.variables)}
    nodes = [(at, at, qubo[name, name]) for name, at in node.items()]
    couplers = sorted((node[u], node[v], it) for (u, v), it in qubo.items() if u != v and it)
    entries = [f"{one} {other} {notation.decimal(it)}" for one, other, it in nodes + couplers]
    notation.warn_of_floats(qubo.values())
    comments += notation.objective_remarks(qubo.offset)
    comments += notation.name_remarks({name: str(at) for name, at in node.items()})
    counts = f"p qubo 0 {len(node)} {len(node)} {len(couplers)}"
    return notation.joined([*notation.commented("c", comments), counts, *entries])


def _of_bits(ising: Qubo) -> Iterator[tuple[Pair, Exact]]:
    """The terms, less the constant, once each spin is 2x − 1."""
    yield from (((name, name), 2 * ising[name, name]) for name in ising.variables)
    for (u, v), coupling in ising.items():
        if u != v:
            yield from (((u, v), 4 * coupling), ((u, u), -2 * coupling), ((v, v), -2 * coupling))


def _all_down(ising: Qubo) -> Exact:
    return sum(-it if u == v else it for (u, v), it in ising.items())
