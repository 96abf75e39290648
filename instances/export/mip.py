"""A program as text, in free MPS and in CPLEX LP format."""

from collections.abc import Iterator, Sequence

from instances.export.program import Program, Row
from instances.export.scaling import Coefficient
from instances.numbers import text

_TERMS_PER_LINE = 5  # some LP readers stop at 255 characters


def mps_lines(program: Program, minimise: bool = False) -> Iterator[str]:
    """Free MPS. It maximises through an OBJSENSE section, or else minimises the negative."""
    columns: dict[str, list[tuple[str, Coefficient]]] = {name: [] for name in program.meanings}
    for name in program.objective:
        columns[name].append(("total", -1 if minimise else 1))
    for row in program.rows:
        for coefficient, name in row.terms:
            columns[name].append((row.name, coefficient))

    def entries(names: Sequence[str]) -> Iterator[str]:
        for name in names:
            for row_name, coefficient in columns.pop(name):
                yield f"    {name:<8}  {row_name:<8}  {coefficient}"

    yield f"* {_caption(program, minimise)}"
    yield from ["NAME hardmarket"] if minimise else ["NAME hardmarket", "OBJSENSE", "    MAX"]
    yield from ("ROWS", " N  total")
    yield from (f" L  {row.name}" for row in program.rows)
    yield from ("COLUMNS", "    MARKER    'MARKER'  'INTORG'")
    yield from entries(program.binaries)
    yield "    MARKER    'MARKER'  'INTEND'"
    yield from entries(list(columns))
    yield "RHS"
    yield from (f"    RHS       {row.name:<8}  {row.limit}" for row in program.rows if row.limit)
    yield "BOUNDS"
    yield from (f" UP BOUND     {name:<8}  1" for name in program.binaries)
    yield "ENDATA"


def lp_lines(program: Program) -> Iterator[str]:
    """CPLEX LP format. GLPK needs a term in the objective and a row, so they are never empty."""
    binaries = program.binaries or ["unused"]
    objective = [(1, name) for name in program.objective] or [(0, binaries[0])]
    rows = program.rows or [Row("idle", [(1, binaries[0])], 0)]
    yield f"\\ {_caption(program)}"
    yield "Maximize"
    yield f" total: {_sum(objective)}"
    yield "Subject To"
    yield from (f" {row.name}: {_sum(row.terms)} <= {row.limit}" for row in rows)
    yield "Binaries"
    yield from (f" {name}" for name in binaries)
    yield "End"


def column_orders(program: Program) -> Iterator[list[str]]:
    """The variables as they first appear in the MPS file, and then in the LP file."""
    yield list(dict.fromkeys([*program.binaries, *program.meanings]))
    in_rows = (name for row in program.rows for _, name in row.terms)
    yield list(dict.fromkeys([*program.objective, *in_rows]))


def _caption(program: Program, minimise: bool = False) -> str:
    sense, divisor = ("Minimise", -program.scale) if minimise else ("Maximise", program.scale)
    caption = f"Written by hardmarket. {sense}, then divide the objective by {text(divisor)}."
    return f"{caption} Numbers are rounded." if program.warning else caption


def _sum(terms: Sequence[tuple[Coefficient, str]]) -> str:
    words = [
        f"+ {name}" if factor == 1 else f"{'-' if factor < 0 else '+'} {abs(factor)} {name}"
        for factor, name in terms
    ]
    starts = range(0, len(words), _TERMS_PER_LINE)
    return "\n  ".join(" ".join(words[at : at + _TERMS_PER_LINE]) for at in starts).lstrip("+ ")
