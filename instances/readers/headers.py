"""The names under which people keep each column, and how a header row is told by them."""

import re
from collections.abc import Sequence

from instances.readers.rows import Row, normalised

# For each role, its names from the surest to the vaguest; the surest one present is taken.
_NAMES = {
    "buyer": (
        "buyer",
        "bidder advertiser agent käufer bieter acheteur comprador",
        "customer client campaign account user player",
        "name",
        "id",
    ),
    "good": ("good", "item keyword product gut artikel produkt", "query slot impression lot"),
    "value": (
        "value",
        "valuation bidvalue wert valeur valor",
        "bid bidamount bidprice maxbid maxcpc gebot utility",
        "price amount cpc",
    ),
    "budget": (
        "budget",
        "totalbudget dailybudget buyerbudget advertiserbudget campaignbudget presupuesto",
    ),
    "start": ("start", "startround firstround arrival activefrom", "first from begin"),
    "end": ("end", "endround lastround departure activeto", "last to until"),
}
_ROLES = {
    name + ending: (role, rank)
    for role, ranks in _NAMES.items()
    for rank, names in enumerate(ranks)
    for name in names.split()
    for ending in (("", "s", "id", "name") if role in ("buyer", "good") else ("", "s"))
}
_REMARKS = re.compile(r"(note|remark|comment)s?|description|currency")
_INDEX = re.compile(r"index|unnamed\d+|level0|row(names?|labels?|id|n[or]|num|number)")
_TOTALS = re.compile(r"(grand|sub)?totals?|sum|summe|gesamt|insgesamt")
_TOTAL_WORDS = re.compile(
    r"\b((grand|sub)?total\w{0,2}|sum|summ[ae]|suma|somm[ae]|gesamt\w*|insgesamt|totaal|overall"
    r"|mean|average|avg|итого|всего)\b|合計|合计|总计|総計|^\W*all\W*$"
)
_UNIT = re.compile(r"\([^()]*\)$|\[[^\[\]]*\]$| in \w+$|[ _](usd|eur|gbp)$")
_SCALE = re.compile(r"\b(k|m|mn|bn|mio|teur|keur|thousands?|millions?|cents?|micros?)\b|000|%")
_TRIPLETS = [
    *map(tuple, ("xyz", "abc", "uvw", "ijk", "wxy")),
    ("first", "second", "third"),
    *(
        tuple(stem + mark for mark in marks)
        for stem in ("e", "set", "element", "elem", "col", "column", "dim", "part")
        for marks in ("123", "012", "abc", "xyz")
    ),
]
_EDGES = [("source", "target"), ("from", "to"), ("src", "dst"), ("node1", "node2")]
_WEIGHTS = [(name,) for name in ("weight", "w", "cost", "capacity", "value")]


def folded(name: str) -> str:
    """A name without what people vary by accident: case, width, spacing and a final full stop."""
    return " ".join(normalised("NFKC", name).casefold().split()).rstrip(".")


def key(cell: str) -> str:
    """A header's letters and digits, without a unit: "Bid Value (USD)" gives "bidvalue"."""
    if len(cell) > 60:
        return "?"
    return re.sub(r"[\W_]", "", _UNIT.sub("", folded(cell)))


def roles(row: Row) -> dict[str, list[int]]:
    """For each role that the row names, the columns with its surest name: one, if all is well."""
    ranked: dict[str, dict[int, list[int]]] = {}
    for column, cell in enumerate(row.cells):
        if cell and not cell[0].isdigit() and (known := _ROLES.get(key(cell))):
            ranked.setdefault(known[0], {}).setdefault(known[1], []).append(column)
    return {role: columns[min(columns)] for role, columns in ranked.items()}


def role_of(cell: str) -> str | None:
    """The role that a header names, if any."""
    return next(iter(roles(Row(0, [cell]))), None)


def market_evidence(row: Row) -> int:
    """How surely this is a market's header, from 0 (not at all) to 3."""
    found = roles(row) if len(row.cells) > 1 else {}
    if {"buyer", "budget"} <= found.keys() or {"good", "value"} <= found.keys():
        return 3
    if row.cells[0].endswith(":"):  # "Budget:" beside a figure, above the table
        return 0
    sure = "budget" in found or {"buyer", "value"} <= found.keys()
    return 2 if sure else 1 if "buyer" in found else 0


def triplet_columns(row: Row) -> list[int] | None:
    """The three columns, if the row names them as triplet lists do."""
    return _columns(row, _TRIPLETS)


def edge_columns(row: Row) -> list[int] | None:
    """The two columns, if the row names them as edge lists do."""
    return _columns(row, _EDGES)


def weight_column(row: Row) -> int | None:
    """The column that the row names as an edge's weight. In `v,w,cost`, "w" is an end."""
    ends = [it for it in map(key, row.cells[:12]) if it and not is_index(it)][:2]
    found = _columns(row, [it for it in _WEIGHTS if it != ("w",) or ends != ["v", "w"]])
    return found[0] if found else None


def is_header(row: Row) -> bool:
    """Whether this is surely the header of some table."""
    return market_evidence(row) > 1 or bool(triplet_columns(row) or edge_columns(row))


def is_remark(cell: str) -> bool:
    """Whether this usually heads a column of words about the buyer."""
    return bool(_REMARKS.fullmatch(key(cell))) or _ROLES.get(key(cell), ("",))[0] == "buyer"


def is_index(cell: str) -> bool:
    """Whether this heads a column that numbers the rows or the buyers."""
    name = key(cell)
    return cell == "#" or bool(_INDEX.fullmatch(name)) or (name.endswith("id") and is_remark(cell))


def is_vague(cell: str) -> bool:
    """Whether this names a value, a start or an end by an everyday word, such as "first"."""
    vague = " ".join(_NAMES[role][-1] for role in ("value", "start", "end"))
    return key(cell).removesuffix("s") in vague.split()


def is_total(cell: str) -> bool:
    """Whether this heads a row or a column of sums."""
    return bool(_TOTALS.fullmatch(key(cell)))


def hints_at_total(name: str) -> bool:
    """Whether a name has a word such as "total" in it, or is pandas' "All"."""
    return bool(_TOTAL_WORDS.search(name[:60].lower().replace("_", " ")))


def is_scaled(cell: str) -> bool:
    """Whether a header has a unit such as "(thousands)" or "[k$]"."""
    unit = _UNIT.search(folded(cell[-60:]))
    return bool(unit and _SCALE.search(unit[0]))


def _columns(row: Row, choices: Sequence[tuple[str, ...]]) -> list[int] | None:
    keys = [key(cell) for cell in row.cells] if len(row.cells) <= 12 else []
    names = next((names for names in choices if set(names) <= set(keys)), None)
    return None if names is None else [keys.index(name) for name in names]
