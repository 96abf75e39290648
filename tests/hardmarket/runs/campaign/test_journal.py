import sys
from types import SimpleNamespace

import pytest

from hardmarket.runs.campaign import Campaign, journal, run_shards
from instances.errors import InputError


def run(path, shards, identity, earlier=()):
    done = []

    def work(shard):
        done.append(shard)
        return {"square": shard**2}

    results = run_shards(work, shards, identity, Campaign(1, journal=path), earlier)
    return [it["square"] for it in results], done


def test_an_earlier_releases_shards_are_kept_and_the_new_ones_added(tmp_path):
    path, earlier = tmp_path / "journal", [(2, {"run": "old"})]
    run(path, [1, 2], {"run": "old"})
    assert run(path, [1, 2, 3], {"run": "new"}, earlier) == ([1, 4, 9], [3])
    assert run(path, [1, 2, 3], {"run": "new"}, earlier) == ([1, 4, 9], [])
    with pytest.raises(InputError, match="other settings"):
        run(path, [1, 2, 3], {"run": "new"}, [(2, {"run": "another"})])


def test_the_lock_is_taken_on_windows(tmp_path, monkeypatch):
    """Against a stand-in for msvcrt, which raises PermissionError for a region that is locked."""
    taken = []

    def locking(descriptor, mode, count):
        if taken:
            raise PermissionError
        taken.append((mode, count))

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(journal, "sys", SimpleNamespace(platform="win32"))
    assert run(tmp_path / "journal", [3], {}) == ([9], [3])
    assert taken == [(2, 1)]
    with pytest.raises(InputError, match="another run"):
        run(tmp_path / "journal", [3], {})
