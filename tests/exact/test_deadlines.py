import os
import queue
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from exact.child import Child
from exact.deadlines import deadline_after, run_until
from exact.errors import SolverError
from tests.exact import jobs


def test_a_job_that_never_ends_is_killed_and_its_news_is_kept():
    updates = run_until(deadline_after(60), [jobs.report_and_hang])
    pid = next(updates)
    updates.close()
    assert not psutil.pid_exists(pid)
    assert len(list(run_until(deadline_after(0.2), [jobs.report_and_hang]))) <= 1


def test_what_a_library_prints_does_not_reach_the_pipe():
    assert list(run_until(None, [jobs.chatter])) == ["result"]


@pytest.mark.parametrize(
    ("job", "cause"), [(jobs.crash, "ended early"), (partial(divmod, 1), "TypeError")]
)
def test_a_failure_is_an_error_and_no_result(job, cause):
    with pytest.raises(SolverError, match=cause):
        list(run_until(None, [job]))


def test_the_child_dies_with_a_killed_parent():
    script = (
        "from exact.deadlines import run_until; from tests.exact.jobs import report_and_hang\n"
        "for pid in run_until(None, [report_and_hang]): print(pid, flush=True)"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env=environment
    ) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(600):
        if not _alive(child):
            break
        time.sleep(0.05)
    assert not _alive(child)


def test_a_child_whose_parent_leaves_before_the_first_job_says_nothing(capfd):
    child = Child(queue.SimpleQueue())
    child.submit(None)  # closes the pipe
    child._process.wait()
    assert capfd.readouterr().err == ""


def _alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
