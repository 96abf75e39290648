"""Files with two plausible readings: each is read rightly, or refused with the option to give."""

import logging
import random
import re
import warnings
from pathlib import Path

import networkx as nx
import pytest

from instances.boolean import Graph
from instances.errors import InputError
from instances.files import (
    read_graph,
    read_instance,
    read_market,
    read_matching,
    read_outcome,
    write,
)
from instances.market import Buyer, Market
from instances.readers.request import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

FILES = Path(__file__).parent / "doubtful"
BIDS = "--column buyer=1 --column good=2 --column value=bid"
MARKET = Market(
    ["lamp", "rug"],
    [Buyer("ida", 20, {"lamp": 8, "rug": 5}), Buyer("jon", 30, {"lamp": 7, "rug": 9})],
)
WIDE = "buyer,budget,lamp,rug\nida,20,8,5\njon,30,7,9\n"


def solve(cli, problem, words):
    name, *options = words.split()
    return cli("solve", problem, FILES / name, *options, "--json")


@pytest.mark.parametrize(
    ("words", "revenue", "said"),
    [
        ("margins.csv --budget 20", 17, "buyer 'All' sums up"),
        ("margins.csv --budget 20 --skip-row All --skip-column 4", 17, "2 goods"),
        ("total-account.csv", 17, "line 4: buyer 'Total: Account' sums up"),
        ("total-first.csv", 17, "line 2: buyer 'Total' sums up"),
        ("total-value.csv", 17, "column 5: good 'Total value' sums up"),
        ("total-value.csv --as-is", 33, "3 goods"),
        ("r-index.csv", 17, "left out 'X'"),
        ("readr-index.csv", 17, "left out '...1'"),
        ("noheader-index.csv --budget 20", 18, "column 1 may be row numbers"),
        ("noheader-index.csv --budget 20 --skip-column 1", 17, "2 goods"),
        ("noheader-index.csv --budget 20 --column buyer=1", 17, "2 buyers ('0', '1')"),
        (f"long-numeric.csv --budget 20 {BIDS}", 17, "a row for each bid"),
        (f"long-course.csv {BIDS}", 17, "2 goods ('101', '102')"),
        ("long-course.csv --format wide", 50, "2 goods ('course', 'bid')"),
        ("long-submission.csv --budget 20", 17, "the goods in 'Submission'"),
        ("melt.csv", 17, "the goods in 'variable'"),
        ("items-in-rows.csv --budget 20 --transpose", 20, "2 buyers ('ida', 'jon')"),
        ("items-in-rows.csv --budget 20 --no-transpose", 17, "2 goods ('ida', 'jon')"),
        ("transposed.csv", 17, "a column for each buyer"),
        ("r-table.txt", 17, "one cell short"),
        ("valuations.json --budget 20", 17, "values by buyer and good"),
    ],
)
def test_markets_that_are_read(cli, words, revenue, said):
    run = solve(cli, "fppe", words)
    assert (run.code, run.json["revenue"]) == (0, str(revenue))
    assert said in run.err


@pytest.mark.parametrize(
    ("words", "size", "said"),
    [
        ("prism.metis", 4, "METIS"),
        ("prism.metis --format triplets", 6, "a list of triplets"),
        ("prism.mtx", 4, "Matrix Market"),
        ("prism.konect", 4, "KONECT"),
        ("prism.lst", 4, "lists of neighbours"),
        ("triplets-pandas.csv", 3, "--header"),
        ("triplets-pandas.csv --header", 2, "2 triplets"),
    ],
)
def test_matchings_that_are_read(cli, words, size, said):
    run = solve(cli, "matching", words)
    assert (run.code, run.json["size"]) == (0, size)
    assert said in run.err


