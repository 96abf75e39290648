import json
from fractions import Fraction

import pytest

from instances.boolean import Graph, XorSystem
from instances.documents import instance_from, to_document
from instances.errors import InputError

GRAPH = {"vertices": ["a", "b", "alone"], "edges": [["a", "b"], ["b", "a", "3/2"]]}
SYSTEM = {"variables": [1, 2, 3, 4], "equations": [{"variables": [1, 2, 3], "parity": 1}]}


def test_documents_go_there_and_back():
    graph, system = Graph.from_document(GRAPH), XorSystem.from_document(SYSTEM)
    assert graph == Graph(["a", "b", "alone"], [("a", "b"), ("b", "a")], [1, Fraction(3, 2)])
    assert system == XorSystem("1234", [("1", "2", "3")], [1])
    assert Graph.from_document(json.loads(json.dumps(to_document(graph)))) == graph
    heavy = XorSystem("xyz", [("x", "y", "z")], [0], ["2/7"])
    assert XorSystem.from_document(json.loads(json.dumps(to_document(heavy)))) == heavy


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"edges": [["a", "a"]]}, r"edges\[0\]: vertex 'a' comes twice"),
        ({"edges": [["a", "c"]]}, "unknown vertex 'c'"),
        ({"edges": [["a", "b"], ["a", "b", "x"]]}, r"edges\[1\]: weight"),
        ({"edges": ["ab"]}, "expected 2 names"),
        ({"vertices": ["a", "b", "a"]}, "listed twice"),
        ({"weights": [1, 2]}, "holds its own weight"),
        ({"format": "xor"}, "expected a graph"),
    ],
)
def test_a_bad_graph_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        Graph.from_document(GRAPH | change)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"variables": [1, 2, 1]}, "variable '1' comes twice"),
        ({"variables": [1, 2]}, "expected 3 names"),
        ({"parity": 2}, "not 0 or 1"),
        ({"weight": "-1"}, "weight"),
        ({"wieght": 2}, "no field 'wieght'"),
    ],
)
def test_a_bad_equation_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        XorSystem.from_document(SYSTEM | {"equations": [SYSTEM["equations"][0] | change]})


def test_counts_must_agree():
    with pytest.raises(InputError, match="have 2 weights"):
        Graph("ab", [("a", "b")], [1, 1])
    with pytest.raises(InputError, match="have 0 parities"):
        XorSystem("abc", [("a", "b", "c")], [])


def test_the_problem_of_a_graph_is_never_guessed():
    with pytest.raises(InputError, match="--problem max-cut or independent-set"):
        instance_from(GRAPH)
