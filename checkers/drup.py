"""Check a refutation in which every clause follows by unit propagation (DRUP, a subset of DRAT)."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from instances.errors import InputError, quoted

_LINE = re.compile(r"(d )?((?:-?[1-9]\d{0,9} )*)0", re.ASCII)


def refutation_fault(formula: Iterable[Sequence[int]], proof: Iterable[object]) -> str | None:
    """Why these DRAT text lines do not show that the formula is unsatisfiable; None if they do.

    >>> refutation_fault([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "0"])
    >>> refutation_fault([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["0"])
    'line 0 does not follow by unit propagation'
    """
    clauses = _Clauses()
    for clause in formula:
        clauses.add(clause)
    for number, line in enumerate(proof):
        if not isinstance(line, str) or not (parts := _LINE.fullmatch(line)):
            raise InputError(f"proof[{number}]: {quoted(line)} is not a line of DRAT")
        clause = list(map(int, parts[2].split()))
        if parts[1]:
            clauses.delete(clause)
        elif not clauses.imply(clause):
            return f"line {number} does not follow by unit propagation"
        elif not clause:
            return None
        else:
            clauses.add(clause)
    return "the proof does not reach the empty clause"


class _Clauses:
    """Consequences of the formula, and the literals that they force.

    A clause is in the `watching` lists of its first two literals, and in no others.
    """

    def __init__(self) -> None:
        self.watching: defaultdict[int, list[list[int]]] = defaultdict(list)
        self.stored: dict[frozenset[int], list[list[int]]] = {}
        self.true: set[int] = set()
        self.refuted = False

    def add(self, literals: Sequence[int]) -> None:
        clause = [literal for literal in dict.fromkeys(literals) if -literal not in self.true]
        if len(clause) > 1:
            self.stored.setdefault(frozenset(literals), []).append(clause)
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self._conflict(clause):
            self.refuted = True

    def delete(self, literals: Sequence[int]) -> None:
        """Forgetting a clause is always safe; what it has forced stays true."""
        if copies := self.stored.get(frozenset(literals)):
            copies.pop().clear()

    def imply(self, clause: Sequence[int]) -> bool:
        if self.refuted or not self.true.isdisjoint(clause):
            return True
        trail = [-literal for literal in clause if -literal not in self.true]
        found = self._conflict(trail)
        self.true.difference_update(trail)
        return found

    def _conflict(self, trail: list[int]) -> bool:
        """Make the trail true and propagate, extending it. Is some clause left all false?"""
        true, watching = self.true, self.watching
        true.update(trail)
        for literal in trail:
            false = -literal
            if false in true:
                return True
            visiting = iter(watching[false])
            staying = watching[false] = []
            for clause in visiting:
                if not clause:
                    continue
                other = clause[0] if clause[1] == false else clause[1]
                if other not in true:
                    for at in range(2, len(clause)):
                        if -clause[at] not in true:
                            clause[0], clause[1], clause[at] = other, clause[at], false
                            watching[clause[1]].append(clause)
                            break
                    else:
                        staying.append(clause)
                        if -other in true:
                            staying += visiting
                            return True
                        true.add(other)
                        trail.append(other)
                else:
                    staying.append(clause)
        return False
