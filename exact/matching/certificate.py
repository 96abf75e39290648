"""A matching certificate as a document, and its refutations as files for outside checkers."""

from collections.abc import Iterable, Sequence

from checkers.matching_bound import matching_cnf
from instances.documents import header
from instances.files import write_text
from instances.jsontext import Document
from instances.matching import MatchingInstance


def certificate(
    selected: Sequence[int], proofs: Iterable[tuple[Sequence[int], int, list[str] | None]]
) -> Document:
    """The document for a matching and each part's bound, with DRAT lines or, for a cycle, None."""
    parts = [
        {"triplets": list(part), "bound": bound}
        | ({"rule": "cycle"} if lines is None else {"rule": "drat", "proof": list(lines)})
        for part, bound, lines in proofs
    ]
    claim = {"problem": "matching", "size": len(selected), "selected": list(selected)}
    return header("certificate") | claim | {"parts": parts}


def write_refutations(instance: MatchingInstance, document: Document, stem: str) -> None:
    """Write a checked certificate's CNF and DRAT as text files; several parts are numbered."""
    parts = [part for part in document["parts"] if part["rule"] == "drat"]
    for number, part in enumerate(parts, 1):
        size = part["bound"] + 1
        clauses = matching_cnf([instance.triplets[at] for at in part["triplets"]], size)
        variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
        lines = [
            f"c satisfiable exactly if {size} of these triplets match; variable k is the kth",
            f"c triplets {' '.join(map(str, part['triplets']))}",
            f"p cnf {variables} {len(clauses)}",
            *(" ".join(map(str, [*clause, 0])) for clause in clauses),
        ]
        name = stem if len(parts) == 1 else f"{stem}.{number}"
        write_text("\n".join(lines) + "\n", f"{name}.cnf")
        write_text("\n".join(part["proof"]) + "\n", f"{name}.drat")
