"""What a gadget's table does not check: that its copies are put together as the argument says."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice, product
from pathlib import Path

import pytest

import hardmarket as hm
from checkers.assignment import cut_weight
from instances.generators.outcomes import random_outcome
from instances.rng import Rng
from reductions.gadgets.cover import equal_gadget
from tests.gadgets import OPTIMA, random_gadget


def by_definition(system):
    def worth(values, it):
        flips = it.negated or [0] * len(it.scope)
        row = "".join(str(values[at] ^ flip) for at, flip in zip(it.scope, flips, strict=True))
        return it.weight * system.predicates[0].table[int(row, 2)]

    everything = product((0, 1), repeat=len(system.variables))
    return max(sum(worth(values, it) for it in system.constraints) for values in everything)


def check_both_ways(reduction, instance, best):
    problem, market, rng = reduction.problem, reduction.forward(instance), Rng("outcomes")
    found, solution = hm.solve_rmfup(market, certify=True), problem.solve(instance)
    offset, slope = (Fraction(market.provenance[key]) for key in ("offset", "slope"))
    assert (solution.value, found.revenue) == (best, offset + slope * best)
    lifted = reduction.lift(instance, solution.answer)
    assert hm.check_feasible(market, lifted)
    assert lifted.revenue == found.revenue
    for outcome in (found.outcome, *(random_outcome(market, rng) for _ in range(5))):
        back = reduction.extract(instance, outcome)
        assert problem.check(instance, back)
        assert offset + slope * problem.value(instance, back) >= outcome.revenue


@pytest.mark.parametrize("seed", range(18))
def test_random_gadgets_with_helpers_compose(seed):
    gadget = random_gadget(seed)
    assert gadget.helpers
    assert hm.prove(gadget).exact
    reduction = hm.gadget_reduction(gadget)
    for system in islice(reduction.problem.instances(seed), 1, 14, 3):
        check_both_ways(reduction, system, by_definition(system))


@pytest.mark.parametrize("name", OPTIMA)
def test_the_shipped_reductions(name):
    problem = hm.source_problem(name)
    for instance in islice(problem.instances(3), 0, None, 5):
        check_both_ways(problem.reduction, instance, OPTIMA[name](instance))


@pytest.mark.parametrize("name", ["paper", "vertex-cover"])
def test_the_matching_gadgets(name):
    reduction = hm.gadget_reduction(hm.read_gadget(name))
    for instance in (hm.k4(), hm.prism(), hm.random_matching(14)):
        check_both_ways(reduction, instance, hm.solve_matching(instance).size)
    with pytest.raises(hm.InputError, match="exactly two"):
        reduction.forward(hm.figure_1())
    with pytest.raises(hm.InputError, match="not a solution"):
        reduction.lift(hm.k4(), [0, 1])


def test_the_papers_gadget_is_the_papers_market():
    def nameless(market):
        place = {good: at for at, good in enumerate(market.goods)}
        rows = (
            (it.budget, sorted((place[g], v) for g, v in it.values.items())) for it in market.buyers
        )
        return len(place), sorted(rows)

    for instance in (hm.k4(), hm.random_matching(30)):
        ours = hm.gadget_reduction(hm.read_gadget("paper")).forward(instance)
        theirs = hm.paper_reduction().forward(instance)
        assert nameless(ours) == nameless(theirs)
        assert all(ours.provenance[key] == theirs.provenance[key] for key in ("offset", "slope"))


def test_names_that_look_like_ports_stay_apart():
    names = ["a", "~a", "x:a", "0:h"]
    system = hm.XorSystem(names, [names[:3], names[1:], names[:3]], [0, 1, 1])
    check_both_ways(hm.source_problem("max-3lin").reduction, system, 2)


def test_the_coins_are_fixed_by_conditional_expectation():
    """With every good cheap, no variable is decided, and half of the weight must still hold."""
    problem = hm.source_problem("max-3lin")
    system = hm.XorSystem(range(9), [(0, 1, 2), (3, 4, 5), (6, 7, 8)], [1, 1, 1])
    assert problem.value(system, problem.reduction.extract(system, hm.Outcome({}, {}))) == 3


def test_a_false_gadget_states_no_relation():
    false = replace(hm.read_gadget("max-cut"), offset=Fraction(1))
    assert "offset" not in hm.gadget_reduction(false).forward(hm.generate("max-cut", 3)).provenance


def signed_graph(seed):
    rng, graph = random.Random(seed), hm.generate("max-cut", 4, seed, edges=5)
    weights = [Fraction(rng.randint(-6, 6 * (seed > 0)), rng.randint(1, 2)) for _ in graph.edges]
    return hm.Graph(graph.vertices, graph.edges, weights)


@pytest.mark.parametrize("seed", range(8))
def test_a_signed_graph_is_reduced_through_the_gadget_for_equal(seed):
    graph, reduction = signed_graph(seed), hm.source_problem("max-cut").reduction
    market, cuts = reduction.forward(graph), []
    for bits in product((0, 1), repeat=4):
        side = dict(zip(graph.vertices, bits, strict=True))
        edges = zip(graph.edges, graph.weights, strict=True)
        cuts.append(sum(weight for (a, b), weight in edges if side[a] != side[b]))
        lifted = reduction.lift(graph, side)
        assert hm.check_feasible(market, lifted)
        assert lifted.revenue == reduction.optimum(graph, cuts[-1])
    assert hm.solve_rmfup(market).revenue == reduction.optimum(graph, max(cuts))
    for outcome in (random_outcome(market, Rng(seed, it)) for it in range(5)):
        cut = cut_weight(graph, reduction.extract(graph, outcome))
        assert reduction.optimum(graph, cut) >= outcome.revenue


def test_reduce_and_round_take_negative_weights(cli):
    Path("g").write_text("4 5\n1 2 3\n2 3 -2\n3 4 4\n4 1 1\n1 3 -1\n")
    assert cli("reduce", "g", "--problem", "max-cut", "-o", "m.json").code == 0
    # An edge earns 2 for each unit of weight, and 6 if it is negative; the best cut is 6.
    assert cli("solve", "rmfup", "m.json", "-o", "o.json", "--json").json["revenue"] == "40"
    assert cli("round", "g", "o.json", "--problem", "max-cut", "--json").json["value"] == "6"


def test_only_a_gadget_for_a_cut_gives_one_for_equal():
    with pytest.raises(hm.InputError, match="only a cut"):
        equal_gadget(hm.read_gadget("max-3lin"))
    false = replace(hm.read_gadget("max-cut"), offset=1)
    assert not hm.prove(equal_gadget(false))


def test_a_deferred_market_is_like_any_other(monkeypatch):
    monkeypatch.setattr("instances.market._MANY_GOODS", 0)
    buyers = [hm.Buyer("ann", 6, {"g": 10})]
    plain, deferred = hm.Market("g", buyers), partial(hm.Market.deferred, "g", lambda: iter(buyers))
    assert deferred() == plain == pickle.loads(pickle.dumps(deferred()))
    market = deferred()
    assert hm.check_feasible(market, hm.Outcome({"g": 6}, {"ann": {"g": 1}}))
    assert "buyers" not in vars(market)
    assert not hm.check_feasible(market, hm.Outcome({"g": 7}, {"ann": {"g": 1}}))
    with pytest.raises(hm.InputError, match="unknown buyer 'bob'"):
        hm.check_feasible(market, hm.Outcome({"g": 6}, {"bob": {"g": 1}}))
    with pytest.raises(hm.InputError, match="listed twice"):
        len(hm.Market.deferred("g", lambda: buyers * 2).buyers)


def test_verify_claims_no_share_of_a_signed_optimum(cli):
    hm.write(signed_graph(1), "g.json")
    run = cli("verify", "g.json", "--problem", "max-cut")
    assert (run.code, "a gadget guarantees no share" in run.out) == (0, True)
