"""An error of ours never has the exit code 1, which means that a check failed."""

import ctypes
import gc
import sys
import time

import pytest
import typer

import hardmarket as hm
from exact import deadlines
from hardmarket.cli import main, root
from hardmarket.lean.project import ProofError
from tests.exact import jobs


def raising(error):
    def command():
        raise error

    return command


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (raising(ZeroDivisionError()), 4),
        (raising(ImportError()), 4),
        (raising(EOFError()), 4),
        (raising(SystemExit("a library gave up")), 4),
        (raising(BaseException("a panic in Rust")), 4),
        (raising(hm.SolverError("the answer failed its check")), 4),
        (lambda: list(deadlines.run_until(None, [jobs.crash])), 4),
        (lambda: list(deadlines.run_until(None, [divmod])), 4),
        (raising(ctypes.ArgumentError("argument 1: KeyboardInterrupt: ")), 130),
        (raising(ProofError("Lean did not accept the proofs")), 1),
        (raising(typer.Exit(1)), 1),
    ],
)
def test_the_exit_code_of_a_command_that_raises(monkeypatch, command, code):
    app = typer.Typer(pretty_exceptions_enable=False)
    app.command("crash")(command)
    monkeypatch.setattr(root, "build", lambda: app)
    monkeypatch.setattr(sys, "argv", ["hardmarket"])
    for hook in ("excepthook", "unraisablehook"):  # so that they are put back
        monkeypatch.setattr(sys, hook, getattr(sys, hook))
    with pytest.raises(SystemExit) as stop:
        main.main()
    assert stop.value.code == code


def test_ctrl_c_in_a_destructor_is_not_lost(monkeypatch):
    class Term:
        def __del__(self):
            raise KeyboardInterrupt

    def work():
        Term()
        gc.collect()
        for _ in range(500):
            time.sleep(0.01)

    monkeypatch.setattr(sys, "unraisablehook", main._repeat_lost_interrupt)
    with pytest.raises(KeyboardInterrupt):
        work()
