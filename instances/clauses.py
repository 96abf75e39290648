"""Clauses for parities and sums, and the values of their helper variables."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from instances.errors import sat_interrupts
from instances.formula import Formula

Clause = list[int]


def parity_clauses(variables: Sequence[int], parity: int) -> Iterator[Clause]:
    """A clause against each way for the variables to add up to the other parity."""
    for bits in product((0, 1), repeat=len(variables)):
        if sum(bits) % 2 != parity:
            yield _against(variables, bits)


def sum_at_most(weights: Mapping[int, int], limit: int, top: int) -> tuple[list[Clause], int]:
    """Clauses that keep the weight of the true variables within a limit, and their last variable.

    The weights and the limit are whole and not negative, and new variables come after `top`. Adders
    work out the sum in binary, so the size grows with the weights' digits, not with their values.
    """
    columns: dict[int, deque[int]] = defaultdict(deque)
    for variable, weight in weights.items():
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(variable)
    clauses: list[Clause] = []
    digits: dict[int, int] = {}
    while columns:
        column = columns.pop(place := min(columns))
        while len(column) > 1:
            added = [column.popleft() for _ in range(min(3, len(column)))]
            digit, carry, top = top + 1, top + 2, top + 2
            clauses += parity_clauses([*added, digit], 0)
            for bits in product((0, 1), repeat=len(added)):
                clauses.append([*_against(added, bits), carry if sum(bits) > 1 else -carry])
            column.append(digit)
            columns[place + 1].append(carry)
        digits[place] = column[0]
    ones = [place for place in range(limit.bit_length()) if limit >> place & 1]
    for (
        place,
        digit,
    ) in digits.items():  # the sum is too large if it has this 1 and the limit's above
        higher = [it for it in ones if it > place]
        if not limit >> place & 1 and all(it in digits for it in higher):
            clauses.append([-digit, *(-digits[it] for it in higher)])
    return clauses, top


@sat_interrupts()
def completed(formula: Formula, given: Mapping[int, int], *, soft_too: bool) -> dict[int, int]:
    """The given values, and values of the helpers that meet the hard clauses, or all the clauses.

    If there are none, the helpers are 0, and a checker will say which clause is false.
    """
    from pysat.solvers import Solver

    rows = zip(formula.clauses, formula.weights, strict=True)
    needed = [list(clause) for clause, weight in rows if soft_too or weight is None]
    needed += ([variable if bit else -variable] for variable, bit in given.items())
    true: set[int] = set()
    if needed and all(needed):  # an empty clause, or an empty formula, has crashed a back end
        with Solver("glucose4", bootstrap_with=needed) as solver:
            true = set(solver.get_model() if solver.solve() else ())
    return {variable: int(variable in true) for variable in formula.variables} | dict(given)


def _against(variables: Sequence[int], bits: Sequence[int]) -> Clause:
    """The clause that is false just when the variables have these values."""
    return [-variable if bit else variable for variable, bit in zip(variables, bits, strict=True)]
