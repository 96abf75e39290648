"""Ways to maximise a sum of small integer tables over Boolean variables.

`auto` enumerates up to 20 variables, or up to 32 if the instance is dense, and otherwise uses
`maxsat`. Unless that ends at once, simulated annealing looks for good answers on the second core.
"""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, pairwise, product
from typing import Any

from exact.boolean.part import Part, Values
from exact.errors import SolverError
from exact.scheduler import Incumbent, Plan, Proof, Stage, Tracker, race
from instances import limits

NAMES = ("auto", "enumeration", "maxsat")

MAX_ENUMERATED = 32
_AT_ONCE, _INSTANT = 20, 14
"""Variables in one array of sums, and in a part that is settled in a millisecond or two."""
_ALONE = 300
"""Tables up to which MaxSAT runs alone, unless a good answer on the way is still wanted."""
_HEAD_START, _QUICK = 0.6, 2000
"""Seconds that MaxSAT gets, on up to so many tables, before annealing loads its libraries."""


def plan(method: str, parts: Sequence[Part], watched: bool) -> Plan[Part, Values]:
    """The stages of one of `NAMES`. A solve that is `watched` may be stopped for its answer."""
    if method == "enumeration":
        most = max((it.count for it in parts), default=0)
        limits.enforce(most, MAX_ENUMERATED, "variables in an enumeration")
    crowded = watched and sum(it.count > _AT_ONCE for it in parts) > 1
    stages: list[Stage[Part, Values]] = [_maxsat if method == "maxsat" else _enumerate]
    if method == "auto":
        stages = [partial(_warm_up, crowded), partial(_auto, crowded or not watched)]
    return Plan(_start, stages, lambda part: method != "maxsat" and part.count <= _INSTANT)


def _start(part: Part) -> Incumbent[Values]:
    """One sweep of flips. If that gives every table its largest entry, nothing can do better."""
    values = part.climbed([0] * part.count)
    value, bound = part.value(values), part.ceiling
    return Incumbent(values, value, bound, Proof.ENUMERATION if value == bound else None)


def _suits_enumeration(part: Part) -> bool:
    """MaxSAT is quick where few tables fall short of their best, and hopeless on dense cuts."""
    dense = len(part.tables) > 2 * part.count and not any(it.exclusive for it in part.tables)
    return part.count <= (MAX_ENUMERATED if dense else _AT_ONCE)


def _warm_up(crowded: bool, part: Part, tracker: Tracker[Values]) -> None:
    """A good answer for every part, before any one of them takes all the time."""
    if part.count <= _AT_ONCE:
        _enumerate(part, tracker)
    elif crowded or _suits_enumeration(part):
        deque(_annealing(part, tracker, rounds=2), 0)


def _auto(alone: bool, part: Part, tracker: Tracker[Values]) -> None:
    if _suits_enumeration(part):
        _enumerate(part, tracker)
    elif alone and len(part.tables) <= _ALONE:
        _maxsat(part, tracker)
    else:
        pauses = map(time.sleep, [_HEAD_START / 60] * 60 if len(part.tables) <= _QUICK else [])
        race(
            part, tracker, [_maxsat], partial(next, chain(pauses, _annealing(part, tracker)), None)
        )


def _annealing(part: Part, tracker: Tracker[Values], rounds: int | None = None) -> Iterator[None]:
    """It ends the search if it meets the bound, which is RC2's once that has fallen."""
    from exact.boolean.annealing import anneal

    for _ in anneal(part, tracker, rounds):
        if tracker.incumbent.value == tracker.incumbent.bound:
            if tracker.incumbent.value == part.ceiling:
                tracker.prove("annealing", Proof.ENUMERATION)
            else:
                _accept("annealing", part, tracker)
            return
        yield


def _accept(method: str, part: Part, tracker: Tracker[Values]) -> None:
    """Call optimal the answer that meets the bound. The tracker objects if a flip beats that."""
    values = part.climbed(tracker.incumbent.answer)
    tracker.improve(values, part.value(values))
    tracker.prove(method, Proof.SOLVER)


def _enumerate(part: Part, tracker: Tracker[Values]) -> None:
    """All sums over the last variables at once, for each setting of the first ones."""
    import numpy as np

    fixed = max(0, part.count - _AT_ONCE)
    kind = np.min_scalar_type(-sum(max(map(abs, it.entries)) for it in part.tables) - 1)
    layers: list[list[tuple[list[int], Any]]] = [[] for _ in range(part.count)]
    for scope, entries, _ in part.tables:
        array = np.array(entries, kind).reshape([2] * len(scope)).transpose(np.argsort(scope))
        layers[max(scope)].append((sorted(scope), array))
    for first in product((0, 1), repeat=fixed):
        sums = np.zeros(1, kind)
        for last, layer in enumerate(layers):
            free = max(0, last - fixed)  # the gain widens as it meets later variables
            gain = np.zeros([1] * free + [1 if last < fixed else 2], kind)
            for order, table in sorted(layer, key=lambda it: it[0][::-1]):
                piece = table[tuple(first[it] for it in order if it < fixed)]
                shape = [2 if it in order else 1 for it in range(fixed, last + 1)]
                gain = gain + np.reshape(piece, shape or [1])
            sums = (sums.reshape([2] * free + [1]) + gain).reshape(-1)
        best = int(sums.argmax())
        rest = tuple(best >> shift & 1 for shift in reversed(range(part.count - fixed)))
        tracker.improve(first + rest, int(sums[best]))
    tracker.prove("enumeration", Proof.ENUMERATION)


def _maxsat(part: Part, tracker: Tracker[Values]) -> None:
    """A soft clause for each step by which a table can fall short; RC2's word is taken."""
    from pysat.formula import WCNF

    from exact.maxsat import minimise_cost

    formula, top, most = WCNF(), part.count, 0
    for scope, entries, exclusive in part.tables:
        rows = product(*((it + 1, -it - 1) for it in scope))  # the clause that rules each row out
        clauses = dict(zip(rows, entries, strict=True))
        if exclusive:
            formula.append(list(clauses.popitem()[0]))
        levels = sorted(set(clauses.values()))
        most += levels[-1]
        for low, high in pairwise(levels):
            short = [list(clause) for clause, entry in clauses.items() if entry <= low]
            if len(short) > 1:
                top += 1
                formula.extend([*clause, -top] for clause in short)
                short = [[top]]
            formula.append(short[0], weight=high - low)
    true, cost = minimise_cost(formula, lambda cost: tracker.limit(most - cost))
    values = tuple(int(position + 1 in true) for position in range(part.count))
    if part.value(values) != most - cost:
        raise SolverError("RC2's assignment does not have the value that it counted")
    tracker.improve(values, most - cost)
    tracker.limit(most - cost)
    _accept("maxsat", part, tracker)
