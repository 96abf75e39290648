"""Zeros, directions, points and unknown fields: the right value, or the option that settles it."""

import json
import warnings

import pytest

from instances.boolean import Graph
from instances.errors import InputError, InputWarning
from instances.files import read_graph, read_instance, read_xor_system
from reductions.problems.tsp import PROBLEM as TSP

# The three tours cost 0 + 2 + 1 + 2, 0 + 7 + 1 + 7, and without the zero 2 + 7 + 2 + 7.
ZERO = "0 0 2 7\n0 0 7 2\n2 7 0 1\n7 2 1 0\n"
ZERO_ABOVE = "0 0 2 7\n0 0 7 2\n0 0 0 1\n0 0 0 0\n"
ZERO_NAMED = ",a,b,c,d\na,,0.0,2,7\nb,0.0,,7,2\nc,2,7,,1\nd,7,2,1,\n"
ASYMMETRIC = "0 1 5\n2 0 1\n1 1 0\n"
ONE_WAY = "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n"
GENERAL = "%%MatrixMarket matrix coordinate real general\n3 3 3\n"
ARCS = "p sp 3 3\na 1 2 1\na 2 3 1\na 3 1 1\n"
BOTH_WAYS = "a b 1\nb a 9\nb c 2\nc a 3\n"


def solve(cli, file, text, words):
    problem, *options = words.split()
    return cli("solve", problem, file(text), *options, "--json")


@pytest.mark.parametrize(
    ("text", "words", "value"),
    [
        (ZERO, "tsp --zero-edges", 5),
        (ZERO, "tsp --no-zero-edges", 18),
        (ZERO, "max-cut", 18),
        (ZERO.replace("0", "0.0E+00"), "tsp --no-zero-edges", 18),
        (ZERO, "max-cut --zero-edges", 18),
        (ZERO_NAMED, "tsp --zero-edges", 5),
        (ZERO_NAMED.replace("0.0", "-"), "tsp", 18),
        (ZERO_ABOVE, "tsp --format matrix --zero-edges", 5),
        ("0 2 3\n0 0 4\n0 0 0\n", "tsp --format matrix", 9),
        ("0 0 0\n2 0 0\n3 4 0\n", "tsp --format matrix", 9),
        ("0 0 0\n0 0 0\n0 0 0\n", "tsp --format matrix --zero-edges", 0),
        ("0 2 3\n2.0 0 4\n3.0 4.0 0\n", "max-cut --format matrix", 7),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n", "independent-set", 2),
        (ASYMMETRIC, "max-cut --format matrix --as-is", 9),
        (GENERAL + "2 1 1\n3 1 2\n3 2 3\n", "tsp", 6),
        (ARCS, "max-cut", 2),
        (ARCS, "tsp --as-is", 3),
        (BOTH_WAYS, "max-cut", 13),
        (BOTH_WAYS, "tsp --as-is", 6),
        ("1 2 5\n2 3 4\n3 4 1\n4 1 2\n", "tsp", 12),
        ("a b\nb c\nc a\n", "tsp", 3),
        ("1 2\n2 3\n3 1\n", "tsp --format edges", 3),
        ("x,y,weight\n1,2,5\n2,3,4\n3,1,1\n", "tsp", 10),
        ("x,y\n1,2\n2,3\n", "max-cut", 2),
        ("1.1 1.2\n1.2 2.1\n", "max-cut", 2),
        ("source,target,weight\n0,1,5\n2,0,3\n1,2,0\n", "tsp", 8),
    ],
)
def test_the_value(cli, file, text, words, value):
    result = solve(cli, file, text, words)
    assert result.code == 0, result.err
    assert int(json.loads(result.out)["value"]) == value


