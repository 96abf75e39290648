"""Long runs: every place gives the same results, and a stopped run resumes."""

import json
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from functools import partial

import psutil
import pytest

from exact.deadlines import run_until
from exact.errors import SolverError, Undecided
from hardmarket.experiments.census import census
from hardmarket.runs.campaign import Campaign, run_shards
from instances.errors import InputError

IDENTITY = {"run": "squares", "seed": 0}
SHARDS = range(12)
SQUARES = [{"square": n * n} for n in SHARDS]
CENSUS = [sys.executable, "-m", "hardmarket", "census", "--json", "--max-triplets"]


def square(folder, n):
    """Leaves a mark for each call. A file in the folder makes shard 7 misbehave."""
    with open(folder / "calls", "a") as calls:
        print(n, file=calls)
    if n == 7:
        if (folder / "once").exists():
            (folder / "once").unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        if (folder / "always").exists():
            os.kill(os.getpid(), signal.SIGKILL)
        if (folder / "bad").exists():
            raise InputError("bad seven")
        if (folder / "bug").exists():
            raise KeyError("seven")
    return {"square": n * n}


def endless_solver(folder, publish):
    (folder / f"solver-{os.getpid()}").touch()
    time.sleep(600)


def solve_for_ever(folder, n):
    if n:
        list(run_until(None, [partial(endless_solver, folder)]))
    return {}


def squares(folder, identity=IDENTITY, **options):
    return list(run_shards(partial(square, folder), SHARDS, identity, Campaign(**options)))


def calls(folder):
    """The shards run since the last look."""
    path = folder / "calls"
    made = sorted(map(int, path.read_text().split())) if path.exists() else []
    path.unlink(missing_ok=True)
    return made


def recorded(journal):
    lines = journal.read_bytes().split(b"\n")[1:-1] if journal.exists() else []
    return [json.loads(line)["shard"] for line in lines]


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before


@pytest.fixture(scope="module")
def totals():
    return census(10).document()


@pytest.mark.parametrize("workers", [1, 3, None])
def test_results_come_in_order_whatever_the_workers(tmp_path, workers):
    assert squares(tmp_path, workers=workers) == SQUARES
    assert calls(tmp_path) == list(SHARDS)


def test_shards_run_in_other_processes():
    found = list(run_shards(process_id, range(4), IDENTITY, Campaign(2)))
    assert len({it["id"] for it in found} - {os.getpid()}) == 2


def process_id(_):
    return {"id": os.getpid()}


def test_a_script_needs_no_main_guard_and_may_use_its_own_functions(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from hardmarket.runs.campaign import Campaign, run_shards\n"
        "print('once')\n"
        "def own(n): return {'n': n}\n"
        "print(list(run_shards(dict, [{'n': 0}, {'n': 1}], {}, Campaign(2))))\n"
        "print(list(run_shards(own, [0, 1], {}, Campaign(2))))\n"
    )
    printed = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert printed.stdout.splitlines() == ["once", *["[{'n': 0}, {'n': 1}]"] * 2]


@pytest.mark.parametrize(
    ("trouble", "error", "words"), [("bad", InputError, "bad seven"), ("bug", SolverError, "seven")]
)
def test_a_workers_error_reaches_the_caller(tmp_path, trouble, error, words):
    (tmp_path / trouble).touch()
    with pytest.raises(error, match=words):
        squares(tmp_path, workers=2)


def test_a_killed_worker_is_replaced(tmp_path):
    (tmp_path / "once").touch()
    journal = tmp_path / "journal"
    assert squares(tmp_path, workers=2, journal=journal) == SQUARES
    assert calls(tmp_path) == sorted([*SHARDS, 7])
    assert sorted(recorded(journal)) == list(SHARDS)


def test_a_shard_that_keeps_killing_stops_the_run_which_then_resumes(tmp_path):
    (tmp_path / "always").touch()
    journal = tmp_path / "journal"
    with pytest.raises(Undecided, match="two workers died on shard 7"):
        squares(tmp_path, workers=2, journal=journal)
    done = recorded(journal)
    assert done
    (tmp_path / "always").unlink()
    calls(tmp_path)
    assert squares(tmp_path, workers=1, journal=journal) == SQUARES
    assert sorted(done + calls(tmp_path)) == sorted(recorded(journal)) == list(SHARDS)


def test_leaving_early_ends_the_workers_and_their_solvers(tmp_path):
    work = partial(solve_for_ever, tmp_path)
    with closing(run_shards(work, range(2), IDENTITY, Campaign(2))) as results:
        next(results)
        wait_for(lambda: list(tmp_path.glob("solver-*")))
        family = psutil.Process().children(recursive=True)
    assert len(family) == 3
    wait_for(lambda: not any(map(alive, family)))


