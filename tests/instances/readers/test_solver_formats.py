"""The files of solvers and benchmarks: what they mean, and what is refused by name."""

import bz2
import gzip
import lzma
import random
import warnings
from fractions import Fraction

import pytest

import hardmarket as hm
from instances import limits


@pytest.fixture
def read(tmp_path):
    def read(problem, content, **options):
        path = tmp_path / "instance"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return hm.source_problem(problem).read(path, **options)

    return read


def best(problem, instance):
    solution = hm.source_problem(problem).solve(instance)
    return None if solution.answer is None else solution.value


def rows(program):
    return [(dict(row.terms), row.sense, row.right) for row in program.rows]


def lp(body):
    return f"Maximize\n obj: x + y\nSubject To\n{body}\nEnd\n"


def mps(sections="", columns=" x obj 1 c 1\n", sense="L"):
    return f"NAME t\nROWS\n N obj\n {sense} c\nCOLUMNS\n{columns}RHS\n r c 4\n{sections}ENDATA\n"


def tsp(rule, body, size=3, more=""):
    return (
        f"NAME : t\nTYPE : TSP\nDIMENSION : {size}\nEDGE_WEIGHT_TYPE : {rule}\n{more}{body}\nEOF\n"
    )


def test_the_spellings_of_lp(read):
    program = read(
        "mip",
        "\\* a title *\\\nMAX\n o:\n 3x + 2 y[a,-1] - .5e1 z + 4 + x\ns.t.\n"
        " x + 3 =< 5  \\ a constant on the left\n"
        " -1 <= x - z <= 2\n"
        " none: <= 1\n"
        " -z\n + 2 * x > -1e-10\n"
        " free: x <= 1e30\n"
        " 1 <= z\n"
        "bounds\n -inf <= z <= 7\n 2 >= x\n w free\n v = 1\nbin\n y[a,-1] v\ngeneral x\nsemi\nend",
    )
    assert (program.maximise, program.constant) == (True, 4)
    assert program.objective == {"x": 4, "y[a,-1]": 2, "z": -5}
    assert rows(program) == [
        ({"x": 1}, "<=", 2),
        ({"x": 1, "z": -1}, ">=", -1),
        ({"x": 1, "z": -1}, "<=", 2),
        ({}, ">=", -1),
        ({"z": -1, "x": 2}, ">=", Fraction(-1, 10**10)),
        ({"z": 1}, ">=", 1),
    ]
    assert set(program.variables) == {
        ("x", 0, 2, True),
        ("y[a,-1]", 0, 1, True),
        ("z", None, 7, False),
        ("w", None, None, False),
        ("v", 1, 1, True),
    }


def test_numbers_are_exact_and_printed_floats_are_what_they_stand_for(read):
    text = lp(f"{2**53 + 1} x + 0.33333333333333331 y <= 0.10000000000000001")
    told = []
    meant = ({"x": 2**53 + 1, "y": Fraction(1, 3)}, "<=", Fraction(1, 10))
    assert rows(read("mip", text, report=told.append)) == [meant]
    assert "as 1/3; --as-is" in told[-1]
    assert read("mip", text, as_is=True).rows[0].right == Fraction("0.10000000000000001")
    assert read("mip", lp("x <= 0.30000000000000004")).rounded
    assert read("mip", lp("x <= 0.123456789012")).rows[0].right == Fraction("0.123456789012")


@pytest.mark.parametrize(
    ("sense", "width", "ends"),
    [("L", -3, (1, 4)), ("G", -3, (4, 7)), ("E", 3, (4, 7)), ("E", -3, (1, 4)), ("E", 0, (4, 4))],
)
def test_the_ranges_of_mps(read, sense, width, ends):
    text = mps(f"RANGES\n r c {width}\n", sense=sense)
    largest = text.replace("ROWS", "OBJSENSE\n MAX\nROWS")
    assert (best("mip", read("mip", text)), best("mip", read("mip", largest))) == ends


def test_mps_in_fixed_columns_may_have_spaces_in_names(read):
    program = read(
        "mip",
        "NAME          t\nROWS\n N  the cost\n G  c\nCOLUMNS\n"
        "    my x      the cost            2.   c                   1.\n"
        "RHS\n              c                   3.   the cost           -1.\nENDATA\n",
    )
    assert (program.variables[0].name, best("mip", program)) == ("my x", 7)


def test_what_mps_leaves_open_is_told(read):
    with pytest.warns(hm.InputWarning, match="read as binary"):
        program = read("mip", mps(columns=" m 'MARKER' 'INTORG'\n x obj -1 c 1\n"))
    assert best("mip", program) == -1
    told = []
    assert read("mip", "*SENSE:Maximize\n" + mps(), report=told.append).maximise
    assert "PuLP's comment" in told[-1]


