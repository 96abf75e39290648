"""Campaigns on a real Dask scheduler with two worker processes, all on loopback."""

import json
import os
import signal
import socket
import sys
import threading

import pytest

from exact.errors import SolverError
from hardmarket.experiments.census import census
from hardmarket.runs.campaign import Campaign, cluster, run_shards
from instances.errors import InputError

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    private = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs=private,
    ) as started:
        yield started.scheduler_address


def test_a_cluster_gives_the_local_census(address, cli):
    remote = cli("census", "--max-triplets", 10, "--json", "--scheduler", address, "--journal", "j")
    assert remote.code == 0
    assert remote.json == json.loads(json.dumps(census(10).document()))
    assert cli("census", "--max-triplets", 10, "--json", "--journal", "j").json == remote.json


def test_a_cluster_gives_the_local_verification(address, cli):
    command = ("verify", "--claim", "theorem-2", "--claim", "theorem-2-tight", "--json")
    assert cli(*command, "--scheduler", address).json == cli(*command, "--workers", 1).json


@pytest.mark.slow
def test_a_cluster_searches_with_a_users_reduction(address, cli, root):
    command = ("verify", "--reduction", root / "examples/own_problem.py", "--cases", 20, "--json")
    command += ("--claim", "reduction-optimum")
    remote = cli(*command, "--scheduler", address)
    assert (remote.code, remote.json) == (0, cli(*command, "--workers", 1).json)


def test_both_workers_take_part_and_one_may_die(address, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_IN_FLIGHT", 8)
    mark = tmp_path / "died"

    def work(n):
        if n == 15 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        threading.Event().wait(0.02)
        return {"n": n, "process": os.getpid()}

    results = list(run_shards(work, range(30), {}, Campaign(scheduler=address)))
    assert mark.exists()
    assert [it["n"] for it in results] == list(range(30))
    assert len({it["process"] for it in results} - {os.getpid()}) >= 2


def test_a_worker_of_another_release_is_refused(address, monkeypatch):
    monkeypatch.setattr(cluster, "VERSION", "0.0.0")
    with pytest.raises(InputError, match=r"a worker has hardmarket .*, not 0\.0\.0"):
        census(4, campaign=Campaign(scheduler=address))


def test_a_worker_without_hardmarket_is_named_and_survives(address, cli):
    def hide():
        names = [it for it in sys.modules if it.partition(".")[0] == "hardmarket"]
        sys.hidden = {name: sys.modules.pop(name) for name in names}
        sys.modules["hardmarket"] = None

    def restore():
        del sys.modules["hardmarket"]
        sys.modules.update(sys.hidden)

    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2)
        workers = client.run(hide).keys()
        refused = cli("census", "--max-triplets", 4, "--scheduler", address)
        assert client.run(restore).keys() == workers
    assert refused.code == 2
    assert "a worker lacks this hardmarket: No module named 'hardmarket" in refused.err


def test_a_scheduler_without_hardmarket_is_named(address, monkeypatch):
    monkeypatch.setitem(sys.modules, "hardmarket", None)  # the scheduler runs in this process
    with pytest.raises(InputError, match="scheduler: it cannot import hardmarket"):
        next(cluster.run_on_cluster(str, [(0, 0)], address))


def test_another_dask_is_named(address, cli, monkeypatch):
    monkeypatch.setattr(cluster, "_dask_releases", lambda: {"distributed": "1.0"})
    refused = cli("census", "--max-triplets", 4, "--scheduler", address)
    assert refused.code == 2
    assert f"it has distributed {distributed.__version__}, not 1.0" in refused.err
    monkeypatch.setattr(cluster, "_require_same_dask", lambda client: None)  # as if it joined late
    with pytest.raises(InputError, match="a worker has distributed"):
        census(4, campaign=Campaign(scheduler=address))


def test_a_scheduler_too_old_for_the_greeting_is_named(address, cli, monkeypatch):
    clients = []

    async def greet(client, **_):
        clients.append(client)
        raise TypeError("identity() got an unexpected keyword argument")

    monkeypatch.setattr(distributed.Client, "_ensure_connected", greet)
    monkeypatch.setattr(cluster, "_dask_releases", lambda: {"dask": "1.0"})
    refused = cli("census", "--max-triplets", 4, "--scheduler", address)
    assert (refused.code, [it.status for it in clients]) == (2, ["closed"])
    assert f"it has dask {dask.__version__}, not 1.0" in refused.err


def test_a_fault_in_a_shard_is_not_blamed_on_the_cluster(address):
    with pytest.raises(SolverError, match="a shard failed on the cluster with ZeroDivisionError"):
        list(run_shards(lambda n: 1 / n, [0], {}, Campaign(scheduler=address)))


def test_a_scheduler_that_does_not_answer_gets_one_line(cli):
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        place = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        refused = cli("census", "--max-triplets", 4, "--scheduler", place)
    assert (refused.code, refused.err.count("\n")) == (2, 1)
    assert "cannot reach" in refused.err


def test_a_missing_extra_is_named(address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="`dask` extra"):
        census(4, campaign=Campaign(scheduler=address))


def test_workers_and_a_scheduler_exclude_each_other(address):
    with pytest.raises(InputError, match="not both"):
        Campaign(workers=2, scheduler=address)
