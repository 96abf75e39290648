import hashlib
import json
from fractions import Fraction
from pathlib import Path

import pytest

from hardmarket.benchmarking.suite import read_suite
from instances.errors import InputError


def test_the_manifest_matches_the_written_instances(cli):
    assert cli("suite", "-o", "suite").code == 0
    rows = json.loads(Path("suite/manifest.json").read_text())["instances"]
    assert rows == cli("suite", "--json").json["instances"]
    for row in rows:
        written = json.loads(Path(f"suite/{row['name']}.matching.json").read_text())
        packed = json.dumps(written["triplets"]).replace(" ", "")
        assert hashlib.sha256(packed.encode()).hexdigest() == row["sha256"]
        assert Fraction(row["revenue"]) == Fraction(2 * row["size"] + row["optimum"], 3)
        assert "optimum" not in written
        assert written["provenance"]["seed"] is None


@pytest.mark.parametrize(("kind", "field"), [("matching", "optimum"), ("market", "revenue")])
def test_every_stated_optimum_has_a_certificate(cli, kind, field):
    run = cli("suite", "-o", ".", "--certificates", "--json", *["--market"][: kind == "market"])
    for row in run.json["instances"]:
        stem = f"{row['name']}.{kind}"
        assert cli("check", "certificate", f"{stem}.json", f"{stem}.certificate.json").code == 0
        proof = json.loads(Path(f"{stem}.certificate.json").read_text())
        assert proof["size" if kind == "matching" else "revenue"] == row[field]


@pytest.mark.parametrize("to", ["mps", "lp", "wcnf", "cnf", "dimacs"])
def test_it_is_written_in_every_format(cli, to):
    run = cli("suite", "-o", "deep/suite", "--to", to, "--json")
    assert sorted(run.json["files"]) == sorted(path.name for path in Path("deep/suite").iterdir())
    assert len(list(Path("deep/suite").glob(f"*.{to}"))) == len(read_suite())


@pytest.mark.parametrize("options", ["--to lp", "-o s --to xml", "-o s --to wcnf --market", "-o -"])
def test_bad_requests_write_nothing(cli, options):
    run = cli("suite", *options.split())
    assert (run.code, run.err.count("\n"), list(Path().iterdir())) == (2, 1, [])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seed": 99}, "another instance"),
        ({"optimum": 15}, "stated optima"),
        ({"revenue": "29"}, "stated optima"),
        ({"family": "random"}, "known answer"),
        ({"name": "../up"}, "expected letters"),
        ({"name": "grade-2"}, "listed twice"),
        ({"parameters": {"girth": "3"}}, "whole number"),
        ({"parameters": {"seed": 3}}, "field of its own"),
    ],
)
def test_an_altered_manifest_is_refused(cli, change, cause):
    document = cli("suite", "--json").json
    document["instances"][0] |= change
    Path("manifest.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=cause):
        read_suite(".")[0].planting()