def test_opb_has_negations_and_unused_variables(read):
    text = "* #variable= 3 #constraint= 2\nmin: 2 ~x1 -3 x2;\n+1 x1\n +1 ~x2 >= 2; 1 x1 < 2;"
    program = read("mip", text)
    assert [it.name for it in program.variables] == ["x1", "x2", "x3"]
    assert rows(program) == [({"x1": 1, "x2": -1}, ">=", 1), ({"x1": 1}, "<=", 1)]
    assert best("mip", program) == 0


def random_program(rng, binary):
    def number():
        return Fraction(rng.randint(-9, 9), 1 if binary else rng.choice((1, 1, 2, 8)))

    names = rng.sample(["x1", "x2", "a b", "inf", "End", "gen", "y(1,2)", "é", "RHS"], 4)
    ends = [(0, 1), (-2, 3), (None, 2), (-1, None), (None, None), (-3, -1), (2, 2), (0, None)]
    variables = [(it, *rng.choice(ends), rng.random() < 0.5) for it in names]
    lines = [
        ({it: number() / 3 for it in rng.sample(names, 2)}, rng.choice(("<=", ">=", "==")), 0)
        for _ in range(rng.randint(0, 2))
    ]
    lines += [({it: 1}, sense, side) for it in names for sense, side in (("<=", 5), (">=", -5))]
    goal = {it: number() for it in names}
    return hm.Mip(names if binary else variables, lines, goal, rng.random() < 0.5, number())


@pytest.mark.filterwarnings("ignore::instances.errors.InputWarning")
@pytest.mark.parametrize("suffix", [".lp", ".mps", ".opb"])
def test_we_and_highs_read_each_other_s_files_alike(read, tmp_path, suffix):
    import highspy

    rng, kind, solved = random.Random(suffix), hm.source_problem("mip").instance_kind, 0
    for _ in range(15):
        program = random_program(rng, binary=suffix == ".opb")
        optimum, again = best("mip", program), read("mip", kind.to_text(program, suffix))
        assert (set(again.variables), best("mip", again)) == (set(program.variables), optimum)
        if optimum is None or suffix == ".opb":
            solved += optimum is not None
            continue
        (path := tmp_path / f"p{suffix}").write_text(kind.to_text(program, suffix))
        solver = highspy.Highs()
        solver.silent()
        solver.readModel(str(path))
        solver.run()
        assert solver.getObjectiveValue() == pytest.approx(optimum, abs=1e-4)
        solver.writeModel(str(path))
        assert best("mip", read("mip", path.read_text())) == optimum
        solved += 1
    assert solved >= 8


def test_a_qubo_and_a_graph_come_back_with_their_names(read):
    qubo = hm.Qubo({("1", "1"): Fraction(-1, 4), ("0", "a\nb"): 3, ("1", "0"): -2}, Fraction(1, 3))
    with warnings.catch_warnings(action="ignore"):
        text = hm.source_problem("qubo").instance_kind.to_text(qubo, ".qubo", ["optimum 42"])
    assert read("qubo", text) == qubo
    graph = hm.Graph("abc", [("a", "b"), ("a", "c"), ("b", "c")], [0, 2, 3])
    assert read("tsp", hm.source_problem("tsp").instance_kind.to_text(graph, ".tsp")) == graph


@pytest.mark.parametrize(
    ("rule", "point", "distance"),
    [
        ("EUC_2D", "1.5 2", 3),  # 2.5 rounds up
        ("CEIL_2D", "1 1", 2),
        ("MAN_2D", "1.2 -2.2", 3),
        ("MAX_2D", "1.2 -2.6", 3),
        ("ATT", "10 0", 4),
        ("ATT", "3e1 10", 10),
        ("EUC_3D", "2 3 6", 7),
        ("GEO", "0 -0.30", 56),  # half of a degree on the equator is 55.66 km
    ],
)
def test_tsplib_s_distances(read, rule, point, distance):
    origin = " ".join("0" * len(point.split()))
    graph = read("tsp", tsp(rule, f"NODE_COORD_SECTION\n2 {point}\n1 {origin}", 2))
    assert graph.weights == (distance,)


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        ("FULL_MATRIX", "9 1 2 3\n1 9 4 5 2 4\n9 0 3 5 0 9"),
        ("UPPER_ROW LOWER_COL", "1 2 3 4 5 0"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 0"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 0 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 0 0"),
    ],
)
def test_tsplib_s_matrices(read, layouts, numbers):
    for layout in layouts.split():
        more = f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n"
        graph = read("tsp", tsp("EXPLICIT", numbers, 4, more))
        lengths = dict(zip(map("".join, graph.edges), graph.weights, strict=True))
        assert lengths == {"12": 1, "13": 2, "14": 3, "23": 4, "24": 5, "34": 0}


