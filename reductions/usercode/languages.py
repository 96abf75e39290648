"""What a problem's `constraints` returned, as an instance of the shipped problem that it states."""

from pathlib import PurePath
from typing import Any, NamedTuple

from instances.errors import InputError, quoted
from instances.formula import Formula
from instances.kinds.kind import Image
from instances.kinds.recognition import is_array, is_from, is_listing, refusal
from instances.mip import Mip
from instances.qubo import Qubo
from instances.smt import Smt
from reductions.problems import source_problem
from reductions.problems.base.interface import Problem

_SUFFIXES = {".smt2": "smt", ".lp": "mip", ".mps": "mip", ".opb": "mip", ".qubo": "qubo"}
_SUFFIXES |= {".cnf": "sat", ".wcnf": "sat"}
_OPTIMISED = {"smt": "omt", "sat": "max-sat"}
_FORMS = "a model of z3, PuLP, pysat or dimod, SMT-LIB text, a list of clauses or a Mip"


class Statement(NamedTuple):
    """The name of a shipped problem, and its instance. Both are plain data."""

    language: str
    image: Image


def statement(problem: Problem[Any, Any], returned: Any) -> Statement:
    """An InputError reads on from "constraints returned"."""
    sense = None if problem.is_decision else bool(problem.maximise)
    language = _language(returned, sense)
    # With the form that optimises, an objective is read even where it is then refused.
    has_goal = language == "smt" or sense is not None or _has_soft_clauses(returned)
    reader = source_problem(_OPTIMISED.get(language, language) if has_goal else language)
    image = reader.instance_kind.image(returned)
    stated = _sense(image.instance, reader)
    if sense is None and stated is not None:
        raise InputError(f"a model with an objective; write maximise = {stated} in the class")
    if sense is not None and stated not in (None, sense):
        does = "maximises" if stated else "minimises"
        raise InputError(f"a model that {does}, but the class has maximise = {sense}")
    if sense is not None and (is_from(returned, "z3", "Solver") or _has_z3_terms(returned)):
        raise InputError("no objective, but the class has maximise or value; return an Optimize")
    return Statement(language if sense is None else reader.name, image)


def _language(returned: Any, maximise: bool | None) -> str:
    """A list of lists is a QUBO's matrix only where the value is minimised, as no formula's is."""
    if isinstance(returned, PurePath):
        for suffix in filter(_SUFFIXES.__contains__, reversed(returned.suffixes)):
            return _SUFFIXES[suffix]
        raise InputError(
            f"the path {quoted(returned)}, which ends in none of {', '.join(_SUFFIXES)}"
        )
    if isinstance(returned, Smt | str) or is_from(returned, "z3", "Z3PPObject"):
        return "smt"
    if isinstance(returned, Mip) or is_from(returned, "pulp", "LpProblem"):
        return "mip"
    if isinstance(returned, Formula) or _comes_from(returned, "pysat", "cnfgen"):
        return "sat"
    if isinstance(returned, Qubo | dict) or _comes_from(returned, "dimod", "scipy"):
        return "qubo"
    if _has_z3_terms(returned):
        return "smt"
    if is_listing(returned):
        return "qubo" if maximise is False else "sat"
    raise refusal(returned, _FORMS)


def _comes_from(thing: object, *packages: str) -> bool:
    return any(it.__module__.partition(".")[0] in packages for it in type(thing).__mro__)


def _has_z3_terms(returned: Any) -> bool:
    if not is_listing(returned) or is_array(returned):
        return False
    return any(isinstance(it, bool) or is_from(it, "z3", "ExprRef") for it in returned)


def _has_soft_clauses(returned: Any) -> bool:
    return is_from(returned, "pysat", "WCNF") and bool(returned.soft)


def _sense(instance: Any, reader: Problem[Any, Any]) -> bool | None:
    """Whether the instance is maximised; None if it has no objective."""
    if isinstance(instance, Smt):
        return None if instance.objective is None else instance.maximise
    if isinstance(instance, Mip):
        return instance.maximise if instance.objective else None
    return None if reader.is_decision else reader.maximise
