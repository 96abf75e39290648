"""A formula in DIMACS."""

from collections.abc import Iterable

from instances.errors import InputError
from instances.export.notation import commented, joined
from instances.formula import Formula


def dimacs_text(formula: Formula, comments: Iterable[str] = (), *, weighted: bool) -> str:
    """CNF, or WCNF with a problem line, whose top weight marks the hard clauses."""
    lines = [" ".join(map(str, (*clause, 0))) for clause in formula.clauses]
    counts = f"{len(formula.variables)} {len(lines)}"
    if not weighted:
        if formula.is_weighted:
            raise InputError("the clauses have weights, so the name must end in .wcnf or .json")
        return joined([*commented("c", comments), f"p cnf {counts}", *lines])
    if not all(isinstance(it, int | None) for it in formula.weights):
        raise InputError("WCNF has whole weights only; write JSON")
    top = 1 + sum(filter(None, formula.weights))
    pairs = zip(formula.weights, lines, strict=True)
    rows = (f"{top if weight is None else weight} {line}" for weight, line in pairs)
    return joined([*commented("c", comments), f"p wcnf {counts} {top}", *rows])
