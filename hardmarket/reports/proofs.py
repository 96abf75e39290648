"""A gadget's proof in words, as a table and as JSON."""

from checkers.gadget_table import GadgetProof, Row
from hardmarket.reports.console import paragraph, say, table
from instances.documents import header, texts
from instances.jsontext import Document
from instances.numbers import pretty, text


def theorem(proof: GadgetProof) -> list[str]:
    """What a true gadget proves, its threshold, and what that assumes."""
    gap = proof.gadget.gap
    if gap is None or proof.threshold is None:
        return [proof.relation, f"{proof.objection}, so no threshold follows."]
    return [
        proof.relation,
        f"Threshold: {pretty(proof.threshold)}. Any larger share of RMFUP is NP-hard to guarantee.",
        f"That assumes: {gap.assumes}.",
    ]


def verdict(proof: GadgetProof) -> list[str]:
    """What the table proves, or the first states in which it fails."""
    if proof.ok:
        first, *rest = theorem(proof)
        return [f"Proved: {first}", *rest]
    failed = f"FAILED in {len(proof.violations)} of {len(proof.table)} states of the ports."
    return [*(f"Not {violation}." for violation in proof.violations[:8]), failed]


def columns(proof: GadgetProof) -> tuple[str, ...]:
    """The headings of the table. The variables are as read back, with ? for a coin."""
    return "dear goods", " ".join(proof.gadget.predicate.variables), "cover", "claim", ""


def cells(row: Row) -> tuple[str, ...]:
    """One row under `columns`."""
    bits = " ".join("?" if bit is None else str(bit) for bit in row.bits)
    remark = "tight" if row.cover == row.bound else "TOO HIGH" if row.cover > row.bound else ""
    return " ".join(row.dear) or "none", bits, text(row.cover), text(row.bound), remark


def show(proof: GadgetProof) -> None:
    """Print the table, and then the theorem or the states that break it."""
    table(columns(proof), map(cells, proof.table), 64)
    say()
    for line in verdict(proof):
        paragraph(line)


def document(proof: GadgetProof) -> Document:
    """What `prove --json` prints."""
    gadget, threshold = proof.gadget, proof.threshold
    rows = [
        {
            "dear": list(row.dear),
            "reads": dict(zip(gadget.predicate.variables, row.bits, strict=True)),
        }
        | texts({"cover": row.cover, "bound": row.bound})
        for row in proof.table
    ]
    violations = [
        {"condition": it.condition, "message": it.message, "state": list(it.state)}
        | {"left": text(it.left or 0), "relation": it.relation, "right": text(it.right or 0)}
        for it in proof.violations
    ]
    return header("proof") | {
        "ok": proof.ok,
        "exact": proof.exact,
        "problem": gadget.problem,
        **texts({"offset": gadget.offset, "slope": gadget.slope}),
        "theorem": proof.relation if proof.ok else None,
        "threshold": None if threshold is None else text(threshold),
        "objection": proof.objection or None,
        "assumes": None if gadget.gap is None else gadget.gap.assumes,
        "table": rows,
        "violations": violations,
    }
