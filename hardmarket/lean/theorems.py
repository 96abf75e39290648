"""Which Lean theorem proves which claim. See docs/mathematics/proofs.md.

A claim belongs here only if its theorem says at least what the claim's statement does.
"""

from collections.abc import Mapping

_OF_CLAIMS = {
    "lemma-1-prices": "lemma_1_prices",
    "lemma-1-special": "lemma_1_special",
    "lemma-1-elements": "lemma_1_elements",
    "lemma-1-revenue": "lemma_1_revenue",
    "lemma-1-phases": "lemma_1_phases",
    "lemma-1-grid": "lemma_1",
    "claim-1": "claim_1",
    "lift": "lift_matching",
    "rmfup-formula": "rmfup_formula",
    "lemma-2": "lemma_2",
    "lemma-3": "lemma_3",
    "theorem-2": "theorem_2",
    "theorem-2-tight": "theorem_2_tight",
    "examples-1-2": "examples_1_2",
    "revenue-chain": "revenue_chain",
    "fppe-unique-prices": "unique_prices",
    "utility-maximisation": "utility_maximisation",
    "theorem-3": "theorem_3",
    "theorem-4": "theorem_4",
    "lemma-4": "lemma_4",
    "revenue-is-welfare": "revenue_is_welfare",
    "lemma-8": "lemma_8",
    "figure-3": "figure_3",
    "theorem-5": "theorem_5",
    "theorem-6": "theorem_6",
    "lemma-5": "lemma_5",
    "stronger-lemma-3": "stronger_lemma_3",
    "stronger-lemma-2": "stronger_lemma_2",
    "stronger-theorem-2": "dense_threshold",
    "stronger-theorem-3-tight": "pacing_gap",
    "stronger-theorem-6": "online_half",
    "stronger-theorem-6-tight": "online_half_tight",
    "gadget-paper": "gadget_paper",
    "gadget-vertex-cover": "gadget_vertex_cover",
    "gadget-max-cut": "gadget_max_cut",
    "gadget-max-3lin": "gadget_max_3lin",
}
_OF_NO_CLAIM = (
    "cover_lemma",
    "Gadget.exact_relation",
    "pooling",
    "Mix.credit_ge",
    "Mix.credit_le_promise",
    "better_rounding",
    "rounding_step",
    "roundingFactor_ge",
)

THEOREMS: Mapping[str, str] = {claim: f"Hardmarket.{name}" for claim, name in _OF_CLAIMS.items()}
"""For a claim's id, the full name of its theorem."""

REQUIRED = (*THEOREMS.values(), *(f"Hardmarket.{name}" for name in _OF_NO_CLAIM))
"""Every theorem that the manual cites. The audit fails without one of them."""
