"""Each limit is a refusal by name, in a process whose memory and CPU time are capped."""

import io
import json
import os
import random
import signal
import subprocess
import sys
import zipfile
from fractions import Fraction
from pathlib import Path
from unittest.mock import Mock

import pytest

from instances import limits
from instances.errors import InputError
from instances.files import read_market, read_outcome, write
from instances.numbers import common_denominator, rational, total
from instances.outcome import Outcome

resource = pytest.importorskip("resource")

COMMAND = [sys.executable, "-m", "hardmarket"]
CHECK = ["check", "feasible", "input", "answer.json"]


def capped(folder, arguments, megabytes=800, file_bytes=None, **streams):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        if file_bytes:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

    return subprocess.run(
        COMMAND + arguments,
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=cap,
        text=True,
        timeout=300,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
    )


def market(*values, **fields):
    goods = [f"g{at}" for at in range(len(values))]
    buyer = {"name": "ann", "budget": 1, "values": dict(zip(goods, values, strict=True))}
    return json.dumps({"goods": goods, "buyers": [buyer], **fields})


def long_fractions(count=300):
    rng = random.Random(0)
    return [f"1/{rng.getrandbits(3000) + 1}" for _ in range(count)]


def swollen_archive():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        with archive.open("xl/worksheets/sheet1.xml", "w") as part:
            for _ in range(129):
                part.write(bytes(2**20))
    return stream.getvalue()


TOO_MUCH = {
    "levels of nesting": lambda: '{"a":' * 100_000,
    "digits in a number": lambda: market(0).replace(": 0", ": " + "7" * 3_000_000),
    "for the exponent of a number": lambda: "buyer,budget,g\nann,1,1e999999999\n",
    "for the sum of the exponents": lambda: market(*(f"{n}e9999" for n in range(200_000))),
    "digits in a common denominator": lambda: market(*long_fractions()),
    "100,000 rounds": lambda: market(1, rounds=10**12),
    "cell C2): over the limit of 100,000 rounds": lambda: "buyer,budget,end,g\nann,1,1e12,1\n",
    "cells in a table": lambda: "buyer,budget,g\n" + "," * 21_000_000,
    "bytes in an unpacked workbook": swollen_archive,
    "vertices in a graph": lambda: "p edge 10000000000 1\ne 1 2\n",
    "line 1: over the limit of 2,000,000 vertices": lambda: ":~~~~~~~~\n",
    "too few edges for its 1,835,008 vertices": lambda: ":~~??F???A\n",
}


@pytest.mark.parametrize("cause", TOO_MUCH)
def test_past_a_limit(tmp_path, file, cause):
    file(TOO_MUCH[cause](), "input")
    run = capped(tmp_path, CHECK)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr
    assert cause in run.stderr


def test_a_huge_file_is_refused_unread(tmp_path, file):
    os.truncate(file("", "input"), limits.MAX_FILE_BYTES + 1)
    run = capped(tmp_path, CHECK, megabytes=300)
    assert run.returncode == 2
    assert "bytes in a file" in run.stderr


def test_an_endless_stream_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b" " * 1001)))
    with pytest.raises(InputError, match="1,000 bytes in a file"):
        read_market("-")


def test_a_sum_that_outgrows_the_digits(tmp_path, file):
    shares = long_fractions()
    goods = [f"g{at}" for at in range(len(shares))]
    file(market(*[1] * len(goods)), "input")
    row = dict(zip(goods, shares, strict=True))
    file(json.dumps({"prices": dict.fromkeys(goods, 1), "allocation": {"ann": row}}), "answer.json")
    run = capped(tmp_path, CHECK)
    assert run.returncode == 2
    assert "digits in a common denominator" in run.stderr


def test_common_denominator():
    numbers = [Fraction(1, 4), Fraction(5, 6), Fraction(2)]
    assert (common_denominator(numbers), total(numbers)) == (12, Fraction(37, 12))


def test_enumeration(tmp_path, file):
    rng = random.Random(0)
    rows = (f"b{n},9," + ",".join(str(rng.randint(1, 999)) for _ in range(30)) for n in range(30))
    file("buyer,budget," + ",".join(f"g{n}" for n in range(30)) + "\n" + "\n".join(rows), "input")
    run = capped(tmp_path, ["solve", "rmfup", "input", "--method", "enumeration"])
    assert run.returncode == 2
    assert f"limit of {limits.MAX_ENUMERATION:,}" in run.stderr


