import io
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import hardmarket as hm
from hardmarket.drawing.shapes import Disc, Label
from hardmarket.reports.charts import bounds_chart, transfer_chart
from hardmarket.runs.results import Tally

MARKUP = "<b>&``` | *x* $\\y$ \x1b\n# ]]></svg></pre>"
SVG = "{http://www.w3.org/2000/svg}"


def labels(picture):
    return [shape.text for shape in picture.shapes if isinstance(shape, Label)]


def dots(picture):
    return [shape.at for shape in picture.shapes if isinstance(shape, Disc) and not shape.rim]


def made_of(*rows):
    return hm.Verification(rows, (), hm.Settings())


def row(name, expected="holds", **counts):
    return hm.ClaimResult(name, "A statement.", hm.Verdict(expected), Tally(**counts))


@pytest.fixture
def marked_up():
    """A refutation with markup in a file's name, a label, the reduction's name and a message."""

    def extract(instance, outcome):
        raise ValueError(MARKUP)

    instance = hm.MatchingInstance([(MARKUP + a, b, c) for a, b, c in hm.k4().triplets])
    reduction = replace(hm.paper_reduction(), name=MARKUP, extract=extract)
    return hm.verify({MARKUP: instance}, reduction=reduction)


def test_names_stay_text_in_html(marked_up):
    page = hm.html_report(marked_up)
    assert page.count("&lt;b&gt;") >= 6
    assert not any(markup in page for markup in ("<b>", "\x1b", "<script", "src="))
    assert page.count("<svg") == page.count("</svg>") == 2  # the instance, and its market
    assert page.count("<pre>") == page.count("</pre>")


def test_names_stay_text_in_junit(marked_up):
    (failure,) = ElementTree.fromstring(hm.junit_report(marked_up)).iter("failure")
    assert "ValueError: <b>&``` | *x*" in failure.get("message")
    assert len(failure) == 0


def test_names_stay_text_in_markdown(marked_up):
    tokens = MarkdownIt().enable("table").parse(hm.markdown_report(marked_up))
    inline = [child for token in tokens for child in token.children or ()]
    holders = {token.type for token in (*tokens, *inline) if "<b>" in token.content}
    assert holders == {"inline", "code_inline", "fence"}
    assert sum(token.type == "heading_open" for token in tokens) == 2
    assert sum(token.type == "tr_open" for token in tokens) == 6


def test_names_stay_text_in_pictures_and_on_the_terminal(cli):
    name = "[b]$\\y$<b>\x1b"
    market = hm.Market([name], [hm.Buyer(name, 1, {name: 1})])
    texts = [it.text for it in ElementTree.fromstring(hm.draw(market).svg()).iter(f"{SVG}text")]
    assert "[b]$\\y$<b>\\x1b" in texts
    assert hm.draw(market).png().startswith(b"\x89PNG")
    hm.write(market, "market.json")
    out = cli("search", "fppe/rmvup", "--start", "market.json", "--steps", 0).out
    assert out.count("[b]$\\y$<b>\\x1b") == 2


def test_junit_tells_the_verdicts_apart():
    found = {"message": "wrong", "instance": {"triplets": []}}
    verification = made_of(
        row("fine", cases=1, non_vacuous=1),
        row("misprint", "refuted", refuted=1, counterexample=found),
        row("assumed", "not-applicable"),
        row("wrong", refuted=1, counterexample=found),
        row("not-wrong", "refuted", cases=1, non_vacuous=1),
        row("open", undecided=1, note="time limit"),
        row("vacuous", cases=1),
    )
    root = ElementTree.fromstring(hm.junit_report(verification))
    tags = ["system-out", "system-out", "skipped", "failure", "failure", "error", "error"]
    assert [case[0].tag for case in root.iter("testcase")] == tags
    assert root.attrib == {"tests": "7", "failures": "2", "errors": "2"}
    assert root[0].attrib.items() >= (root.attrib | {"skipped": "1"}).items()


def test_the_transfer_chart_shows_the_runs_own_points():
    verification = hm.verify(claims=["theorem-2-tight"])
    assert verification.claims[0].tally.points == {(854 / 855, 94 / 95)}
    chart = transfer_chart(verification)
    assert {"9ρ − 8", "7ρ − 6, with no K4", "(854/855, 94/95)"} <= set(labels(chart))
    rings = [shape.at for shape in chart.shapes if isinstance(shape, Disc) and shape.rim]
    assert dots(chart)[:2] == [(round(x), round(y)) for x, y in rings]
    elsewhere = transfer_chart(made_of(row("lemma-2", points={(0.9, 0.5), (0.1, 0)})))
    assert len(dots(elsewhere)) == 2  # one of them is the legend's
    assert dots(elsewhere)[0] not in dots(chart)


def test_the_bounds_chart_shows_the_runs_own_points():
    verification = hm.verify([hm.example_1()], claims=["theorem-3"])
    assert transfer_chart(verification) is None
    chart = bounds_chart(verification)
    assert len(dots(chart)) == 1
    assert f"{6 / (38 / 10):.7g}" in labels(chart)
    assert bounds_chart(made_of(row("lemma-3", cases=1))) is None


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "hardmarket.drawing.painting", raising=False)


