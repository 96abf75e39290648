from pathlib import Path

import pytest

from hardmarket.verification.claim import Source


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def few_cases(monkeypatch):
    """The first three instances of each source: the census then has K4 and one of 6 triplets."""
    monkeypatch.setattr(Source, "size", lambda source, settings: min(source.count, 3))
