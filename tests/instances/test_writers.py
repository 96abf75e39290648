"""What `Kind.to_text` writes, other programs read with the same optimum."""

import itertools
import warnings
from fractions import Fraction

import pytest

import hardmarket as hm
from instances.kinds.formulas import Formulas
from instances.kinds.graphs import Distances
from instances.kinds.mips import Mips
from instances.kinds.qubos import Qubos

THIRD = Fraction(1, 3)
COMMENTS = ["optimum 42", "a\nEnd\r1 0"]
AWKWARD = hm.Mip(
    [
        ("inflow", -2, Fraction(7, 2), True),
        ("a b", None, THIRD, False),
        ("x2", 1, None, True),
        ("end", None, None, False),
        ("idle", 0, None, False),
        "RHS",
    ],
    [
        ({"x2": THIRD, "RHS": 1}, "<=", 2, "total"),
        ({"end": 1, "inflow": Fraction(1, 8)}, "==", -1, "twice"),
        ({}, ">=", -1, "twice"),
    ],
    {"inflow": 1, "a b": 3, "x2": 1, "end": 2, "RHS": Fraction(1, 2)},
    maximise=True,
    constant=10,
)
"""The best is 3 + 1 + 6 − 2 × 11/8 + 0 + 10."""


def by_highs(path):
    import highspy

    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_highs_finds_the_optimum_of_an_awkward_program(tmp_path, suffix):
    (path := tmp_path / f"a{suffix}").write_text(Mips().to_text(AWKWARD, suffix, COMMENTS))
    assert by_highs(path) == pytest.approx(17.25)
    assert "optimum 42\n" in path.read_text()


def test_scip_finds_the_optimum_of_opb_by_its_comment(tmp_path):
    scip = pytest.importorskip("pyscipopt")
    rows = [({"a": THIRD, "b": THIRD, "c": THIRD}, "<=", 2 * THIRD)]
    program = hm.Mip(["a", "b", ("c", 1, 1)], rows, {"a": 3, "b": 2, "c": 1}, True, 5)
    with pytest.warns(hm.InputWarning, match="5 minus this file's"):
        (path := tmp_path / "a.opb").write_text(Mips().to_text(program, ".opb", COMMENTS))
    model = scip.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert 5 - model.getObjVal() == 9


@pytest.mark.parametrize("spin", [False, True])
def test_dimod_finds_the_same_energies(spin):
    coo = pytest.importorskip("dimod.serialization.coo")
    terms = {("b", "b"): Fraction(1, 2**20), ("a", "b"): -3, ("c", "a"): 2, ("c", "c"): 1}
    qubo = hm.Qubo(terms, 7, spin)
    with pytest.warns(hm.InputWarning, match="no constant"):
        text = Qubos().to_text(qubo, ".qubo", COMMENTS)
    constant = Fraction(text.split("The objective is ")[1].split()[0])
    model = coo.loads(text, vartype="BINARY")
    for bits in itertools.product((0, 1), repeat=3):
        state = {name: 2 * it - 1 if spin else it for name, it in zip("bac", bits, strict=True)}
        assert constant + Fraction(model.energy(dict(enumerate(bits)))) == qubo.energy(state)


def test_pysat_reads_past_the_comments():
    from pysat.formula import CNF, WCNF

    text = Formulas().to_text(hm.Formula(2, [[1, -2]]), ".cnf", COMMENTS)
    assert CNF(from_string=text).clauses == [[1, -2]]
    text = Formulas(True).to_text(hm.Formula(2, [[1], [-2]], [None, 3]), ".wcnf", COMMENTS)
    read = WCNF(from_string=text)
    assert (read.hard, read.soft, read.wght) == ([[1]], [[-2]], [3])


def test_a_tour_s_distances_are_the_upper_rows():
    edges = [("a", "b"), ("c", "a"), ("b", "c"), ("b", "a")]
    graph = hm.Graph("abc", edges, [5, 0, 3, 4])
    text = Distances(True, True).to_text(graph, ".tsp", COMMENTS)
    assert text.endswith("UPPER_ROW\nEDGE_WEIGHT_SECTION\n4 0\n3\nEOF\n")
    assert "COMMENT: optimum 42\n" in text


@pytest.mark.parametrize(
    ("kind", "instance", "suffix", "cause"),
    [
        (Mips(), hm.Mip(["x"], [], {"x": THIRD}), ".lp", "objective: '1/3' has no exact decimal"),
        (Mips(), hm.Mip(["x"], [], {}, constant=THIRD), ".mps", "no exact decimal"),
        (Mips(), hm.Mip(["x"], [], {"x": 0.5}), ".opb", "whole numbers only"),
        (Mips(), hm.Mip([("x", 0, 2)]), ".opb", "binary variables only"),
        (Mips(), hm.Mip(["x"]), ".qubo", "as JSON or .lp or .mps or .opb, not as .qubo"),
        (Qubos(), hm.Qubo({("a", "a"): THIRD}), ".qubo", "no exact decimal"),
        (Qubos(), hm.Qubo({}), ".txt", "not as .txt"),
        (Distances(True, True), hm.Graph("abc", [("a", "b")]), ".tsp", "'c' have no edge"),
        (Distances(True, True), hm.Graph("ab", [("a", "b")], [0.5]), ".tsp", "distance '1/2'"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(kind, instance, suffix, cause):
    with pytest.raises(hm.InputError, match=cause):
        kind.to_text(instance, suffix)


def test_a_number_past_floats_is_written_in_full_with_a_warning():
    with pytest.warns(hm.InputWarning, match="most solvers round"):
        assert str(2**53 + 1) in Mips().to_text(hm.Mip(["x"], [], {"x": 2**53 + 1}), ".lp")
    with warnings.catch_warnings(action="error"):
        Mips().to_text(hm.Mip(["x"], [], {"x": 2**53}), ".lp")


def test_reduce_refuses_an_ending_that_it_cannot_write(cli, tmp_path):
    hm.write(hm.k4(), "k4.json")
    run = cli("reduce", "k4.json", "-o", "market.lp")
    assert (run.code, "`export`" in run.err) == (2, True)
    assert not (tmp_path / "market.lp").exists()
    assert cli("reduce", "k4.json", "-o", "tmp.k3Jx9QzA1b").code == 0
