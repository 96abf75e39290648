from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from hardmarket import InputError, Outcome, SolverError, verify
from hardmarket.paper.hardness.k4_grid import every_choice, grid_outcomes
from hardmarket.settings import Settings
from instances.conflict_graph import disjoint_union
from instances.examples import figure_1, k4, prism
from instances.generators.random_matching import random_matching
from instances.matching import MatchingInstance
from reductions.paper.market import PAPER_GADGET, Gadget
from reductions.paper.rounding import PHASES
from reductions.problems import matching, rmfup

pytestmark = pytest.mark.usefixtures("light", "unshrunk")

SAMPLE = [k4(), prism(), *(random_matching(16, seed) for seed in range(4))]


def refuted(verification):
    return {row.id for row in verification.claims if row.verdict == "refuted"}


def test_the_reductions_claims_hold_on_given_instances():
    verification = verify(SAMPLE)
    assert verification.ok
    assert {row.verdict for row in verification.claims} == {"holds"}
    lemma_2 = verification["lemma-2"].tally
    assert 0 < lemma_2.non_vacuous < lemma_2.cases
    assert verification["lemma-3"].tally.least_slack == 0
    assert verification["rmfup-formula"].tally.on_solver_word == 0


@pytest.mark.parametrize(
    "gadget",
    [Gadget(element_value="1/3"), Gadget(element_budget="1/2"), Gadget("1/3", 1, "1/2", "1/2")],
)
def test_a_wrong_gadget_is_caught(gadget):
    verification = verify(SAMPLE, settings=Settings(gadget=gadget))
    assert verification.failed
    assert "rmfup-formula" in refuted(verification)


@pytest.mark.parametrize(
    ("left_out", "caught_by"),
    [
        (0, "lemma-1-prices"),
        (1, "lemma-1-phases"),
        (2, "lemma-1-elements"),
        (3, "lemma-1-elements"),
    ],
)
def test_a_rounding_with_a_phase_left_out_is_caught(left_out, caught_by):
    settings = Settings(phases=PHASES[:left_out] + PHASES[left_out + 1 :])
    instances = [random_matching(24, seed) for seed in range(8)]
    assert caught_by in refuted(verify(instances, claims=["lemma-1"], settings=settings))


@pytest.mark.parametrize("left_out", range(4))
def test_the_grid_alone_catches_a_phase_left_out(left_out):
    settings = Settings(phases=PHASES[:left_out] + PHASES[left_out + 1 :])
    assert verify(claims=["lemma-1-grid"], settings=settings).failed


def test_a_rounding_that_keeps_nothing_or_everything_is_caught():
    def forget(state):
        return replace(state, payments={})

    def all_dear(state):
        return replace(state, prices=dict.fromkeys(state.prices, Fraction(1)))

    forgetful = refuted(verify(SAMPLE, settings=Settings(phases=(forget, *PHASES))))
    assert forgetful >= {"lemma-1-revenue", "lemma-2", "stronger-lemma-2"}
    assert "lemma-1-special" in refuted(verify(SAMPLE, settings=Settings(phases=(*PHASES, forget))))
    assert "claim-1" in refuted(verify(SAMPLE, settings=Settings(phases=(*PHASES, all_dear))))


def test_an_off_by_one_matching_solver_is_caught(monkeypatch):
    real = matching.solve_matching

    def one_short(*args, **options):
        solution = real(*args, **options)
        return replace(solution, selected=solution.selected[1:])

    monkeypatch.setattr(matching, "solve_matching", one_short)
    assert refuted(verify(SAMPLE)) >= {"rmfup-formula", "lemma-3", "stronger-lemma-3"}


def test_an_off_by_one_revenue_solver_is_caught(monkeypatch):
    real = rmfup.solve_rmfup

    def one_short(market, **options):
        return replace(real(market, **options), outcome=PAPER_GADGET.lift(k4(), []))

    monkeypatch.setattr(rmfup, "solve_rmfup", one_short)
    assert "rmfup-formula" in refuted(verify([k4()]))


def test_a_wrong_lift_is_caught(monkeypatch):
    real = Gadget.lift
    monkeypatch.setattr(
        Gadget, "lift", lambda self, instance, some: real(self, instance, list(some)[1:])
    )
    assert "lift" in refuted(verify([prism()]))
    assert refuted(verify(claims=["theorem-2-tight", "stronger-theorem-2"])) == {
        "theorem-2-tight",
        "stronger-theorem-2",
    }


def test_the_threshold_is_derived_and_not_assumed(monkeypatch):
    assert verify(claims=["theorem-2"])["theorem-2"].verdict == "holds"
    monkeypatch.setattr(Gadget, "slope", lambda *_: Fraction(8))
    assert verify(claims=["theorem-2"])["theorem-2"].verdict == "refuted"


def test_a_stated_optimum_is_checked():
    assert verify([replace(k4(), optimum=1)])["stated-optimum"].verdict == "holds"
    assert verify([replace(k4(), optimum=2)])["stated-optimum"].verdict == "refuted"


def test_claims_that_need_two_triplets_for_each_element_say_so():
    verification = verify(figure_1())
    assert verification.ok
    assert verification["rmfup-formula"].verdict == "holds"
    assert verification["lemma-3"].verdict == verification["lemma-2"].verdict == "not-applicable"


def test_vacuous_cases_are_no_evidence():
    verification = verify([MatchingInstance([])])
    assert not verification.ok
    assert not verification.failed
    assert {row.verdict for row in verification.claims} == {"not-applicable"}


def test_a_time_limit_is_undecided():
    verification = verify([random_matching(400, 1)], settings=Settings(time_limit=0))
    assert verification["rmfup-formula"].verdict == verification["lemma-2"].verdict == "undecided"
    assert not verification.ok
    assert not verification.failed


def test_the_grid_has_one_outcome_for_each_orbit():
    """Burnside: the fixed points of S4's five classes on 6⁶ ways to pay, over 24."""
    fixed = 6**6 + 6 * 2 * 6**3 + 3 * 2**2 * 6**2 + 8 * 6**2 + 6 * 6 * 2
    assert sum(1 for _ in grid_outcomes(k4(), PAPER_GADGET, 2)) == fixed // 24


def test_every_choice_is_made_once():
    def run(choose):
        return tuple(choose("buyer", dict.fromkeys(options)) for options in ("ab", "c", "def"))

    assert sorted(every_choice(run)) == list(product("ab", "c", "def"))


@pytest.mark.parametrize(("claim", "copies"), [("lemma-1-grid", 1), ("theorem-2-tight", 95)])
def test_an_infeasible_outcome_of_ours_is_no_evidence(monkeypatch, claim, copies):
    instance = disjoint_union([k4()] * copies)
    best = PAPER_GADGET.lift(instance, [0])
    dear = Outcome(dict.fromkeys(best.prices, 2), best.allocation)
    monkeypatch.setattr(Gadget, "lift", lambda *_: dear)
    monkeypatch.setattr("hardmarket.paper.hardness.rounding.grid_outcomes", lambda *_: [dear])
    with pytest.raises(SolverError, match="a generated outcome"):
        verify([instance], claims=[claim])


@pytest.mark.parametrize(
    ("instances", "words"), [([], "no instances"), ([k4()], "none of the chosen claims")]
)
def test_nothing_to_verify_is_bad_input(instances, words):
    with pytest.raises(InputError, match=words):
        verify(instances, claims=["theorem-3"])
