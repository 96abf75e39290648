"""Writing then reading is the identity, and a damaged file is refused or read, and nothing else."""

import csv
import io
import random
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instances import examples
from instances.documents import to_document
from instances.errors import InputError
from instances.files import (
    read_graph,
    read_instance,
    read_market,
    read_matching,
    read_outcome,
    read_xor_system,
    write,
)
from instances.jsontext import render
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.numbers import rational, total
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.outcome_csv import outcome_csv

pytestmark = pytest.mark.filterwarnings("ignore::instances.readers.request.InputWarning")
quick = settings(max_examples=40)

NAMES = st.text(min_size=1, max_size=5) | st.text("=+-@' \t\r\n\",a1", min_size=1, max_size=4)
TYPED_NAMES = st.text("qé中 ,;\"'=#7", max_size=4).map(lambda middle: f"q{middle}z")
AMOUNTS = st.builds(Fraction, st.integers(0, 10**30), st.integers(1, 10**6))
CENTS = st.integers(0, 10**9).map(lambda cents: Fraction(cents, 100))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@st.composite
def markets(draw, names=NAMES, amounts=AMOUNTS):
    goods = draw(st.lists(names, min_size=1, max_size=10, unique=True))
    values = st.dictionaries(st.sampled_from(goods), amounts)
    buyers = draw(st.lists(names, min_size=1, max_size=4, unique=True))
    return Market(goods, [Buyer(name, draw(amounts), draw(values)) for name in buyers])


@st.composite
def online_markets(draw):
    market = draw(markets())
    window = st.lists(st.integers(1, 5), min_size=2, max_size=2).map(sorted)
    return OnlineMarket(market, 5, {buyer.name: draw(window) for buyer in market.buyers})


@st.composite
def outcomes(draw):
    numbers = AMOUNTS | AMOUNTS.map(lambda number: -number)
    prices = draw(st.dictionaries(NAMES, numbers, min_size=1, max_size=4))
    table = st.dictionaries(
        NAMES, st.dictionaries(st.sampled_from(list(prices)), numbers), max_size=3
    )
    if draw(st.booleans()):
        return VariableOutcome(draw(table), draw(table))
    return Outcome(
        prices, draw(table), draw(st.none() | st.dictionaries(NAMES, numbers, max_size=3))
    )


def matchings(names):
    return st.lists(st.tuples(names, names, names), min_size=1, max_size=6, unique=True).map(
        MatchingInstance
    )


@quick
@given(markets() | online_markets() | matchings(NAMES), st.sampled_from(["utf-8-sig", "utf-16"]))
def test_json_instances(folder, instance, encoding):
    path = folder / "instance.json"
    write(instance, path)
    assert read_instance(path) == instance
    path.write_bytes(path.read_text().encode(encoding))
    assert read_instance(path) == instance


@quick
@given(outcomes())
def test_outcomes(folder, outcome):
    for name in ("outcome.json", "outcome.csv"):
        write(outcome, folder / name)
        assert read_outcome(folder / name) == outcome


def saved(folder, rows, separator, encoding):
    with (folder / "table.txt").open("w", encoding=encoding, newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows(rows)
    return folder / "table.txt"


DIALECTS = st.tuples(st.sampled_from(",;\t"), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))


@quick
@given(markets(TYPED_NAMES.filter(lambda name: "  " not in name), CENTS), DIALECTS, st.booleans())
def test_market_tables(folder, market, dialect, continental):
    def money(number):
        typed = f"{int(number):,}.{int(number * 100 % 100):02}"
        return typed.translate({44: 46, 46: 44}) + " €" if continental else "$" + typed

    wide, long = [["Buyer", "Budget", *market.goods]], [["Bidder", "Item", "Bid", "Budget"]]
    for buyer in market.buyers:
        values = [money(buyer.values.get(good, 0)) for good in market.goods]
        wide.append([buyer.name, money(buyer.budget), *values])
        long += [
            [buyer.name, good, value, money(buyer.budget)]
            for good, value in zip(market.goods, values, strict=True)
        ]
    for rows in (wide, long):
        assert read_instance(saved(folder, rows, *dialect)) == market


@quick
@given(matchings(st.integers(0, 9)) | matchings(st.integers(0, 9).map("a{}".format)), DIALECTS)
def test_triplet_lists(folder, instance, dialect):
    assert read_matching(saved(folder, [["x", "y", "z"], *instance.triplets], *dialect)) == instance


@quick
@given(st.lists(AMOUNTS | AMOUNTS.map(lambda number: -1 / (number + 1)), max_size=30))
def test_numbers_agree_with_the_standard_library(numbers):
    assert total(numbers) == sum(numbers)
    for number in numbers:
        top, bottom = number.as_integer_ratio()
        for typed in (
            f"{6 * top}/{6 * bottom}",
            f"{top}.{bottom}0",
            f"0.{bottom}",
            repr(float(number)),
        ):
            assert rational(typed).as_integer_ratio() == Fraction(typed).as_integer_ratio()


