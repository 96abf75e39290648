"""The reduction's claims, restated for another gadget's four numbers."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from hardmarket.paper.hardness.claims import threshold
from hardmarket.paper.hardness.matching_study import MatchingStudy
from hardmarket.paper.hardness.sources import MATCHINGS
from hardmarket.settings import Settings
from instances.numbers import text
from reductions.checks.approximation import line_text
from reductions.checks.cases import small_sources
from reductions.claims.claim import Claim, Verdict
from reductions.paper.market import Gadget
from reductions.problems.matching import PROBLEM


def variant_claims(claims: Iterable[Claim[Any]], settings: Settings) -> tuple[Claim[Any], ...]:
    """The claims that the gadget bears on. The misprints are about the paper's numbers alone."""
    statements, sources = _statements(settings.gadget), small_sources(PROBLEM, settings)
    return tuple(
        replace(
            claim,
            statement=statements.get(claim.id, claim.statement),
            sources=sources if claim.sources == MATCHINGS else claim.sources,
        )
        for claim in claims
        if claim.study is MatchingStudy and claim.expected is not Verdict.REFUTED
    )


def _statements(gadget: Gadget) -> dict[str, str]:
    low, high = text(gadget.special_value), text(gadget.element_value)
    sign = "+" if gadget.gain >= 0 else "−"
    revenue = f"{text(gadget.special_payment)} × m {sign} {text(abs(gadget.gain))}"
    share = text(gadget.element_payment / gadget.element_value)
    return _ratio_statements(gadget) | {
        "lemma-1-prices": f"After rounding, every price is {low} or {high}.",
        "lemma-1-special": f"After rounding, a good priced {low} goes to its special buyer alone.",
        "lemma-1-elements": (
            f"After rounding, a good priced {high} goes to its three element buyers, {share} each."
        ),
        "claim-1": f"After rounding, the goods priced {high} form a matching.",
        "lift": f"A matching of size k lifts to a feasible outcome that earns {revenue} × k.",
        "rmfup-formula": f"RMFUP = {revenue} × M*, with the two sides solved independently.",
    }


def _ratio_statements(gadget: Gadget) -> dict[str, str]:
    if gadget.gain <= 0:
        gains = "A matched good earns more than an unmatched one, so that there is a threshold."
        return {
            "lemma-2": "An optimal outcome rounds to a maximum matching.",
            "stronger-lemma-2": "With no K4 component, an optimum rounds to a maximum matching.",
            "theorem-2": gains,
            "theorem-2-tight": "On 95 K4s, the gadget's threshold is met with equality.",
            "stronger-theorem-2": gains,
        }
    line, sharper = (line_text(gadget.slope(density)) for density in (4, 3))
    hard, harder = (text(threshold(gadget.slope(density))) for density in (4, 3))
    return {
        "lemma-2": f"An outcome with ρ of the best revenue rounds to {line} of the optimum M*.",
        "stronger-lemma-2": (
            f"With no K4 component, ρ of the best revenue rounds to {sharper} of the maximum "
            "matching."
        ),
        "theorem-2": (
            f"On K4, the optima and the rounding are as they must be for 94/95 to become {hard}."
        ),
        "theorem-2-tight": (
            f"On 95 K4s, an outcome with exactly {hard} of RMFUP rounds to exactly 94/95."
        ),
        "stronger-theorem-2": f"m ≤ 3M* turns 94/95 into {harder}, which 95 prisms meet exactly.",
    }
