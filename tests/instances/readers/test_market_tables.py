import datetime
import io
import re
import zipfile
from fractions import Fraction

import pytest

from instances.errors import InputError
from instances.files import read_instance, read_market, read_online_market
from instances.market import Buyer, Market
from instances.readers.request import InputWarning

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*took line 1 for a title")

WIDE = "buyer,budget,car,bicycle\nann,2,8,1\nbob,6,2,\n"
LONG = "buyer,good,value,budget\nann,car,8,2\nann,bicycle,1,2\nbob,car,2,6\n"
CELLS = [["buyer", "budget", "car", "bicycle"], ["ann", 2, 8, 1], ["bob", 6, 2]]


def market(first="ann", second="bob", goods=("car", "bicycle"), budgets=(2, 6)):
    car, bicycle = goods
    one, other = budgets
    return Market(goods, [Buyer(first, one, {car: 8, bicycle: 1}), Buyer(second, other, {car: 2})])


RESPELLINGS = {
    "clean": lambda text: text,
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", "|"),
    "padded": lambda text: text.replace(",", "\xa0, "),
    "quoted": lambda text: re.sub(r"(\w+)", r'"\1"', text),
    "decimal commas": lambda text: re.sub(r"(\d)", r"\1,00 €", text.replace(",", ";")),
    "dollars": lambda text: re.sub(r"(\d)", r"$\1.0", text),
    "headers": lambda text: text.replace("buyer", " Advertiser ID").replace("budget", "BUDGET ($)"),
    "titles": lambda text: "Bids, March\nBudget:,1000\n# by me\n\n,,\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n,,,\n  \n"),
    "trailing separators": lambda text: text.replace("\n", ",\n"),
    "margin": lambda text: re.sub(r"(?m)^(?=.)", ",", text),
    "stated separator": lambda text: "sep=:\n" + text.replace(",", ":"),
    "fence": lambda text: f"```csv\n{text}```\n",
    "comment": lambda text: text + "# that is all\n",
}


@pytest.mark.parametrize("clean", [WIDE, LONG], ids=["wide", "long"])
@pytest.mark.parametrize("respell", RESPELLINGS.values(), ids=RESPELLINGS)
def test_respellings_give_the_clean_market(file, clean, respell):
    assert read_instance(file(respell(clean))) == market()


@pytest.mark.parametrize(
    "text",
    [
        "Budget,Bid,Item,Bidder\n2,8,car,ann\n,1,bicycle,ann\n6,2,car,bob\n",
        "buyer,good,value,budget\nann,,,2\nann,car,8,\nbob,car,2,6\nann,bicycle,1,2.0\n",
        ",buyer,budget,car,bicycle\n0,ann,2,8,1\n1,bob,6,2,0\n",
        "# buyer budget car bicycle\nann 2 8 1\nbob 6 2 0\n",
        "March; budget\n" + WIDE,
        "Keyword,Bid,,Budget\ncar,8,ann,2\nbicycle,1,ann,\ncar,2,bob,6\n",
        LONG.replace("buyer", "ID"),
        "who,car,bicycle,budget\nann,8,1,2\nbob,2,,6\n",
        "buyer budget car bicycle\nann 2 8 1\nbob  6 2 0\n",
        "buyer,budget,car,bicycle\nann,4/2,0.8e1,１\nbob,6,2\n",
    ],
)
def test_other_layouts(file, text):
    assert read_instance(file(text)) == market()


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Zoë Müller", "cp1252"), ("Мария Иванова", "cp1251"), ("さくら商店", "cp932")],
)
def test_code_pages(file, name, encoding):
    path = file(LONG.replace("ann", name).encode(encoding))
    with pytest.warns(InputWarning, match="--encoding"):
        assert read_market(path) == market(name)
    assert read_market(path, encoding=encoding) == market(name)


def test_a_name_in_two_encodings_is_not_two_buyers(file):
    content = LONG.encode().replace(b"ann", "Zoë".encode(), 1).replace(b"ann", b"Zo\xeb")
    with pytest.raises(InputError, match="line 3: not UTF-8"):
        read_market(file(content))


