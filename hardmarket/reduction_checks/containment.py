"""A user's file, run in child processes: it cannot end the command, or keep it waiting for ever.

`extract` has a process of its own, in which `lift` never runs, so it cannot replay what `lift` saw.
This guards against mistakes, not against malice: the code still runs with the user's rights.
"""

import io
import pickle
import queue
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stderr
from dataclasses import replace
from functools import cache, partial
from typing import Any

from exact.child import Child, Inbox, Publish
from exact.errors import Undecided
from hardmarket.reduction_checks.guarded import GuardedProblem, ask, is_own
from hardmarket.reduction_checks.usercode import UserFault, call, eagerly, load_reduction
from instances.errors import InputError
from reductions.reduction import FUNCTIONS, Reduction

CALL_SECONDS = 20.0
"""For each call of the user's code, unless a time limit is given."""

_LOAD_SECONDS, _PIPE_SECONDS, _MOST_DEATHS = 15.0, 1.0, 3


@contextmanager
def contained(spec: str, time_limit: float | None = None) -> Iterator[Reduction]:
    """The reduction of `FILE.py:NAME`, with each function run in a child under the time limit.

    A call that ends its process is a UserFault, and one that runs out of time is Undecided.
    """
    seconds = CALL_SECONDS if time_limit is None else time_limit
    with ExitStack() as stack:
        main, apart = (stack.enter_context(closing(_Process(spec, seconds))) for _ in range(2))
        try:
            main.start()
        except UserFault as fault:
            raise InputError(f"{spec}: {fault}") from None
        reduction = load_reduction(spec)  # here too, for the types of what the children send
        parts: dict[str, Any] = {
            name: partial((apart if name == "extract" else main).call, name)
            for name in FUNCTIONS
            if getattr(reduction, name) is not None
        }
        if is_own(reduction.problem):
            parts["problem"] = GuardedProblem(reduction.problem, main.call)
        yield replace(reduction, **parts)


class _Process:
    """One child, started on demand and again after it has died."""

    def __init__(self, spec: str, seconds: float) -> None:
        self._spec, self._seconds = spec, seconds
        self._running: tuple[Child, Inbox] | None = None
        self._given_up: dict[str, str] = {}
        self._deaths: Counter[str] = Counter()

    def start(self) -> tuple[Child, Inbox]:
        """Start the child and have it load the file. Children agree on the order of a set."""
        if (running := self._running) is None:
            inbox: Inbox = queue.SimpleQueue()
            running = self._running = Child(inbox, {"PYTHONHASHSEED": "0"}), inbox
            self._request("loading it", partial(_load, self._spec), self._seconds + _LOAD_SECONDS)
        return running

    def call(self, name: str, *arguments: Any) -> Any:
        """Call a function of the reduction, or a method of its problem."""
        if name in self._given_up:
            raise Undecided(self._given_up[name])
        seconds = self._seconds + (arguments[1] if name == "solve" else 0)
        try:
            request = pickle.dumps(arguments)
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise InputError(f"instances and solutions must pickle: {error}") from None
        return self._request(name, partial(_call, self._spec, name, request), seconds)

    def close(self) -> int | None:
        """End the child; its exit status, if there was one."""
        running, self._running = self._running, None
        return None if running is None else running[0].stop()

    def _request(self, name: str, job: Any, seconds: float) -> Any:
        """A function that has run out of time, or keeps dying, is not waited for again."""
        child, inbox = self.start()
        child.submit(job)
        try:
            _, kind, content = inbox.get(timeout=min(seconds + _PIPE_SECONDS, 10**6))
        except queue.Empty:
            self.close()
            self._given_up[name] = f"time limit: {name} did not return within {seconds:g} s"
            raise Undecided(self._given_up[name]) from None
        if kind == "died":
            fault = f"{name} ended its process, with exit status {self.close()}"
            self._deaths[name] += 1
            if self._deaths[name] >= _MOST_DEATHS:
                self._given_up[name] = fault
            raise UserFault(fault)
        if kind == "failed" or isinstance(content, UserFault):
            raise content
        return pickle.loads(content)


# The rest runs in the child.

_reduction = cache(load_reduction)
_forwarded: list[bytes] = []


def _load(spec: str, publish: Publish) -> bytes:
    """What loading prints is shown once, by the parent."""
    with redirect_stderr(io.StringIO()):
        _reduction(spec)
    return pickle.dumps(None)


def _call(spec: str, name: str, request: bytes, publish: Publish) -> bytes | UserFault:
    reduction, arguments = _reduction(spec), pickle.loads(request)
    try:
        if name not in FUNCTIONS:
            found = ask(reduction.problem, name, *arguments)
        else:
            if name == "extract" and _forwarded != [instance := pickle.dumps(arguments[0])]:
                _forwarded[:] = [instance]  # the way back may use what the way there worked out
                call("forward", reduction.forward, pickle.loads(instance))
            found = call(name, eagerly, getattr(reduction, name), *arguments)
    except UserFault as fault:
        return fault
    try:
        return pickle.dumps(found)
    except Exception as error:
        return UserFault(f"{name} returned what cannot be sent to another process: {error}")
