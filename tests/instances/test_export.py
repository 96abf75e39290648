from fractions import Fraction
from itertools import combinations, product

import highspy
import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from checkers.matching import check_matching
from exact.highs import new_highs
from exact.rmfup.solve import solve_rmfup
from instances.errors import InputError
from instances.examples import example_1, figure_1, figure_3, k4
from instances.export.formats import export_instance
from instances.generators.planted import planted_matching
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.rng import Rng
from reductions.paper.market import PAPER_GADGET

PLANTED = planted_matching(30, seed=1, cycle_length=5).instance
CROWDED = MatchingInstance(product(range(3), range(4), range(4)))  # up to 16 triplets an element
MATCHINGS = [(figure_1(), 1), (k4(), 1), (PLANTED, 12), (CROWDED, 3)]
RICH = Buyer("rich", 100, {"g": 100})
AWKWARD = ["End", "a b\nc", "1e5", "x" * 400, "é: <= \\", "'MARKER'"]


def solved_by_highs(export, to, tmp_path):
    path = tmp_path / f"model.{to[:3]}"
    path.write_text(export.text)
    highs = new_highs()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.run()
    assert set(highs.getLp().col_names_) - {"unused"} == set(export.names["variables"])
    sign = -1 if to == "mps-min" else 1
    return sign * highs.getInfo().objective_function_value / Fraction(export.names["scale"])


@pytest.mark.parametrize("to", ["mps", "mps-min", "lp"])
class TestPrograms:
    @pytest.mark.parametrize(
        ("market", "optimum"),
        [
            (example_1(), 6),
            (PAPER_GADGET.market(figure_1()), Fraction(7, 3)),
            (PAPER_GADGET.market(k4()), 3),
            (PAPER_GADGET.market(PLANTED), Fraction(2 * 30 + 12, 3)),
            (Market([], []), 0),
            (Market(["g", "idle"], [Buyer("broke", 0, {"g": 2}), Buyer("aloof", 1, {})]), 0),
        ],
    )
    def test_highs_reaches_a_markets_optimum(self, to, market, optimum, tmp_path):
        export = export_instance(market, to)
        assert solved_by_highs(export, to, tmp_path) == pytest.approx(float(optimum))

    def test_general_markets_agree_with_enumeration(self, to, tmp_path):
        for seed in range(8):
            rng = Rng("export", seed)
            buyers = [
                Buyer(
                    name, Fraction(rng.below(20), 3), {g: Fraction(rng.below(9), 2) for g in "fgh"}
                )
                for name in "wxyz"
            ]
            market = Market("fgh", buyers)
            found = solved_by_highs(export_instance(market, to), to, tmp_path)
            assert found == pytest.approx(float(solve_rmfup(market, "enumeration").revenue))

    @pytest.mark.parametrize(("instance", "optimum"), MATCHINGS)
    def test_highs_reaches_a_maximum_matching(self, to, instance, optimum, tmp_path):
        assert solved_by_highs(export_instance(instance, to), to, tmp_path) == pytest.approx(
            optimum
        )

    def test_thirds_become_integers(self, to):
        export = export_instance(PAPER_GADGET.market(k4()), to)
        assert (export.names["scale"], export.names["exact"]) == ("3", True)
        assert "." not in export.text.split("\n", 1)[1]

    def test_any_name_is_safe_and_maps_back(self, to, tmp_path):
        market = Market(AWKWARD, [Buyer(name, 1, {name: 2}) for name in AWKWARD])
        export = export_instance(market, to)
        assert export.text.isascii()
        assert max(map(len, export.text.splitlines())) < 255
        assert solved_by_highs(export, to, tmp_path) == pytest.approx(len(AWKWARD))
        meaning = {"buyer": "a b\nc", "good": "a b\nc", "price": "2"}
        assert export.names["variables"]["b1_1_0"] == meaning

    def test_an_unwieldy_denominator_is_rounded_and_says_so(self, to, tmp_path):
        market = Market(["g"], [Buyer("ann", 5, {"g": 1 + Fraction(1, 3**40)})])
        export = export_instance(market, to)
        assert not export.names["exact"]
        assert "rounded" in export.text
        assert solved_by_highs(export, to, tmp_path) == pytest.approx(1)

    def test_numbers_that_no_solver_reads_are_refused(self, to):
        with pytest.raises(InputError, match="between 1e-9 and 1e15"):
            export_instance(Market(["g"], [Buyer("ann", 1, {"g": "1e-400"}), RICH]), to)

    def test_numbers_too_far_apart_get_a_warning(self, to):
        export = export_instance(Market(["g"], [Buyer("ann", 1, {"g": "1e-12"}), RICH]), to)
        assert "a solver may be wrong" in export.warning

    @pytest.mark.parametrize(("budget", "value"), [("1e400", 3), (3, "1e12")])
    def test_a_number_that_means_no_limit_does_no_harm(self, to, budget, value, tmp_path):
        export = export_instance(Market(["g"], [Buyer("ann", budget, {"g": value})]), to)
        assert (export.names["scale"], export.warning) == ("1", None)
        assert solved_by_highs(export, to, tmp_path) == pytest.approx(3)