def test_a_name_in_two_normal_forms_is_one_buyer(file):
    text = LONG.replace("ann", "Zoë", 1).replace("ann", "Zoe\u0308")
    assert read_market(file(text)) == market("Zoë")


def test_names_that_look_like_something_else(file):
    text = WIDE.replace("ann", "#1").replace("bob", '"Total, ""the"" oil firm"')
    assert read_market(file(text)) == market("#1", 'Total, "the" oil firm')
    text = WIDE.replace("car,bicycle", "first,player")
    assert read_market(file(text)) == market(goods=("first", "player"))


def test_an_unused_column_is_reported(file):
    for clean in (WIDE, LONG):
        text = clean.replace("\n", ",ok\n").replace("ok", "Remarks", 1)
        with pytest.warns(InputWarning, match="Remarks"):
            assert read_market(file(text)) == market()


@pytest.mark.parametrize(
    ("cell", "beside", "number"),
    [
        ("1,234.5", "1", "1234.5"),
        ("1.234,5", "1", "1234.5"),
        ("1 234,5", "1", "1234.5"),
        ("CHF 1'234.50", "1", "1234.5"),
        ("1,234,567", "1", "1234567"),
        ("₹12,34,567", "1", "1234567"),
        ("0,125", "1", "0.125"),
        ("1234,567", "1", "1234.567"),
        ("1,234", "2.5", "1234"),
        ("1,234", "2,5", "1.234"),
        ("1.234", "2,5", "1234"),
        ("1.234", "2.5", "1.234"),
        ("1,5E+03", "1", "1500"),
        ("$ -", "1", "0"),
    ],
)
def test_numbers(file, cell, beside, number):
    read = read_market(file(f"buyer;budget;car\nann;{cell};{beside}\n"))
    assert read.buyers[0].budget == Fraction(number)


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('buyer,budget,car\nann,"1,234",8\n', "1234", "1.234"),
        ("buyer;budget;car\nann;1,234;8\n", "1234", "1.234"),
        ("buyer;budget;car\nann;1.234;8\n", "1.234", "1234"),
        ("buyer\tbudget\tcar\nann\t1.234 €\t8\n", "1.234", "1234"),
    ],
)
def test_an_ambiguous_number_names_its_cell_and_the_option(file, text, point, comma):
    with pytest.raises(InputError, match=r"line 2, column 2 \(cell B2\).*--decimal"):
        read_market(file(text))
    assert read_market(file(text), decimal="point").buyers[0].budget == Fraction(point)
    assert read_market(file(text), decimal="comma").buyers[0].budget == Fraction(comma)