def test_certificate_size(tmp_path, file):
    file(market(1), "input")
    parts = [{"steps": [0] * (limits.MAX_CERTIFICATE_STEPS + 1)}]
    file(json.dumps({"format": "certificate", "problem": "rmfup", "parts": parts}), "proof.json")
    run = capped(tmp_path, ["check", "certificate", "input", "proof.json"])
    assert run.returncode == 2
    assert "steps in a certificate" in run.stderr


def test_a_wide_header_over_short_rows_takes_linear_space(tmp_path, file):
    header = "buyer,budget," + ",".join(f"g{n}" for n in range(20_000))
    file(header + "".join(f"\nb{n},1,1" for n in range(20_000)), "input")
    file('{"prices": {}, "allocation": {}}', "answer.json")
    assert capped(tmp_path, CHECK, megabytes=300).returncode == 0


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda sheet: [sheet.cell(row, 16_000, 1) for row in range(1, 30)], "cells in a table"),
        (lambda sheet: sheet.cell(1_000_000, 1, 1), "cells in a table"),
    ],
)
def test_a_sparse_sheet_counts_its_empty_cells(file, workbook, monkeypatch, edit, cause):
    monkeypatch.setattr(limits, "MAX_CELLS", 100_000)
    with pytest.raises(InputError, match=cause):
        read_market(file(workbook(edit, bids=[["buyer", "budget"]])))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_out_of_memory(tmp_path, file):
    file('{"triplets": [' + "[]," * 6_000_000 + "[]]}", "input")
    run = capped(tmp_path, CHECK, megabytes=250)
    assert (run.returncode, run.stderr.count("\n")) == (3, 1), run.stderr
    assert "out of memory" in run.stderr


def test_numbers_at_the_limits():
    assert rational("1e10000") == 10**10_000
    assert rational("-" + "9" * 100_000) == 1 - 10**100_000
    for typed in ("1e10001", "9" * 100_001):
        with pytest.raises(InputError, match="over the limit"):
            rational(typed)


def test_thousands_of_digits_print_and_read_back(cli):
    Path("m.csv").write_text(f"buyer,budget,g\nann,1/1{'0' * 5999}1,1\n")
    for name in ("o.json", "o.csv"):
        run = cli("solve", "rmfup", "m.csv", "-o", name)
        assert (run.code, "about 1e-6000" in run.out) == (0, True)
        assert read_outcome(name).revenue == Fraction(1, 10**6000 + 1)
        assert cli("check", "feasible", "m.csv", name).code == 0


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, file):
    old = file("precious", "out.json")
    arguments = ["generate", "random", "--size", "1000", "-o", "out.json"]
    run = capped(tmp_path, arguments, file_bytes=1000)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr
    assert (old.read_text(), os.listdir(tmp_path)) == ("precious", ["out.json"])


def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path, file, monkeypatch):
    old = file("precious", "out.csv")
    monkeypatch.setattr(os, "fsync", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(KeyboardInterrupt):
        write(Outcome({"g": 1}, {}), old)
    assert (old.read_text(), os.listdir(tmp_path)) == ("precious", ["out.csv"])


@pytest.mark.parametrize("arguments", [["--version"], ["generate", "random", "--size", "1000"]])
def test_a_closed_pipe_is_quiet(tmp_path, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run = capped(tmp_path, arguments, stdout=writer)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, "")


def test_a_full_standard_output_is_one_line(tmp_path):
    with (tmp_path / "out").open("w") as stream:
        run = capped(tmp_path, ["generate", "random", "--size", "20"], file_bytes=10, stdout=stream)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr


def test_standard_output_by_name_keeps_what_its_file_holds(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stream:
        capped(tmp_path, ["generate", "random", "--size", "4", "-o", "/dev/stdout"], stdout=stream)
    assert log.read_text().startswith('earlier\n{\n "format": "matching"')


def test_standard_output_by_name_holds_the_document_alone(cli):
    assert cli("prove", "max-cut", "-o", "/dev/stdout").json["threshold"] == "84/85"


def test_ctrl_c_is_quiet(tmp_path):
    os.mkfifo(tmp_path / "input")
    child = subprocess.Popen(
        COMMAND + CHECK,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with child, (tmp_path / "input").open("w"):  # opens once the command is reading
        child.send_signal(signal.SIGINT)
        child.wait(60)
        assert (child.returncode, child.stderr.read()) == (130, b"")
