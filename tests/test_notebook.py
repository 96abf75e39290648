"""What a notebook shows: short reprs, tables, and the example notebook itself."""

import ast
import json
import re
from dataclasses import is_dataclass
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis.vendor.pretty import pretty

import hardmarket as hm
from instances.display import Brief

TOUR = Path(__file__).parents[1] / "examples/tour.ipynb"
NAME = "<script>alert('&amp;')</script>"


def table(thing):
    root = ElementTree.fromstring(thing._repr_html_())
    assert {it.tag for it in root.iter()} <= {
        "div",
        "p",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }
    return root.find("p").text, [[it.text for it in row] for row in root.iter("tr")]


@pytest.mark.slow
def test_the_notebook_runs():
    pytest.importorskip("pandas")
    names = {}
    for cell in json.loads(TOUR.read_text())["cells"]:
        if cell["cell_type"] == "code":
            assert (cell["outputs"], cell["execution_count"]) == ([], None)
            *body, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(body, []), cell["id"], "exec"), names)
            shown = eval(compile(ast.Expression(last.value), cell["id"], "eval"), names)
            assert getattr(shown, "_repr_html_", getattr(shown, "_repr_svg_", shown.__repr__))()
    assert names["verification"].ok
    assert 3 * names["hard"].revenue == 20 + names["size"]
    assert "refuted" in set(names["broken"].verdict)


def test_a_small_thing_has_its_whole_repr():
    for thing in (hm.example_1(), hm.figure_3(), hm.k4(), hm.solve_fppe(hm.example_1())):
        assert eval(repr(thing), {"Fraction": Fraction, **vars(hm.api)}) == thing


def large_things():
    instance = hm.random_matching(400)
    market, outcome = hm.Gadget().market(instance), hm.Gadget().lift(instance, [1])
    names = [str(it) for it in range(400)]
    buyer = hm.ConcaveBuyer("ann", 1, dict.fromkeys(names, 1))
    return [
        market,
        outcome,
        hm.Buyer("ann" * 1000, Fraction(10**9999, 7), dict.fromkeys(names, 1)),
        hm.VariableOutcome(outcome.allocation, outcome.payments),
        hm.OnlineMarket(market, 2, {}),
        buyer,
        hm.ConcaveMarket(names, [buyer]),
        hm.PiecewiseLinear([(Fraction(at, 400), at) for at in range(401)]),
        hm.Graph(names, []),
        hm.XorSystem(names, [], []),
        hm.plant("planted", 400),
        hm.plant("planted-xor", 400),
        instance,
        hm.check_matching(instance, range(400)),
        hm.OnlineRun((outcome,) * 9, ({},) * 9),
        hm.round_outcome(instance, outcome),
        hm.census(4),
        hm.verify([hm.k4()]),
    ]


def test_a_large_thing_has_a_short_repr():
    for thing in large_things():
        assert repr(thing).startswith(f"<{type(thing).__name__}(")
        assert repr(thing).endswith(")>")
        assert len(repr(thing)) <= 602


def test_a_short_repr_keeps_the_counts_and_the_result():
    instance = hm.random_matching(100)
    assert "... 100 in all), buyers=(Buyer(name=" in repr(hm.Gadget().market(instance))
    assert repr(hm.Gadget().lift(instance, [1])).startswith("<Outcome(revenue=Fraction(67, 1), ")
    assert repr(hm.verify([hm.k4()])).startswith("<Verification(ok=True, ")


def test_a_falsifying_example_is_printed_whole():
    assert "s99" in pretty(hm.Gadget().market(hm.random_matching(100)))


def test_names_stay_text_in_html():
    market = hm.Market([NAME], [hm.Buyer(NAME, "1/3", {NAME: 2})])
    assert table(market) == (
        "Market: 1 buyer, 1 good",
        [["buyer", "budget", NAME], [NAME, "1/3 (0.333333)", "2"]],
    )
    assert table(hm.OnlineMarket(market, 2, {}))[1][1][:3] == [NAME, "1", "2"]
    assert table(hm.Outcome({NAME: 2}, {NAME: {NAME: 1}})) == (
        "Revenue 2",
        [["buyer", "good", "share", "price", "payment"], [NAME, NAME, "1", "2", "2"]],
    )


def test_a_verification_that_decided_nothing_says_so():
    caption, _ = table(hm.Verification((), (), hm.Settings(), refused=(NAME,)))
    assert caption.startswith("NOT OK")
    assert NAME in caption


def test_a_large_table_is_cut_and_says_so():
    caption, rows = table(hm.Gadget().market(hm.random_matching(400)))
    assert caption == "Market: 1,000 buyers, 400 goods"
    assert (len(rows), rows[-1], len(rows[0]), rows[0][-1]) == (102, ["..."], 13, "...")


def test_a_solution_shows_its_standing():
    market = hm.example_1()
    best = hm.solve_rmfup(market, certify=True)
    assert table(best)[0] == "Revenue 6; optimal; bound 6; proof: certificate"
    assert table(best)[1] == table(best.outcome)[1]
    stopped = hm.RmfupSolution(hm.Status.FEASIBLE, best.outcome, Fraction(7), None, ())
    assert table(stopped)[0] == "Revenue 6; feasible; bound 7; proof: none"
    assert table(hm.approximate_rmfup(market))[0] == "Revenue 6; the best is at most 6"
    assert table(hm.solve_rmvup(market))[0].startswith("Revenue 38/5 (7.6); optimal")


def test_every_public_type_that_holds_a_collection_is_cut_short():
    bounded = {"Grade", "Picture", "Settings", "Synthesis"}
    for name in set(hm.__all__) - bounded:
        kind = getattr(hm, name)
        if is_dataclass(kind) and re.search(r"tuple|Mapping|list|dict", str(kind.__annotations__)):
            assert issubclass(kind, Brief), name


def test_a_frame_that_would_not_fit_in_memory_is_refused(monkeypatch):
    pytest.importorskip("pandas")
    market = hm.example_1()
    monkeypatch.setattr("instances.limits.MAX_CELLS", 3)
    with pytest.raises(hm.InputError, match="cells in a table"):
        market.to_frame()
