"""Lean's definitions and Python's, evaluated on the same small instances."""

import json
import re
import subprocess
from dataclasses import replace
from fractions import Fraction as F
from itertools import chain, product
from pathlib import Path

import pytest

from checkers.duality import dual_bound
from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.gadget_table import prove
from exact.fppe import solve_fppe
from exact.online import run_online
from exact.rmvup import liquid_welfare
from hardmarket.lean.gadget_file import lean_definition
from hardmarket.lean.project import PROJECT
from instances.constraints import Constraint, System
from instances.examples import example_1, figure_1, figure_3, k4, prism
from instances.generators.markets import dense_market, online_market
from instances.generators.outcomes import random_outcome
from instances.generators.tight import adversary_market, pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome
from instances.rng import Rng
from instances.rounds import offline_market
from reductions.gadgets import SHIPPED, shipped_gadget
from reductions.gadgets.cover import CoverMarket
from reductions.paper.market import PAPER_GADGET, element_name
from reductions.paper.rounding import round_outcome
from tests.gadgets import random_gadget

PROBES = Path(__file__).with_name("Probes.lean").read_text(encoding="utf-8")
CROWDED = MatchingInstance([("a", "b", "c"), ("a", "d", "e"), ("a", "b", "f"), ("g", "h", "i")])
MATCHINGS = [k4(), prism(), figure_1(), CROWDED]
IN_LEAN = dict(zip(SHIPPED, ("paper", "vertexCover", "maxCut", "max3Lin"), strict=True))


@pytest.fixture
def evaluate(lake, accepted, tmp_path):
    """The values of Lean terms, as lists of Fractions and Booleans. A tuple becomes a list."""

    def run(terms, definitions=""):
        script = tmp_path / "Drift.lean"
        lines = "".join(f"#eval IO.println (toString ({term}))\n" for term in terms)
        script.write_text(f"{PROBES}\n{definitions}\n{lines}", encoding="utf-8")
        command = [lake, "env", "lean", str(script)]
        done = subprocess.run(command, cwd=PROJECT, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stdout[:2000]
        quoted = re.sub(r"-?\d+(/\d+)?", r'"\g<0>"', done.stdout)
        lists = quoted.replace("(", "[").replace(")", "]").splitlines()
        assert len(lists) == len(terms)
        return [exact(json.loads(line)) for line in lists]

    return run


def exact(value):
    if isinstance(value, list):
        return list(map(exact, value))
    return F(value) if isinstance(value, str) else value


def lean(value):
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(lean, value))}]"
    return str(value).lower()


def grid(table, buyers, goods):
    return [[table.get(buyer, {}).get(good, 0) for good in goods] for buyer in buyers]


def described(market, order=None):
    buyers = {buyer.name: buyer for buyer in market.buyers}
    assert sorted(order or buyers) == sorted(buyers)
    values = grid({name: it.values for name, it in buyers.items()}, order or buyers, market.goods)
    return [[buyers[name].budget for name in order or buyers], values]


def market_term(market):
    budgets, values = described(market)
    shape = f"Market Rat (Fin {len(budgets)}) (Fin {len(market.goods)})"
    return f"(⟨vector {lean(budgets)}, matrix {lean(values)}⟩ : {shape})"


def buyers_of(instance):
    special = [f"s{position}" for position in range(len(instance.triplets))]
    return special, list(map(element_name, instance.holders))


def triplets_term(instance):
    elements = list(instance.holders)
    members = [[elements.index(it) for it in enumerate(row)] for row in instance.triplets]
    return f"(triplets {len(elements)} {len(members)} {lean(members)})"


def ledger(outcome, buyers, goods):
    """Lean prints (a, b, c, d) as (a, (b, (c, d)))."""
    shares = [grid(outcome.allocation, buyers, goods), outcome.revenue]
    prices = [outcome.prices[good] for good in goods]
    return [prices, [grid(outcome.payments, buyers, goods), shares]]


def test_the_papers_market_and_lift(evaluate):
    terms, due = [], []
    for instance in MATCHINGS:
        market, order = PAPER_GADGET.market(instance), list(chain(*buyers_of(instance)))
        terms.append(f"describe {triplets_term(instance)}.market")
        due.append(described(market, order))
        terms.append(f"ledger ({triplets_term(instance)}.lift (· == 1))")
        due.append(ledger(PAPER_GADGET.lift(instance, [1]), order, market.goods))
    assert evaluate(terms) == due


