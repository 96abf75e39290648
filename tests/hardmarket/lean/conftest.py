import fcntl
import shutil

import pytest

from hardmarket.lean.project import PROJECT, check_proofs


@pytest.fixture(scope="session")
def lake():
    if (found := shutil.which("lake")) is None:
        pytest.skip(
            "there is no `lake` on the PATH; docs/mathematics/proofs.md says how to get Lean"
        )
    return found


@pytest.fixture(scope="session")
def accepted(lake):
    """The theorems of the project, which is then built. Workers take turns to build it."""
    with open(PROJECT / "lakefile.toml") as turn:
        fcntl.flock(turn, fcntl.LOCK_EX)
        return check_proofs()
