"""A known optimum on its way through a reduction."""

import warnings
from typing import Any

from instances.errors import InputError, InputWarning
from instances.files import Loaded
from instances.jsontext import Document
from instances.numbers import text
from instances.optimum import stated_optimum
from reductions.checks.bound import BoundReduction
from reductions.problems.base.decision import Decision
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Value
from reductions.reduction import proof_of


def known_optimum(problem: Problem[Any, Any], instance: Any, file: Loaded) -> Value | None:
    """The optimum that the instance's file states for this problem. For a decision, 1 is yes."""
    try:
        stated = stated_optimum(file)
    except InputError as error:
        return _passed_over(str(error))
    if stated is None:
        return None
    if isinstance(problem, Decision) and stated.is_of(problem.inner.name):
        given, k = instance
        return int(problem.inner.oriented(given).loss(stated.optimum, k) <= 0)
    if stated.problem is None and problem.name == "max-sat":
        return _passed_over(f"{file}: its optimum may be a cost, unless it names `problem max-sat`")
    if not stated.is_of(problem.name):
        return _passed_over(f"{file}: its optimum is for {stated.problem}, not {problem.name}")
    if problem.is_decision and stated.optimum not in (0, 1):
        return _passed_over(f"{file}: the optimum of a decision is 1 for yes, or 0")
    return stated.optimum


def carried_optimum(reduction: BoundReduction, instance: Any, optimum: Value) -> Value | None:
    """The image's optimum, if the reduction claims to give it exactly from this one."""
    proof = proof_of(reduction.declared)
    if (proof is not None and not proof.ok) or not reduction.applies(instance):
        return None
    if reduction.source.is_decision:
        return optimum if reduction.target.is_decision else None
    if reduction.declared.optimum is None or not reduction.complete(instance, optimum):
        return None
    return reduction.optimum(instance, optimum)


def optimum_fields(problem: Problem[Any, Any], optimum: Value) -> Document:
    """How an instance's JSON states its optimum. That of a matching is a count."""
    counted = problem.name == "matching" and optimum.denominator == 1
    return {"problem": problem.name, "optimum": int(optimum) if counted else text(optimum)}


def optimum_comments(problem: Problem[Any, Any], instance: Any, optimum: Value) -> list[str]:
    """How the other formats state it, with what their solvers will print if that differs."""
    comments = [f"{key} {it}" for key, it in optimum_fields(problem, optimum).items()]
    if problem.is_decision:
        comments.append(f"The answer is {'yes' if optimum else 'no'}.")
    elif problem.name == "max-sat":
        comments.append(f"cost {text(sum(filter(None, instance.weights)) - optimum)}")
    return comments


def _passed_over(reason: str) -> Value | None:
    warnings.warn(f"{reason}; the image states none", InputWarning, stacklevel=3)
    return None
