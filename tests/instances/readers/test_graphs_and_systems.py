"""Graphs of any degree and XOR systems, from the files in which people keep them."""

import itertools
import random
from fractions import Fraction

import networkx as nx
import pytest

from instances.boolean import Graph, XorSystem
from instances.errors import InputError
from instances.files import expect, read_graph, read_graphs, read_xor_system, write
from instances.readers.request import InputWarning, PartlyRefused

pytestmark = pytest.mark.filterwarnings("error")

PATH = Graph("123", [("1", "2"), ("2", "3")], [5, Fraction(1, 2)])
PLAIN = Graph("123", PATH.edges)
PADDED = Graph("1234", PATH.edges, PATH.weights)


@pytest.mark.parametrize(
    ("content", "graph"),
    [
        ("4 2\n1 2 5\n2 3 0.5\n", PADDED),
        ("c a path\np edge 4 2\ne 1 2 5\ne 2 3 1/2\n", PADDED),
        ("p edge 4 2\ne 1 2 5\ne 2 1 5\ne 2 3 .5\ne 3 2 .5\n", PADDED),
        ("p edge 3 2\ne 1 2\ne 02 3\n", PLAIN),
        ("p edge 2 0\n", Graph("12", [])),
        ("3 1\n0 2 1\n", Graph("012", [("0", "2")])),
        ("3 3\n1 2\n2 3\n1 3\n", Graph("123", [*PATH.edges, ("1", "3")])),
        ("1 2\n2 3\n3 1\n", Graph("123", [*PATH.edges, ("3", "1")])),
        ("1 2 5\n2 3 0.5 # light\n", PATH),
        ("1;2;5\n2;3;0,5\n", PATH),
        ("1\t2\n2\t3\n", PLAIN),
        ("u,v\n1,2\n2,3\n", PLAIN),
        ("one,other,cost\n1,2,5\n2,3,0.5\n", PATH),
        (",weight,target,source\n0,5,2,1\n1,0.5,3,2\n", PATH),
        ("1 2 {'weight': 5}\n2 3 {'colour': 'red', 'weight': 0.5}\n", PATH),
        ("1 2 {}\n2 3 {}\n", PLAIN),
        (
            "New York,Oslo\nOslo,007\n",
            Graph(["New York", "Oslo", "007"], [("New York", "Oslo"), ("Oslo", "007")]),
        ),
    ],
)
def test_graphs_that_leave_no_doubt(file, content, graph):
    assert read_graph(file(content)) == graph


def test_a_workbook_of_edges(file, workbook):
    rows = [["source", "target", "weight"], [1, 2, 5], [2, 3, 0.5]]
    assert read_graph(file(workbook(edges=rows))) == PATH


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 2\n2 2\n", "line 2: vertex '2' has a loop"),
        ("p edge 2 1\ne 1 1\n", "line 2: vertex '1' has a loop"),
        ("3 3\n1 2 1\n2 3 1\n", "line 1: 3 edges are stated, but 2 follow"),
        ("3 1\n1 2 1\n2 3 1\n", "line 1: 1 edges are stated, but 2 follow"),
        ("3 2\n1 2 1\n2 4 1\n", "line 3: the vertices are numbered from 1 to 3"),
        ("a,b,NA\nb,c,1\n", "line 1.*not a number"),
        ("1 2 1\n2 3\n", "line 2: expected 3 labels"),
        ("source,target\n1,2\n3,\n", "line 3: expected 2 labels"),
        ("4 2\n1 2\n2 3\n", "line 1: .*--format rudy or --format edges"),
        ("4 6\n1 2\n2 3\n3 4\n", "line 1: .*do not fit the 3 edges"),
        ("p cnf 3 1\nx1 2 3 0\n", "line 1: expected `p edge"),
        ('{"triplets": []}', "expected a graph"),
    ],
)
def test_graphs_that_are_refused(file, content, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(file(content))


def test_the_format_says_whether_a_first_line_is_an_edge(file):
    path = file("4 2\n1 2\n2 3\n")
    assert read_graph(path, format="rudy") == Graph("1234", PATH.edges)
    assert read_graph(path, format="edges") == Graph("1234", [("4", "2"), *PATH.edges])


@pytest.mark.parametrize(
    ("content", "note", "edges"),
    [
        ("1 2\n2 1\n2 3\n3 2\n", "from both ends", 2),
        ("1 2\n2 3\n2 1\n", "lines 1 and 3 join the same vertices", 3),
        ("1 2 1\n2 1 2\n", "lines 1 and 2 join the same vertices", 2),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "took it for counts", 6),
        ("5 2\n1 2\n2 3\n3 4\n", "took it for an edge", 4),
        ("one,other,year\n1,2,1999\n", "took column 'year' for the weights", 1),
        ("id,one,other\n7,1,2\n", "columns not used: 'id'", 1),
        ("left right\nann bob\n", "--header", 2),
        ("0,1\n1,2\n2,3\n", "--header", 3),
        ("source,target,year\n1,2,1999\n", "columns not used: 'year'", 1),
    ],
)
def test_a_choice_is_reported(file, content, note, edges):
    with pytest.warns(InputWarning, match=note):
        assert len(read_graph(file(content)).edges) == edges


