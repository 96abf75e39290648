"""A program of binary variables in OPB, the format of the pseudo-Boolean competitions."""

from collections.abc import Iterable, Iterator, Mapping

from instances.errors import InputError, quoted
from instances.export import notation
from instances.mip import Mip, Row
from instances.numbers import Exact, text


def opb_text(program: Mip, comments: Iterable[str] = ()) -> str:
    """The strict form, which minimises, and has whole numbers and no `<=`.

    The variable at position k, from 1, is `xk`.
    """
    names = {variable.name: f"x{at}" for at, variable in enumerate(program.variables, 1)}
    rows = [*program.rows, *_fixings(program)]
    if notation.whole_multiplier(program.objective.values()) != 1:
        raise InputError("OPB has whole numbers only, and the objective has others; write .lp")
    if rows and not names:
        raise InputError("OPB has no row without a variable; write .lp")

    def total(terms: Mapping[str, Exact], factor: int) -> str:
        pairs = ((it * factor, names[name]) for name, it in terms.items())
        return " ".join(f"{'' if it < 0 else '+'}{text(it)} {x}" for it, x in pairs) or "+0 x1"

    relation = notation.objective_remarks(program.constant, negated=program.maximise)
    lines = [f"* #variable= {len(names)} #constraint= {len(rows)}"]
    lines += notation.commented("*", [*comments, *relation, *notation.name_remarks(names)])
    if program.objective:
        lines.append(f"min: {total(program.objective, -1 if program.maximise else 1)} ;")
    for terms, sense, right, _ in rows:
        factor = notation.whole_multiplier([right, *terms.values()]) * (-1 if sense == "<=" else 1)
        sign = "=" if sense == "==" else ">="
        lines.append(f"{total(terms, factor)} {sign} {text(right * factor)} ;")
    return notation.joined(lines)


def _fixings(program: Mip) -> Iterator[Row]:
    """The rows that stand for bounds other than 0 and 1."""
    for name, low, high, integer in program.variables:
        if not integer or low is None or high is None or low <= -1 or high >= 2:
            raise InputError(f"OPB has binary variables only, and {quoted(name)} is not; write .lp")
        if low > 0:
            yield Row({name: 1}, ">=", low)
        if high < 1:
            yield Row({name: 1}, "<=", high)
