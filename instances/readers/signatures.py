"""Tell the solvers' formats by their first lines."""

import re

from instances.errors import InputError

TITLES = {"lp": "LP", "mps": "MPS", "opb": "OPB", "qubo": "qbsolv's QUBO", "tsplib": "TSPLIB"}

_FOR = {"lp": "mip", "mps": "mip", "opb": "mip", "qubo": "qubo", "tsplib": "tsp"}
_LINE = re.compile(r"\S[^\r\n]*")
_COMMENT = re.compile(r"[\\*#]|[cC](\s|$)")
_OPB_HEADER = re.compile(r"\*\s*#variable=")
_OPENINGS = {
    "tsplib": r"(NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:",
    "mps": r"(NAME|OBJSENSE)(\s|$)|ROWS$",
    "opb": r"(min|max):\s*(;|$|[+-]?\s*[0-9]+\s+~?x[0-9])|soft:|[+-]?\s*[0-9]+\s+~?[a-z].*=.*;$",
    "lp": r"(max|min)(imi[sz]e|imum)?(?![^\s:+-])|/[*/]",
    "qubo": r"p\s+qubo\s",
    "dimacs": r"p\s+w?cnf\s",
}
_PATTERNS = {form: re.compile(it, re.IGNORECASE) for form, it in _OPENINGS.items()}
_MORE = {
    "tsplib": re.compile(r"\bDIMENSION *:|_SECTION\b", re.IGNORECASE),
    "mps": re.compile(r"\bROWS\b", re.IGNORECASE),
}
"""What a format has further down, unlike a table whose first header is `name`."""


def solver_format(text: str) -> str | None:
    """A key of `TITLES`, or "dimacs" for a formula; None for any other text.

    >>> solver_format("\\\\ a comment\\nMaximize"), solver_format("name weight")
    ('lp', None)
    """
    for line in (found[0].rstrip() for found in _LINE.finditer(text)):
        if _OPB_HEADER.match(line):
            return "opb"
        if not _COMMENT.match(line):
            fitting = (form for form, opening in _PATTERNS.items() if opening.match(line[:999]))
            return next((it for it in fitting if it not in _MORE or _MORE[it].search(text)), None)
    return None


def refuse_known(text: str, *wanted: str) -> None:
    """Refuse a text in a solver's format that is none of those `wanted`, by the format's name."""
    form = solver_format(text)
    if form == "dimacs" and form not in wanted:
        raise InputError("the file is a formula in DIMACS, which is for sat or max-sat")
    if form in TITLES and form not in wanted:
        raise InputError(f"the file is in {TITLES[form]} format, which is for {_FOR[form]}")
