"""Shards on an existing Dask cluster.

A scheduler or worker that lacks hardmarket or has another version of Dask stops the run with exit
code 2, as does a worker with another release. A cluster with no workers is waited for. After Ctrl-C
the waiting shards are withdrawn, and each worker finishes the one that it has begun.
"""

import logging
import pickle
import pkgutil
import threading
import time
import uuid
from collections.abc import Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import closing
from functools import cache
from importlib.metadata import version
from itertools import islice
from typing import Any

from exact.errors import SolverError, Undecided
from hardmarket.runs.campaign.tasks import Finished, Task, Work, opened, perform
from instances.errors import InputError, quoted
from instances.version import VERSION

Releases = Mapping[str, str]
"""The version of each package."""

_IN_FLIGHT = 2000

# HiGHS keeps one thread pool for the whole process, so a worker's threads take turns.
_SOLVING = threading.Lock()


def run_on_cluster(work: Work, tasks: Sequence[Task], address: str) -> Finished:
    """Submit the shards. Dask itself gives a dead worker's shard to another.

    Raises InputError if the cluster cannot be reached, or lacks this hardmarket or this Dask.
    """
    try:
        import distributed.protocol.pickle
    except ImportError:
        raise InputError("scheduler: Dask is missing; install hardmarket's `dask` extra") from None
    dask: Any = distributed
    with _connect(dask, address) as client:
        _require_ready(client, address)
        waiting, pickled = iter(tasks), dask.protocol.pickle.dumps(work)
        numbers = {}
        completed = dask.as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for number, shard in islice(waiting, count):
                # Sent as bytes, and opened as the task itself: a worker that cannot open its task
                # dies, whereas a task that fails is reported.
                call = pickle.dumps(_Remote(dask.protocol.pickle.dumps((pickled, shard))))
                key = f"hardmarket-{uuid.uuid4().hex}"
                future = client.submit(pickle.loads, call, key=key, priority=-number)
                numbers[future.key] = number
                completed.add(future)

        submit(_IN_FLIGHT)
        for future in completed:
            number = numbers.pop(future.key)
            try:
                result = future.result()
            except (InputError, SolverError):
                raise
            except (dask.KilledWorker, CancelledError, OSError):
                raise Undecided(
                    f"the cluster lost shard {number}; a run with a journal can be resumed"
                ) from None
            except Exception as error:  # from before `_perform`, whose own errors are those above
                raise InputError(f"scheduler: a worker lacks this hardmarket: {error}") from None
            future.release()
            yield number, result
            submit(1)


def _connect(dask: Any, address: str) -> Any:
    """A client. One whose start fails must be closed too, or Python hangs as it exits."""
    client = dask.Client.__new__(dask.Client)
    try:
        client.__init__(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach {quoted(address)}: {error}") from None
    except Exception as error:  # such as a greeting that an older scheduler does not understand
        with closing(client):
            if getattr(client, "scheduler", None) is not None:
                _require_same_dask(client)
        raise InputError(f"scheduler: cannot use {quoted(address)}: {error}") from None
    return client


def _require_ready(client: Any, address: str) -> None:
    """Wait for a worker, and refuse a cluster on which tasks might be lost without a word."""
    _require_same_dask(client)
    try:
        client.run_on_scheduler(pkgutil.resolve_name, "hardmarket:__version__")
    except ImportError as error:
        raise InputError(f"scheduler: it cannot import hardmarket: {error}") from None
    if not client.nthreads():
        logging.getLogger("hardmarket").warning("waiting for a worker to join %s", address)
        while not client.nthreads():
            time.sleep(0.1)
        _require_same_dask(client)


def _require_same_dask(client: Any) -> None:
    found = client.get_versions()
    workers = ((f"worker {name}", it) for name, it in found["workers"].items())
    for who, installed in (("it", found["scheduler"]), *workers):
        _require_same(who, installed["packages"], _dask_releases())


def _require_same(who: str, found: Releases, needed: Releases) -> None:
    for package, release in needed.items():
        if found[package] != release:
            raise InputError(f"scheduler: {who} has {package} {found[package]}, not {release}")


@cache
def _dask_releases() -> Releases:
    return {package: version(package) for package in ("dask", "distributed")}


class _Remote:
    """Unpickling this runs a shard. The shard is opened only once the releases agree."""

    def __init__(self, shard: bytes) -> None:
        self.shard = shard

    def __reduce__(self) -> tuple[Any, ...]:
        return _perform, (VERSION, _dask_releases(), self.shard)


def _perform(release: str, dask_releases: Releases, shard: bytes) -> str:
    _require_same("a worker", {"hardmarket": VERSION}, {"hardmarket": release})
    _require_same("a worker", _dask_releases(), dask_releases)  # it may have joined late
    pickled, task = pickle.loads(shard)
    with _SOLVING:
        work = opened(pickled)
    try:
        with _SOLVING:
            return perform(work, task)
    except (InputError, SolverError, OSError):
        raise
    except Exception as error:
        raise SolverError(f"a shard failed on the cluster with {error!r}") from error
