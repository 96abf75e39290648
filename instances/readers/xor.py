"""XOR systems in DIMACS: `x1 2 -3 0` says that an odd number of its literals are true."""

import re

from instances import limits
from instances.boolean import XorSystem
from instances.errors import InputError, quoted, within
from instances.readers.graph_formats import dimacs_parts

_LINE = re.compile(r"(x\s*)?((?:-?[1-9][0-9]{0,17}\s+)*+)0")


def system_from_dimacs(text: str) -> XorSystem:
    """The system on the variables "1" to "V", whose equations must be as many as it states."""
    at, size, stated, lines = dimacs_parts(text, "[cx]nf", "p cnf VARIABLES EQUATIONS")
    limits.enforce(size, limits.MAX_VERTICES, "variables in a system")
    names, equations, parities = [str(it) for it in range(size + 1)], [], []
    for number, line in lines:
        with within(f"line {number}"):
            literals = _literals(line, size)
        equations.append([names[abs(it)] for it in literals])
        parities.append((1 + sum(it < 0 for it in literals)) % 2)
        limits.enforce(len(equations), limits.MAX_EDGES, "equations in a system")
    if len(equations) != stated:
        raise InputError(f"line {at}: {stated} equations are stated, but {len(equations)} follow")
    return XorSystem(names[1:], equations, parities)


def _literals(line: str, size: int) -> list[int]:
    found = _LINE.fullmatch(line)
    if not found or not found[1]:
        kind = "the ordinary clause " * bool(found)
        raise InputError(f"expected an XOR such as `x1 2 -3 0`, found {kind}{quoted(line)}")
    literals = [int(word) for word in found[2].split()]
    variables = [abs(it) for it in literals]
    if len(variables) != 3:
        raise InputError(f"an equation has three variables, and this one has {len(variables)}")
    if max(variables) > size:
        raise InputError(f"the variables are numbered from 1 to {size}")
    if len(set(variables)) < 3:
        raise InputError(f"variable {max(variables, key=variables.count)} comes twice")
    return literals
