"""A program as text, in free MPS and in CPLEX LP format."""

from collections.abc import Iterator, Sequence

from instances.export.program import Coefficient, Program

_TERMS_PER_LINE = 5  # some LP readers stop at 255 characters


def mps_lines(program: Program) -> Iterator[str]:
    """Free MPS, with an OBJSENSE section."""
    columns: dict[str, list[tuple[str, Coefficient]]] = {name: [] for name in program.meanings}
    for name in program.objective:
        columns[name].append(("total", 1))
    for row in program.rows:
        for coefficient, name in row.terms:
            columns[name].append((row.name, coefficient))

    def entries(names: Sequence[str]) -> Iterator[str]:
        for name in names:
            for row_name, coefficient in columns.pop(name):
                yield f"    {name:<8}  {row_name:<8}  {coefficient}"

    yield f"* {_caption(program)}"
    yield from ("NAME hardmarket", "OBJSENSE", "    MAX", "ROWS", " N  total")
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
    """CPLEX LP format."""
    yield f"\\ {_caption(program)}"
    yield "Maximize"
    yield f" total: {_sum([(1, name) for name in program.objective])}".rstrip()
    yield "Subject To"
    yield from (f" {row.name}: {_sum(row.terms)} <= {row.limit}" for row in program.rows)
    yield "Binaries"
    yield from (f" {name}" for name in program.binaries)
    yield "End"


def _caption(program: Program) -> str:
    caption = f"Written by hardmarket. Maximise, then divide the objective by {program.scale}."
    return caption if program.exact else f"{caption} Numbers are rounded."


def _sum(terms: Sequence[tuple[Coefficient, str]]) -> str:
    words = [
        f"+ {name}" if factor == 1 else f"{'-' if factor < 0 else '+'} {abs(factor)} {name}"
        for factor, name in terms
    ]
    starts = range(0, len(words), _TERMS_PER_LINE)
    return "\n  ".join(" ".join(words[at : at + _TERMS_PER_LINE]) for at in starts).lstrip("+ ")
