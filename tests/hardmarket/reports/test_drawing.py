"""What `draw` takes, and where its labels go."""

from itertools import combinations
from pathlib import Path

import pytest

import hardmarket as hm
from hardmarket.drawing.shapes import GOLD, Disc, Label
from hardmarket.reports.charts import known_chart
from instances.documents import to_document
from instances.rng import Rng

PATH = hm.Graph("abc", [("a", "b"), ("b", "c"), ("c", "b")], [1, 2, "1/2"])


def labels(picture):
    return [shape.text for shape in picture.shapes if isinstance(shape, Label)]


def golden(picture):
    places = {it.at for it in picture.shapes if isinstance(it, Disc) and it.fill == GOLD}
    return {it.text for it in picture.shapes if isinstance(it, Label) and it.at in places}


def box(label):
    width = 0.6 * label.size * len(label.text)
    left = label.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    return left, left + width, label.at[1] - label.size / 2, label.at[1] + label.size / 2


def meeting(picture):
    boxes = [(box(it), it.text) for it in picture.shapes if isinstance(it, Label)]
    return [
        (one, other)
        for (a, one), (b, other) in combinations(boxes, 2)
        if a[1] > b[0] and b[1] > a[0] and a[3] > b[2] and b[3] > a[2]
    ]


@pytest.mark.parametrize(("buyers", "goods"), [(4, 8), (8, 4), (2, 20), (12, 12)])
def test_no_two_labels_of_a_dense_market_meet(buyers, goods):
    rng, names = Rng("labels", 0), [f"good {it}" for it in range(goods)]
    rows = [{g: f"{rng.choice(range(1, 99))}/7" for g in names} for _ in range(buyers)]
    market = hm.Market(names, [hm.Buyer(f"b{n}", 10 + n, row) for n, row in enumerate(rows)])
    for picture in (hm.draw(market), hm.draw(market, hm.solve_fppe(market))):
        assert len(labels(picture)) > buyers * goods
        assert not meeting(picture)


@pytest.mark.parametrize("seed", range(4))
def test_no_two_labels_of_a_graph_meet(seed):
    for instance in (hm.random_matching(10, seed), hm.generate("max-cut", 9, seed, max_weight=99)):
        picture = hm.draw(instance)
        assert len(labels(picture)) > 20
        assert not meeting(picture)


def test_a_solvers_result_stands_for_its_outcome():
    market = hm.example_1()
    assert {"ann (pays 6 of 6)", "6", "(10)"} <= set(
        labels(hm.draw(market, hm.solve_rmfup(market)))
    )
    assert "Revenue 38/5" in hm.draw(market, hm.solve_rmvup(market)).svg()
    online = hm.figure_3()
    assert "Revenue 33/4 in all rounds" in hm.draw(online, hm.solve_online(online)).svg()
    best = hm.solve_rmfup(hm.paper_reduction().forward(hm.k4()))
    assert labels(hm.draw_rounding(hm.k4(), best)).count("revenue 3") == 5
    assert len(golden(hm.draw(hm.prism(), hm.solve_matching(hm.prism())))) == 2
    assert golden(hm.draw(PATH, hm.source_problem("max-cut").solve(PATH))) in ({"b"}, {"a", "c"})


def test_graphs_systems_gadgets_and_concave_markets():
    assert labels(hm.draw(PATH)) == ["2 + 1/2", "a", "b", "c"]
    assert labels(hm.draw(hm.Graph([], []))) == []
    system = hm.XorSystem("abc", [("a", "b", "c")], [1])
    assert labels(hm.draw(system)) == ["a", "b", "c", "= 1"]
    assert golden(hm.draw(system, {"a": 1, "b": 0})) == {"a"}
    gadget = set(labels(hm.draw(hm.read_gadget("vertex-cover"))))
    assert {"~x", "~y", "owner ~x (budget 1/3)", "buyer 0 (budget 1)"} <= gadget
    values = {
        "3·x": hm.Linear(3),
        "slopes 6, 2": hm.PiecewiseLinear([("1/2", 3), (1, 4)]),
        "10·ln(1 + x ÷ 2)": hm.Logarithmic(10, 2),
        "slope 1 ÷ (max(x, 1/2) + 0)": hm.Logarithmic(1, 0, "1/2"),
        "2·x^(1/2)": hm.ShiftedPower(2, "1/2"),
    }
    wanted = dict(zip("abcde", values.values(), strict=True))
    concave = hm.ConcaveMarket("abcde", [hm.ConcaveBuyer("ann", 1, wanted)])
    assert values.keys() <= set(labels(hm.draw(concave)))
    sold = hm.Outcome({"a": 1, "b": 1}, {"ann": {"a": "1e-14", "b": "1/2"}})
    assert {"3·x", "(slopes 6, 2)"} <= set(labels(hm.draw(concave, sold)))


