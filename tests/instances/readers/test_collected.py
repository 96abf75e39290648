"""Files as public collections, R and networkx have them: the right value, or the way on."""

import io
import random
import re
import warnings
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from instances.boolean import Graph
from instances.errors import InputError
from instances.files import read_graph, read_graphs, read_market, read_matching, write

FILES = Path(__file__).parent / "collected"

pytestmark = pytest.mark.filterwarnings("ignore::instances.readers.request.InputWarning")


def solve(cli, words):
    problem, name, *options = words.split()
    return cli("solve", problem, FILES / name, *options, "--json")


@pytest.mark.parametrize(
    ("words", "value"),
    [
        ("fppe numbered_goods.csv --budget 10 --header", 11),
        ("fppe numeric_ids.csv --budget 10 --column buyer=1", 11),
        ("fppe numeric_ids.csv --budget 10 --as-is", 30),
        ("fppe rownames.csv --budget 10", 11),
        ("fppe good_named_players_unnamed.csv --budget 10 --as-is", 13),
        ("fppe good_named_players_unnamed.csv --budget 10 --column buyer=2", 7),
        ("fppe good_named_players.csv --budget 10", 11),
        ("fppe phantom_mean.csv --budget 50", 100),
        ("fppe item_n.csv", 15),
        ("rmfup highs114.csv --method mip", 7),
        ("max-cut signed.rudy", 6),
        ("max-cut triangle.tgf --format tgf", 2),
        ("max-cut grid_tuples.edges", 5),
        ("max-cut triangle.gml", 2),
        ("max-cut triangle.graphml", 2),
        ("max-cut triangle.net", 2),
        ("max-cut cycle.adjlist", 4),
        ("max-cut vertex_weights.graph", 2),
        ("max-cut matrix3.txt --format matrix", 2),
        ("max-cut loop.col --drop-loops", 2),
        ("independent-set weighted.csv --skip-column 3", 2),
    ],
)
def test_the_right_value(cli, words, value):
    run = solve(cli, words)
    assert (run.code, run.json.get("revenue") or run.json["value"]) == (0, str(value))


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("fppe numbered_goods.csv --budget 10", "--header"),
        ("fppe numeric_ids.csv --budget 10", "--column buyer=1"),
        ("fppe good_named_players_unnamed.csv --budget 10", "--as-is"),
        ("fppe strict.xlsx", "save it as CSV"),
        ("fppe empty_fill.xlsx", "save it as CSV"),
        ("max-cut hyper.hgr", "hypergraph"),
        ("max-cut triangle.tgf", "--format tgf"),
        ("max-cut matrix3.txt", "--format matrix"),
        ("max-cut loop.col", "--drop-loops"),
        ("independent-set weighted.csv", "--skip-column 3"),
    ],
)
def test_the_refusal_names_the_way_on(cli, words, advice):
    run = solve(cli, words)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert advice in run.err


def test_unused_weights_of_vertices_are_noted(cli):
    assert "weights of the vertices" in solve(cli, "max-cut vertex_weights.graph").err


def test_a_name_stays_text_where_semicolons_part_the_cells(cli):
    assert solve(cli, "fppe semicolon_name.csv -o out.csv").code == 0
    assert not any(it.startswith("=") for it in Path("out.csv").read_text().split(";"))
    assert cli("check", "fppe", FILES / "semicolon_name.csv", "out.csv").code == 0


@pytest.mark.parametrize(
    ("text", "advice", "options", "shape"),
    [
        ("shop,2019,2020\na,5100,3300\nb,4100,6000\n", "--header", {"header": True}, (2, 2)),
        ("sku;4711;815\na;5,5;3\nb;4;6\n", "--header", {"header": False}, (3, 2)),
        ("zip,budget,a\n90210,5,3\n10001,4,6\n", "buyer=1", {"columns": {"buyer": 1}}, (2, 1)),
        ("317,5,3\n101,4,6\n", "buyer=1", {"columns": {"buyer": 1}}, (2, 2)),
        ("2019,2020\n5,3\n4,6\n", "--header", {"header": True}, (2, 2)),
        ("firm,1,2,3,4\nx,5,3,1,9\n", "--header", {"header": True}, (1, 4)),
        ("X,a,b\n1,5,3\n2,4,6\n", "--skip-column 1", {"skip_columns": 1}, (2, 2)),
        ("users,kit\n5,3\n4,6\n", "--as-is", {"as_is": True}, (2, 2)),
        ("buyer,lot (1),lot (2),price\na,1,2,7\n", "--format wide", {"format": "wide"}, (1, 3)),
    ],
)
def test_numbers_that_may_be_names(file, text, advice, options, shape):
    budget = {} if "budget" in text else {"budget": 9}
    with pytest.raises(InputError, match=advice):
        read_market(file(text), **budget)
    market = read_market(file(text), **budget, **options)
    assert (len(market.buyers), len(market.goods)) == shape


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("ann,500,120\nbob,5,3\n", "--header"),
        ("firm,101\nacme,5\n", "--header"),
        ("firm,7,12\na,5,3\nb,14,6\n", "--header"),
        ("firm,a\n7,5\n12,30\n", "--column buyer=1"),
    ],
)
def test_round_or_rising_numbers_are_values_with_a_note(file, text, doubt):
    lines = []
    read_market(file(text), budget=9, report=lines.append)
    assert doubt in lines[1]