def test_weights_are_refused_where_the_problem_has_none(file, tmp_path):
    assert read_graph(file("3 2\n1 2 1\n2 3 1.0\n"), weighted=False) == PLAIN
    with pytest.raises(InputError, match="line 3: the edge has the weight '2'"):
        read_graph(file("3 2\n1 2 1\n2 3 2\n"), weighted=False)
    write(PADDED, tmp_path / "graph.json")
    assert read_graph(tmp_path / "graph.json") == PADDED
    with pytest.raises(InputError, match=r"edges\[0\]: the edge has the weight '5'"):
        read_graph(tmp_path / "graph.json", weighted=False)


@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_of_any_density(file, encode):
    drawn = [nx.gnp_random_graph(70, density, seed=1) for density in (0, 0.01, 0.9)]
    path = file(b"".join(map(encode, drawn)))
    graphs = read_graphs(path)
    assert list(graphs) == [f"{path}:{line}" for line in (1, 2, 3)]
    for ours, theirs in zip(graphs.values(), drawn, strict=True):
        assert ours.vertices == tuple(map(str, range(70)))
        assert sorted(sorted(map(int, it)) for it in ours.edges) == sorted(
            map(sorted, theirs.edges)
        )
    with pytest.raises(InputError, match="3 graphs and one is needed"):
        read_graph(path)


def test_one_graph_of_several_is_refused(file):
    content = b"".join(nx.to_sparse6_bytes(nx.Graph([(0, 1), (1, end)])) for end in (2, 1))
    with pytest.warns(PartlyRefused, match="line 2: vertex '1' has a loop"):
        assert len(read_graphs(file(content))) == 1


def test_an_xor_line_holds_when_an_odd_number_of_its_literals_do(file, tmp_path):
    rng = random.Random(1)
    clauses = [[rng.choice((it, -it)) for it in rng.sample(range(1, 5), 3)] for _ in range(20)]
    lines = [f"x{rng.choice(('', ' '))}{a} {b} {c} 0" for a, b, c in clauses]
    system = read_xor_system(file("\n".join(["c five variables", "p cnf 5 20", *lines])))
    assert system.variables == tuple("12345")
    for bits in itertools.product((0, 1), repeat=4):
        for clause, names, parity in zip(clauses, system.equations, system.parities, strict=True):
            odd = sum(bits[abs(it) - 1] == (it > 0) for it in clause) % 2 == 1
            assert odd == (sum(bits[int(name) - 1] for name in names) % 2 == parity)
    write(system, tmp_path / "system.json")
    assert read_xor_system(tmp_path / "system.json") == system


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("p cnf 3 1\n1 2 3 0\n", "line 2: .*ordinary clause"),
        ("p cnf 3 1\nx1 2 0\n", "line 2: .*this one has 2"),
        ("p cnf 4 1\nx1 2 3 4 0\n", "line 2: .*this one has 4"),
        ("p cnf 3 1\nx1 2 3\n", "line 2: expected an XOR"),
        ("p cnf 3 1\nx1 2 -1 0\n", "line 2: variable 1 comes twice"),
        ("p cnf 3 1\nx1 2 4 0\n", "line 2: the variables are numbered from 1 to 3"),
        ("p cnf 3 2\nx1 2 3 0\n", "line 1: 2 equations are stated, but 1 follow"),
        ("x1 2 3 0\n", "line 1: expected `p cnf"),
        ("p cnf 99999999999 0\n", "over the limit"),
    ],
)
def test_systems_that_are_refused(file, content, cause):
    with pytest.raises(InputError, match=cause):
        read_xor_system(file(content))


def test_the_kinds_have_names():
    with pytest.raises(InputError, match="expected an XOR system, found a graph"):
        expect(PATH, XorSystem)