@pytest.mark.parametrize(
    ("layout", "edges"), [("EDGE_LIST", "1 2\n3 2\n-1"), ("ADJ_LIST", "2 1 3 -1\n1 2 -1\n-1")]
)
def test_tsplib_s_hamiltonian_cycles(read, layout, edges):
    text = f"TYPE: HCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: {layout}\nEDGE_DATA_SECTION\n{edges}\n"
    assert read("hamiltonian-cycle", text) == hm.Graph("1234", [(1, 2), (2, 3)])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("3 5\n4 3\n3 2\n5 4\n", {}),
        ("3\n5\n\n4 3\n3 2\n5 4\n", {}),
        ("3 5\n4 3\n3 2\n5 4\n1 1 0\n", {}),
        ("item,weight,value\n#1,3,4\nb,2,3\nc,4,5\n", {"capacity": 5}),
        ("Stock\nProfit (EUR);Size;capacity\n4,00;3;5\n3;2;\n5;4;\n", {}),
        ("a\tb\n3\t4\n2\t3\n4\t5", {"capacity": 5, "columns": {"weight": "a", "value": "b"}}),
        ("3 4\n2 3\n4 5\n", {"capacity": 5, "columns": {"weight": 1, "value": 2}}),
        ('{"weights": [3, 2, 4], "values": [4, 3, 5]}', {"capacity": 5}),
    ],
)
def test_knapsacks(read, text, options):
    assert read("knapsack", text, **options) == hm.Items([3, 2, 4], [4, 3, 5], 5)


def test_bare_weights_and_a_cover_without_costs(read):
    assert read("partition", "3\n1\n2\n") == hm.Items([3, 1, 2])
    assert read("subset-sum", "weight\n2\n1\n2\n", capacity=3) == hm.Items([2, 1, 2], None, 3)
    assert read("set-cover", "2 3\n1 1 1\n2\n1 2\n1 3") == hm.SetSystem([1, 2], [[1], [1], [2]])


def test_a_closing_zero_is_a_clause_only_if_it_is_counted(read):
    assert read("sat", "p cnf 2 1\n1 2 0\n0\n").clauses == ((1, 2),)
    assert read("sat", "p cnf 2 1\n1 2\n0\n").clauses == ((1, 2),)
    assert read("sat", "p cnf 2 2\n1 2 0\n0\n").clauses == ((1, 2), ())
    assert read("max-sat", "p wcnf 2 1\n3 1 2 0\n0\n").weights == (3,)
    assert read("sat", "1 2 0\n-1 0\n").clauses == ((1, 2), (-1,))


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files(read, module, monkeypatch):
    packed = module.compress(b"p cnf 1 1\n1 0\n")
    assert read("sat", packed) == hm.Formula(1, [[1]])
    assert read("max-cut", module.compress(b"a b\n") + module.compress(b"b c\n")).vertices[2] == "c"
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10**4)
    for content, cause in [
        (packed[:-6], "cut short"),
        (packed[:-8] + b"\xff" * 60, "damaged"),
        (module.compress(packed), "compressed twice"),
        (module.compress(b" " * 10**5), "limit of 10,000 bytes in a file once unpacked"),
    ]:
        with pytest.raises(hm.InputError, match=cause):
            read("sat", content)


POINTS = "NODE_COORD_SECTION\n1 0 0\n2 0 1\n3 1 1"
MATRIX = "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"