@pytest.mark.parametrize("stop", ["ctrl-c", "kill the run", "kill a worker"])
def test_a_stopped_census_resumes_to_the_same_totals(tmp_path, totals, stop):
    journal = tmp_path / "journal"
    command = [*CENSUS, "10", "--workers", "2", "--journal", journal]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, **pipes) as run:
        try:
            wait_for(lambda: len(psutil.Process(run.pid).children()) == 2)
            family = sorted(psutil.Process(run.pid).children(), key=lambda child: child.pid)
            wait_for(lambda: family[0].num_threads() > 1)  # it has started, and will get a shard
            family[0].suspend()  # so the run cannot end before it is stopped
            wait_for(lambda: len(recorded(journal)) >= 2)
            if stop == "kill a worker":
                family[0].kill()
            else:
                os.killpg(run.pid, signal.SIGINT if stop == "ctrl-c" else signal.SIGKILL)
            out, err = run.communicate(timeout=300)
        finally:
            run.kill()
    wait_for(lambda: not any(map(alive, family)))
    assert run.returncode == {"ctrl-c": 130, "kill the run": -9, "kill a worker": 0}[stop]
    assert not err.strip()
    shards = json.loads(journal.read_text().splitlines()[0])["shards"]
    assert (len(recorded(journal)) < shards) == (not out) == (stop != "kill a worker")

    assert census(10, campaign=Campaign(1, journal=journal)).document() == totals
    assert sorted(recorded(journal)) == list(range(shards))


def test_a_census_journal_cut_in_mid_line_gives_the_same_totals(tmp_path, totals):
    journal = tmp_path / "journal"
    assert census(10, campaign=Campaign(1, journal=journal)).document() == totals
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join(lines[:3]) + lines[3][:100])
    assert census(10, campaign=Campaign(1, journal=journal)).document() == totals


class TestJournal:
    @pytest.fixture
    def journal(self, tmp_path):
        path = tmp_path / "journal"
        squares(tmp_path, workers=1, journal=path)
        calls(tmp_path)
        return path

    def test_it_states_its_format(self, journal):
        first = json.loads(journal.read_text().splitlines()[0])
        assert first == {"format": "journal", "version": 1, "shards": 12, "settings": IDENTITY}

    def test_it_may_be_cut_at_any_byte(self, tmp_path, journal, monkeypatch):
        monkeypatch.setattr(os, "fsync", lambda _: None)
        whole = journal.read_bytes()
        for length in [*range(220), len(whole) - 1, len(whole)]:
            journal.write_bytes(whole[:length])
            kept = max(0, whole[:length].count(b"\n") - 1)
            assert squares(tmp_path, workers=1, journal=journal) == SQUARES
            assert calls(tmp_path) == list(SHARDS[kept:])
            assert journal.read_bytes() == whole

    def test_a_repeated_line_counts_once(self, tmp_path, journal):
        journal.write_text(journal.read_text() + journal.read_text().splitlines(True)[3])
        assert squares(tmp_path, journal=journal) == SQUARES
        assert calls(tmp_path) == []

    @pytest.mark.parametrize(
        ("old", "new", "cause"),
        [
            ('"seed": 0', '"seed": 1', "other settings: seed is 1 there and 0 here"),
            ('"shards": 12', '"shards": 13', "other settings: shards"),
            ('"version": 1', '"version": 2', "newer hardmarket"),
            ('"journal"', '"matching"', "not a journal"),
            ('{"format"', "my notes", "not a journal"),
            ('"square": 9', '"square": 8', "line 5 is damaged"),
            ('"shard": 3', '"shard": 4', "line 5 is damaged"),
            ('"shard": 3', '"sha', "line 5 is damaged"),
        ],
    )
    def test_a_wrong_file_is_refused_and_left_alone(self, tmp_path, journal, old, new, cause):
        content = journal.read_text().replace(old, new)
        journal.write_text(content)
        with pytest.raises(InputError, match=cause):
            squares(tmp_path, journal=journal)
        assert journal.read_text() == content

    def test_two_runs_cannot_share_it(self, tmp_path, journal):
        campaign = Campaign(1, journal=journal)
        with closing(run_shards(partial(square, tmp_path), SHARDS, IDENTITY, campaign)) as first:
            next(first)
            with pytest.raises(InputError, match="another run"):
                squares(tmp_path, journal=journal)


def test_commands_refuse_a_journal_from_other_settings(cli):
    assert cli("census", "--max-triplets", 4, "--journal", "j").code == 0
    for other, cause in [
        (("census", "--max-triplets", 6), "max_triplets"),
        (("census", "--max-triplets", 4, "--seed", 1), "seed"),
        (("verify", "--claim", "lemma-3"), "run is 'census'"),
    ]:
        refused = cli(*other, "--journal", "j")
        assert (refused.code, refused.out) == (2, "")
        assert cause in refused.err


def test_verify_does_not_depend_on_the_workers(cli):
    command = ("verify", "--claim", "stronger-theorem-2", "--claim", "theorem-2", "--json")
    alone = cli(*command, "--workers", 1)
    assert alone.code == 0
    assert cli(*command, "--workers", 2, "--journal", "j") == alone
    assert cli(*command, "--journal", "j") == alone


@pytest.mark.parametrize(
    "options",
    [("--workers", 0), ("--scheduler", ""), ("--journal", "."), ("--journal", "no/folder")],
)
def test_bad_options_get_one_line(cli, options):
    refused = cli("census", "--max-triplets", 4, *options)
    assert (refused.code, refused.err.count("\n")) == (2, 1)


def test_progress_is_shown_on_a_terminal_only():
    command = [*CENSUS, "6", "--workers", "1"]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=environment)
    os.close(terminal)
    shown = os.read(screen, 1 << 16)
    os.close(screen)
    assert b"census" in shown
    assert json.loads(run.stdout)["ok"]
