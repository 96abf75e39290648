"""Markets and matching instances as mixed-integer programs, with names that every reader accepts.

A name is a letter and positions, such as `b3_0_1`; `Program.meanings` is the way back.

In a market's program, buyer i has the budget B_i. The price levels L_jk of good j are the positive
values that buyers have for it. The binary z_jk chooses a level, and b_ijk is what buyer i pays at
that level, if its value is at least L_jk:

    maximise Σ b_ijk   subject to   Σ_k z_jk ≤ 1             b_ijk ≤ min(B_i, L_jk)·z_jk
                                    Σ_i b_ijk ≤ L_jk·z_jk    Σ_jk b_ijk ≤ B_i
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from instances.export.scaling import Coefficient, scaling
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import text


class Row(NamedTuple):
    """The constraint Σ coefficient × variable ≤ limit."""

    name: str
    terms: Sequence[tuple[Coefficient, str]]
    limit: Coefficient


@dataclass(frozen=True)
class Program:
    """Maximise the sum of the `objective` variables. All variables are non-negative.

    The objective is `scale` times the revenue, or the size of the matching. The numbers are
    integers, unless a `warning` says why they are floats.
    """

    meanings: Mapping[str, Document]
    binaries: Sequence[str]
    objective: Sequence[str]
    rows: Sequence[Row]
    scale: int | Fraction = 1
    warning: str | None = None


def matching_program(instance: MatchingInstance) -> Program:
    """Set packing: `x7` selects the triplet at position 7, and each element is used once."""
    names = [f"x{position}" for position in range(len(instance.triplets))]
    rows = [
        Row(f"element{index}", [(1, names[position]) for position in holders], 1)
        for index, holders in enumerate(instance.holders.values())
    ]
    return Program(dict(zip(names, triplet_meanings(instance), strict=True)), names, names, rows)


def triplet_meanings(instance: MatchingInstance) -> list[Document]:
    """What a name map says of each triplet."""
    return [{"position": at, "triplet": list(row)} for at, row in enumerate(instance.triplets)]


def market_program(market: Market) -> Program:
    """The plain program for RMFUP. Some optimum prices each good at one of its positive values.

    The binary `z{j}_{k}` gives good j its k-th lowest value as its price, and `b{i}_{j}_{k}` is
    what buyer i pays for it at that price.
    """
    scale, written, warning = scaling(market)
    bidders: dict[str, list[int]] = {good: [] for good in market.goods}
    for i, buyer in enumerate(market.buyers):
        for good in buyer.values:
            bidders[good].append(i)
    meanings: dict[str, Document] = {}
    binaries, objective, rows = [], [], []
    spending: list[list[tuple[Coefficient, str]]] = [[] for _ in market.buyers]
    for j, (good, wanting) in enumerate(bidders.items()):
        choices = []
        for k, level in enumerate(sorted({market.buyers[i].values[good] for i in wanting})):
            choice, price = f"z{j}_{k}", text(level)
            choices.append(choice)
            meanings[choice] = {"good": good, "price": price}
            takings: list[tuple[Coefficient, str]] = []
            for i in wanting:
                buyer = market.buyers[i]
                if buyer.budget and buyer.values[good] >= level:
                    payment = f"b{i}_{j}_{k}"
                    objective.append(payment)
                    meanings[payment] = {"buyer": buyer.name, "good": good, "price": price}
                    takings.append((1, payment))
                    spending[i].append((1, payment))
                    most = written[min(buyer.budget, level)]
                    rows.append(Row(f"pay{i}_{j}_{k}", [(1, payment), (-most, choice)], 0))
            rows.append(Row(f"supply{j}_{k}", [*takings, (-written[level], choice)], 0))
        if choices:
            rows.append(Row(f"price{j}", [(1, choice) for choice in choices], 1))
            binaries += choices
    for i, (buyer, terms) in enumerate(zip(market.buyers, spending, strict=True)):
        if terms:
            rows.append(Row(f"budget{i}", terms, written[buyer.budget]))
    return Program(meanings, binaries, objective, rows, scale, warning)
