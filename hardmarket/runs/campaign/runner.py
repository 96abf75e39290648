"""Hand out the shards that a journal does not have yet, and return all results in order."""

import json
import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from typing import TypeVar

from hardmarket.runs.campaign import processes
from hardmarket.runs.campaign.journal import open_journal
from hardmarket.runs.campaign.tasks import Finished, Task, Work, run_here
from instances.errors import InputError, quoted
from instances.files import FilePath
from instances.jsontext import Document

S = TypeVar("S")


@dataclass(frozen=True)
class Campaign:
    """Where and how shards run. Verdicts, cases and counts do not depend on it.

    Attributes:
        workers: local processes; by default one for each core. With 1, all runs in this process.
        scheduler: the address of a Dask scheduler to use instead.
        journal: a file that records each finished shard; the same run resumes from it.

    >>> import hardmarket as hm
    >>> hm.verify([hm.k4()], campaign=hm.Campaign(workers=1)).ok
    True
    """

    workers: int | None = None
    scheduler: str | None = None
    journal: FilePath | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and (type(self.workers) is not int or self.workers < 1):
            raise InputError(f"workers: expected 1 or more, found {quoted(self.workers)}")
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("scheduler: expected an address, such as tcp://127.0.0.1:8786")
        if self.scheduler is not None and self.workers is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        if self.journal in ("", "-"):
            raise InputError("journal: expected the name of a file")


def run_shards(
    work: Callable[[S], Document],
    shards: Sequence[S],
    identity: Document,
    campaign: Campaign | None,
    earlier: Sequence[tuple[int, Document]] = (),
    head: int = 0,
) -> Generator[Document, None, None]:
    """`work(shard)` for each shard, in order; with no campaign, in this process.

    `identity` holds every setting that the results depend on. `earlier` has the identities under
    which earlier releases ran the first so many of these shards. The first `head` shards run here,
    before any local worker starts. Closing the iterator stops the workers, so use
    `contextlib.closing` if you may leave early.
    """
    if campaign is None:
        yield from (json.loads(result) for _, result in run_here(work, enumerate(shards)))
        return
    with ExitStack() as stack:
        journal, ready = None, {}
        if campaign.journal is not None:
            journal = stack.enter_context(open_journal(campaign.journal, identity, len(shards)))
            ready = journal.recover(earlier)
        tasks = [task for task in enumerate(shards) if task[0] not in ready]
        finished = stack.enter_context(closing(_start(work, tasks, campaign, head)))
        advance = stack.enter_context(_progress(identity.get("run", ""), len(ready), len(shards)))
        for wanted in range(len(shards)):
            while wanted not in ready:
                number, result = next(finished)
                if journal is not None:
                    journal.record(number, result)
                ready[number] = result
                advance()
            yield json.loads(ready.pop(wanted))


def _start(work: Work, tasks: Sequence[Task], campaign: Campaign, head: int) -> Finished:
    if campaign.scheduler is not None:
        from hardmarket.runs.campaign.cluster import run_on_cluster

        yield from run_on_cluster(work, tasks, campaign.scheduler)
        return
    yield from run_here(work, tasks[:head])
    tasks = tasks[head:]
    count = min(campaign.workers or _cores(), len(tasks))
    if count > 1 and processes.can_send((work, tasks)):
        yield from processes.run_in_processes(work, tasks, count)
    else:
        yield from run_here(work, tasks)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def _progress(title: str, done: int, total: int) -> Iterator[Callable[[], None]]:
    """A bar on standard error if that is a terminal, and the call that advances it."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task(title, completed=done, total=total)
        yield lambda: bar.advance(task)
