"""Peers that report as they go, and a process that kills one after so many seconds of CPU."""

import multiprocessing
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from instances.export.mip import mip_text
from instances.mip import Mip
from instances.qubo import Qubo

Peer = Callable[[Callable[[], None]], Iterator[Any]]
"""Calls its argument as its search starts, and yields what it knows whenever that is more."""


def last_within(limit: float, peer: Peer) -> tuple[Any, float]:
    """The peer's last report, or None, and the CPU seconds that it had taken by then."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def run() -> None:
        started = [0.0]

        def start() -> None:
            started[0] = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, limit)

        for report in peer(start):
            sender.send((report, time.process_time() - started[0]))

    process, last = multiprocessing.get_context("fork").Process(target=run), (None, 0.0)
    process.start()
    sender.close()
    with suppress(EOFError):
        while True:
            last = receiver.recv()
    process.join()
    if process.exitcode not in (0, -signal.SIGPROF):
        raise SystemExit(f"a peer ended with status {process.exitcode}")
    return last


def highs_values(program: Mip, start: Callable[[], None]) -> Iterator[tuple[float, bool]]:
    """Each better value, and whether HiGHS has proved it. It has one thread and no gap."""
    from exact.highs import new_highs

    highs, news = new_highs(), queue.SimpleQueue[tuple[float, bool]]()
    with TemporaryDirectory() as folder:
        (path := Path(folder, "model.lp")).write_text(mip_text(program, ".lp"))
        highs.readModel(str(path))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: news.put((event.data_out.objective_function_value, False))
    )

    def solve() -> None:
        highs.run()
        news.put((highs.getObjectiveValue(), True))

    start()
    threading.Thread(target=solve, daemon=True).start()
    proved = False
    while not proved:
        value, proved = news.get()
        yield value, proved


def annealer_energies(qubo: Qubo, start: Callable[[], None]) -> Iterator[float]:
    """Each lower energy of dwave-samplers' annealer. Its reads double from 1,000 sweeps."""
    import dimod
    from dwave.samplers import SimulatedAnnealingSampler

    linear = {u: float(it) for (u, v), it in qubo.items() if u == v}
    quadratic = {(u, v): float(it) for (u, v), it in qubo.items() if u != v}
    model = dimod.BQM(linear, quadratic, float(qubo.offset), "SPIN" if qubo.spin else "BINARY")
    least = float("inf")
    start()
    for read in count():
        samples = SimulatedAnnealingSampler().sample(model, num_sweeps=1000 << read, seed=read)
        if samples.first.energy < least:
            yield (least := samples.first.energy)
