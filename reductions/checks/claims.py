"""Which claims a reduction makes: one for each of its functions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from checkers.gadget_table import GadgetProof
from checkers.report import Report
from exact.errors import TooLarge, Undecided
from instances.jsontext import Document
from instances.numbers import rational, text
from reductions.checks import checks, gap, l_reduction
from reductions.checks.approximation import Constants, measure
from reductions.checks.bound import BoundReduction
from reductions.checks.cases import planted_sources, small_sources
from reductions.checks.confirmation import confirmed
from reductions.checks.images import forward
from reductions.checks.margin import margin_of
from reductions.checks.reduction_study import ReductionStudy, Standing
from reductions.checks.search import search_groups
from reductions.claims.claim import (
    TOO_LARGE,
    CaseResult,
    Claim,
    Mark,
    Verdict,
    not_applicable,
    passes,
)
from reductions.claims.settings import RunSettings
from reductions.reduction import proof_of
from reductions.usercode.calling import Overrun, UserFault

Check = Callable[[ReductionStudy], Iterator[CaseResult]]

LEFT_OUT = "left_out"
_ONLY = " That is claimed only where the reduction says that it is complete"
_PARTLY = {
    "lift": f"{_ONLY}.",
    "optimum": f"{_ONLY}; elsewhere the image's optimum is no better than that.",
    "guarantee": f"{_ONLY}.",
}
_COUNTED = {
    "answer": (checks.YES, checks.NO),
    **dict.fromkeys(("extract", "guarantee", "revenue", "beta"), (checks.EVERY_SOLUTION,)),
}


def reduction_claims(
    tested: BoundReduction, settings: RunSettings
) -> tuple[Claim[ReductionStudy], ...]:
    """One claim for each of the reduction's functions; for a gadget, its table comes first."""
    tested.require_claims()
    reduction, study = tested.declared, ReductionStudy.of(tested)
    listed = small_sources(
        tested.source, settings, tested.target, partial(study.is_oversize, settings)
    )
    drawn = tuple(search_groups(tested, settings))
    small, every = (*listed, *drawn), (*listed, *planted_sources(tested, settings), *drawn)
    measures = {"extract" if tested.source.is_decision else "guarantee": _measure}
    measures["gap"] = gap.ratio_of
    claims = [
        Claim(
            f"reduction-{part}",
            statement + (_PARTLY.get(part, "") if reduction.complete else ""),
            study,
            small if check is checks.optima else every,
            partial(running, check),
            measure=measures.get(part),
            counts=(*_COUNTED.get(part, ()), LEFT_OUT, TOO_LARGE),
        )
        for part, statement, check in _statements(tested)
    ]
    if (proof := proof_of(reduction)) is None:
        return tuple(claims)
    first = (replace(small[0], name="table", count=1, staged=False),)
    proved = Claim(
        "gadget-table", proof.relation, study, first, partial(_table, proof), kind="table"
    )
    return (proved, *claims)


def _statements(tested: BoundReduction) -> Iterator[tuple[str, str, Check]]:
    reduction, source, target = tested.declared, tested.source, tested.target
    noun, theirs, best = source.noun, target.noun, source.symbol
    image = checks.a(target.instance_kind.noun)
    same = "the same each time but for names and order"
    yield "forward", f"forward makes {image} of every instance, {same}.", forward
    if reduction.lift:
        worth = f" that {target.worth('optimum(k)')} or better" * bool(reduction.optimum)
        worth += " that reaches the bound" * bool(reduction.bound)
        each = f"{noun} of value k" if reduction.optimum else noun
        yield "lift", f"Each {each} lifts to {checks.a(theirs)}{worth}.", checks.lifts
    if source.is_decision:
        there = "the image's optimum reaches the bound" if reduction.bound else "the image's is"
        yield (
            "answer",
            f"The answer is yes just when {there}, solved independently.",
            checks.answers,
        )
        if reduction.gap:
            better = f"no {theirs} that is better than the gap"
            yield "gap", f"Where the answer is no, the image has {better}.", gap.gaps
    elif reduction.optimum:
        left = "The image's optimum" if target.symbol == "OPT" else target.symbol
        rises = ", and optimum rises" if target.approximated else ""
        yield "optimum", f"{left} = optimum({best}), solved independently{rises}.", checks.optima
    if not reduction.extract:
        return
    which = f"{'feasible' if tested.takes_all else 'optimal'} {theirs}"
    if source.is_decision:
        which = (
            "optimal " * (tested.origin.best_only and bool(reduction.bound))
            + f"{theirs} of the image"
        )
        which += " that reaches the bound" * bool(reduction.bound)
    yield "extract", f"extract gives a valid {noun} for every {which}.", checks.extracts
    if reduction.guarantee:
        share = f"{checks.a(theirs).capitalize()} with ρ of the best {target.measure}"
        yield "guarantee", f"{share} gives guarantee(ρ) of the optimum {best}.", checks.guarantees
    elif not source.is_decision:
        yield "guarantee", f"An optimal {theirs} gives an optimal {noun}.", checks.guarantees
    if reduction.l_reduction:
        alpha, beta = map(text, tested.l_constants)
        most = f"the image's optimum is at most α = {alpha} times {best}"
        yield "alpha", f"As an L-reduction, {most}.", l_reduction.alphas
        loses = f"extract loses at most β = {beta} times what the image's {theirs} has lost"
        yield "beta", f"As an L-reduction, {loses}.", l_reduction.betas
    if reduction.keeps_revenue:
        most = f"No {theirs} is better than optimum(k)"
        yield (
            "revenue",
            f"{most}, where k is the value of the {noun} it gives.",
            checks.keeps_revenue,
        )


