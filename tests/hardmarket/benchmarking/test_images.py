"""Known optima through reductions: `reduce`, and `suite` and `score` for other targets."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import dimod
import pytest

import hardmarket as hm
from exact.highs import new_highs
from hardmarket.benchmarking import suite as suites

OWN = """import hardmarket as hm
def forward(graph):
    return hm.Graph(graph.vertices, graph.edges, [3 * it for it in graph.weights])
reduction = hm.Reduction("thrice", forward, lambda graph, side: side, problem="max-cut",
                         target="max-cut", optimum=lambda graph, k: 3 * k)
"""


def document(path):
    return json.loads(Path(path).read_text())


@pytest.fixture
def two_grades(monkeypatch):
    whole = suites.read_suite
    monkeypatch.setattr(suites, "read_suite", lambda *given, **named: whole(*given, **named)[:2])


def first_grade(tmp_path, problem, target, to="json"):
    reduction = (
        target if isinstance(target, hm.Reduction) else hm.shipped_reduction(problem, target)
    )
    grades = hm.read_suite(problem=problem)[:1]
    hm.write_suite(
        grades, tmp_path / "suite", to, reduction=reduction, solutions=bool(reduction.lift)
    )
    (tmp_path / "answers").mkdir()
    return tmp_path / "suite", grades[0].name


def scored(tmp_path, name, content, tolerance=0):
    (tmp_path / "answers" / f"{name}.sol").write_text(content)
    return hm.score(hm.read_suite(tmp_path / "suite"), tmp_path / "answers", tolerance).scores[0]


@pytest.mark.parametrize("target", ["max-sat", "mip", "qubo", "max-cut", "sat"])
@pytest.mark.parametrize(
    ("family", "problem"), [("third", "matching"), ("planted-xor", "max-3lin")]
)
def test_an_image_states_the_optimum_that_a_solver_finds(cli, family, problem, target):
    cli("generate", family, "--size", 6, "-o", "in.json")
    assert cli("reduce", "in.json", "--problem", problem, "--target", target, "-o", "o").code == 0
    solver = hm.source_problem(target)
    assert Fraction(document("o")["optimum"]) == solver.solve(solver.read("o")).value


def test_an_optimum_goes_on_from_a_comment_through_a_reduction_of_ones_own(cli):
    Path("own.py").write_text(OWN)
    cli("generate", "third", "--size", 12, "-o", "in.json")
    assert cli("reduce", "in.json", "--target", "qubo", "-o", "q.qubo").out.endswith("optimum -4\n")
    assert "c optimum -4\n" in Path("q.qubo").read_text()
    cli("reduce", "q.qubo", "--problem", "qubo", "--target", "max-cut", "-o", "g.json")
    assert cli("reduce", "g.json", "--reduction", "own.py").json["optimum"] == "24"


@pytest.mark.parametrize(
    ("stated", "arguments", "words"),
    [
        ({}, "independent-set --target qubo", ""),
        (
            {"optimum": 1, "problem": "max-cut"},
            "clique --target qubo",
            "is for max-cut, not clique",
        ),
        ({"optimum": "many"}, "max-cut --target qubo", "the image states none"),
    ],
)
def test_an_optimum_that_is_not_the_sources_is_not_passed_on(cli, stated, arguments, words):
    hm.write({"vertices": [1, 2], "edges": [[1, 2]]} | stated, "g.json")
    run = cli("reduce", "g.json", "--problem", *arguments.split())
    assert (run.code, "optimum" in run.json, words in run.err) == (0, False, True)


def test_an_optimum_passes_a_gadget(cli):
    rows = [{"variables": [1, 2, 3], "parity": parity} for parity in (0, 1)]
    hm.write({"variables": [1, 2, 3], "equations": rows, "optimum": 1}, "x.json")
    cli("reduce", "x.json", "--problem", "max-3lin", "-o", "m.json")
    market = hm.read_market("m.json")
    assert market.optimum == hm.solve_rmfup(market).revenue


def test_a_k_above_the_optimum_gives_a_no(cli):
    cli("generate", "third", "--size", 6, "-o", "in.json")
    hm.write(document("in.json") | {"k": 3}, "in.json")
    cli("reduce", "in.json", "--target", "sat", "-o", "f.cnf")
    assert "c The answer is no." in Path("f.cnf").read_text()
    assert cli("solve", "sat", "f.cnf", "--json").json["status"] == "no"


@pytest.mark.parametrize(
    ("problem", "target", "to"),
    [
        ("matching", "max-sat", "wcnf"),
        ("matching", "max-cut", "json"),
        ("matching", "sat", "cnf"),
        ("max-3lin", "mip", "opb"),
        ("max-3lin", "qubo", "qubo"),
    ],
)
def test_a_suites_solutions_reach_its_optima(cli, two_grades, problem, target, to):
    words = "--problem", problem, "--target", target, "--to", to, "--solutions", "--json"
    rows = cli("suite", *words, "-o", "s").json["instances"]
    assert rows == document("s/manifest.json")["instances"]
    assert all("optimum" not in Path("s", row["file"]).read_text() for row in rows)
    scores = cli("score", "s", "s", "--json").json["scores"]
    assert [(it["value"], it["ratio"]) for it in scores] == [(it["optimum"], "1") for it in rows]
    solver = hm.source_problem(target)
    image = solver.read(f"s/{rows[0]['file']}")
    answer = solver.read_solution(image, f"s/{rows[0]['name']}.solution.json")
    assert solver.check(image, answer)
    assert solver.value(image, answer) == Fraction(rows[0]["optimum"])


@pytest.mark.parametrize("problem", ["matching", "max-3lin"])
def test_the_larger_grades_come_last_and_are_what_they_state(problem):
    usual, grades = (hm.read_suite(problem=problem, extended=it) for it in (False, True))
    assert grades[:-2] == usual
    assert sorted(grades, key=lambda it: it.name) == sorted(grades, key=lambda it: it.size)
    assert all(grade.planting() for grade in grades[-2:])


def test_a_suite_reaches_a_reduction_of_ones_own_by_shipped_ones(cli, two_grades):
    Path("own.py").write_text(OWN)
    rows = cli("suite", "--reduction", "own.py", "--json").json["instances"]
    assert [it["optimum"] for it in rows] == ["96", "288"]
    Path("own.py").write_text(OWN.replace("3 * k", "3 * k + 1"))
    run = cli("suite", "--reduction", "own.py", "-o", "s")
    assert (run.code, Path("s").exists()) == (2, False)
    assert "grade-1: `lift` of the planted answer has weight 96, but `optimum` gives 97" in run.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--target tsp", "no shipped reduction"),
        ("--target qubo --to lp -o s", "not as .lp"),
        ("--target qubo --to mps-min -o s", "unknown format"),
        ("--target qubo --certificates -o s", "not for images"),
        ("--solutions -o s", "is for images"),
        ("--problem clique --target qubo", "has no suite"),
    ],
)
def test_a_suite_that_cannot_be_made_is_refused(cli, two_grades, arguments, words):
    run = cli("suite", *arguments.split())
    assert (run.code, words in run.err, Path("s").exists()) == (2, True, False)


def test_grades_with_no_exact_optimum_are_left_out(tmp_path):
    def reduction(**claims):
        return hm.Reduction("same", lambda it: it, problem="qubo", target="qubo", **claims)

    grades = hm.read_suite()[:2]
    small = reduction(optimum=lambda _, k: k, applies=lambda it: len(it.variables) < 50)
    with pytest.warns(hm.InputWarning, match="no exact optimum for grade-2"):
        assert hm.write_suite(grades, tmp_path, reduction=small)[1:] == ["grade-1.qubo.json"]
    only_a_bound = {"optimum": lambda _, k: k, "complete": lambda *_: False}
    for claims in (only_a_bound, {"extract": lambda _, state: state}):
        with pytest.raises(hm.InputError, match="it needs an `optimum`"):
            hm.write_suite(grades, tmp_path, reduction=reduction(**claims))


def test_a_qubos_answer_in_each_form(tmp_path):
    folder, name = first_grade(tmp_path, "max-3lin", "qubo", "qubo")
    state = document(folder / f"{name}.solution.json")["assignment"]
    bits = [str(state[str(at)]) for at in range(40)]
    best = document(folder / "manifest.json")["instances"][0]["optimum"]
    samples = dimod.SampleSet.from_samples([dict.fromkeys(state, 0), state], "BINARY", [0, -1])
    for content in (
        f"40 bits,  find Min, SubMatrix= 47\n{''.join(bits)}\n{best}.0 Energy of solution\n",
        "".join(f"{key} {bit}\n" for key, bit in reversed(state.items())),
        f"[{', '.join(bits)}]",
        "\n".join(bits),
        json.dumps(state),
        json.dumps(samples.to_serializable()),
        json.dumps(samples.to_serializable(pack_samples=False)),
    ):
        assert scored(tmp_path, name, content).value == int(best)
    assert scored(tmp_path, name, "0" * 40).ratio == 0
    assert scored(tmp_path, name, "0" * 39).status == "unreadable"
    assert scored(tmp_path, name, "0 1\n0 0").status == "unreadable"
    assert scored(tmp_path, name, "0 1\n1 1").status == "infeasible"
    assert scored(tmp_path, name, "-1 1 " * 20).status == "infeasible"


def test_a_cut_may_be_spins_and_a_changed_instance_is_refused(tmp_path):
    folder, name = first_grade(tmp_path, "matching", "max-cut")
    sides = document(folder / f"{name}.solution.json")["assignment"].values()
    assert scored(tmp_path, name, " ".join(str(1 - 2 * it) for it in sides)).value == 32
    graph = document(path := folder / f"{name}.max-cut.json")
    hm.write(graph | {"edges": graph["edges"][1:]}, path)
    with pytest.raises(hm.InputError, match="sha256"):
        scored(tmp_path, name, "1")


def test_models_of_a_formula(tmp_path):
    _, name = first_grade(tmp_path, "matching", "max-sat", "wcnf")
    assert scored(tmp_path, name, "o 35\ns SATISFIABLE\nv 1" + "0" * 35).ratio == Fraction(1, 16)
    assert scored(tmp_path, name, "v " + "1" * 36).status == "infeasible"
    assert scored(tmp_path, name, "s UNKNOWN").status == "missing"
    assert scored(tmp_path, name, "s UNSATISFIABLE").status == "unreadable"


@pytest.mark.parametrize("style", [0, 1, "cbc", "glpsol"])
def test_a_mip_solvers_own_file(tmp_path, style):
    folder, name = first_grade(tmp_path, "matching", "mip", "lp")
    model, out = str(folder / f"{name}.lp"), tmp_path / "out"
    if isinstance(style, int):
        (highs := new_highs()).readModel(model)
        highs.run()
        highs.writeSolution(str(out), style)
    elif shutil.which(style):
        words = [model, "solve", "solu", out] if style == "cbc" else ["--lp", model, "-o", out]
        subprocess.run([style, *words], check=True, capture_output=True)
    else:
        pytest.skip(f"{style} is not installed")
    assert scored(tmp_path, name, out.read_text()).value == 16
    assert scored(tmp_path, name, "x0 0.9999999").note.startswith("the integers were rounded")
    assert scored(tmp_path, name, "x0 0.5").status == "infeasible"
    assert scored(tmp_path, name, "x0 1\nx99 1").status == "infeasible"


def test_a_pseudo_boolean_model_has_the_names_of_the_opb_file(tmp_path):
    with pytest.warns(hm.InputWarning, match="only minimises"):
        folder, name = first_grade(tmp_path, "max-3lin", "mip", "opb")
    point = document(folder / f"{name}.solution.json")["assignment"]
    literals = (key if bit else f"-{key}" for key, bit in point.items())
    assert scored(tmp_path, name, f"s OPTIMUM FOUND\nv {' '.join(literals)}").value == 20


def test_floats_need_a_tolerance_and_an_answer_may_refute_the_optimum(tmp_path):
    def forward(_):
        return hm.Mip([("y", 0, 9, False)], [({"y": 3}, "<=", 5)], {"y": 1}, maximise=True)

    wrong = hm.Reduction("wrong", forward, optimum=lambda *_: Fraction(3, 2), target="mip")
    _, name = first_grade(tmp_path, "matching", wrong, "lp")
    assert scored(tmp_path, name, "y 1.2").ratio == Fraction(4, 5)
    assert "floats need a tolerance" in scored(tmp_path, name, "y 1.6666667").note
    row = scored(tmp_path, name, "y 1.6666667", "1e-6")
    assert (row.status, "5/3, which beats the stated 3/2" in row.note) == ("failed", True)