PIECES = [
    *(bytes([code]) for code in b'\0\r\n\t ,;"#-./:0{}[]~?\xff\xe9'),
    *(
        b"1e999999999",
        b"9" * 5000,
        b"null",
        b"budget",
        b"good",
        b"x,y,z\n",
        b"sep=",
        b"\xef\xbb\xbf",
    ),
]


def damaged(content, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content) + 1)
        end = at + rng.choice([0, 0, 1, 1, 3, 10, len(content)])
        patch = rng.choice([b"", rng.choice(PIECES), rng.randbytes(1), content[at // 2 : at]])
        content = content[:at] + patch + content[end:]
    return content


def tries(read, contents, path, **options):
    """How many of the contents were read; any other must be refused in one line."""
    count = 0
    for content in contents:
        path.write_bytes(content)
        try:
            thing = read(path, **options)
        except InputError as error:
            thing = str(error)
        if isinstance(thing, str):
            assert thing.isprintable(), content
        else:
            count += 1
            write(thing, path.with_suffix(".json"))
            assert (read_instance if read is read_market else read)(
                path.with_suffix(".json")
            ) == thing
    return count


SEEDS = {
    **{
        it.name: it.read_bytes() for it in sorted(Path(__file__).with_name("samples").glob("[!.]*"))
    },
    "online.csv": b"buyer,budget,start,end,car\nann,2,1,1,8\nbob,6,1,2,2\n",
    "dimacs": b"c k4\np edge 4 6\ne 1 2\ne 1 3\ne 1 4\ne 2 3\ne 2 4\ne 3 4\n",
    "online.json": render(to_document(examples.figure_3())).encode(),
    "matching.json": render(to_document(examples.k4())).encode(),
}


@pytest.mark.parametrize("name", SEEDS)
def test_damaged_instances(tmp_path, name):
    rng = random.Random(name)
    contents = [damaged(SEEDS[name], rng) for _ in range(60)]
    assert tries(read_instance, contents, tmp_path / "input") < len(contents)
    tries(read_market, contents[:30], tmp_path / "input", budget=1)
    for form in ("wide", "long", "matrix", "triplets", "edges", "dimacs", "graph6"):
        tries(read_instance, rng.sample(contents, 4), tmp_path / "input", format=form)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("doubtful").glob("[!.]*.[!x]*")), ids=lambda it: it.name
)
def test_damaged_files_of_other_programs(tmp_path, path):
    rng = random.Random(path.name)
    contents = [damaged(path.read_bytes(), rng) for _ in range(12)]
    count = tries(read_graph, contents, tmp_path / "input")
    for options in ({}, {"transpose": True}, {"skip_columns": 1}, {"columns": {"buyer": 2}}):
        count += tries(read_instance, contents, tmp_path / "input", **options)
    assert count < 5 * len(contents)


def test_damaged_systems(tmp_path):
    rng = random.Random(0)
    contents = [damaged(b"c\np cnf 4 2\nx1 2 -3 0\nx 2 3 4 0\n", rng) for _ in range(100)]
    assert 0 < tries(read_xor_system, contents, tmp_path / "input") < len(contents)


def test_damaged_outcomes(tmp_path):
    rng, outcome = random.Random(0), Outcome({"g": 6, "h": 1}, {"ann": {"g": 1}}, {"ann": "3/5"})
    for text in (outcome_csv(outcome), render(to_document(outcome))):
        contents = [damaged(text.encode(), rng) for _ in range(200)]
        assert 0 < tries(read_outcome, contents, tmp_path / "input") < len(contents)


def test_damaged_workbooks(tmp_path, workbook):
    rng, whole = random.Random(0), workbook(bids=[["buyer", "budget", "car"], ["ann", 2, 8.5]])
    with zipfile.ZipFile(io.BytesIO(whole)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    contents = [damaged(whole, rng) for _ in range(30)]
    for victim in [*parts] * 3 + ["xl/worksheets/sheet1.xml"] * 30:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, damaged(part, rng) if name == victim else part)
        contents.append(stream.getvalue())
    assert 0 < tries(read_instance, contents, tmp_path / "input") < len(contents)


def test_damage_is_exit_code_2(cli):
    rng = random.Random(1)
    Path("none.json").write_text('{"selected": []}')
    codes = set()
    for _ in range(20):
        Path("input").write_bytes(damaged(SEEDS["k4.csv"], rng))
        run = cli("check", "feasible", "input", "none.json")
        codes.add(run.code)
        assert run.code == 0 or all(it.startswith("hardmarket: ") for it in run.err.splitlines())
    assert codes == {0, 2}
