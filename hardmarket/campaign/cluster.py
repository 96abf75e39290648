"""Shards on an existing Dask cluster."""

import logging
import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any

from exact.errors import SolverError, Undecided
from hardmarket.campaign.tasks import Finished, Task, Work, perform
from instances.errors import InputError, quoted
from instances.version import VERSION

_IN_FLIGHT = 2000

# HiGHS keeps one thread pool for the whole process, so a worker's threads take turns.
_SOLVING = threading.Lock()


def run_on_cluster(work: Work, tasks: Sequence[Task], address: str) -> Finished:
    """Submit the shards. Dask itself gives a dead worker's shard to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("scheduler: Dask is missing; install hardmarket's `dask` extra") from None
    dask: Any = distributed
    try:
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach {quoted(address)}: {error}") from None
    with client:
        if not client.nthreads():
            logging.getLogger("hardmarket").warning("waiting for a worker to join %s", address)
        waiting = iter(tasks)
        numbers = {}
        completed = dask.as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for number, shard in islice(waiting, count):
                # Wrapped, so that Dask does not look for its own task syntax in a shard.
                future = client.submit(_Remote(work, shard), priority=-number, pure=False)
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
            except Exception as error:
                raise SolverError(f"a shard failed on the cluster with {error!r}") from error
            future.release()
            yield number, result
            submit(1)


class _Remote:
    """One shard's call, which refuses to run under another release of hardmarket."""

    def __init__(self, work: Work, shard: Any) -> None:
        self.work, self.shard, self.version = work, shard, VERSION
        self.__name__ = "hardmarket"

    def __call__(self) -> str:
        if self.version != VERSION:
            raise InputError(f"scheduler: a worker has hardmarket {VERSION}, not {self.version}")
        with _SOLVING:
            return perform(self.work, self.shard)