@pytest.mark.parametrize(
    ("text", "buyers", "goods"),
    [
        ("rownames,a,b\nx,5,3\ny,4,6\n", "x y", "a b"),
        ("row.names,a,b\n3,5,3\n9,4,6\n", "b1 b2", "a b"),
        ("firm,clients,b\nx,5,3\ny,4,6\n", "x y", "clients b"),
        ("players,a\n1,5\n2,4\n", "1 2", "a"),
        ("buyer,slot[top],slot[side]\nx,5,3\n", "x", "slot[top] slot[side]"),
    ],
)
def test_headers_that_look_like_roles(file, text, buyers, goods):
    market = read_market(file(text), budget=9)
    assert ([it.name for it in market.buyers], [*market.goods]) == (buyers.split(), goods.split())


def described(graph):
    if isinstance(graph, Graph):
        edges = zip(graph.edges, graph.weights, strict=True)
        return sorted(graph.vertices), sorted((sorted(ends), weight) for ends, weight in edges)
    edges = graph.edges(data="weight", default=1)
    return described(
        Graph(map(str, graph), [(str(a), str(b)) for a, b, _ in edges], [it[2] for it in edges])
    )


def written(writer, graph):
    writer(graph, stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("writer", [nx.write_gml, nx.write_graphml, nx.write_pajek])
@pytest.mark.parametrize("seed", range(3))
def test_signed_multigraphs_as_networkx_writes_them(file, writer, seed):
    rng, graph = random.Random(seed), nx.MultiGraph()
    graph.add_nodes_from(names := ["New York", "b", "7", "alone", "e"])
    for _ in range(9):
        graph.add_edge(*rng.sample(names[:3] + names[4:], 2), weight=rng.randint(-9, 9) / 10)
    assert described(read_graph(file(written(writer, graph)))) == described(graph)


@pytest.mark.parametrize("seed", range(12))
def test_adjacency_lists_as_networkx_writes_them(file, seed):
    graph = nx.gnm_random_graph(7, 1 + seed, seed)
    assert described(read_graph(file(written(nx.write_adjlist, graph)))) == described(graph)


@pytest.mark.parametrize("writer", [nx.write_gml, nx.write_graphml, nx.write_adjlist])
def test_a_cubic_graph_in_these_formats_is_a_matching_instance(file, writer):
    assert len(read_matching(file(written(writer, nx.cubical_graph()))).triplets) == 8


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(2, 3), nx.line_graph(nx.grid_2d_graph(2, 2))])
@pytest.mark.parametrize("weight", [{}, {"weight": -2}])
def test_tuples_as_vertices(file, graph, weight):
    graph = nx.Graph([(a, b, weight) for a, b in graph.edges])
    assert described(read_graph(file(written(nx.write_edgelist, graph)))) == described(graph)


def test_matrices_as_numpy_and_pandas_write_them(file):
    graph = nx.Graph([(1, 2, {"weight": -0.5}), (2, 3), (3, 4, {"weight": 10})])
    np.savetxt(stream := io.StringIO(), nx.to_numpy_array(graph))
    frame = nx.to_pandas_adjacency(graph)
    for text in (stream.getvalue(), frame.to_csv(), frame.to_csv(sep=";", decimal=",")):
        assert described(read_graph(file(text))) == described(graph)
    upper = read_graph(file("0 2 3\n0 0 4\n0 0 0\n"), format="matrix")
    assert (len(upper.edges), upper.weights) == (3, (2, 3, 4))


GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'
LINK = '<graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'
GML = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {} ] {} ]"