def test_a_point_between_commas_is_decimal(file):
    assert read_market(file("buyer,budget,g\nann,1.234,8")).buyers[0].budget == Fraction("1.234")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WIDE + "cy,1,234,5,\n", "line 4: 5 cells"),
        (WIDE + "cy,1,2,3,4\n", "line 4: 5 cells"),
        (WIDE + "ann,1,2,3\n", "lines 2 and 4: buyer 'ann'"),
        (WIDE + ",1,2,3\n", "cell A4.*no name"),
        (WIDE + "cy,,2,3\n", "'cy' has no budget"),
        (WIDE + "cy,1,-2,3\n", "cell C4.*negative"),
        (WIDE + "cy,1,n/a,3\n", "cell C4.*not a number"),
        (WIDE + "cy,1,50%,3\n", "cell C4.*not a number"),
        (WIDE + "cy,1,2²,3\n", "cell C4.*not a number"),
        (WIDE + 'cy,1,"1,23,4",3\n', "cell C4.*not a number"),
        (WIDE + "cy,$1,€2,3\n", "another currency"),
        (WIDE + "Total,8,11,1\n", "line 4: buyer 'Total' may sum up"),
        (WIDE.replace("ann", '"ann'), "line 2: a quotation mark is never closed"),
        (WIDE.replace("ann", '"ann').replace("bob", 'bob"'), "line 2: a quotation mark takes in"),
        ("cy,1,2,3\n" + WIDE, "line 1: a row of numbers stands above"),
        (WIDE.replace("bicycle", "car"), "'car' is listed twice"),
        (WIDE.replace("bicycle", ""), "cell D2.*under no header"),
        (WIDE.replace("bicycle", "Total"), "column 4: good 'Total' may sum up"),
        (WIDE.replace("bicycle", "Budget"), "may be the budget"),
        (WIDE.replace("budget", "budget (thousands)"), "has a scale"),
        (WIDE.replace(",", " "), "line 3: 3 cells"),
        ('buyer,budget,a,b\nann,"1,234",2.5,"2,5"', "ambiguous"),
        (LONG + "ann,car,7,2\n", "lines 2 and 5: buyer 'ann' has two values"),
        (LONG + "Ann,bus,7,2\n", "one buyer or two"),
        (LONG + "cy,car,NA,2\n", "cell C5.*an empty cell means no bid"),
        (LONG.replace("value", "score"), 'headed "value"'),
        (",who,good,value,budget\n0,ann,car,8,2\n1,ann,bus,1,2\n", 'headed "buyer"'),
        ("id,who,good,value,budget\n0,ann,car,8,2\n1,ann,bus,1,2\n", 'headed "buyer"'),
        ("buyer,budget,car\n", "no row below"),
        (" \n", "empty"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
    ],
)
def test_refusals(file, text, cause):
    with pytest.raises(InputError, match=cause):
        read_market(file(text))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "yaml"}, "--format"),
        ({"decimal": "dot"}, "--decimal"),
        ({"encoding": "rot13"}, "--encoding"),
        ({"budget": "-1"}, "--budget"),
        ({"budget": 2}, "--budget is for buyers without"),
        ({"format": "json"}, "not valid JSON"),
    ],
)
def test_bad_options(file, options, cause):
    with pytest.raises(InputError, match=cause):
        read_market(file(WIDE), **options)


def test_format_overrides(file):
    path = file(WIDE.replace("car,bicycle", "item,value"))
    assert read_market(path, format="wide") == market(goods=("item", "value"))


@pytest.mark.parametrize(
    ("text", "buyers", "goods"),
    [
        ("8,1\n2,0\n", ("b1", "b2"), ("g1", "g2")),
        ("# saved by numpy\n8.0e+00 1.0e+00\n2.0e+00 0.0e+00\n", ("b1", "b2"), ("g1", "g2")),
        ("Values\n8,0;1,0\n2,0;\n", ("b1", "b2"), ("g1", "g2")),
        ("Values,\n8,1\n2,0\n", ("b1", "b2"), ("g1", "g2")),
        ("Values\n\ncar,bicycle\n8,1\n2,\n", ("b1", "b2"), ("car", "bicycle")),
        (",car,bicycle\nann,8,1\nbob,2,0\n", ("ann", "bob"), ("car", "bicycle")),
        ("car,bicycle\nann,8,1\nbob,2,0\n", ("ann", "bob"), ("car", "bicycle")),
        ("buyer,car,bicycle\nann,8,1\nbob,2,0\n", ("ann", "bob"), ("car", "bicycle")),
        ("ann,8,1\nbob,2,0\n", ("ann", "bob"), ("g1", "g2")),
        (",0,1\n0,8,1\n1,2,0\n", ("0", "1"), ("0", "1")),
        (",101,102\nann,8,1\nbob,2,0\n", ("ann", "bob"), ("101", "102")),
        ("buyer,good,bid\nann,x,8\nann,y,1\nbob,x,2\n", ("ann", "bob"), ("x", "y")),
    ],
)
def test_tables_without_budgets(file, text, buyers, goods):
    assert read_instance(file(text), budget=2) == market(*buyers, goods, (2, 2))
    with pytest.raises(InputError, match="--budget"):
        read_market(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "8,1,3\n2,0\n",
        "8,x\n2,0\n",
        "x,8\n2,0\n",
        "n/a,8\n2,0\n3,1\n",
        "8,1\nx,y\n2,0\n",
        "8x,1x\n2,0\n" + "3,1,4\n",
        "ann,8,x\nbob,2,0\n",
        "5\n8,1,3\n2,0,1\n",
    ],
)
def test_a_damaged_matrix_loses_no_row(file, text):
    with pytest.raises(InputError):
        read_market(file(text), budget=2)