def test_algorithm_2_phase_by_phase(evaluate):
    terms, due, changed = [], [], set()
    for number, instance in enumerate(MATCHINGS):
        market, (special, elements) = PAPER_GADGET.market(instance), buyers_of(instance)
        outcomes = [random_outcome(market, Rng("drift", number, seed)) for seed in range(12)]
        for outcome in (*outcomes, contested(instance)):
            given = [outcome.prices[good] for good in market.goods]
            shares = (
                lean(grid(outcome.allocation, it, market.goods)) for it in (special, elements)
            )
            shape = f"(E := {len(elements)}) (T := {len(special)})"
            terms.append(f"phases {shape} {lean(given)} {' '.join(shares)}")
            states = [state.outcome() for _, state in round_outcome(instance, outcome).states]
            due.append([ledger(it, special + elements, market.goods) for it in states[1:]])
            changed |= {phase for phase in range(4) if states[phase] != states[phase + 1]}
    assert changed == {0, 1, 2, 3}
    assert evaluate(terms) == due


def contested(instance):
    """The first two goods, sold to their elements. If they share one, phase IV must drop a good."""
    paid = {}
    for position in (0, 1):
        for element in enumerate(instance.triplets[position]):
            shared = {0, 1} <= set(instance.holders[element])
            paid.setdefault(element_name(element), {})[f"t{position}"] = F(1, 6 if shared else 3)
    return Outcome({f"t{at}": 1 for at in range(len(instance.triplets))}, paid)


def nearby(market, outcome):
    """The outcome, and others with one price, one share or one multiplier changed."""
    yield outcome
    for good, factor in product(market.goods, (F(-1), F(9, 10), F(11, 10))):
        prices = {**outcome.prices, good: outcome.prices[good] * factor}
        yield Outcome(prices, outcome.allocation, outcome.multipliers)
    for buyer, step in product(market.buyers, (F(-1, 10), F(1, 10))):
        good, held = market.goods[0], outcome.allocation.get(buyer.name, {})
        shares = {**outcome.allocation, buyer.name: {**held, good: held.get(good, 0) + step}}
        yield Outcome(outcome.prices, shares, outcome.multipliers)
        multipliers = {**outcome.multipliers, buyer.name: outcome.multipliers[buyer.name] + step}
        yield Outcome(outcome.prices, outcome.allocation, multipliers)


def test_feasibility_equilibrium_and_revenue(evaluate):
    idle = Market(["g", "h"], [Buyer("a", 0, {"g": 3}), Buyer("b", 2, {"g": 5}), Buyer("c", 1, {})])
    terms, due = [], []
    for market in (example_1(), idle, dense_market(3, 1, goods=2), dense_market(2, 2, goods=3)):
        names, term = [buyer.name for buyer in market.buyers], market_term(market)
        equilibrium = solve_fppe(market)
        sold = f"(matrix {lean(grid(equilibrium.allocation, names, market.goods))})"
        for outcome in nearby(market, equilibrium):
            prices = f"(vector {lean([outcome.prices[good] for good in market.goods])})"
            shares = f"(matrix {lean(grid(outcome.allocation, names, market.goods))})"
            alpha = f"(vector {lean([outcome.multipliers[name] for name in names])})"
            terms.append(
                f"let M := {term}; let p := {prices}; let x := {shares}; "
                f"([decide (Fixed M (atPrices p x)), decide (FPPE M {alpha} p x)], "
                f"[earned p x, liquidWelfare M {sold}, dualBound M {alpha}])"
            )
            verdicts = [check_feasible(market, outcome).ok, check_fppe(market, outcome).ok]
            welfare = liquid_welfare(market, equilibrium.allocation)
            due.append(
                [verdicts, [outcome.revenue, welfare, dual_bound(market, outcome.multipliers)]]
            )
    assert {tuple(it[0]) for it in due} == {(True, True), (True, False), (False, False)}
    assert evaluate(terms) == due


def online_term(online):
    first, last = (
        [online.active[it.name][end] - 1 for it in online.market.buyers] for end in (0, 1)
    )
    windows = ", ".join(f"fun i => ({lean(it)} : List (Fin _))[i.1]!" for it in (first, last))
    return f"(⟨{market_term(online.market)}, {windows}⟩ : OnlineMarket Rat _ _ {online.rounds})"