@pytest.mark.parametrize(
    ("text", "options", "weights"),
    [
        (GML.format("value 3", "edge [ source 2 target 1 ]"), {}, (3, 1)),
        ('Creator "x"\n' + GML.format("km 4 value 3", ""), {"columns": {"weight": "km"}}, (4,)),
        (
            GRAPHML.format(
                '<key id="w" for="edge" attr.name="weight" attr.type="double">'
                f"<default>0.1</default></key>{LINK}"
            ),
            {},
            (Fraction(1, 10),),
        ),
        ('% c\n*Vertices 3\n1 "a"\n2 "a"\n*Arcs\n*Edges\n1 2 -2 c Red\n\n2 03\n', {}, (-2, 1)),
        ("3 2 111 2\n1 4 4 2 5\n1 7 7 1 5 3 6\n1 2 2 2 6\n", {}, (5, 6)),
        ("*Vertices 2\n*Edges\n1 2 12345678901234567891\n", {}, (12345678901234567891,)),
        ("p hs 3 1\n1 2 3\n", {"format": "dimacs"}, (3,)),
        ("0 1 2\n1 0\n2 0 3\n3 2\n", {"format": "adjlist"}, (1, 1, 1)),
        ("p edge 2 1\ne 1 2 7\n", {"skip_columns": "weight", "weighted": False}, (1,)),
        (GML.format("value 3", ""), {"skip_columns": "weight", "weighted": False}, (1,)),
    ],
)
def test_the_weights_that_are_read(file, text, options, weights):
    assert read_graph(file(text), **options).weights == weights


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ('<!DOCTYPE g [<!ENTITY a "b">]>' + GRAPHML.format(LINK), {}, "XML entities"),
        (GRAPHML.format(LINK * 2), {}, "just one graph"),
        (GRAPHML.format(LINK)[:-5], {}, "not readable as GraphML"),
        (GML.format("", "edge [ source 1 target 9 ]"), {}, "not readable as GML"),
        (GML.format('weight "heavy"', ""), {}, "not a number"),
        (GML.format("weight NAN", ""), {}, "empty"),
        (GML.format("", ""), {"columns": {"weight": "km"}}, "no attribute 'km'"),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", {}, "line 2"),
        ("*Vertices 3\n*Edges\n1 2 1.2.3\n", {}, "'1.2.3' is not a number"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 3\n", {}, "line 4: a second graph"),
        ("3\n0 2 3\n2 0 4\n3 4 0\n", {}, "--format matrix"),
        ("*Vertices 3\n*Edges\n1 4\n", {}, "line 3: the vertices are numbered from 1 to 3"),
        ("*Vertices 99999999999\n", {}, "over the limit"),
        ("0 1 2\n1 0\n2 0 3\n3 2\n", {}, "--format adjlist"),
        ("0 1 3\n1 0 2\n2 1 3\n3 2 0\n", {}, "--format adjlist"),
        ("0 1\n0 2\n", {"format": "adjlist"}, "line 2: vertex '0' has a second row"),
        ("0 1\n1 {}\n1 0\n", {}, "'{}' may be no vertex"),
        ("(0,0) (0,1)\n(0,1) (1,1)\n", {"skip_columns": 3}, "may be no vertex"),
        ("0 2 3\n2 0 4\n3 4 0\n", {}, "--format matrix"),
        ("0 1\n1 0\n1 1\n", {"format": "matrix"}, "square"),
        ("1 A\n#\n1 2\n", {"format": "tgf"}, "unknown vertex"),
        ("p edge 2 1\ne 1 2 7\n", {"weighted": False}, "--skip-column weight"),
    ],
)
def test_graphs_that_are_refused(file, text, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_graph(file(text), **options)


def test_directions_and_other_attributes_are_noted(file):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read_graph(file(GML.format("km 4", "directed 1")))
    assert [re.search("'km'|directed", str(it.message))[0] for it in caught] == ["'km'", "directed"]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n3 3\n2 1 \n",
        "3 2\n1 2 1\n3 3 5\n",
        "3 2\n2\n1\n3 3\n",
        "p edge 3 2\ne 1 2\ne 2 1\ne 3 3\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n",
        "*Vertices 3\n*Edges\n1 2\n3 3\n",
    ],
)
def test_a_dropped_loop_leaves_its_vertex(file, text):
    with pytest.raises(InputError, match=r"'3' has a loop.*--drop-loops"):
        read_graph(file(text))
    assert described(read_graph(file(text), drop_loops=True)) == (
        ["1", "2", "3"],
        [(["1", "2"], 1)],
    )


def test_loops_are_dropped_from_each_of_several_graphs_and_from_a_cubic_one(file):
    looped = nx.Graph([*nx.complete_graph(4).edges, (0, 0)])
    path = file(nx.to_sparse6_bytes(looped) * 2)
    assert [len(it.edges) for it in read_graphs(path, drop_loops=True).values()] == [6, 6]
    assert len(read_matching(file(nx.to_sparse6_bytes(looped)), drop_loops=True).triplets) == 4


def test_the_advice_on_weights_works_beside_a_margin_and_for_json(file, workbook, tmp_path):
    write(Graph("ab", [("a", "b")], [5]), tmp_path / "graph.json")
    for path in (file(workbook(roads=[[None, "a", "b", 5]])), tmp_path / "graph.json"):
        with pytest.raises(InputError) as refusal:
            read_graph(path, weighted=False)
        column = re.search(r"--skip-column (\w+)", str(refusal.value))[1]
        assert read_graph(path, weighted=False, skip_columns=column) == Graph("ab", [("a", "b")])