@pytest.mark.parametrize(
    ("problem", "words", "cause"),
    [
        ("fppe", "long-numeric.csv --budget 20", "--column good=NAME"),
        ("fppe", "long-course.csv", "--column good=NAME"),
        ("fppe", "items-in-rows.csv --budget 20", "--transpose"),
        ("fppe", "transposed.csv --budget 20", "transposed table"),
        ("fppe", "r-na.csv", "(cell D2): 'NA' is not a number; an empty cell means no bid"),
        ("rmfup", "uncalculated.xlsx", "cell B3: the formula has no saved result"),
        ("fppe", "percent.xlsx", "cell C2: '8%' is not a number"),
        ("fppe", "prism.mtx --budget 20", "a graph or a sparse matrix"),
        ("matching", "maxcut.rudy", "--problem max-cut"),
        ("matching", "cut-short.g6", "cut short"),
        ("fppe", "melt.csv --column good", "ROLE=NAME"),
        ("fppe", "melt.csv --column colour=1", "expected buyer, good"),
        ("fppe", "melt.csv --column good=item", "no column 'item'"),
        ("fppe", "melt.csv --column good=1 --column buyer=1", "two roles"),
        ("fppe", "melt.csv --skip-row 9", "no row '9'"),
        ("fppe", "valuations.json --skip-row ida", "--skip-row does not apply"),
        ("matching", "prism.mtx --transpose", "--transpose does not apply"),
    ],
)
def test_files_that_are_refused(cli, problem, words, cause):
    run = solve(cli, problem, words)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_the_maximum_cut_of_the_rudy_file():
    graph = read_graph(FILES / "maxcut.rudy")
    sides = [{it for it in graph.vertices if mask >> int(it) & 1} for mask in range(32)]
    assert max(sum((a in side) != (b in side) for a, b in graph.edges) for side in sides) == 4


def test_one_line_says_what_was_read_unless_it_is_our_json(cli):
    Path("m.csv").write_text(WIDE)
    assert cli("solve", "fppe", "m.csv").err == (
        "hardmarket: m.csv: read as a row for each buyer: 2 buyers ('ida', 'jon'), "
        "2 goods ('lamp', 'rug'), budgets from column 2\n"
    )
    Path("m.csv").write_text(WIDE.replace("30", ""))
    assert "budgets from column 2 and --budget" in cli("solve", "fppe", "m.csv", "--budget", 3).err
    write(MARKET, "m.json")
    assert cli("solve", "fppe", "m.json").err == ""


def test_in_python_the_line_and_a_doubt_are_logged_and_are_no_warnings(caplog):
    with caplog.at_level(logging.INFO, "hardmarket"):
        read_market(FILES / "noheader-index.csv", budget=20)
    assert [it.levelname for it in caplog.records] == ["INFO", "WARNING"]
    lines = []
    read_market(FILES / "noheader-index.csv", budget=20, report=lines.append)
    assert lines == caplog.messages


@pytest.mark.parametrize(
    "text",
    [
        "buyer,budget,lamp,rug,Yhteensä\nida,20,8,5,13\njon,30,7,9,16\nYhteensä,,15,14,29\n",
        "buyer,budget,lamp,rug,All\nida,20,8,5,6.5\njon,30,7,9,8\nAll,25,7.5,7,7.25\n",
        "buyer,budget,Total,lamp,rug,Mean\nida,20,13,8,5,6.5\njon,30,16,7,9,8\n",
        "buyer,budget,lamp,rug,row_sum\nida,20,8,5,33\njon,30,7,9,46\n",
        "buyer,good,value,budget\nida,lamp,8,20\nida,rug,5,\njon,lamp,7,30\njon,rug,9,\n"
        "All,lamp,15,\nAll,rug,14,\n",
        '"buyer" "budget" "lamp" "rug"\n"1" "ida" 20 8 5\n"2" "jon" 30 7 9\n',
        '"ida" "jon"\n"budget" 20 30\n"lamp" 8 7\n"rug" 5 9\n',
        "March\nitem,ida,jon,Total\nlamp,8,7,15\nrug,5,9,14\nBudget (EUR),20,30,50\n",
        "buyer,ida,ida,jon,jon\ngood,lamp,rug,lamp,rug\nvalue,8,5,7,9\nbudget,20,20,30,30\n",
    ],
)
def test_what_the_cells_settle(file, text):
    with pytest.warns(InputWarning):
        assert read_market(file(text)) == MARKET