def test_online_runs(evaluate):
    """Python's run is one of Lean's. It is none once a buyer's window has shrunk."""
    terms, due = [], []
    for online in (figure_3(), *(online_market(4, seed, goods=2, rounds=3) for seed in range(4))):
        run, names = run_online(online), [buyer.name for buyer in online.market.buyers]
        goods = online.market.goods
        alpha = lean([[it.multipliers.get(name, 1) for name in names] for it in run.rounds])
        prices = lean([[it.prices[good] for good in goods] for it in run.rounds])
        shares = lean([grid(it.allocation, names, goods) for it in run.rounds])
        gone = replace(online, active=dict.fromkeys(names, (1, 1)))
        for market in (online, gone):
            terms.append(
                f"let M := {online_term(market)}; let p := matrix {prices}; "
                f"let x := cube {shares}; "
                f"(decide (OnlineFPPE M (matrix {alpha}) p x), onlineRevenue p x)"
            )
            due.append([market is online, run.revenue])
    assert evaluate(terms) == due


def test_the_named_markets(evaluate):
    named = {
        "annAndBob Rat": example_1(),
        "priceGap (Fin 3) (4 : Rat)": price_gap_market(4),
        "pacingGap (7 : Rat)": pacing_gap_market(7),
        "figure3.toMarket": figure_3().market,
        "figure3.offline": offline_market(figure_3()),
    }
    for buyers in (2, 3):
        online = adversary_market(F(5, 2), arrival=buyers == 3)
        named[f"(adversary {buyers} (5/2 : Rat)).offline"] = offline_market(online)
    windows = "row fun i => [(figure3.arrival i).1 + 1, (figure3.departure i).1 + 1]"
    holders = "row fun e => Fintype.all.filter ({}.mem e)"
    *markets, active, in_k4, in_prism = evaluate(
        [*(f"describe ({it})" for it in named), windows, *map(holders.format, ("k4", "prism"))]
    )
    assert markets == list(map(described, named.values()))
    assert active == list(map(list, figure_3().active.values()))
    for found, instance in ((in_k4, k4()), (in_prism, prism())):
        assert sorted(found) == sorted(map(list, instance.holders.values()))


@pytest.mark.parametrize("name", SHIPPED)
def test_the_shipped_gadgets_are_those_of_the_files(name):
    source = (PROJECT / "Hardmarket" / "Shipped.lean").read_text(encoding="utf-8")
    assert lean_definition(shipped_gadget(name), IN_LEAN[name]) in source


def random_system(gadget, rng):
    predicate, constraints = gadget.predicate, []
    for _ in range(3):
        scope = tuple(rng.shuffled(range(4))[: len(predicate.variables)])
        negated = tuple(rng.below(2) * predicate.negations for _ in scope)
        constraints.append(Constraint(scope, F(rng.between(1, 5), rng.between(1, 3)), negated))
    return System(tuple("abcd"), (predicate,), tuple(constraints))


def buyers_with_money(budgets, values):
    return sorted((budget, row) for budget, row in zip(budgets, values, strict=True) if budget)


def test_a_gadgets_market_and_the_value_of_an_assignment(evaluate):
    gadgets = [*map(shipped_gadget, SHIPPED), *map(random_gadget, range(6))]
    definitions, terms, due = [], [], []
    for number, gadget in enumerate(gadgets):
        system = random_system(gadget, Rng("drift", number))
        scopes, weights, negated, _ = zip(*system.constraints, strict=True)
        given = map(lean, (weights, scopes, [list(map(bool, it)) for it in negated]))
        definitions.append(lean_definition(gadget, f"g{number}"))
        ports = re.search(r"ofFile (\S+ \d+)", definitions[-1])[1]
        terms.append(
            f"let I := constraints {ports} 4 3 {' '.join(given)}; let G := g{number}.over Rat; "
            "(describe (G.market I), (List.range 16).map fun mask => I.value G.f (ofMask mask))"
        )
        values = [system.value([mask >> at & 1 for at in range(4)]) for mask in range(16)]
        market = CoverMarket(system, [prove(gadget)]).market()
        due.append((buyers_with_money(*described(market)), values))
    found = evaluate(terms, "\n".join(definitions))
    assert [(buyers_with_money(*market), values) for market, values in found] == due
