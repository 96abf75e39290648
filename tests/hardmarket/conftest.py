from pathlib import Path

import pytest

from hardmarket.reduction_checks import sources
from hardmarket.verification import runner, shards
from hardmarket.verification.claim import Source


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def light(monkeypatch):
    """A short hunt for bad outcomes on given instances."""
    for module in (runner, shards):
        monkeypatch.setattr(module, "FULL_EFFORT", 4)


@pytest.fixture
def few_cases(monkeypatch):
    """The first three instances of each source, such as K4, and the smallest planted one."""

    def size(source, settings):
        return min(source.count, 1 if source.name == "planted" else 3)

    monkeypatch.setattr(Source, "size", size)
    monkeypatch.setattr(sources, "FULL_EFFORT", 10)