@pytest.mark.parametrize(
    "text",
    [
        '{"ida": {"budget": 20, "lamp": 8, "rug": 5}, "jon": {"budget": 30, "lamp": 7, "rug": 9}}',
        '{"budget": {"ida": 20, "jon": 30}, "lamp": {"ida": 8, "jon": 7},'
        ' "rug": {"ida": 5, "jon": 9.0}}',
        '{"values": {"ida": {"lamp": 8, "rug": 5}, "jon": {"lamp": 7, "rug": 9}},'
        ' "budgets": {"jon": 30, "ida": 20}}',
    ],
)
def test_values_by_name_in_json(file, text):
    assert read_instance(file(text)) == MARKET


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("buyer,a,b,c\nida,3,5,8\njon,4,5,9\n", "good 'c' may sum up.*--skip-column 4"),
        ("buyer,a,b\nida,1,2\njon,2,1\nkim,3,3\n", "buyer 'kim' may sum up.*--skip-row 4"),
        ("buyer,a,b\nTotal,9,2\njon,2,1\nkim,3,3\n", "buyer 'Total' may sum up"),
        ("1,2,3\n2,4,6\n3,6,9\n4,8,12\n", "column 1 may be row numbers"),
        ("0,1\n8,5\n7,9\n", "line 1 may number the goods"),
        ("1,101,8\n1,102,5\n2,101,7\n2,102,9\n", "a row for each bid"),
        ("buyer,car,price\nida,3,5\njon,4,5\n", "a row for each bid"),
        ("X,buyer,a\n2,ida,3\n7,jon,4\n", "column 1 may be row numbers"),
        ("car,buyer,bus\n1,ida,3\n2,jon,4\n", "column 1 may be row numbers"),
        ("buyer,a,b,c\nida,5,5,5\njon,5,5,5\nkim,5,5,5\n", None),
        ("buyer,a,b\nida,1,7\njon,2,4\n", None),
        ("1\n2\n3\n4\n", None),
    ],
)
def test_a_small_honest_table_keeps_its_reading(file, text, doubt):
    lines = []
    market = read_market(file(text), budget=20, report=lines.append)
    assert market == read_market(file(text), budget=20, as_is=True)
    assert re.search(doubt, "\n".join(lines[1:])) if doubt else len(lines) == 1


GRID = "".join(f"{b},{g},{b * g % 7 + 1}\n" for b in (3, 5, 8) for g in (11, 12, 13))


