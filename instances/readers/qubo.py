"""qbsolv's format: `p qubo 0 SIZE NODES COUPLERS`, and then lines `i j coefficient`."""

import re

from instances.errors import InputError, quoted
from instances.frozen import distinct
from instances.numbers import Exact, rational
from instances.qubo import Qubo
from instances.readers.remarks import Remarks
from instances.readers.request import Request
from instances.readers.rows import numbered_lines
from instances.readers.signatures import TITLES, refuse_known

_PROBLEM = re.compile(r"p\s+qubo\s+\S+" + r"\s+([0-9]{1,18})" * 3, re.IGNORECASE)
_ENTRY = re.compile(r"([0-9]{1,18})\s+([0-9]{1,18})\s+(\S+)")


def qubo_from_qbsolv(text: str, request: Request) -> Qubo:
    """The QUBO on the nodes that the file names, which must bear out its counts."""
    if request.format not in (None, "qubo"):
        raise InputError(f"--format: a QUBO is json or qubo, not {request.format}")
    refuse_known(text, "qubo")
    comments, lines = [], []
    for number, line in numbered_lines(text):
        if line[0] in "cC#":
            comments.append(line[1:])
        else:
            lines.append((number, line))
    at, first = lines[0] if lines else (1, "")
    if not (problem := _PROBLEM.fullmatch(first)):
        wanted = "JSON, or qbsolv's line `p qubo 0 SIZE NODES COUPLERS`"
        raise InputError(f"line {at}: expected {wanted}, found {quoted(first)}")
    size, nodes, couplers = map(int, problem.groups())
    entries: dict[tuple[int, int], Exact] = {}
    for number, line in lines[1:]:
        try:
            _add_entry(entries, line, size)
        except InputError as error:
            raise error.at(f"line {number}") from None
    linear = sum(one == other for one, other in entries)
    if (linear, len(entries) - linear) != (nodes, couplers):
        stated = f"{nodes} nodes and {couplers} couplers are stated"
        raise InputError(f"line {at}: {stated}, but {linear} and {len(entries) - linear} follow")
    remarks, request.layout = Remarks(comments), TITLES["qubo"]
    used = sorted({node for pair in entries for node in pair})
    names = {node: remarks.name(str(node)) for node in used}
    distinct(names.values(), "variable")
    terms = {(name, name): entries.get((node, node), 0) for node, name in names.items()}
    terms |= {(names[one], names[other]): it for (one, other), it in entries.items()}
    return Qubo(terms, remarks.constant)


def _add_entry(entries: dict[tuple[int, int], Exact], line: str, size: int) -> None:
    if not (entry := _ENTRY.fullmatch(line)):
        raise InputError(f"expected two nodes and a coefficient, found {quoted(line)}")
    one, other = sorted((int(entry[1]), int(entry[2])))
    if other >= size:
        raise InputError(f"the nodes are numbered from 0 to {size - 1}")
    if (one, other) in entries:
        raise InputError(f"the entry {one} {other} comes twice, and may or may not be meant to add")
    entries[one, other] = rational(entry[3])