def test_only_a_png_needs_matplotlib(cli, no_matplotlib):
    hm.write(hm.k4(), "k4.json")
    assert cli("verify", "k4.json", "--report", "page.html").code == 0
    assert "<svg" in Path("page.html").read_text()
    assert cli("draw", "k4.json", "-o", "k4.svg").code == 0
    run = cli("draw", "k4.json", "-o", "k4.png")
    assert run.code == 2
    assert 'pip install ".[plot]"' in run.err


def test_reports_are_written_when_a_claim_fails(cli):
    hm.write(hm.k4(), "k4.json")
    files = ["--report", "r.html", "--junit", "r.xml", "--markdown", "-"]
    run = cli(
        "verify", "k4.json", "--gadget", "element_value=1/3", "--claim", "rmfup-formula", *files
    )
    assert run.code == 1
    assert run.out.startswith("Refuted: ")
    for report in (run.out, Path("r.html").read_text(), Path("r.xml").read_text()):
        assert "but it is 8/3" in report
        assert "hardmarket verify counterexamples/rmfup-formula-" in report


def test_a_report_neither_hides_the_verdicts_nor_replaces_an_input(cli):
    hm.write(hm.k4(), "k4.json")
    run = cli("verify", "k4.json", "--report", "absent/r.html", "--junit", "r.xml")
    assert (run.code, Path("r.xml").exists()) == (2, True)
    assert run.out.startswith("No counterexample")
    for clash in (["--junit", "k4.json"], ["--junit", "-", "--json"], ["--junit", "x", "-o", "x"]):
        assert cli("verify", "k4.json", *clash).code == 2
    assert cli("draw", "k4.json", "-o", "k4.json").code == 2
    assert hm.read_matching("k4.json") == hm.k4()


def test_the_rounding_is_drawn_phase_by_phase():
    outcome = hm.Outcome({"t0": "9/10"}, {"E1:a1": {"t0": "1/3"}})
    words = labels(hm.draw_rounding(hm.k4(), outcome))
    revenues = [it.removeprefix("revenue ") for it in words if it.startswith("revenue")]
    assert revenues == ["3/10", "3/10", "8/3", "8/3", "8/3"]
    assert words[2:12:6] == ["9/10", "1"]  # t0's price, before and after phase I
    with pytest.raises(hm.InputError, match="only a feasible outcome"):
        hm.draw_rounding(hm.k4(), hm.Outcome({"t0": 2}, {"s0": {"t0": 1}}))


def test_a_market_is_drawn_with_its_numbers():
    assert {"ann (budget 6)", "10", "4", "g"} <= set(labels(hm.draw(hm.example_1())))
    sold = hm.draw(hm.example_1(), hm.Outcome({"g": 6}, {"ann": {"g": Fraction(1, 2)}}))
    assert {"ann (pays 3 of 6)", "bob (pays 0 of 4)", "g at 6"} <= set(labels(sold))
    assert "2 (budget 6, rounds 1–2)" in labels(hm.draw(hm.figure_3()))


@pytest.mark.parametrize(
    "instance",
    [
        hm.MatchingInstance([]),
        hm.MatchingInstance([(0, 0, 0)]),
        hm.MatchingInstance([(0, n % 2, n) for n in range(9)]),
        hm.disjoint_union([hm.k4(), hm.prism(), hm.figure_1()]),
        hm.random_matching(30),
        hm.Market([], []),
        hm.Market(["g", "h"], [hm.Buyer("b", "1e400", {"g": "1e-400"}), hm.Buyer("c", 0, {})]),
    ],
)
def test_every_disc_has_its_own_place_inside_the_picture(instance):
    picture = hm.draw(instance)
    places = [shape.at for shape in picture.shapes if isinstance(shape, Disc)]
    matching = isinstance(instance, hm.MatchingInstance)
    assert len(set(places)) == len(
        instance.triplets if matching else instance.goods + instance.buyers
    )
    assert all(0 < x < picture.width and 0 < y < picture.height for x, y in places)


def test_a_png_is_the_same_picture():
    from matplotlib.image import imread

    picture = hm.draw(hm.example_1())
    image = imread(io.BytesIO(picture.png()))
    x, y = next(it.at for it in picture.shapes if isinstance(it, Disc) and it.fill == "#ffd766")
    assert [round(255 * it) for it in image[round(2 * y), round(2 * x)][:3]] == [255, 215, 102]


def test_a_counterexample_is_drawn_with_its_outcome(cli, root):
    hm.write(hm.k4(), "k4.json")
    own = ["--reduction", f"{root}/examples/broken_reduction.py"]
    rows = cli("verify", "k4.json", *own, "--json", "--report", "r.html").json["claims"]
    found = rows[-1]["counterexample"]
    svg = cli("draw", found["file"], found["file"], *own, "--json").json["svg"]
    assert "owner 0 (pays" in svg
    assert svg in Path("r.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["k4.json", "-o", "k4.gif"], "ends in one of .svg, .png, .pdf, .tex"),
        (["k4.json", "--market", "--rounding"], "not with --market"),
        (["market.json", "--rounding"], "expected a matching instance"),
        (["k4.json", "outcome.json"], "unknown good 'g'"),
        (["large.json"], "over the limit of 100 triplets"),
    ],
)
def test_bad_drawings(cli, arguments, words):
    things = {"k4": hm.k4(), "market": hm.example_1(), "large": hm.random_matching(102)}
    for name, thing in (things | {"outcome": hm.Outcome({"g": 1}, {})}).items():
        hm.write(thing, f"{name}.json")
    run = cli("draw", *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err
