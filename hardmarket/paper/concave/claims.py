"""Concave values: Theorems 7 and 8, Lemma 7, and the stronger 1/(ρ + 1) and 1/2.

Revenue, liquid welfare, RMVUP and ρ are compared as proved intervals. Theorem 8 speaks of single
buyers, so it is judged to the tolerance that each statement names.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction

from checkers.concave import TOLERANCE
from checkers.concave_values import bundle_worth, slope, worth
from checkers.enclosure import Enclosure, exactly, round_down
from hardmarket.paper.concave.concave_study import ConcaveStudy
from hardmarket.paper.concave.sources import CONCAVE_MARKETS, TIGHT, tight_market
from hardmarket.paper.revenue.claims import braced
from instances.concave import ConcaveBuyer, Logarithmic
from instances.numbers import ONE, ZERO
from reductions.claims.claim import CaseResult, Claim, at_least, not_applicable

Check = Callable[[ConcaveStudy], Iterator[CaseResult]]

_ONE = exactly(1)


def _no_rho(study: ConcaveStudy) -> CaseResult:
    if study.rho.ratio is None:
        return not_applicable("ρ is infinite")
    return not_applicable("x·v′(x) decreases at a kink")


def with_rho(
    reading: str, guarantee: Callable[[ConcaveStudy, Enclosure], Iterator[CaseResult]]
) -> Check:
    """The check of a guarantee with ρ read as this field of `Rho`, where a market has such a ρ."""

    def check(study: ConcaveStudy) -> Iterator[CaseResult]:
        rho = getattr(study.rho, reading)
        yield from [_no_rho(study)] if rho is None else guarantee(study, rho)

    return check


def revenue_guarantee(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    """Theorem 7 with this ρ."""
    due = study.solution.rmvup.bounds / (rho * (rho + _ONE))
    wording = "revenue is {left}, but RMVUP/(ρ(ρ + 1)) is {right}"
    yield study.compare(study.solution.revenue_bounds, due, wording)


def spending_guarantee(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    """Part 4 of Theorem 8 with this ρ."""
    yield from (study.maximises_or_spends(buyer, rho) for buyer in study.instance.buyers)


def welfare_guarantee(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    """Lemma 7 with this ρ. The best liquid welfare is RMVUP."""
    due = study.solution.rmvup.bounds / (rho + _ONE)
    wording = "liquid welfare is {left}, but the guarantee is {right}"
    yield study.compare(study.solution.liquid_welfare_bounds, due, wording)


def theorem_8_feasible(study: ConcaveStudy) -> Iterator[CaseResult]:
    """Parts 1 and 2, with no solver: `solve_concave` returns no outcome that could refute them."""
    rng = study.rng("bundles")
    for buyer in study.instance.buyers:
        yield from _paying_its_bids(buyer, dict.fromkeys(buyer.values, ONE))
        yield from _paying_its_bids(
            buyer, {good: Fraction(rng.between(1, 15), 16) for good in buyer.values}
        )


def _paying_its_bids(buyer: ConcaveBuyer, shares: dict[str, Fraction]) -> Iterator[CaseResult]:
    """A holder's price is at most α × the slope of its last bit, for α = min(1, B/value)."""
    value, spent, name = bundle_worth(buyer, shares).high, ZERO, braced(buyer.name)
    alpha = buyer.budget / value if value > buyer.budget else ONE
    for good, share in shares.items():
        steepness = slope(buyer.values[good], share, left=True) or exactly(0)
        paid = round_down(alpha * steepness.low * share, 12)
        spent += paid
        most = round_down(worth(buyer.values[good], share).high * (1 + TOLERANCE), 12)
        yield at_least(most, paid, f"buyer {name} pays {{right}} for {{left}} of value")
    wording = f"buyer {name} spends {{right}}, above {{left}}"
    yield at_least(buyer.budget * (1 + TOLERANCE), spent, wording)


def theorem_8_base_2(study: ConcaveStudy) -> Iterator[CaseResult]:
    values = (value for buyer in study.instance.buyers for value in buyer.values.values())
    if any(isinstance(value, Logarithmic) and value.knee for value in values):
        yield not_applicable("ln v′ is not convex at a knee")
    else:
        yield from with_rho("log2", spending_guarantee)(study)


