import networkx as nx
import pytest

from instances import limits
from instances.conflict_graph import conflict_graph
from instances.errors import InputError
from instances.files import read_instance, read_matching
from instances.generators.random_matching import random_matching
from instances.kempe import kempe_colouring
from instances.matching import MatchingInstance
from instances.readers.request import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

K4 = "0 0 0\n0 1 1\n1 0 1\n1 1 0\n"
NAMED = "a1,b1,c1\na1,b2,c2\na2,b1,c2\na2,b2,c1\n"


def triplets(text):
    return MatchingInstance(line.replace(",", " ").split() for line in text.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        K4,
        *(f"{counts}\n{K4}" for counts in ("4", "2", "2 4", "4 2", "2 2 2 4")),
        '# K4, the smallest; "quoted\n' + K4.replace("\n", "  # a, b, c\n"),
        K4.replace(" ", "\t").replace("\n", "\r"),
        K4.replace(" ", "\t\t"),
        K4.replace(" ", "\t", 1),
        K4.replace(" ", ";").encode("utf-16"),
        "2 4\n" + K4.replace(" ", ","),
        "X, Y, Z,\n" + K4.replace(" ", ", ").replace("\n", ",\n"),
        "# id 7: buyer, good, value and a budget\n" + K4,
        "set1 set2 set3\n" + K4,
        "id,x,y,z\n1,0,0,0\n2,0,1,1\n3,1,0,1\n4,1,1,0\n",
        "(0, 0, 0)\n(0, 1, 1)\n(1, 0, 1)\n(1, 1, 0)\n",
        "[0, 0, 0],\n[0, 1, 1],\n[1, 0, 1],\n[1, 1, 0]\n",
    ],
)
def test_triplet_lists(file, text):
    assert read_instance(file(text)) == triplets(K4)


def test_triplets_in_a_workbook(file, workbook):
    rows = [["x", "y", "z"], *([int(it) for it in line.split()] for line in K4.splitlines())]
    assert read_instance(file(workbook(k4=rows))) == triplets(K4)


@pytest.mark.parametrize(
    "text", ["a1 b1 c1\n", "a3,b3,c3\n" + NAMED, "a b c\na d e\n", "1 1 1\n2 2 2\n"]
)
def test_a_first_triplet_is_kept(file, text):
    assert read_instance(file(text)) == triplets(text)


@pytest.mark.parametrize(
    "top", ["men,women,pets\n", "Instances\n", "My first instance\nx,y,z\n", "agent,item,slot\n"]
)
def test_a_row_that_is_left_out_is_reported(file, top):
    with pytest.warns(InputWarning, match="line 1"):
        assert read_matching(file(top + NAMED)) == triplets(NAMED)


def test_a_doubtful_first_row(file):
    words = "al bea cat\nbob dee dog\n"
    with pytest.warns(InputWarning, match="--header"):
        assert read_matching(file(words)) == triplets(words)
    for text in ("x y z\np q r\n", "2 2 2\n" + K4):
        with pytest.raises(InputError, match="--header or --no-header"):
            read_matching(file(text))
        assert read_matching(file(text), header=False) == triplets(text)
        assert read_matching(file(text), header=True) == triplets(text.split("\n", 1)[1])


def test_numbers_under_names_may_be_a_matrix(file):
    path = file("car bus bicycle\n" + K4)
    with pytest.raises(InputError, match=r"--budget.*--format triplets"):
        read_instance(path)
    assert read_instance(path, budget=1).goods == ("car", "bus", "bicycle")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 5\n" + K4, "line 1: the counts"),
        ("1 4\n" + K4, "line 1: the counts"),
        (K4 + "1 2\n", "line 5: expected 3 labels"),
        (K4 + "1 2 3 4\n", "line 5: expected 3 labels"),
        ("a1,b1\n" + NAMED, "line 1: expected 3 labels"),
        (NAMED + "a1,,c1\n", "line 5: expected 3 labels"),
        (K4 + "0 1 1\n", "lines 2 and 5"),
        (NAMED.replace("a2", "A2", 1), "one element or two"),
        ("x,y,z\n", "no triplets"),
        ("# nothing\n", "no rows"),
        ("(,)\n", "line 1"),
        ("".join(f"e {a} {b}\n" for a, b in nx.complete_graph(4).edges), "p edge"),
        ("".join(f"{a} {b} 1\n" for a, b in nx.complete_graph(4).edges), "weights"),
    ],
)
def test_bad_lists(file, text, cause):
    with pytest.raises(InputError, match=cause):
        read_matching(file(text))


def edge_list(graph, line="{} {}\n", shift=0):
    return "".join(line.format(a + shift, b + shift) for a, b in graph.edges())


def dimacs(graph, both=False):
    edges = edge_list(graph, "e {0} {1}\ne {1} {0}\n" if both else "e {} {}\n", 1)
    return f"c a graph, cubic\np edge {len(graph)} {edges.count('e')}\n{edges}"


