import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import hardmarket as hm
from exact.online import solve_online
from exact.rmvup import solve_rmvup

REVENUES = {
    "fppe": lambda market: hm.solve_fppe(market).revenue,
    "rmfup": lambda market: hm.solve_rmfup(market, "mip").revenue,
    "rmvup": lambda market: solve_rmvup(market).revenue,
}


@pytest.mark.parametrize("ratio", ["fppe/rmfup", "fppe/rmvup", "rmfup/rmvup", "online"])
def test_it_gets_near_a_half_and_saves_what_it_reports(cli, ratio):
    run = cli("search", ratio, "--steps", 1000, "--buyers", 3, "--goods", 2, "--json")
    found, market = Fraction(run.json["ratio"]), hm.read_instance(run.json["file"])
    assert run.code == 0
    assert Fraction(1, 2) <= found < Fraction(52, 100)
    if ratio == "online":
        assert solve_online(market).ratio == found
    else:
        revenue, benchmark = (REVENUES[side](market) for side in ratio.split("/"))
        assert revenue / benchmark == found
    again = cli(*shlex.split(run.json["replay"])[1:], "--json").json
    assert (again["ratio"], again["file"]) == (run.json["ratio"], run.json["file"])


def test_the_find_depends_on_the_seed_and_the_steps_alone():
    finds = [hm.search("fppe/rmvup", seed=seed, steps=60) for seed in (1, 1, 2)]
    assert finds[0] == finds[1] != finds[2]
    assert hm.search("fppe/rmvup", seed=1, steps=1).ratio > finds[0].ratio


def test_known_markets_are_evaluated_right():
    assert hm.search("rmfup/rmvup", start=hm.example_1(), steps=0).ratio == Fraction(30, 38)
    assert hm.search("online", start=hm.figure_3(), steps=0).ratio == Fraction(33, 39)
    market = hm.Market(["g"], [hm.Buyer("1", 1, {"g": 1}), hm.Buyer("2", 1, {"g": 2})])
    tight = hm.OnlineMarket(market, 2, {"1": (1, 1)})  # as in docs/mathematics/stronger.md
    assert hm.search("online", start=tight, steps=0).ratio == Fraction(1, 2)


@pytest.mark.parametrize(
    ("ratio", "name"), [("fppe/rmfup", "highest_bidder"), ("online", "even_pacing")]
)
def test_a_users_algorithm_is_held_to_a_bound(cli, root, ratio, name):
    algorithm = f"{root}/examples/pricing_rules.py:{name}"
    run = cli(
        "search", ratio, "--algorithm", algorithm, "--bound", "3/5", "--steps", 400, "-o", "w"
    )
    assert run.code == 1
    assert "BELOW the bound 3/5" in run.out
    again = cli(*shlex.split(run.out.split("replay:")[1])[1:])
    assert (again.code, again.out.splitlines()[0]) == (1, run.out.splitlines()[0])


def greedy_for_everything(market):
    return hm.Outcome(dict.fromkeys(market.goods, 1), {b.name: {"g1": 1} for b in market.buyers})


@pytest.mark.parametrize(
    ("ratio", "algorithm", "words"),
    [
        ("fppe/rmvup", lambda market: 1 / 0, "ZeroDivisionError: division by zero (test_search.py"),
        ("fppe/rmvup", lambda market: None, "returned None, not an Outcome"),
        ("fppe/rmvup", lambda market: hm.Outcome({"x": 1}, {}), "unknown good 'x'"),
        ("fppe/rmvup", greedy_for_everything, "the algorithm's answer"),
        ("online", lambda now: now.absent, "the algorithm raised AttributeError"),
        ("online", lambda now: 3, "round 1: expected an outcome"),
    ],
)
def test_a_fault_comes_with_a_shrunk_market(ratio, algorithm, words):
    find = hm.search(ratio, algorithm, steps=50)
    assert (find.ok, find.ratio) == (False, None)
    assert words in find.fault
    assert len(find.document()["instance"]["buyers"]) == 1


def test_an_algorithm_that_changes_its_answer_is_not_confirmed():
    answers = iter([hm.Outcome({}, {}), hm.solve_fppe(hm.example_1())])
    find = hm.search("fppe/rmvup", lambda _: next(answers), start=hm.example_1(), steps=0)
    assert "not deterministic" in find.fault


def test_a_time_limit_keeps_the_best_so_far(cli):
    run = cli("search", "fppe/rmvup", "--time-limit", 0, "--json")
    assert (run.code, run.json["complete"], run.json["steps"]) == (3, False, 1)
    assert Path(run.json["file"]).exists()


def test_a_find_that_cannot_go_where_asked_is_not_lost(cli):
    run = cli("search", "fppe/rmvup", "--steps", 5, "-o", "absent/find.json", "--json")
    assert run.code == 2
    assert hm.read_market(run.json["file"]).provenance["family"] == "search"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rmvup/fppe"], "is not one of fppe/rmfup"),
        (["online", "--steps", 0], "steps: expected a whole number from 1"),
        (["online", "--buyers", 51], "over the limit of 50 buyers"),
        (["online", "--bound", "half"], "bound: 'half' is not a number"),
        (["online", "--start", "market.json"], "market.json: expected an online market"),
        (["rmfup/rmvup", "--algorithm", "a.py"], "has none"),
        (["online", "--algorithm", "a.py:number"], "expected a function"),
    ],
)
def test_bad_input(cli, arguments, words):
    hm.write(hm.example_1(), "market.json")
    Path("a.py").write_text("algorithm, number = print, 3")
    run = cli("search", *arguments)
    assert run.code == 2
    assert words in run.err


def test_the_approximation_is_searched_against_its_own_guarantee():
    find = hm.search("approximate/rmfup", steps=150)
    assert Fraction("0.655") == find.bound < find.ratio < 1


def test_the_two_roundings_are_searched_against_the_relaxation(cli):
    find = hm.search("rounding/relaxation", steps=60, seed=1)
    assert Fraction("0.655") == find.bound < find.ratio < 1
    run = cli("search", "rounding/relaxation", "--steps", 60, "--seed", 1, "--bound", 1)
    assert run.code == 1
    assert "the better rounding / the relaxation" in run.out
    with pytest.raises(hm.InputError, match="takes no algorithm"):
        hm.search("rounding/relaxation", lambda market: {})


def test_a_rule_may_return_prices_alone_and_needs_no_ratio(cli):
    rule = f"{Path(__file__).parents[3] / 'examples/pricing_rules.py'}:median_value"
    run = cli("search", "--algorithm", rule, "--steps", 200, "--bound", "1/2", "--json")
    assert (run.code, run.json["fault"]) == (1, None)
    assert "search algorithm/rmfup" in run.json["replay"]
    assert "--algorithm" in cli("search").err
    assert "unknown good" in hm.search("algorithm/rmvup", lambda _: {"?": 1.0}, steps=1).fault
