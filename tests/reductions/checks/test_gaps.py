"""The claims `gap` and `l_reduction`: alone, in chains, in reports and in the examples."""

import runpy
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import hardmarket as hm

EXAMPLES = Path(__file__).parents[3] / "examples"
PATH = hm.Graph("abc", [("a", "b"), ("b", "c")])
TRUE, FALSE = hm.Formula(2, [[1], [1, 2]]), hm.Formula(1, [[1], [-1]])


def example(name, **constants):
    """The example's names, with other values for its constants."""
    names = {}
    text = (EXAMPLES / f"{name}.py").read_text()
    for constant, value in constants.items():
        start = text.index(f"\n{constant} = ")
        end = text.index("\n", start + 1)
        text = f"{text[:start]}\nfrom fractions import Fraction\n{constant} = {value!r}{text[end:]}"
    exec(compile(text, f"{name}.py", "exec"), names)
    return names["reduction"]


def thrice(short):
    """Each clause three times, with the claim that a no-instance misses so many."""
    return hm.Reduction(
        "thrice",
        lambda formula: hm.Formula(len(formula.variables), formula.clauses * 3),
        problem="sat",
        target="max-sat",
        bound=lambda formula: 3 * len(formula.clauses),
        gap=lambda formula: 3 * len(formula.clauses) - short,
    )


def doubling(**claims):
    def forward(formula):
        return hm.Formula(len(formula.variables), formula.clauses * 2)

    return hm.Reduction("doubling", forward, problem="max-sat", target="max-sat", **claims)


def same(graph, solution):
    return solution


def test_a_gap_holds_up_to_the_optimum_and_gives_its_narrowest_ratio():
    wider = hm.Formula(2, [[1], [-1], [2], [2]])
    found = hm.verify([TRUE, FALSE, wider], reduction=thrice(3))
    assert (found.ok, found["reduction-gap"].tally.non_vacuous) == (True, 2)
    assert (found.gap_ratio, found.document()["gap_ratio"]) == (Fraction(3, 4), "3/4")
    row = hm.verify([FALSE], reduction=thrice(Fraction(31, 10)))["reduction-gap"]
    assert (row.verdict, "better than the gap of" in row.note) == ("refuted", True)


def test_a_gap_that_reaches_the_bound_is_no_evidence():
    assert hm.verify([FALSE], reduction=thrice(0))["reduction-gap"].note == "every case was vacuous"


def test_a_gap_that_raises_refutes_its_own_row():
    found = hm.verify([FALSE], reduction=replace(thrice(3), gap=lambda formula: 1 / 0))
    assert [row.id for row in found.claims if not row.ok] == ["reduction-gap"]


@pytest.mark.parametrize(
    ("constants", "refuted"),
    [((2, 0.5), []), ((Fraction(19, 10), 1), ["alpha"]), ((2, Fraction(49, 100)), ["beta"])],
)
def test_each_constant_of_an_l_reduction_is_tight(constants, refuted):
    found = hm.verify([TRUE], reduction=doubling(extract=same, l_reduction=constants))
    assert [it.id.removeprefix("reduction-") for it in found.claims if not it.ok] == refuted


def test_beta_is_traced_into_a_narrow_band_of_values():
    """Within 1/1000 of the optimum, `extract` is one vertex worse."""

    def extract(graph, x):
        return {"b"} if x["loss"] <= Fraction(999, 1000) else {"a", "b"}

    program = hm.Mip([("loss", 0, 5, False)], [], {"loss": 1}, constant=1)
    reduction = hm.Reduction("r", lambda _: program, None, extract, problem="vertex-cover")
    for beta, verdict in ((1, "refuted"), (Fraction(1000, 999), "holds")):
        found = hm.verify([PATH], reduction=replace(reduction, target="mip", l_reduction=(1, beta)))
        assert found["reduction-beta"].verdict == verdict


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: doubling(extract=same, gap=len), "gap means nothing"),
        (lambda: replace(thrice(3), bound=None), "give bound"),
        (lambda: replace(thrice(3), l_reduction=(1, 1)), "l_reduction means nothing"),
        (lambda: doubling(optimum=lambda f, k: 2 * k, l_reduction=(2, 1)), "give extract"),
        (lambda: doubling(l_reduction=(2, 0)), "both above 0"),
        (lambda: doubling(l_reduction=13), r"expected \(α, β\)"),
        (lambda: replace(thrice(3), gap=3), "gap: expected a function"),
    ],
)
def test_a_claim_out_of_place_is_bad_input(make, words):
    with pytest.raises(hm.InputError, match=words):
        hm.verify([TRUE], reduction=make())


def test_chains_carry_a_gap_and_multiply_the_constants():
    twice = doubling(extract=same, optimum=lambda f, k: 2 * k, l_reduction=(2, Fraction(1, 2)))
    assert twice.then(twice).l_reduction == (4, Fraction(1, 4))
    assert hm.verify([TRUE, FALSE], reduction=twice.then(twice)).ok
    before = hm.Reduction("same", lambda formula: formula, problem="sat", target="sat")
    for short, ok in ((3, True), (4, False)):
        chain = before.then(thrice(short)).then(replace(twice, l_reduction=None, extract=None))
        assert chain.gap(FALSE) == 2 * (6 - short)
        assert hm.verify([TRUE, FALSE], reduction=chain).ok == ok