@pytest.mark.parametrize(
    ("text", "words", "cause", "option"),
    [
        (ZERO, "tsp", "line 1: a 0 off the diagonal", "--zero-edges"),
        (ZERO_NAMED, "tsp", "line 2: a 0 off the diagonal", "--no-zero-edges"),
        (ZERO.replace("0", "0.0E+00"), "clique --zero-edges", "weight", "--skip-column"),
        (ZERO_ABOVE, "tsp --format matrix", "a 0 off the diagonal", "--zero-edges"),
        (ASYMMETRIC, "tsp --format matrix", "line 1: the matrix is asymmetric", "--as-is"),
        (ASYMMETRIC, "max-cut --format matrix", "asymmetric: '1' to '2'", "--as-is"),
        (ONE_WAY, "hamiltonian-cycle --format matrix", "asymmetric", "--as-is"),
        (GENERAL + "1 2 1\n2 1 4\n3 2 3\n", "max-cut", "asymmetric", "--as-is"),
        (ARCS, "tsp", "line 2: the graph is asymmetric", "--as-is"),
        ("% asym\n1 2 1\n2 3 1\n3 1 1\n", "tsp", "asymmetric", "--as-is"),
        ("*Vertices 3\n*Arcs\n1 2\n2 3\n3 1\n", "tsp", "asymmetric", "--as-is"),
        (BOTH_WAYS, "tsp", "asymmetric: 'a' to 'b'", "--as-is"),
        (ASYMMETRIC, "max-cut", "may be a matrix", "--format matrix"),
        (ONE_WAY, "clique", "may be a matrix", "--format matrix"),
        ("99 1 2\n1 99 3\n2 3 99\n", "tsp", "may be a matrix", "--format matrix"),
        *(
            (text, problem, "coordinates", "--format edges")
            for problem, text in [
                ("tsp", "1 0 2\n2 5 2\n3 5 6\n4 0 6\n"),
                ("tsp", "1 2 1\n2 3 5\n3 2 7\n4 3 9\n"),
                ("tsp", "4\n1 0 2\n2 5 2\n3 5 6\n4 0 6\n"),
                ("tsp", "0 0\n0 3\n5 3\n5 0\n"),
                ("tsp", "10 20 5\n10 30 5\n40 50 6\n40 20 1\n"),
                ("tsp", "Oslo 59.9 10.8\nRome 41.9 12.5\nBern 46.9 7.4\nRiga 56.9 24.1\n"),
                ("tsp", "x,y,weight\n1,2,1\n3,4,1\n5,6,1\n"),
                ("max-cut", "id,x,y\n1,2,3\n2,3,4\n3,4,2\n4,1,2\n"),
                ("clique", "lat,lon\n1,2\n2,3\n"),
                ("vertex-cover", "0.5 1.5\n2.25 3.5\n4.5 0.75\n"),
            ]
        ),
    ],
)
def test_what_is_refused(cli, file, text, words, cause, option):
    result = solve(cli, file, text, words)
    assert result.code == 2
    assert cause in result.err
    assert option in result.err


@pytest.mark.parametrize(
    "text", ["1 2 5\n2 3 4\n1 3 2\n3 4 1\n", "u,v,cost\n1,2,5\n2,3,4\n3,4,1\n4,5,1\n"]
)
def test_edges_with_no_tour_are_still_edges(file, text):
    assert len(TSP.read(file(text)).edges) == 4


def test_verify_reads_distances_as_solve_does(file):
    with pytest.raises(InputError, match="--zero-edges"):
        TSP.read_all(file(ZERO))


def test_the_reading_of_zeros_is_told(file):
    told = []
    assert len(read_graph(file(ZERO), report=told.append).edges) == 5
    assert len(read_graph(file(ZERO), report=told.append, zero_edges=True).edges) == 6
    assert ["0 for no edge" in line for line in told] == [True, False]


@pytest.mark.parametrize("text", [ARCS, "% asym\n1 2\n2 3\n"])
def test_arcs_are_noted(file, text):
    with pytest.warns(InputWarning, match="directed"):
        read_graph(file(text))


BUYER = {"name": "ann", "budget": 3, "values": {"car": 8}}
MARKET = {"goods": ["car"], "buyers": [BUYER]}
GRAPH = {"vertices": ["a", "b"], "edges": [["a", "b"]]}
EQUATION = {"variables": ["a", "b", "c"], "parity": 1}


@pytest.mark.parametrize(
    ("read", "document"),
    [
        (read_instance, MARKET | {"optimum": 3}),
        (read_instance, MARKET | {"rounds": 2, "buyers": [BUYER | {"active": [1, 1]}]}),
        (read_instance, {"triplets": [[1, 1, 1]], "optimum": 1}),
        (read_graph, GRAPH),
        (read_xor_system, {"variables": ["a", "b", "c"], "equations": [EQUATION]}),
    ],
)
def test_an_unknown_field_is_noted_and_changes_nothing(file, read, document):
    with warnings.catch_warnings(action="error"):
        instance = read(file(json.dumps(document | {"comment": "mine", "version": 1})))
    with pytest.warns(InputWarning, match="input.txt: fields not used: 'reserve', 'k'$") as caught:
        assert read(file(json.dumps(document | {"reserve": 2, "k": 1}))) == instance
    assert len(caught) == 1


def test_a_buyers_unknown_field_is_noted_once(cli, file):
    buyers = [BUYER, BUYER | {"name": "bob"}]
    plain = solve(cli, file, json.dumps(MARKET | {"buyers": buyers}), "fppe")
    capped = [buyer | {"cap": 1} for buyer in buyers]
    noted = solve(cli, file, json.dumps(MARKET | {"buyers": capped}), "fppe")
    assert (noted.code, noted.out, plain.err) == (0, plain.out, "")
    assert noted.err.count("fields of buyers not used: 'cap'\n") == 1


def test_a_decision_has_its_k_and_no_other_field():
    with pytest.warns(InputWarning, match="fields not used: 'directed'$"):
        Graph.from_document(GRAPH | {"k": 1, "directed": True})