@pytest.mark.parametrize(
    ("text", "advice", "options", "shape"),
    [
        (
            "buyer,a,b,z\nida,81,52,133\njon,17,90,107\n",
            "--skip-column 4",
            {"skip_columns": 4},
            (2, 2),
        ),
        ("buyer,a,b\nz,98,142\nida,81,53\njon,17,89\n", "--skip-row 2", {"skip_rows": "z"}, (2, 2)),
        (
            "buyer,a,b,All\nida,8,5,8\njon,7,9,9\nAll,8,9,9\n",
            "--skip-",
            {"skip_rows": 4, "skip_columns": "all"},
            (2, 2),
        ),
        ("0,8,5\n1,7,9\n2,4,4\n3,9,1\n", "--skip-column 1", {"skip_columns": [1]}, (4, 2)),
        ("0,1,2,3\n8,7,9,1\n", "--header", {"header": True}, (1, 4)),
        (GRID, "--column", {"columns": {"buyer": 1, "good": 2, "value": 3}}, (3, 3)),
        (
            "Wer,Was,Punkte\n" + GRID,
            "--column",
            {"columns": {"buyer": "Wer", "good": "Was", "value": 3}},
            (3, 3),
        ),
        (
            "wer,was,zahl\nida,a,8\nida,b,5\njon,a,7\n",
            "--column",
            {"columns": {"buyer": 1, "good": 2, "value": 3}},
            (2, 2),
        ),
        ("buyer,region,a\nida,north,8\n", "--skip-column", {"skip_columns": "region"}, (1, 1)),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(file, text, advice, options, shape):
    with pytest.raises(InputError, match=advice):
        read_market(file(text), budget=20)
    market = read_market(file(text), budget=20, **options)
    assert (len(market.buyers), len(market.goods)) == shape


def test_a_reshaped_table_still_names_the_cells_of_its_file(file):
    text = "buyer,note,ida,jon\nbudget,,20,30\nlamp,new,8,x\n"
    with pytest.raises(InputError, match=r"line 3, column 4 \(cell D3\)"):
        read_market(file(text), skip_columns="note", transpose=True)


def test_a_percent_sign_that_is_only_text(file, workbook):
    def edit(sheet):
        sheet["C2"].number_format = '0" %"'

    rows = [["buyer", "budget", "lamp", "rug"], ["ida", 20, 8, 5], ["jon", 30, 7, 9]]
    assert read_market(file(workbook(edit, bids=rows))) == MARKET


@pytest.mark.parametrize("seed", range(5))
def test_graphs_as_other_programs_write_them(file, seed):
    scipy_io = pytest.importorskip("scipy.io")
    rng, graph = random.Random(seed), nx.gnm_random_graph(9, 7, seed)
    nx.set_edge_attributes(graph, {it: rng.randint(1, 9) for it in graph.edges}, "weight")
    edges = {(frozenset((str(a + 1), str(b + 1))), w) for a, b, w in graph.edges(data="weight")}
    lines = (" ".join(f"{b + 1} {it['weight']}" for b, it in graph[a].items()) for a in graph)
    konect = "".join(f"{a + 1} {b + 1} {w} 1999\n" for a, b, w in graph.edges(data="weight"))
    paths = [
        file("% by METIS\n9 7 001\n" + "\n".join(lines) + "\n", "metis"),
        file("% sym posweighted\n% 7 9 9\n" + konect, "konect"),
    ]
    for symmetry in ("symmetric", "general"):
        paths.append(file("", f"{symmetry}.mtx"))
        scipy_io.mmwrite(paths[-1], nx.to_scipy_sparse_array(graph), symmetry=symmetry)
    for path in paths:
        read = read_graph(path, format="metis" if path.name == "metis" else None)
        assert (len(read.vertices), len(read.edges)) == (9, 7)
        assert set(zip(map(frozenset, read.edges), read.weights, strict=True)) == edges


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_matching, "1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "neighbours.*--format triplets"),
        (read_graph, "1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "neighbours.*--format edges"),
        (read_graph, "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", "--format rudy or --format metis"),
        (read_matching, "1 2 5\n1 3 2\n2 3 4\n2 4 1\n3 5 9\n4 5 9\n", "--problem max-cut"),
        (read_matching, "4 3\n1 2 1\n1 3 1\n1 4 1\n", "--problem max-cut"),
        (read_instance, "buyer,ida,jon\nbudget,NA,3\nlamp,8,7\n", "cell B2.*not a number"),
        (read_graph, "1,2.0\n2,3.0\n", "'2.0' and '2' may be one vertex"),
        (read_graph, "source,target\n", "no row below"),
        (read_graph, "% bip unweighted\n1 2\n", "two sides"),
        (read_graph, "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "square"),
        (read_graph, "%%MatrixMarket matrix array real general\n1 1\n1\n", "coordinate"),
        (read_graph, "% sym unweighted\n% 2 3 3\n1 2\n", "line 2: 2 edges are stated"),
    ],
)
def test_lists_that_are_refused(file, read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(file(text))


def test_the_columns_of_an_edge_list_can_be_named(file):
    path = file("Roads\nkm,a,b\n5,x,y\n7,y,z\n")
    with pytest.warns(InputWarning, match="line 1 for a title"):
        graph = read_graph(path, columns={"source": "a", "target": "b", "weight": "km"})
    assert (graph.edges, graph.weights) == ((("x", "y"), ("y", "z")), (5, 7))


def test_numbered_columns_above_paired_triplets(file):
    with pytest.warns(InputWarning, match="--no-header"):
        assert read_matching(file("0,1,2\n0,0,0\n0,1,1\n1,0,1\n1,1,0\n")).is_3d2m


@pytest.mark.parametrize(
    "text",
    [
        "v,w,cost\n1,2,5\n2,3,7\n",
        ",v,w,c\n0,1,2,5\n1,2,3,7\n",
        "w,u,v\n5,1,2\n7,2,3\n",
        "user_id,friend_id,calls\n1,2,5\n2,3,7\n",
    ],
)
def test_an_end_is_not_taken_for_a_weight_or_for_row_numbers(file, text):
    with warnings.catch_warnings(action="ignore"):
        assert read_graph(file(text)) == Graph("123", [("1", "2"), ("2", "3")], [5, 7])


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("n m\n5 3\n1 2\n2 3\n3 4\n", "line 2 may count the vertices and edges"),
        ("5 2 1\n1 2 5\n2 3 1\n", "line 1 may count the vertices and edges"),
        ("1 2 0,5\n2 3 1,5\n", "'1 2 0' may be no vertex"),
        ("1\t2 5\n2\t3 7\n", "'2 5' may be no vertex"),
        ("0\t1\nann\tbob\n", "--header"),
        ("source,target\nann,#py\n#py,bob\n", "line 3: took '#py,bob' for a comment"),
        ("Room A,Room #2\nRoom A,Room B\nRoom B,Hall\n", "line 1: took '#2' for a comment"),
        ('source,target\nann,"#py"\n"#py",bob\n', None),
        ("source,target\nann,2\nbob,3\n", None),
        ("#made by a script\n1 2 # a b\n2 3\n", None),
    ],
)
def test_what_may_be_no_edge_is_reported(file, text, doubt):
    lines = []
    read_graph(file(text), report=lines.append)
    assert doubt in "".join(lines[1:]) if doubt else len(lines) == 1


def test_a_known_header_is_never_an_edge_in_silence(file):
    with pytest.warns(InputWarning, match="--header"):
        read_graph(file("source,target\nsource,a\na,target\n"))


@pytest.mark.parametrize(("line", "column"), [("e {} {}\n", 1), ("{} -- {}\n", 2)])
def test_a_mark_in_each_row_is_no_vertex(file, line, column):
    path = file(line.format(1, 2) + line.format(2, 3))
    with pytest.raises(InputError, match=f"--skip-column {column}"):
        read_graph(path)
    assert read_graph(path, skip_columns=column) == Graph("123", [("1", "2"), ("2", "3")])
    assert read_graph(path, as_is=True).weights == (2, 3)


def test_two_graphs_of_neighbour_lists_are_not_merged(file):
    assert len(read_graph(file("1: 2\n1: 3\n\n2: 3\n")).edges) == 3
    with pytest.raises(InputError, match="line 5: vertex 1 comes again"):
        read_graph(file("1: 2 3\n2: 1 3\n3: 1 2\n\n1: 2\n2: 1\n"))


def test_named_columns_beside_a_margin_and_below_a_comment(file, workbook):
    rows = [["# roads"], [None, "km", "a", "b"], [None, 5, "x", "y"]]
    path = file(workbook(roads=rows))
    graph = read_graph(path, columns={"source": "a", "target": "b", "weight": "km"})
    assert graph == Graph("xy", [("x", "y")], [5])
    with pytest.raises(InputError, match="the column is empty"):
        read_graph(path, columns={"source": 1, "target": 3})


def test_a_triplet_that_spells_a_header_loses_no_row(file):
    rows = [("d", "e", "f"), ("a", "b", "c"), ("g", "h", "i")]
    text = "".join(" ".join(row) + "\n" for row in rows)
    with pytest.warns(InputWarning, match="took it for a triplet"):
        assert list(read_matching(file(text)).triplets) == rows
    below = text.split("\n", 1)[1]
    assert list(read_matching(file("x y z\n" + below), header=True).triplets) == rows[1:]
    assert len(read_matching(file("al bea cat\n" + below), header=False).triplets) == 3


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (",car,bus\nann,1,2\n#2,3,4\n", "line 3: took '#2,3,4' for a comment"),
        ("buyer,car\nann,1\n# bob,3\n", "'# bob' may open a comment"),
        ("buyer,car\nann,1\nSupply,3\n", "'Supply' may describe the goods"),
        ("buyer,budget,car,daily budget\nann,,2,9\n", "'daily budget' may hold budgets"),
    ],
)
def test_what_may_be_no_buyer_or_good_is_reported(file, text, doubt):
    lines = []
    read_market(file(text), budget=3, report=lines.append)
    assert doubt in "".join(lines[1:])