def test_a_chain_says_what_it_does_not_carry():
    twice = doubling(extract=same, l_reduction=(2, 1))
    with pytest.warns(hm.InputWarning, match="l_reduction of 'doubling' is not claimed"):
        assert twice.then(doubling(extract=same)).l_reduction is None
    decided = hm.decision("max-sat")
    after = hm.Reduction("same", lambda pair: pair, problem=decided, target=decided)
    with pytest.warns(hm.InputWarning, match="gap of 'thrice' .* keeps only a yes or a no"):
        chain = thrice(3).then(after)
    found = hm.verify([FALSE], reduction=chain)
    assert ("reduction-gap" in found, "gap of 'thrice'" in found.warnings[0]) == (False, True)


@pytest.mark.parametrize(
    "report", [hm.html_report, hm.markdown_report, hm.latex_report, hm.junit_report]
)
def test_every_report_has_the_rows(report):
    assert "reduction-gap" in report(hm.verify([FALSE], reduction=thrice(3)))
    text = report(hm.verify([TRUE], reduction=doubling(extract=same, l_reduction=(2, 1))))
    assert ("reduction-alpha" in text, "reduction-beta" in text) == (True, True)


TWINS = {
    "envy_free_pricing": ({"HIGH": Fraction(5, 2)}, "optimum", [PATH]),
    "makespan": ({"LONG": Fraction(11, 10)}, "gap", [hm.k4(), hm.prism()]),
    "directed_hamiltonian_cycle": ({"STEP": 2}, "answer", [hm.Formula(2, [[2], [-1], [1, -2]])]),
    "max_2_sat": ({"ALPHA": 12}, "alpha", [FALSE]),
}


@pytest.mark.parametrize("name", TWINS)
def test_an_example_holds_where_its_twin_fails(name, light):
    constants, claim, instances = TWINS[name]
    assert len((EXAMPLES / f"{name}.py").read_text().splitlines()) <= 45
    assert hm.verify(instances, reduction=example(name)).ok
    found = hm.verify(instances, reduction=example(name, **constants))
    assert found[f"reduction-{claim}"].verdict == "refuted"


@pytest.mark.slow
@pytest.mark.parametrize("name", TWINS)
def test_the_default_run_passes_an_example_and_refutes_its_twin(name):
    assert hm.verify(reduction=example(name, **TWINS[name][0])).failed
    found = hm.verify(reduction=example(name))
    assert (found.ok, found.coverage.instances >= 100) == (True, True)


@pytest.fixture(scope="module")
def pacing():
    return runpy.run_path(str(EXAMPLES / "pacing_equilibrium.py"))["SecondPricePacing"]()


def market(*buyers):
    goods = sorted({good for _, values in buyers for good in values})
    return hm.Market(goods, [hm.Buyer(name, *it) for name, it in zip("abc", buyers, strict=False)])


@pytest.mark.parametrize(
    ("buyers", "revenue", "paces"),
    [
        # A lone bidder pays nothing, and so is not paced.
        ([(1, {"x": 5})], 0, [1]),
        # No budget binds, so this is the plain second-price auction.
        ([(9, {"x": 5}), (9, {"x": 3})], 3, [1, 1]),
        # Above 3, a would overspend; below, it would be paced and spend nothing. So it ties at 3.
        ([(1, {"x": 5}), (9, {"x": 3})], 3, [Fraction(3, 5), 1]),
        # Whoever won alone would leave the other unspent, at a bid above both budgets. They tie.
        ([(1, {"x": 5}), (1, {"x": 4})], 2, [Fraction(2, 5), Fraction(1, 2)]),
        # a cannot afford both at b's bids of 2 and 1. It keeps y, and ties on x with its last 1.
        ([(2, {"x": 4, "y": 4}), (9, {"x": 2, "y": 1})], 3, [Fraction(1, 2), 1]),
    ],
)
def test_second_price_equilibria_that_are_unique(pacing, buyers, revenue, paces):
    given = market(*buyers)
    least = type("Least", (hm.Problem,), {"maximise": False, "constraints": _minimising(pacing)})()
    for problem in (pacing, least):
        found = problem.solve(given)
        assert (found.status, found.value) == ("optimal", revenue)
        assert [found.answer[f"pace of {it.name}"] for it in given.buyers] == paces


def test_what_is_no_equilibrium_is_refused(pacing):
    """Each wins its own good at the other's bid of 1, which is all of its budget."""
    given = market((1, {"x": 2, "y": 1}), (1, {"x": 1, "y": 2}))
    unpaced = {"pace of a": 1, "pace of b": 1, "price of x": 1, "price of y": 1}
    unpaced |= {"a pays for x": 1, "a pays for y": 0, "b pays for x": 0, "b pays for y": 1}
    assert pacing.check(given, unpaced)
    assert not pacing.check(given, unpaced | {"pace of a": Fraction(1, 2)})
    assert not pacing.check(given, unpaced | {"price of x": 2, "a pays for x": 2})


def _minimising(pacing):
    def constraints(self, given):
        return replace(hm.smt_from_z3(pacing.constraints(given)), maximise=False)

    return constraints