def stronger_revenue_guarantee(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    due = study.solution.rmvup.bounds / (rho + _ONE)
    wording = "revenue is {left}, but RMVUP/(ρ + 1) is {right}"
    yield study.compare(study.solution.revenue_bounds, due, wording)


def least_rho(study: ConcaveStudy) -> Iterator[CaseResult]:
    for reading in (study.rho.ratio, study.rho.one_plus_ln):
        if reading is None or study.rho.least is None:
            yield _no_rho(study)
        else:
            wording = "a reading of {left} is below the least ρ, {right}"
            yield study.compare(reading * exactly(1 + TOLERANCE), study.rho.least, wording)


def tight(study: ConcaveStudy) -> Iterator[CaseResult]:
    family = (tight_market(index, study.settings).buyers for index in range(TIGHT.count))
    if study.instance.buyers not in family or study.rho.least is None:
        yield not_applicable("the claim is about another market")
        return
    near = exactly(Fraction("1.001")) * study.solution.rmvup.bounds / (study.rho.least + _ONE)
    wording = "revenue is {right}, above {left}"
    yield study.compare(near, study.solution.revenue_bounds, wording)


def _claim(id: str, statement: str, check: Check) -> Claim[ConcaveStudy]:
    return Claim(id, statement, ConcaveStudy, CONCAVE_MARKETS, check)


CLAIMS = (
    _claim(
        "theorem-7",
        "With concave values, revenue ≥ RMVUP/(ρ(ρ + 1)) for ρ = r = max v′(0)/v′(1).",
        with_rho("ratio", revenue_guarantee),
    ),
    _claim(
        "theorem-7-log",
        "Where x·v′(x) does not decrease, Theorem 7 holds with ρ = 1 + ln r, as its proof gives.",
        with_rho("one_plus_ln", revenue_guarantee),
    ),
    _claim(
        "theorem-7-base-2",
        "Where x·v′(x) does not decrease, Theorem 7 holds with ρ = log₂(1 + r).",
        with_rho("log2", revenue_guarantee),
    ),
    _claim(
        "theorem-8-feasible",
        "At any bundle, the highest prices that the Eisenberg–Gale conditions allow are "
        "individually rational and within the budget (to 10⁻⁹).",
        theorem_8_feasible,
    ),
    _claim(
        "theorem-8",
        "Each buyer maximises its utility or spends at least B/ρ, for ρ = r (to 10⁻⁶).",
        with_rho("ratio", spending_guarantee),
    ),
    _claim(
        "theorem-8-log",
        "Where x·v′(x) does not decrease, Theorem 8 holds with ρ = 1 + ln r (to 10⁻⁶).",
        with_rho("one_plus_ln", spending_guarantee),
    ),
    _claim(
        "theorem-8-base-2",
        "Where ln v′ is convex, as for the paper's monomials, Theorem 8 holds with ρ = log₂(1 + r) "
        "(to 10⁻⁶).",
        theorem_8_base_2,
    ),
    _claim(
        "lemma-7",
        "The Eisenberg–Gale outcome has 1/(ρ + 1) of the best liquid welfare, for ρ = r.",
        with_rho("ratio", welfare_guarantee),
    ),
    _claim(
        "lemma-7-log",
        "Where x·v′(x) does not decrease, Lemma 7 holds with ρ = 1 + ln r.",
        with_rho("one_plus_ln", welfare_guarantee),
    ),
    _claim(
        "stronger-theorem-7",
        "Revenue ≥ RMVUP/(ρ + 1), for the least ρ with v(x) ≤ ρ·x·v′(x).",
        with_rho("least", stronger_revenue_guarantee),
    ),
    _claim(
        "stronger-theorem-7-rho",
        "That least ρ is at most r, and at most 1 + ln r where x·v′(x) does not decrease "
        "(to 10⁻⁹).",
        least_rho,
    ),
    Claim(
        "stronger-theorem-7-tight",
        "1/(ρ + 1) cannot be raised: revenue comes within 0.1% of it for ρ = 2 and ρ = 1 + ln 2.",
        ConcaveStudy,
        (TIGHT,),
        tight,
        general=False,
    ),
    _claim(
        "stronger-lemma-7",
        "The Eisenberg–Gale outcome has half of the best liquid welfare, whatever ρ is.",
        lambda study: welfare_guarantee(study, _ONE),
    ),
)