WRITERS = {
    "edges": edge_list,
    "counted": lambda graph: f"{len(graph)} {graph.size()}\n" + edge_list(graph, shift=1),
    "headed": lambda graph: "Source,Target,Weight\n" + edge_list(graph, "{},{},1\n"),
    "u v": lambda graph: "u v\n" + edge_list(graph),
    "both ways": lambda graph: edge_list(graph, "{0} {1}\n{1} {0}\n"),
    "networkx": lambda graph: edge_list(graph, "{} {} {{}}\n"),
    "networkx with data": lambda graph: edge_list(graph, "{} {} {{'a': 1, 'b': 2}}\n"),
    "dimacs": dimacs,
    "dimacs both ways": lambda graph: dimacs(graph, both=True),
    "graph6": lambda graph: nx.to_graph6_bytes(graph, header=False),
    "graph6 with header": nx.to_graph6_bytes,
    "sparse6": lambda graph: nx.to_sparse6_bytes(graph, header=False),
    "sparse6 with header": nx.to_sparse6_bytes,
}


def same_edges(instance, graph):
    return instance.is_3d2m and sorted(instance.holders.values()) == sorted(
        tuple(sorted(edge)) for edge in graph.edges()
    )


@pytest.mark.parametrize("size", [4, 28, 60, 200])  # graph6 starts with [ at 28, and { at 60
@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_vertices_become_triplets(file, write, size):
    graph = nx.circular_ladder_graph(size // 2) if size > 4 else nx.complete_graph(4)
    graph = nx.compose(nx.empty_graph(size), graph)
    assert same_edges(read_instance(file(write(graph))), graph)


def test_named_vertices_and_several_components(file):
    graph = nx.disjoint_union(nx.complete_graph(4), nx.cubical_graph())
    instance = read_instance(file(edge_list(graph, "v{} v{}\n")))
    assert nx.is_isomorphic(conflict_graph(instance), graph)


def test_double_edges(file):
    graph = nx.MultiGraph([(0, 1), (0, 1), (2, 3), (2, 3), (1, 2), (0, 3)])
    for content in (edge_list(graph), nx.to_sparse6_bytes(graph), WRITERS["both ways"](graph)):
        assert same_edges(read_instance(file(content)), graph)


def test_a_large_random_graph(file):
    graph = nx.MultiGraph(list(random_matching(3000, seed=2).holders.values()))
    assert same_edges(read_instance(file(edge_list(graph))), graph)


def flower_snark(petals):
    graph = nx.cycle_graph(2 * petals)
    for at in range(petals):
        hub, rim = 2 * petals + at, 3 * petals + at
        following = 3 * petals + (at + 1) % petals
        graph.add_edges_from([(hub, at), (hub, petals + at), (hub, rim), (rim, following)])
    return graph


def bridged():
    graph = nx.disjoint_union(nx.circular_ladder_graph(40), nx.circular_ladder_graph(40))
    graph.remove_edges_from([(0, 1), (80, 81)])
    graph.add_edges_from([(0, 160), (1, 160), (80, 161), (81, 161), (160, 161)])
    return graph


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (edge_list(nx.cycle_graph(5)), "not cubic: vertex 0 has degree 2"),
        (nx.to_graph6_bytes(nx.complete_graph(5)), "not cubic: vertex 0 has degree 4"),
        (dimacs(nx.complete_graph(4)).replace("edge 4", "edge 5"), "vertex 5 has degree 0"),
        (dimacs(nx.complete_graph(4)).replace("4 6", "4 7"), "7 edges are stated"),
        (dimacs(nx.complete_graph(4)).replace("e 1 2", "e 0 2"), "line 3"),
        ("p cnf 2 1\n1 2 0\n", "expected `p edge"),
        ("C~~\n", "not graph6"),
        ("0 0\n0 1\n1 1\n", "no 3-edge-colouring .*loop"),
        ("0 1\n0 1\n0 1\n", "one triplet twice"),
        (edge_list(nx.petersen_graph()), "no 3-edge-colouring"),
        (edge_list(flower_snark(27)), "no 3-edge-colouring"),
        (edge_list(bridged()), "no 3-edge-colouring .*bridge"),
    ],
    ids=range(12),
)
def test_bad_graphs(file, content, cause):
    with pytest.raises(InputError, match=cause):
        read_matching(file(content))


def test_giving_up_is_not_called_uncolourable(file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_COLOURING_STEPS", 1000)
    with pytest.raises(InputError, match=r"limit of 1,000 steps.*may or may not"):
        read_matching(file(edge_list(flower_snark(25))))


@pytest.mark.parametrize("seed", range(10))
def test_kempe_chains_colour_properly(seed):
    edges = list(random_matching(300, seed).holders.values())
    colours = kempe_colouring(edges)
    ends = {(end, colour) for edge, colour in zip(edges, colours, strict=True) for end in edge}
    assert ends == {(vertex, colour) for vertex in range(300) for colour in range(3)}
