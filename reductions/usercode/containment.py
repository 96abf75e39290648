"""A user's code, run in child processes: it cannot end the command, or keep it waiting for ever.

The file is run once, here, and its functions are sent to the children. `extract` has processes of
its own, in which `lift` never runs, so it cannot replay what `lift` saw. Each process orders sets
differently, as `reduce` and `round` would, and in the same way on every run.

This guards against mistakes, not against malice: the code still runs with the user's rights.
"""

import io
import math
import pickle
import queue
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, nullcontext, redirect_stderr, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from exact.child import Child, Inbox, Publish
from exact.deadlines import deadline_after
from exact.errors import TooLarge, Undecided
from exact.work import metered, spend, steps_left
from instances.errors import InputError
from reductions.reduction import FUNCTIONS, Reduction
from reductions.usercode import tasks
from reductions.usercode.calling import (
    Overrun,
    UserFault,
    call,
    load_algorithm,
    load_reduction,
    loading,
)
from reductions.usercode.guarded import ask, guarded, own_part
from reductions.usercode.lines import Lines, watched_lines, watching_lines
from reductions.usercode.pickling import PickledModule
from reductions.usercode.turns import in_turn

CALL_SECONDS = 20.0
"""For each call of a user's reduction, unless a time limit is given."""

_LOAD_SECONDS, _PIPE_SECONDS = 60.0, 1.0
_MOST_DEATHS = {"reduction": 3, "algorithm": 20}
_HASH_SEEDS = (0, 1, 2, 3)


@contextmanager
def contained(spec: str, time_limit: float | None = None) -> Iterator[Reduction]:
    """The reduction of `FILE.py:NAME`, with each function run in a child under the time limit.

    A call that ends its process is a UserFault, and one that runs out of time is an Overrun.
    """
    seconds = CALL_SECONDS if time_limit is None else time_limit
    with loading(seconds + _LOAD_SECONDS / 4):
        reduction = load_reduction(spec)
    with ExitStack() as stack:
        module = PickledModule.of(reduction, spec, "reduction")
        yield in_children(reduction, module, seconds, stack)


def in_children(
    reduction: Reduction, module: PickledModule, seconds: float, stack: ExitStack
) -> Reduction:
    """The reduction that the module holds, calling children that end with the stack."""
    main, apart, *others = (
        stack.enter_context(closing(_Process(module, seconds, it))) for it in _HASH_SEEDS
    )
    parts: dict[str, Any] = {
        name: Remote(name, main) for name in FUNCTIONS if getattr(reduction, name) is not None
    }
    parts["forward"] = Remote("forward", main, [apart, *others])
    if reduction.extract is not None:
        parts["extract"] = Remote("extract", apart, [main, *others])
    for role in ("problem", "target"):
        if own_part(getattr(reduction, role)) is not None:
            parts[role] = guarded(getattr(reduction, role), partial(main.ask, role))
    return replace(reduction, **parts)


@contextmanager
def contained_algorithm(spec: str, time_limit: float | None) -> Iterator[tuple["Remote", str]]:
    """The same for the function of `FILE.py:NAME`, with no default limit; and the full spec."""
    deadline_after(time_limit)
    with loading(None if time_limit is None else time_limit + _LOAD_SECONDS / 4):
        function, source = load_algorithm(spec)
    module = PickledModule.of(function, spec, "algorithm")
    with closing(_Process(module, math.inf if time_limit is None else time_limit, 0)) as process:
        yield Remote("the algorithm", process), source


class Remote:
    """A function in another process. It can also run `elsewhere`, with other orders of sets."""

    def __init__(self, name: str, home: "_Process", others: Sequence["_Process"] = ()) -> None:
        self._name, self._home, self._others = name, home, others

    @property
    def recipe(self) -> tuple[PickledModule, float]:
        """The module and the time limit, from which a worker can start children of its own."""
        return self._home.module, self._home.seconds

    def __call__(self, *arguments: object) -> Any:
        return self.run(tasks.alone, self._name, *arguments)

    def run(self, task: Callable[..., Any], *arguments: object) -> Any:
        """`task(the function, *arguments)`."""
        self._home.send(self._name, _packed(task, arguments))
        return self._home.receive(self._name)

    def elsewhere(self, most: int, task: Callable[..., Any], *arguments: object) -> list[Any]:
        """What `run` gives in up to `most` of the other processes, or a UserFault."""
        request, found = _packed(task, arguments), list[Any]()
        for process in self._others[:most]:
            process.send(self._name, request, quiet=True)
        for process in self._others[:most]:
            try:
                found.append(process.receive(self._name))
            except (UserFault, Undecided) as fault:  # every answer must be taken, even so
                found.append(fault)
        for late in (it for it in found if isinstance(it, Undecided)):
            raise late
        return found


