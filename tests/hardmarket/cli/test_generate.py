"""The commands that make instances and hand them to other solvers."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from instances.files import read_market, read_matching

KNOWN = [
    ("planted", 44, 20),
    ("stretched", 36, 16),
    ("quarter", 12, 3),
    ("third", 18, 6),
    ("perfect", 10, 5),
    ("gap-low", 192, 94),
    ("gap-high", 192, 95),
]


def load(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize(("family", "size", "optimum"), KNOWN)
def test_the_solvers_reach_the_stated_optimum(cli, family, size, optimum):
    assert cli("generate", family, "--size", size, "-o", "i.json").code == 0
    assert cli("generate", family, "--size", size, "--market", "-o", "m.json").code == 0
    instance, market = read_matching("i.json"), read_market("m.json")
    assert instance.optimum == solve_matching(instance).size == optimum
    assert market.optimum == solve_rmfup(market).revenue == Fraction(2 * size + optimum, 3)


@pytest.mark.parametrize("options", [(), ("--market",)])
@pytest.mark.parametrize(("family", "size", "optimum"), KNOWN)
def test_the_witness_is_a_certificate_of_this_instance_alone(cli, family, size, optimum, options):
    command = ("generate", family, "--size", size, *options)
    assert cli(*command, "--blind", "--certificate", "proof.json", "-o", "i.json").code == 0
    assert cli("check", "certificate", "i.json", "proof.json").code == 0
    cli(*command, "--seed", 1, "-o", "other.json")
    assert cli("check", "certificate", "other.json", "proof.json").code == 1


def test_a_planted_witness_needs_no_sat_proof(cli):
    cli("generate", "planted", "--size", 2200, "--certificate", "proof.json", "-o", "i.json")
    proof = load("proof.json")
    assert (proof["size"], len(proof["parts"])) == (1000, 200)
    assert {part["rule"] for part in proof["parts"]} == {"cycle"}


@pytest.mark.parametrize("options", [(), ("--market",)])
def test_a_blind_pair_differs_in_its_content_alone(cli, options):
    files = []
    for family in ("gap-low", "gap-high"):
        command = ("generate", family, "--size", 192, "--seed", 918273645, *options)
        run = cli(*command, "--blind")
        assert not any(word in run.out for word in ("optimum", "gap", "918273645"))
        told = cli(*command).json
        assert all(run.json.get(key) == told.get(key) for key in ("triplets", "buyers"))
        files.append({k: v for k, v in run.json.items() if k not in ("triplets", "buyers")})
    assert files[0] == files[1]


def test_the_provenance_makes_the_instance_again(cli):
    first = cli("generate", "planted", "--size", 60, "--seed", 7, "-p", "cycle-length=5")
    origin = first.json["provenance"]
    size = origin["parameters"].pop("size")
    options = [f"--parameter={name}={number}" for name, number in origin["parameters"].items()]
    again = cli("generate", origin["family"], "--size", size, "--seed", origin["seed"], *options)
    assert again.out == first.out
    assert first.json["optimum"] == 24


def test_the_list_describes_families_and_parameters(cli):
    listed = {row["name"]: row for row in cli("generate", "--list", "--json").json["families"]}
    assert listed.keys() >= {"random", "high-girth", *(name for name, _, _ in KNOWN)}
    assert "cycle_length" in listed["planted"]["parameters"]
    assert listed["planted"]["description"] in cli("generate", "--list").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("generate", "needs a FAMILY"),
        ("generate planted", "--size"),
        ("generate planted --size 7", "not 7"),
        ("generate planted --size 8 -p length=5", "no parameter 'length'"),
        ("generate planted --size 8 -p length=5 --certificate c", "no parameter 'length'"),
        ("generate planted --size 8 -p girth", "NAME=INTEGER"),
        ("generate planted --size 8 -p size=10", "twice"),
        ("generate random --size 8 --certificate c", "known answer"),
        ("generate planted --size 8 --certificate c -o ./c", "cannot hold both"),
        ("generate planted --size 8 --certificate -", "cannot hold both"),
        ("export i.json --to xml", "unknown format"),
        ("export i.json --to cnf", "--at-least"),
        ("export i.json --to lp -o i.json", "cannot hold both"),
        ("export i.json --to lp -o c --names c", "cannot hold both"),
        ("export absent.json --to lp", "absent.json"),
    ],
)
def test_bad_requests_get_one_line_and_write_nothing(cli, arguments, cause):
    Path("i.json").write_text(content := '{"triplets": [[0, 0, 0]]}')
    run = cli(*arguments.split())
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("i.json", content)]


def test_export_writes_the_file_and_its_names(cli):
    cli("generate", "quarter", "--size", 4, "--market", "-o", "m.json")
    printed = cli("export", "m.json", "--to", "lp").out
    assert printed.endswith("End\n")
    assert cli("export", "m.json", "--to", "lp", "--json").json["text"] == printed
    run = cli("export", "m.json", "--to", "lp", "-o", "m.lp", "--names", "names.json", "--json")
    assert Path("m.lp").read_text() == printed
    assert run.json == load("names.json")
    assert run.json["variables"]["z0_0"] == {"good": "t0", "price": "2/3"}