def test_every_counterexample_is_drawn_with_its_outcome_on_its_market():
    found = hm.verify(claims=["misprint"])
    page = hm.html_report(found)
    for row in found.claims:
        picture = hm.draw(row)
        assert picture == hm.draw(row.tally.counterexample)
        assert labels(picture)[-1].startswith("Revenue "), row.id
        assert picture.svg() in page
    resets, clearing = (found[f"misprint-algorithm-2-{it}"] for it in ("resets", "clearing"))
    assert {"t0 at 1/2", "E1:a1 (pays 1/4 of 1/3)"} <= set(labels(hm.draw(resets)))
    oversold = {"t0 at 2/3", "E1:a1 (pays 1/4 of 1/3)", "s0 (pays 2/3 of 2/3)"}
    assert oversold <= set(labels(hm.draw(clearing)))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((hm.k4(), hm.Outcome({"t0": 1}, {})), "drawn on its market"),
        ((hm.k4(), [4]), "positions of triplets"),
        ((PATH, {"d": 1}), "a known name"),
        ((PATH, [1]), "a 0 or a 1 for each name"),
        ((hm.Graph(range(101), []),), "100 vertices"),
        (({"instance": to_document(PATH)}, {"a": 1}), "its own outcome"),
        (({"instance": {"format": "instance"}},), "your own problem"),
        (("k4.json",), "expected a market"),
    ],
)
def test_what_cannot_be_drawn(arguments, words):
    with pytest.raises(hm.InputError, match=words):
        hm.draw(*arguments)


def test_a_claim_that_holds_has_no_picture():
    with pytest.raises(hm.InputError, match="lemma-3 has no counterexample"):
        hm.draw(hm.verify([hm.k4()], claims=["lemma-3"])["lemma-3"])


def test_the_command_draws_gadgets_graphs_and_other_problems(cli, root):
    shipped = cli("draw", "max-cut").out
    assert "owner x (budget 1)" in shipped
    assert cli("draw", root / "reductions/gadgets/max-cut.json").out == shipped
    hm.write(PATH, "path.json")
    assert cli("draw", "path.json").out == hm.draw(PATH).svg()
    assert "--problem" in cli("draw", "path.json", "--market").err
    problem = ["--problem", "max-cut"]
    cli("reduce", "path.json", *problem, "-o", "market.json")
    assert cli("draw", "path.json", *problem).out == cli("draw", "market.json").out
    cli("solve", "rmfup", "market.json", "-o", "best.json")
    assert "Revenue 21/2" in cli("draw", "path.json", "best.json", *problem).out  # 2W + W


def test_the_ending_picks_the_form(cli):
    starts = {"a.pdf": b"%PDF-", "a.tex": b"% Needs", "a.TIKZ": b"% Needs", "a.svg": b"<svg"}
    for name, start in starts.items():
        assert cli("draw", "max-cut", "-o", name).code == 0
        assert Path(name).read_bytes().startswith(start)
    assert Path("a.pdf").read_bytes() == hm.draw(hm.read_gadget("max-cut")).pdf()


def test_the_picture_of_what_is_known_is_current(root):
    assert (root / "docs/images/known.svg").read_text() == known_chart().svg()


def test_too_much_to_draw_is_refused():
    for large in ("random", "max-cut", "max-3lin"):
        with pytest.raises(hm.InputError, match="in a drawing"):
            hm.draw(hm.generate(large, 102))
    with pytest.raises(hm.InputError, match="triplets in a drawing"):
        hm.draw_rounding(hm.generate("random", 102))