def running(check: Check, study: ReductionStudy) -> Iterator[CaseResult]:
    """A check's cases, if it has any here. A fault in a function refutes that function's claim."""
    return confirmed(partial(_cases, check), study)


def _cases(check: Check, study: ReductionStudy) -> Iterator[CaseResult]:
    try:
        if reason := study.problem.outside(study.instance):
            study.leave_out()
            yield not_applicable(reason)
        elif not study.applies:
            study.leave_out()
            yield from (Mark(LEFT_OUT), not_applicable("applies leaves the instance out"))
        elif study.outgrown is not None:
            raise TooLarge(study.outgrown)
        elif isinstance(study.forwarded, UserFault) and study.is_inexpressible:
            yield from checks.unsolvable(study)
        elif check is not forward and isinstance(study.forwarded, UserFault):
            yield not_applicable(f"forward gave no {study.reduction.target.instance_kind.noun}")
        elif study.image.overflow is not None:  # it can refute, but a solver may not agree with it
            cases = [case for case in check(study) if case.verdict is Verdict.REFUTED]
            if not cases:
                raise TooLarge(study.image.overflow)
            yield from cases
        else:
            yield from check(study)
    except UserFault as fault:
        yield CaseResult(Verdict.REFUTED, str(fault))
    except TooLarge as error:
        if not study.is_metered:
            raise
        if study.standing is Standing.CHECKED:
            study.standing = Standing.UNSOLVED
        yield from (Mark(TOO_LARGE), not_applicable(str(error)))
    except Overrun:
        study.halts = True
        raise


def summarised(measured: Sequence[Document]) -> list[Document]:
    """Of what the claims measured, the few figures that bear on the result."""
    margins = [it for it in measured if "margin" in it]
    settled = (it for it in margins if "state" in it["margin"])
    least = min(settled, key=_energy, default=None)
    kept = [it for it in margins if least is None or it is least or _energy(it) < _energy(least)]
    constants = [Constants.from_document(it) for it in measured if "alpha" in it]
    worst = Constants.worst(constants)
    others = [it for it in measured if not it.keys() & {"margin", "alpha", "gap_ratio"}]
    if (ratio := gap.narrowest(measured)) is not None:
        others.append({"gap_ratio": text(ratio)})
    return [*kept, *others, *([] if worst is None else [worst.document()])]


def _energy(measured: Document) -> Fraction:
    return rational(measured["margin"]["energy"])


def _table(proof: GadgetProof, study: ReductionStudy) -> Iterator[CaseResult]:
    reason = study.problem.outside(study.instance)
    yield not_applicable(reason) if reason else passes(Report(proof.violations))


def _measure(study: ReductionStudy) -> Document | None:
    """The constants of a reduction to a market, or the margin of one to a QUBO."""
    if study.standing is not Standing.CHECKED:
        return None
    with suppress(Undecided, UserFault):
        if "way_back" in vars(study) and study.target.has_margin:
            margin = margin_of(study)
            return None if margin is None else {"margin": margin}
        if "way_back" in vars(study) and study.target._has_constants and study.reduction.takes_all:
            return measure(study)
    return None