def test_header_option(file):
    read = read_market(file("7,9\n8,1\n2,0\n"), budget=2, header=True)
    assert read == market("b1", "b2", ("7", "9"), (2, 2))


def test_budget_fills_the_gaps(file):
    assert read_market(file(WIDE.replace("bob,6", "bob,")), budget=6) == market()


def test_start_and_end_make_it_online(file):
    wide = "buyer,budget,Start,End,car,bicycle\nann,2,1,1,8,1\nbob,6,2,3,2,\n"
    long = "buyer,good,value,budget,start,end\nann,car,8,2,,1\nann,bicycle,1,,,\nbob,car,2,6,2,3\n"
    for text in (wide, long):
        online = read_online_market(file(text))
        assert (online.market, online.rounds) == (market(), 3)
        assert online.active == {"ann": (1, 1), "bob": (2, 3)}
    for window, cause in [("3,2", "after its end"), ("0,2", "from 1"), ("1.5,2", "from 1")]:
        with pytest.raises(InputError, match=cause):
            read_online_market(file(wide.replace("2,3", window)))


def patched(content, old, new):
    """The workbook with a change in the XML of its first sheet."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name.endswith("sheet1.xml"):
                part, count = re.subn(old, new, part)
                assert count
            target.writestr(name, part)
    return stream.getvalue()


def test_workbook(file, workbook):
    assert read_instance(file(workbook(bids=[["March"], [], *CELLS], spare=[]))) == market()
    too_small = patched(workbook(bids=CELLS), rb'ref="A1:D3"', b'ref="A1:C2"')
    assert read_instance(file(too_small)) == market()
    matrix = workbook(bids=[[], [None, 8, 1], [None, 2]])
    assert read_market(file(matrix), budget=2) == market("b1", "b2", ("g1", "g2"), (2, 2))


def test_stored_numbers_are_never_ambiguous(file, workbook):
    content = workbook(bids=[CELLS[0], ["ann", 1.234, 0.1, "2,5"]])
    buyer = read_market(file(content), decimal="comma").buyers[0]
    assert buyer == Buyer("ann", "1.234", {"car": "1/10", "bicycle": "5/2"})


def test_formulas(file, workbook):
    content = workbook(bids=[*CELLS[:2], ["bob", 6, "=1+1"]])
    with pytest.raises(InputError, match="cell C3: the formula has no saved result"):
        read_market(file(content))
    assert read_market(file(patched(content, rb"<v ?/>|<v></v>", b"<v>2</v>"))) == market()


def test_a_date_is_no_number(file, workbook):
    with pytest.raises(InputError, match=r"cell C3.*not a number"):
        read_market(file(workbook(bids=[*CELLS[:2], ["bob", 6, datetime.date(2026, 1, 3)]])))


def test_merged_cells(file, workbook):
    rows = [line.split(",") for line in LONG.split()]
    assert read_market(file(workbook(lambda it: it.merge_cells("A2:A3"), bids=rows))) == market()
    across = read_market(file(workbook(lambda it: it.merge_cells("C3:D3"), bids=CELLS)))
    assert across.buyers[1].values == {"car": 2, "bicycle": 2}


def test_sheets(file, workbook):
    path = file(workbook(March=CELLS[:2], April=CELLS))
    with pytest.raises(InputError, match=r"'March', 'April'.*--sheet"):
        read_market(path)
    assert read_market(path, sheet="april") == read_market(path, sheet="2") == market()
    with pytest.raises(InputError, match="no sheet 'May'"):
        read_market(path, sheet="May")
    with pytest.warns(InputWarning, match="read sheet 'bids'"):
        assert read_market(file(workbook(about=[["Made in March"]], bids=CELLS))) == market()
