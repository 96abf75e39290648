import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

from checkers.certificate import check_certificate
from checkers.feasibility import check_feasible
from exact.errors import SolverError
from exact.fppe.solver import solve_fppe
from exact.rmfup import branch, master, maxsat, methods, mip
from exact.rmfup.annealing import anneal
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.heuristics import improve
from exact.rmfup.integer_market import assemble, split
from exact.rmfup.relaxation import Relaxation
from exact.rmfup.solve import solve_rmfup
from exact.scheduler import Tracker
from instances.conflict_graph import disjoint_union
from instances.errors import InputError
from instances.examples import example_1, figure_1, k4
from instances.generators.markets import dense_market, tall_market
from instances.generators.random_matching import random_matching
from instances.market import Buyer, Market
from reductions.paper.market import PAPER_GADGET, Gadget
from tests.oracles import HAIR, PALETTES, brute_rmfup, markets, seeded_market

METHODS = ("auto", "enumeration", "maxsat", "mip", "branch")


def balanced_market(buyers, goods, seed):
    """Budgets about equal to what the goods are worth, where the search has most to do."""
    rng = random.Random(seed)
    names = [f"g{j}" for j in range(goods)]
    return Market(
        names,
        [
            Buyer(
                f"b{i}",
                rng.randint(1, 200 * goods // buyers),
                {g: rng.randint(1, 100) for g in names},
            )
            for i in range(buyers)
        ],
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("market", "revenue"),
    [
        (example_1(), 6),
        (PAPER_GADGET.market(figure_1()), Fraction(7, 3)),
        (PAPER_GADGET.market(k4()), 3),
        (PAPER_GADGET.market(disjoint_union([k4()] * 95)), 285),
        (Market([], []), 0),
        (Market(["wanted", "not"], [Buyer("broke", 0, {"wanted": 5})]), 0),
    ],
)
def test_right_values(market, revenue, method):
    solution = solve_rmfup(market, method)
    assert (solution.status, solution.revenue, solution.bound) == ("optimal", revenue, revenue)


@settings(max_examples=60)
@given(markets())
def test_enumeration_and_mip_equal_the_definition(market):
    expected = brute_rmfup(market)
    assert solve_rmfup(market, "enumeration").revenue == expected
    assert solve_rmfup(market, "mip").revenue == expected


@pytest.mark.parametrize("batch", range(8))
def test_all_methods_agree_on_two_thousand_markets(batch):
    for seed in range(batch * 250, batch * 250 + 250):
        market = seeded_market(seed)
        solutions = [solve_rmfup(market, "maxsat")] if _small(market) else []
        solutions += [solve_rmfup(market, method) for method in METHODS if method != "maxsat"]
        solutions.append(solve_rmfup(market, certify=True))
        assert {(it.status, it.revenue, it.bound) for it in solutions} == {
            ("optimal", solutions[0].revenue, solutions[0].revenue)
        }, seed
        assert check_certificate(market, solutions[-1].certificate), seed


def _small(market):
    return all(max(part.problem.budgets) <= 12 for part in split(market))


@pytest.mark.parametrize("seed", range(40))
def test_branching_agrees_with_enumeration_on_larger_markets(seed):
    market = seeded_market(seed, buyers=6, goods=6)
    assert solve_rmfup(market, "branch").revenue == solve_rmfup(market, "enumeration").revenue


@pytest.mark.parametrize("seed", range(4))
def test_a_deep_search_agrees_with_the_mip(seed):
    market = balanced_market(8, 18, seed)
    assert solve_rmfup(market, certify=True).revenue == solve_rmfup(market, "mip").revenue


@pytest.mark.parametrize("method", ["auto", "mip", "branch"])
@pytest.mark.parametrize(
    ("buyers", "revenue"),
    [
        ([("a", 5, {"g": 1}), ("b", 5, {"g": 1 + HAIR})], 1 + HAIR),
        (
            [("a", 10**9, {"g": 10**8, "h": "1e-7"}), ("b", 1, {"g": 1, "h": "2e-7"})],
            10**8 + Fraction(2, 10**7),
        ),
    ],
)
def test_floats_are_not_believed_where_they_cannot_tell(method, buyers, revenue):
    solution = solve_rmfup(Market(["g", "h"], [Buyer(*row) for row in buyers]), method)
    assert solution.revenue == revenue
    assert solution.proof in ("certificate", "enumeration")


def test_the_search_is_exact_even_if_the_linear_program_talks_nonsense(monkeypatch):
    solve_lp = master.Master.solve
    monkeypatch.setattr(master.Master, "solve", lambda self: solve_lp(self)[::-1] // 3)
    for seed in range(60):
        market = seeded_market(seed, PALETTES[:3])
        assert solve_rmfup(market, "branch").revenue == brute_rmfup(market)


def test_a_mip_that_stops_short_is_not_believed(monkeypatch):
    real = mip.maximise
    monkeypatch.setattr(mip, "maximise", lambda *args, **_: replace(real(*args), finished=False))
    assert solve_rmfup(balanced_market(4, 6, 0), "mip").methods == ("branch",)


def test_a_mip_whose_bound_is_not_its_exact_revenue_is_not_believed(monkeypatch):
    real = mip.maximise

    def one_above(*args, **_):
        run = real(*args)
        return replace(run, bound=run.bound + 1)

    monkeypatch.setattr(mip, "maximise", one_above)
    assert solve_rmfup(balanced_market(4, 6, 0), "mip").methods == ("branch",)


@pytest.mark.parametrize(("bound", "cause"), [(0, "do not earn"), (4, "bound is below")])
def test_a_miscounting_maxsat_solver_is_not_believed(monkeypatch, bound, cause):
    def miscount(formula, on_cost):
        on_cost(bound)
        return set(), bound

    monkeypatch.setattr(maxsat, "minimise_cost", miscount)
    with pytest.raises(SolverError, match=cause):
        solve_rmfup(PAPER_GADGET.market(k4()), "maxsat")


def test_an_infeasible_answer_is_never_returned(monkeypatch):
    def overcharge(problem):
        incumbent = greedy_incumbent(problem)
        paid = [{good: 2 * it for good, it in row.items()} for row in incumbent.answer.paid]
        return replace(incumbent, answer=replace(incumbent.answer, paid=paid))

    monkeypatch.setattr(methods, "greedy_incumbent", overcharge)
    with pytest.raises(SolverError, match="failed its check"):
        solve_rmfup(example_1())


def test_a_proof_with_a_gap_is_never_returned(monkeypatch):
    steps = branch.Search._steps
    monkeypatch.setattr(branch.Search, "_steps", lambda self: steps(self)[:-1])
    with pytest.raises(SolverError, match="certificate failed its check"):
        solve_rmfup(PAPER_GADGET.market(random_matching(30, 1)), certify=True)


def test_a_stated_optimum_is_not_read():
    market = replace(example_1(), optimum=5)
    assert solve_rmfup(market, certify=True).revenue == 6


def test_maxsat_is_chosen_only_where_it_has_nothing_to_count():
    instance = random_matching(40, 1)
    assert solve_rmfup(PAPER_GADGET.market(instance)).methods == ("maxsat",)
    assert solve_rmfup(Gadget(1, 3, 1, 1).market(instance)).methods != ("maxsat",)


def test_the_mip_joins_a_long_search(monkeypatch):
    market = balanced_market(8, 18, 2)
    expected = solve_rmfup(market, "branch").revenue
    monkeypatch.setattr(methods, "_NODES_ALONE", 1)
    assert solve_rmfup(market).revenue == expected
    monkeypatch.setattr(methods, "_sharing", lambda *_: None)
    alone = solve_rmfup(market)
    assert (alone.revenue, alone.methods, alone.proof) == (expected, ("mip",), "solver")


@pytest.mark.parametrize("seed", range(60))
def test_heuristics_stay_feasible_and_bracket_the_optimum(seed):
    market = seeded_market(seed, buyers=6, goods=6)
    for part in split(market):
        start, seen = greedy_incumbent(part.problem), []
        list(improve(part.problem, Tracker(start, seen.append), rounds=3))
        best = Tracker(start)
        branch.Search(part.problem, best).run()
        for it in seen:
            assert it.value <= best.incumbent.value <= it.bound
            assert check_feasible(market, assemble(market, [(part, it)]))


@pytest.mark.parametrize(
    "market",
    [PAPER_GADGET.market(random_matching(200, 1)), tall_market(100, 1, goods=10, budget=7)],
)
def test_annealing_improves_on_the_relaxation_and_stays_feasible(market):
    (part,) = split(market)
    seen = []
    relaxation = Relaxation(part.problem, Tracker(greedy_incumbent(part.problem), seen.append))
    relaxation.run_phase()
    rounded = seen[-1].value
    list(anneal(relaxation, 30))
    assert seen[-1].value > rounded
    assert all(check_feasible(market, assemble(market, [(part, it)])) for it in seen)


def test_heuristics_take_turns_even_with_no_price_to_move():
    (part,) = split(Market("gh", [Buyer("a", 3, {"g": 2, "h": 2})]))
    tracker = Tracker(greedy_incumbent(part.problem))
    assert len(list(anneal(Relaxation(part.problem, tracker), 5))) == 5


def test_the_relaxation_proves_an_outcome_that_meets_its_bound(monkeypatch):
    monkeypatch.setattr(methods, "_MAX_OFFERS", 0)
    market = dense_market(6, 2)
    solution = solve_rmfup(market, certify=True)
    assert solution.methods == ("relaxation",)
    assert check_certificate(market, solution.certificate)


@pytest.mark.parametrize(
    ("certify", "gap", "proof"), [(False, 0, "solver"), (False, 1, None), (True, 0, None)]
)
def test_an_outcome_that_meets_a_rivals_bound_ends_the_race(certify, gap, proof):
    (part,) = split(Market("g", [Buyer("a", 1, {"g": 1})]))
    tracker = Tracker(replace(greedy_incumbent(part.problem), bound=1 + gap))
    methods._heuristic_turn(certify, iter(()), part.problem, tracker)
    assert tracker.incumbent.proof == proof


def test_a_large_market_is_searched_beside_the_heuristics(monkeypatch):
    market = tall_market(20, 1, goods=4, budget=7)
    expected = solve_rmfup(market, "branch").revenue
    monkeypatch.setattr(methods, "_LARGE", {False: (0, 0)})
    assert solve_rmfup(market, certify=True).revenue == expected


@pytest.mark.parametrize("method", ["auto", "maxsat", "mip", "branch"])
def test_a_time_limit_gives_an_outcome_and_a_true_bound(method):
    instance = random_matching(1000, 1)
    market = PAPER_GADGET.market(instance)
    solution = solve_rmfup(market, method, time_limit=0.7)
    assert (solution.status, solution.proof, solution.certificate) == ("feasible", None, None)
    assert check_feasible(market, solution.outcome)
    assert solution.revenue < solution.bound
    assert solution.bound >= Fraction(2000 + 1000 // 3, 3)  # Brooks: a third can be matched


def test_a_market_too_large_to_search_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr(methods, "_MAX_OFFERS", 10)
    market = balanced_market(8, 18, 2)
    for method in ("auto", "mip", "branch"):
        solution = solve_rmfup(market, method)
        assert (solution.status, solution.proof) == ("feasible", None)
        assert solve_fppe(market).revenue <= solution.revenue < solution.bound


@pytest.mark.parametrize(("budget", "most"), [(2**28 - 1, 40_000_000), (2**28, 8_000_000)])
def test_the_stated_limit_of_a_search(monkeypatch, budget, most):
    (part,) = split(Market("g", [Buyer("a", budget, {"g": 1})]))
    for offers in (most, most + 1):
        monkeypatch.setattr(methods, "_offers", lambda _, offers=offers: offers)
        assert methods._fits(part.problem) == (offers == most)


def test_no_time_at_all_still_gives_an_answer():
    solution = solve_rmfup(PAPER_GADGET.market(k4()), time_limit=0)
    assert solution.status == "feasible"
    assert solution.revenue <= 3 <= solution.bound


def test_what_is_solved_outside_the_deadline_starts_no_race(monkeypatch):
    monkeypatch.setattr(methods, "race", None)
    goods = [f"g{k}" for k in range(200)]
    poor, rich = Buyer("poor", 3, dict.fromkeys(goods, 2)), Buyer("rich", 9, {"g0": 2})
    solution = solve_rmfup(Market(goods, [poor, rich]), time_limit=60)
    assert (solution.status, solution.revenue) == ("optimal", 5)


def test_a_certificate_comes_back_from_a_timed_solve():
    market = PAPER_GADGET.market(random_matching(30, 2))
    assert check_certificate(market, solve_rmfup(market, time_limit=120, certify=True).certificate)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "guess"}, "not one of"),
        ({"method": 60}, "60 is no method.*time_limit=60"),
        ({"method": "enumeration"}, "price combinations"),
        ({"method": "mip", "certify": True}, "no certificate"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": "60"}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve_rmfup(PAPER_GADGET.market(random_matching(60, 1)), **arguments)


@pytest.mark.parametrize("size", [1253, 10**9])
def test_maxsat_refuses_large_numbers_unless_it_need_not_count_them(size):
    buyers = [Buyer("a", size, {"g": size, "h": size - 1}), Buyer("b", 1, {"g": 1, "h": size})]
    with pytest.raises(InputError, match="clauses"):
        solve_rmfup(Market(["g", "h"], buyers), "maxsat")
    roomy = Market(["g", "h"], [Buyer("a", size, {"g": 50 * size + 1, "h": 130 * size})])
    assert solve_rmfup(roomy, "maxsat").revenue == size


def test_maxsat_refuses_as_soon_as_it_has_counted_too_many_clauses(monkeypatch):
    counted, real = [], maxsat.gainful_levels
    monkeypatch.setattr(maxsat, "gainful_levels", lambda *it: counted.append(it) or real(*it))
    buyers = [Buyer(str(k), 1, {"g": 1000 + k, "h": 2000 - k}) for k in range(500)]
    with pytest.raises(InputError, match="clauses"):
        solve_rmfup(Market("gh", buyers), "maxsat")
    assert len(counted) == 1


def test_maxsat_counts_the_clauses_of_budgets_too(monkeypatch):
    buyers = [Buyer("a", 3, {"g": 3, "h": 5}), Buyer("b", 2, {"g": 5, "h": 3})]
    market, counted = Market("gh", buyers), []
    with monkeypatch.context() as patch:
        patch.setattr(maxsat.limits, "enforce", lambda size, _, what: counted.append((what, size)))
        solve_rmfup(market, "maxsat")
    *_, of_goods, in_all = (size for what, size in counted if what == "clauses for coin MaxSAT")
    assert of_goods < in_all
    monkeypatch.setattr(maxsat.limits, "MAX_CLAUSES", of_goods)
    with pytest.raises(InputError, match="clauses"):
        solve_rmfup(market, "maxsat")