def test_a_padded_number_beside_the_plain_one_is_reported(file):
    lines = []
    assert len(read_graph(file("01 5\n5 7\n7 1\n"), report=lines.append).vertices) == 4
    assert "'01' and '1' may be one vertex" in "".join(lines)


def test_the_weights_of_a_cubic_graph_are_not_dropped_in_silence(file):
    edges = "".join(f"{a},{b},7\n" for a, b in nx.complete_graph("abcd").edges)
    with pytest.warns(InputWarning, match="'weight'"):
        assert len(read_matching(file("source,target,weight\n" + edges)).triplets) == 4


@pytest.mark.parametrize("separator", ",;\t")
def test_an_outcome_that_a_spreadsheet_saved_again(file, separator):
    text = "buyer,good,share,price\nann,g,1/2,6\n".replace(",", separator)
    assert read_outcome(file(text)).revenue == 3


def test_leaving_out_a_row_by_name_keeps_a_header_with_that_name(file):
    path = file(",Total,lamp,rug\nida,13,8,5\njon,16,7,9\nTotal,29,15,14\n")
    market = read_market(path, budget=20, skip_rows="Total", skip_columns="Total")
    assert (market.goods, len(market.buyers)) == (("lamp", "rug"), 2)


@pytest.mark.parametrize("other", ['"bids": {"a": {"g": 1}}', '"prices": {"g": 1}'])
def test_the_surest_field_of_json_holds_the_values(file, other):
    path = file('{"values": {"a": {"g": 5}}, ' + other + ', "budgets": {"a": 3}}')
    with pytest.warns(InputWarning, match="fields not used"):
        assert read_market(path) == Market("g", [Buyer("a", 3, {"g": 5})])
