import json
import os
import pty
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from checkers.certificate import check_certificate
from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from exact import maxsat, scheduler
from exact.matching import solve as matching
from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from hardmarket.cli.live import solve_live
from instances.examples import example_1, k4
from instances.files import read_outcome, write
from instances.generators.markets import balanced_market
from instances.generators.random_matching import random_matching
from instances.matching import MatchingInstance
from reductions.paper.market import PAPER_GADGET


def press_ctrl_c(*_):
    raise KeyboardInterrupt


def with_default_sigint():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_ctrl_c_carries_the_best_solution_so_far():
    instance = random_matching(1000, 1)
    with pytest.raises(KeyboardInterrupt) as stop:
        solve_matching(instance, progress=press_ctrl_c)
    assert stop.value.best.status == "feasible"
    assert stop.value.best.size > 0
    assert check_matching(instance, stop.value.best.selected)


def test_ctrl_c_during_a_certificates_check_keeps_the_answer_but_not_the_proof(monkeypatch):
    monkeypatch.setattr(matching, "check_matching_certificate", press_ctrl_c)
    with pytest.raises(scheduler.Interrupted) as stop:
        solve_matching(k4(), certify=True)
    best = stop.value.best
    assert (best.size, best.status, best.proof, best.certificate) == (1, "feasible", None, None)


def test_a_long_certificate_is_checked_within_the_time_limit_or_not_claimed(monkeypatch):
    monkeypatch.setattr(scheduler, "_LONG_PROOF", 0)
    late, checked = (solve_rmfup(example_1(), time_limit=it) for it in (0, 60))
    assert (late.revenue, late.status, late.certificate) == (6, "feasible", None)
    assert checked.proof == "certificate"
    assert check_certificate(example_1(), checked.certificate)


@pytest.mark.parametrize(("set_up", "searched"), [(40, True), (60, False)])
def test_twice_the_time_of_setting_up_is_kept_for_the_closing_checks(set_up, searched):
    def stage(_, tracker):
        tracker.prove("stage", scheduler.Proof.SOLVER)

    plan = scheduler.Plan(lambda _: scheduler.Incumbent(None, 0, 1), [stage], lambda _: True)
    ends = scheduler.settle(["it"], plan, time.monotonic() + 100, time.monotonic() - set_up)
    assert (ends["it"].proof is not None) == searched


def test_ctrl_c_while_python_sat_writes_a_counter_keeps_the_answer(monkeypatch):
    def interrupted(*_, **__):
        raise RuntimeError("Caught keyboard interrupt")

    monkeypatch.setattr(maxsat.CardEnc, "atmost", interrupted)
    with pytest.raises(scheduler.Interrupted) as stop:
        solve_matching(MatchingInstance([(0, k, k) for k in range(7)]), "maxsat")
    assert stop.value.best.size == 1


def test_a_proof_is_saved_though_the_answer_cannot_be_and_a_missing_one_is_named(cli):
    write(k4(), "k4.json")
    run = cli("solve", "matching", "k4.json", "-o", ".", "--certificate", "c.json", "--drat", "r")
    assert run.code == 2
    assert cli("check", "certificate", "k4.json", "c.json").code == 0
    assert Path("r.drat").exists()
    run = cli("solve", "matching", "k4.json", "--drat", "late", "--time-limit", 0)
    assert run.code == 3
    assert "late was not written" in run.err


def test_progress_does_not_change_the_answer():
    market, seen = balanced_market(10, 1), []
    solution = solve_rmfup(market, progress=lambda *it: seen.append(it))
    assert (solution.status, solution.revenue) == ("optimal", solve_rmfup(market, "mip").revenue)
    assert seen
    assert all(best <= solution.revenue <= bound for best, bound in seen)


def test_ctrl_c_with_no_terminal_prints_the_answer_with_its_summary_last(cli, monkeypatch):
    monkeypatch.setattr(scheduler, "run_until", press_ctrl_c)
    write(balanced_market(10, 1), "market.json")
    run = cli("solve", "rmfup", "market.json")
    assert (run.code, run.err) == (130, "")
    assert run.out.splitlines()[-2] == "feasible (stopped early)"


def test_a_terminal_shows_a_live_line_and_ctrl_c_keeps_the_answer(tmp_path):
    write(market := PAPER_GADGET.market(random_matching(400, 1)), tmp_path / "market.json")
    screen, terminal = pty.openpty()
    command = ["solve", "rmfup", tmp_path / "market.json", "--json", "-o", tmp_path / "out.json"]
    with subprocess.Popen(
        [sys.executable, "-m", "hardmarket", *command],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=with_default_sigint,
    ) as child:
        os.close(terminal)
        line = os.read(screen, 1000).decode()
        child.send_signal(signal.SIGINT)
        printed = json.loads(child.communicate()[0])
    os.close(screen)
    assert re.match(r"\rbest [\d.]+, bound [\d.]+, gap [\d.]+%, \d+ s", line)
    assert (child.returncode, printed["status"]) == (130, "feasible")
    assert check_feasible(market, read_outcome(tmp_path / "out.json"))


@pytest.mark.parametrize("whole_job", [False, True])
def test_sigterm_keeps_the_answer_though_it_reaches_every_process(tmp_path, whole_job):
    write(instance := random_matching(1000, 1), tmp_path / "in.json")
    command = ["solve", "matching", tmp_path / "in.json", "-o", tmp_path / "out.json"]
    with psutil.Popen(
        [sys.executable, "-m", "hardmarket", *command], stdout=subprocess.PIPE
    ) as job:
        while not (solvers := job.children()) and job.poll() is None:
            time.sleep(0.01)
        for process in solvers * whole_job:
            process.terminate()
            time.sleep(0.2)
        job.terminate()
        job.communicate()
    saved = json.loads((tmp_path / "out.json").read_text())
    assert (job.returncode, saved["status"]) == (143, "feasible")
    assert check_matching(instance, saved["selected"])


def test_sigterm_does_not_cut_short_the_writing_of_an_answer():
    def finish(solution):
        signal.raise_signal(signal.SIGTERM)
        written.append(solution)

    written = []
    assert [solve_live(lambda progress: "answer", finish)] == written == ["answer"]
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


TWICE = """
import os, signal, subprocess, time
from pysat.examples.genhard import PHP
from pysat.solvers import Glucose4
from instances.errors import sat_interrupts

def solve():
    with sat_interrupts(), Glucose4(bootstrap_with=PHP(14).clauses) as solver:
        subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"])
        solver.solve()

def wait():
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(5)

for work in (solve, wait, solve, wait):
    try:
        work()
    except KeyboardInterrupt:
        print("caught")
"""


def test_a_ctrl_c_that_python_sat_took_leaves_the_next_one_working():
    run = subprocess.run(
        [sys.executable, "-c", TWICE],
        capture_output=True,
        text=True,
        timeout=60,
        preexec_fn=with_default_sigint,
    )
    assert (run.returncode, run.stdout) == (0, "caught\n" * 4)