class _Process:
    """One child, started on demand and again after it has died."""

    def __init__(self, module: PickledModule, seconds: float, hash_seed: int) -> None:
        self.module, self.seconds, self._hash_seed = module, seconds, hash_seed
        self._child: Child | None = None
        self._inbox: Inbox = queue.SimpleQueue()
        self._loading = False
        self._given_up: dict[str, str] = {}
        self._deaths: Counter[str] = Counter()

    def ask(self, role: str, method: str, *arguments: Any) -> Any:
        """Call a method of the reduction's problem or target. A solve gets its own time as well."""
        self.send(method, _packed(_ask, (role, method, *arguments)), whole=True)
        return self.receive(method, arguments[-1] if method in ("solve", "listing") else 0)

    def send(self, name: str, request: bytes, *, quiet: bool = False, whole: bool = False) -> None:
        """A function that has run out of time, or keeps dying, is not waited for again."""
        if name in self._given_up:
            raise Overrun(self._given_up[name])
        if self._child is None:
            self._inbox, self._loading = queue.SimpleQueue(), True
            self._child = Child(self._inbox, {"PYTHONHASHSEED": str(self._hash_seed)})
            self._child.submit(partial(_load, self.module))
        lines = watched_lines()
        limits = steps_left(), None if lines is None else Lines(lines.most, lines.must_end)
        self._child.submit(partial(_call, None if whole else name, request, quiet, *limits))

    def receive(self, name: str, more_seconds: float = 0) -> Any:
        """The answer to what was sent."""
        if self._loading:
            self._loading = False
            try:
                with metered(charged=False):
                    self._answer("loading it", self.seconds + _LOAD_SECONDS)
            except (UserFault, InputError) as fault:
                self.close()
                raise InputError(f"{self.module.spec}: {fault}") from None
        return self._answer(name, self.seconds + more_seconds)

    def close(self) -> int | None:
        """End the child; its exit status, if there was one."""
        child, self._child = self._child, None
        return None if child is None else child.stop()

    def _answer(self, name: str, seconds: float) -> Any:
        try:
            _, kind, content = self._inbox.get(timeout=min(seconds + _PIPE_SECONDS, 10**6))
        except queue.Empty:
            self.close()
            self._given_up[name] = f"time limit: {name} did not return within {seconds:g} s"
            raise Overrun(self._given_up[name]) from None
        if kind == "died":
            fault = f"{name} ended its process, with exit status {self.close()}"
            self._deaths[name] += 1
            if self._deaths[name] >= _MOST_DEATHS[self.module.default_name]:
                self._given_up[name] = fault
            raise UserFault(fault)
        if kind == "failed":
            raise content
        reply, spent, reached = content
        if (lines := watched_lines()) is not None:
            lines.reached |= reached
        with suppress(TooLarge):  # the child has kept the limit
            spend(spent)
        if isinstance(reply, Exception):
            raise reply
        return pickle.loads(reply)


def _packed(task: Callable[..., Any], arguments: Sequence[object]) -> bytes:
    try:
        return pickle.dumps((task, arguments))
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise InputError(f"instances and solutions must pickle: {error}") from None


# The rest runs in the child.

_Reply = tuple[bytes | Exception, int, set[tuple[str, int]]]
"""The pickled result or the fault, the steps that it took, and the lines that it reached."""

_state: dict[str, Any] = {}
"""The user's `code`, and the instance that `forward` was last called on."""


def _load(module: PickledModule, publish: Publish) -> _Reply:
    _state["code"] = module.opened()
    return pickle.dumps(None), 0, set()


def _ask(reduction: Reduction, role: str, method: str, *arguments: object) -> Any:
    return ask(own_part(getattr(reduction, role)), method, *arguments)


def _call(
    name: str | None,
    request: bytes,
    quiet: bool,
    steps: int | None,
    lines: Lines | None,
    publish: Publish,
) -> _Reply:
    code, (task, arguments) = _state["code"], pickle.loads(request)
    with metered(math.inf if steps is None else steps) as meter:
        try:
            with redirect_stderr(io.StringIO()) if quiet else nullcontext():
                if task in (tasks.forward, tasks.extract, tasks.trace):
                    source = arguments[0]
                    if task is not tasks.forward and _state.get("forwarded") is not source:
                        # The way back may use what the way there worked out.
                        in_turn(partial(call, "forward", code.forward, source.copy()), id)
                    _state["forwarded"] = source
                with watching_lines(lines):
                    found = task(getattr(code, name) if name in FUNCTIONS else code, *arguments)
            reply = _pickled(name, found)
        except (UserFault, TooLarge) as error:
            reply = error
    return reply, meter.spent, set() if lines is None else lines.reached


def _pickled(name: str | None, found: object) -> Any:
    try:
        return pickle.dumps(found)
    except Exception as error:
        return UserFault(f"{name} returned what cannot be sent to another process: {error}")