@pytest.mark.parametrize(
    ("problem", "text", "cause"),
    [
        ("mip", lp("c: x + [ x ^ 2 ] <= 1"), "line 4: the program has a quadratic row"),
        ("mip", lp("c: x * y <= 1"), "a quadratic row"),
        ("mip", "min\n [ x^2 ] / 2\nend", "a quadratic term"),
        ("mip", lp("c: y = 1 -> x <= 1"), "an indicator"),
        ("mip", lp("x <= 1\nSOS\n s: S1:: x:1 y:2"), "special ordered sets"),
        ("mip", lp("x <= 1\nSemi-Continuous\n x"), "semi-continuous"),
        ("mip", lp("x <= 1\nGeneral Constraints\n g: x = MAX ( y )"), "general constraints"),
        ("mip", "Minimize multi-objectives\n", "several objectives"),
        ("mip", "max: 3x + 2y;\nc1: x <= 4;", "lp_solve"),
        ("mip", lp("x <= 2 y\n + x <= 3"), "line 4: expected one number on the right side"),
        ("mip", lp("x <= y"), "expected a number, found 'y'"),
        ("mip", lp("+1/3 x <= 1"), "LP has no fractions"),
        ("mip", lp("x y <= 1"), "expected <=, >= or =, found 'y'"),
        ("mip", lp("x <= 2,5"), "found ','"),
        ("mip", lp("x <= 1\nBinary\n x, y"), "only spaces separate names"),
        ("mip", lp("x + gen <= 1\nBinary\n gen"), "a variable's name and a keyword"),
        ("mip", lp("x >= inf"), "cannot be >= inf"),
        ("mip", lp("x <= 1")[:-4], "no `End`"),
        ("mip", lp("x <= 1") + "y <= 1", "nothing after `End`"),
        ("mip", mps("QUADOBJ\n x x 2\n"), "a quadratic objective"),
        ("mip", mps("QCMATRIX c\n x x 2\n"), "a quadratic row"),
        ("mip", mps("BOUNDS\n SC b x 2\n"), "semi-continuous"),
        ("mip", mps("BOUNDS\n UP b x -2\n"), "negative upper bound"),
        ("mip", mps("BOUNDS\n BV b y\n"), "unknown variable 'y'"),
        ("mip", mps(" other obj 1\n"), "two sets"),
        ("mip", mps(columns=" x d 1\n"), "line 6: unknown row 'd'"),
        ("mip", mps(columns=" x c 1 c 2\n"), "comes twice"),
        ("mip", mps()[:-7], "no ENDATA"),
        ("mip", "min: +1 x1 x2;", "a product of variables"),
        ("mip", "soft: 6;\n[2] +1 x1 >= 1;", "soft constraints"),
        ("mip", "* #variable= 1 #constraint= 2\n+1 x1 >= 1;", "2 constraints are stated"),
        ("mip", "min: +1 x1;\n+1 x1 >= 1", "line 2: .* semicolon"),
        ("mip", "p cnf 1 1\n1 0", "for sat or max-sat"),
        ("mip", "hello", "does not start as JSON, LP, MPS or OPB"),
        ("qubo", lp("x <= 1"), "in LP format, which is for mip"),
        ("qubo", "p qubo 0 2 1 1\n0 0 1", "1 couplers are stated"),
        ("qubo", "p qubo 0 2 0 2\n0 1 1\n1 0 1", "line 3: the entry 0 1 comes twice"),
        ("qubo", "p qubo 0 2 1 0\n2 2 1", "from 0 to 1"),
        ("tsp", tsp("EUC_2D", POINTS).replace(": TSP", ": ATSP"), "asymmetric"),
        ("tsp", tsp("EXPLICIT", "0 1 2 0", 2, MATRIX), "asymmetric"),
        ("tsp", tsp("EXPLICIT", "0 1 1", 2, MATRIX), "4 distances, but 3"),
        ("tsp", tsp("XRAY1", POINTS), "found 'XRAY1'"),
        ("tsp", tsp("EUC_2D", POINTS + "\nFIXED_EDGES_SECTION\n1 2\n-1"), "fixed edges"),
        ("tsp", tsp("EUC_2D", POINTS, 4), "3 nodes have coordinates"),
        ("tsp", tsp("EUC_2D", POINTS, 4000), "over the limit"),
        ("clique", tsp("EUC_2D", POINTS), "for tsp"),
        ("knapsack", "weight,value\n1,2\n", "give --capacity"),
        ("knapsack", "4 3\n3 2\n", "--column value=N"),
        ("knapsack", "name,weight,value\na,1,2\nb,1,2\nTotal,2,4", "line 4 may be a total"),
        ("knapsack", "weight,value,quantity\n1,2,3\n", "may count copies"),
        ("knapsack", "weight,value,profit\n1,2,3\n", "several columns"),
        ("partition", "2\n5\n5\n", "may count the items"),
        ("set-cover", "2 3\n5 1 1\n2\n1 2\n2\n1 3", "the sets have costs"),
        ("set-cover", "1 2\n2 3\n", "neither JSON nor"),
        ("sat", "1 2 0\n0\n", "may close the file, or be an empty clause"),
        ("sat", "0 1\n1 2\n2 0\n", "expected the problem line"),
        ("sat", "h 1 2 0\n3 1 0\n", "for --problem max-sat"),
    ],
)
def test_refusals(read, problem, text, cause):
    with pytest.raises(hm.InputError, match=cause):
        read(problem, text)


@pytest.mark.parametrize(
    ("problem", "text"),
    [("knapsack", "1 5\n4 3\n"), ("partition", "4\n4\n"), ("sat", "1 0\n"), ("tsp", "a b 1\n")],
)
def test_a_capacity_is_never_ignored(read, problem, text):
    with pytest.raises(hm.InputError, match=r"--capacity does not apply|may count the items"):
        read(problem, text, capacity=3)
