"""A verification or a gadget's proof as a LaTeX table, which needs no package."""

from collections.abc import Iterable, Iterator, Sequence

from checkers.gadget_table import GadgetProof
from hardmarket.drawing.tex import escaped
from hardmarket.reports import outline, proofs, wording
from hardmarket.reports.findings import findings
from hardmarket.reports.verdict import circumstances, verdict
from hardmarket.runs.results import ClaimResult, Verification
from instances.errors import InputError

_CLAIMS = {"claim": 0.21, "statement": 0.42, "verdict": 0.14, "evidence": 0.13, "cases": 0.1}
_STATES = (0.34, 0.24, 0.12, 0.12, 0.18)
"""The columns' shares of the line."""
_VACUOUS = "Cases that could not have failed are not counted."
_PIECE = 4
"""Rows in one `tabular`. A page can break only between two of them."""


def latex_report(result: Verification | GadgetProof) -> str:
    r"""LaTeX to `\input`: the claims of a `verify`, or the table of a `prove`, with the verdict.

    It needs no package, fills the width of the line, and breaks across pages. It is ASCII: a
    character that pdflatex lacks is given by its code point. Any other argument is an InputError.

    >>> import hardmarket as hm
    >>> table = hm.latex_report(hm.verify([hm.k4()], claims=["lemma-3"]))
    >>> r"In 3D-2-Matching, m $\le$ 4M*." in table
    True
    """
    if not isinstance(result, Verification | GadgetProof):
        raise InputError(f"expected a Verification or a GadgetProof, found {type(result).__name__}")
    body = _proof(result) if isinstance(result, GadgetProof) else _verification(result)
    opening = r"\par\begingroup\footnotesize\setlength{\tabcolsep}{4pt}"
    return "\n".join([opening, r"\renewcommand{\arraystretch}{1.25}", *body, "\\endgroup\n"])


def _verification(verification: Verification) -> Iterator[str]:
    subject = wording.subject(verification)
    paper = "" if verification.settings.checks_a_reduction else f" The paper is {outline.PAPER}."
    yield _paragraph(verdict(verification))
    yield _paragraph(f"Checked by hardmarket: {subject}.{paper} {circumstances(verification)}")
    yield from map(_paragraph, map(wording.figures, verification.instances))
    for title, rows in outline.parts(verification).items():
        yield from _table(title, list(_CLAIMS), _CLAIMS.values(), map(_cells, rows))
    yield from map(_paragraph, wording.constants(verification) + outline.cautions(verification))
    yield from map(_paragraph, findings(verification))
    yield _paragraph(f"{wording.totals(verification)} {outline.EVIDENCE} {_VACUOUS}")


def _cells(row: ClaimResult) -> tuple[str, ...]:
    name, verdict, evidence, _, cases, *_ = wording.cells(row)
    found = "" if row.ok or not row.note else f" Found: {row.note}"
    return name, outline.statement(row) + found, verdict, evidence, cases


def _proof(proof: GadgetProof) -> Iterator[str]:
    title = f"A gadget for {proof.gadget.problem}"
    yield from _table(title, proofs.columns(proof), _STATES, map(proofs.cells, proof.table))
    yield from map(_paragraph, [outline.STATES, *proofs.verdict(proof)])


def _paragraph(words: str) -> str:
    return rf"\smallskip\noindent{{\raggedright {escaped(words)}\par}}"


def _table(
    title: str, headings: Sequence[str], shares: Iterable[float], rows: Iterable[Sequence[str]]
) -> Iterator[str]:
    columns = "".join(rf"p{{\dimexpr{share}\linewidth-2\tabcolsep}}" for share in shares)
    lines = list(map(_line, rows))
    yield rf"\bigskip\noindent\textbf{{{escaped(title)}}}\par\nobreak\smallskip"
    for first in range(0, len(lines), _PIECE):
        yield rf"\noindent\begin{{tabular}}{{{columns}}}"
        yield from [] if first else [r"\hline", _line(headings), r"\hline"]
        yield from lines[first : first + _PIECE]
        yield from [r"\hline"] * (first + _PIECE >= len(lines))
        yield r"\end{tabular}\par\nointerlineskip"


def _line(cells: Sequence[str]) -> str:
    return " & ".join(rf"\raggedright {escaped(cell)}" for cell in cells) + r" \tabularnewline"