@pytest.mark.parametrize(("instance", "optimum"), MATCHINGS)
class TestDimacs:
    @pytest.mark.parametrize(("to", "mark"), [("wcnf", "p"), ("wcnf-2022", "h")])
    def test_rc2_reaches_the_optimum(self, instance, optimum, to, mark):
        export = export_instance(instance, to)
        assert {line[0] for line in export.text.splitlines()} & {"p", "h"} == {mark}
        with RC2(WCNF(from_string=export.text), adapt=True, exhaust=True) as solver:
            model = solver.compute()
            assert solver.cost == len(instance.triplets) - optimum
        names = export.names["variables"]
        selected = [names[str(literal)]["position"] for literal in model if str(literal) in names]
        assert len(selected) == optimum
        assert check_matching(instance, selected)

    def test_cnf_is_satisfiable_up_to_the_optimum(self, instance, optimum):
        size = len(instance.triplets)
        for target in (0, 1, optimum, optimum + 1, size, size + 1):
            text = export_instance(instance, "cnf", target).text
            formula = CNF(from_string=text)
            assert f"p cnf {max(formula.nv, size)} {len(formula.clauses)}\n" in text
            with Solver(bootstrap_with=formula) as solver:
                assert solver.solve() == (target <= optimum)

    def test_the_graph_joins_triplets_that_meet(self, instance, optimum):
        _, problem, *rows = export_instance(instance, "dimacs").text.splitlines()
        edges = [tuple(int(word) - 1 for word in row.split()[1:]) for row in rows]
        assert problem == f"p edge {len(instance.triplets)} {len(edges)}"
        assert edges == [
            (i, j)
            for (i, one), (j, other) in combinations(enumerate(instance.triplets), 2)
            if any(x == y for x, y in zip(one, other, strict=True))
        ]
        assert nx.max_weight_clique(nx.complement(nx.Graph(edges)), None)[1] == optimum


def test_cnf_asks_for_the_stated_optimum_by_default():
    assert export_instance(PLANTED, "cnf") == export_instance(PLANTED, "cnf", 12)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((k4(), "cnf"), "needs --at-least"),
        ((k4(), "cnf", -1), "expected a count"),
        ((k4(), "lp", 1), "is for cnf"),
        ((k4(), "xml"), "unknown format"),
        ((example_1(), "wcnf"), "a market goes to mps"),
        ((figure_3(), "mps"), "offline, linear market"),
    ],
)
def test_bad_requests_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        export_instance(*arguments)


@pytest.mark.parametrize("to", ["lp", "mps"])
def test_a_scale_of_thousands_of_digits(to):
    market = Market("g", [Buyer("a", "1e-5000", {"g": "1e-5000"})])
    assert export_instance(market, to).names["scale"] == "1" + "0" * 5000


def test_a_graph_is_exported_with_the_option_that_its_refusal_names(cli):
    assert cli("generate", "max-cut", "--size", 4, "-o", "graph.json").code == 0
    assert "--problem max-cut" in cli("export", "graph.json", "--to", "lp").err
    cli("reduce", "graph.json", "--problem", "max-cut", "-o", "market.json")
    run = cli("export", "graph.json", "--to", "lp", "--problem", "max-cut")
    assert (run.code, run.out) == (0, cli("export", "market.json", "--to", "lp").out)
