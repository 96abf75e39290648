from pathlib import Path

import pytest

from hardmarket.verification import runner, shards


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def light(monkeypatch):
    """A short hunt for bad outcomes on given instances."""
    for module in (runner, shards):
        monkeypatch.setattr(module, "FULL_EFFORT", 4)
