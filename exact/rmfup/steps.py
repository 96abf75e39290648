"""The steps of a proof about a nameless problem, and the certificate that they make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any, Literal

from exact.rmfup.integer_market import Part
from instances.documents import header, to_document
from instances.jsontext import Document
from instances.numbers import text
from instances.outcome import Outcome


@dataclass(frozen=True)
class SplitStep:
    """First the prices of `good` from `level` up, then those below."""

    good: int
    level: int


@dataclass(frozen=True, eq=False)
class BetaStep:
    """Apply the bound at β = `beta` / `scale`, to drop levels or to close the case."""

    rule: Literal["prune", "close"]
    beta: Iterable[Any]
    scale: int


Step = SplitStep | BetaStep


def certificate(outcome: Outcome, proofs: Iterable[tuple[Part, int, Sequence[Step]]]) -> Document:
    """The document for an outcome and, for each part, its optimum in units and the proof."""
    parts = [
        {
            "goods": list(part.goods),
            "bound": text(part.unit * optimum),
            "steps": [_step(part, step) for step in steps],
        }
        for part, optimum, steps in proofs
    ]
    claim = {"problem": "rmfup", "revenue": text(outcome.revenue), "outcome": to_document(outcome)}
    return header("certificate") | claim | {"parts": parts}


def _step(part: Part, step: Step) -> Document:
    if isinstance(step, SplitStep):
        return {
            "rule": "split",
            "good": part.goods[step.good],
            "price": text(part.unit * step.level),
        }
    weights = list(step.beta)
    beta = [int(weights[buyer]) for buyer in part.market_order]
    common = gcd(step.scale, *beta)
    return {"rule": step.rule, "scale": step.scale // common, "beta": [it // common for it in beta]}
