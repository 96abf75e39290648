import gc
import json
import signal
from dataclasses import dataclass
from pathlib import Path

import pytest
import typer.main
from hypothesis import HealthCheck, settings

from hardmarket.cli.main import run
from hardmarket.cli.root import build
from hardmarket.runs import shards, shrinking
from hardmarket.runs.coverage import Sightings
from reductions.checks import cases, claims
from reductions.claims.claim import CaseGroup

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would every command that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)
gc.set_threshold(100_000, 20, 20)  # as the command does


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(scope="session")
def command_line():
    """Building it takes longer than most commands do."""
    return typer.main.get_command(build())


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd, command_line):
    """Run the command line in this process, in an empty folder."""
    monkeypatch.setattr("hardmarket.cli.root.build", lambda: command_line)
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        capfd.readouterr()
        code = run([str(argument) for argument in arguments])
        return Run(code, *capfd.readouterr())

    return call


@pytest.fixture(autouse=True)
def _fixed_cases_in_one_process(request, monkeypatch):
    """A test asks for a default search with the mark `searching`, or for a number of `cases`."""
    whole = claims.search_groups

    def asked_for(reduction, settings):
        return whole(reduction, settings) if settings.cases is not None else ()

    if request.node.get_closest_marker("searching") is None:
        monkeypatch.setattr(claims, "search_groups", asked_for)
    monkeypatch.setattr("hardmarket.runs.campaign.runner._cores", lambda: 1)


@pytest.fixture
def few_cases(monkeypatch):
    """The first three instances of each source, such as K4, and the smallest planted one."""

    def size(source, settings):
        return min(source.count, 1 if source.name == "planted" else 3)

    monkeypatch.setattr(CaseGroup, "size", size)
    monkeypatch.setattr(cases, "FULL_EFFORT", 10)
    monkeypatch.setattr(Sightings, "lack", lambda *_: "")


@pytest.fixture
def root():
    return Path(__file__).parents[1]


@pytest.fixture
def light(monkeypatch):
    """A short hunt for bad outcomes on given instances."""
    for module in (shrinking, shards):
        monkeypatch.setattr(module, "FULL_EFFORT", 4)


@pytest.fixture
def unshrunk(monkeypatch):
    """Counterexamples stay as they were found."""
    monkeypatch.setattr(shrinking, "SHRINK_STEPS", 0)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "lake" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)
