"""Tell what a user's object is by its class. Its attributes may mean anything."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView

from instances.errors import InputError, quoted

_RETURN = "and return Path(name), where name ends in"
_WRITING = {
    ("pyomo", "BlockData"): "call model.write(name, io_options={'symbolic_solver_labels': True}) "
    f"{_RETURN} .lp",
    ("gurobipy", "Model"): f"call model.write(name) {_RETURN} .mps",
    ("docplex", "Model"): f"call model.export_as_lp(name) {_RETURN} .lp",
    ("ortools", "Solver"): "write the text of model.ExportModelAsLpFormat(False) to a file, "
    "and return its Path",
    ("ortools", "Model", "export_to_lp_string"): "write the text of model.export_to_lp_string() "
    "to a file, and return its Path",
    ("ortools", "CpModel"): "use pywraplp, since CP-SAT writes no LP or MPS: "
    "write the text of its ExportModelAsLpFormat(False) to a file, and return its Path",
    ("highspy", "Highs"): f"call model.writeModel(name) {_RETURN} .mps",
    ("pyscipopt", "Model"): f"call model.writeProblem(name) {_RETURN} .lp",
}
"""How to hand over a model, by its package, its class, and any method that it must have."""
_FILE_NAME = re.compile(r"[^\n]*\.(lp|mps|opb|w?cnf|qubo|tsp|smt2|json)(\.(gz|bz2|xz))?")


def is_from(thing: object, package: str, *classes: str) -> bool:
    """`isinstance` for classes of a package that need not be installed, and is not imported."""
    return any(_package(it) == package and it.__name__ in classes for it in type(thing).__mro__)


def is_array(thing: object) -> bool:
    """Whether it follows numpy's array protocol, and has `tolist`."""
    return hasattr(type(thing), "__array__") and hasattr(type(thing), "tolist")


def is_listing(thing: object) -> bool:
    """Whether it is a sequence, a set, an iterator or an array; text and mappings are not."""
    if isinstance(thing, str | bytes | bytearray | Mapping):
        return False
    return isinstance(thing, Sequence | Set | ValuesView | Iterator) or is_array(thing)


def described(thing: object) -> str:
    """The name of its type, for a message. What is built into Python is also shown.

    >>> from fractions import Fraction
    >>> described([1]), described(Fraction(1, 2)), described(None)
    ('the list [1]', 'an object of type fractions.Fraction', 'None')
    """
    name, package = type(thing).__name__, _package(type(thing))
    if package == "builtins":
        return "None" if thing is None else f"the {name} {quoted(thing)}"
    ours = package == "instances" or package.startswith("_")
    return f"an object of type {name if ours else f'{package}.{name}'}"


def refusal(thing: object, wanted: str) -> InputError:
    """The error for what is none of the forms that are `wanted`, with any way to hand it over."""
    cause = f"{described(thing)}, not {wanted}"
    if isinstance(thing, str) and _FILE_NAME.fullmatch(thing):
        return InputError(f"{cause}; return a file's name as a pathlib.Path")
    for (package, name, *methods), advice in _WRITING.items():
        if is_from(thing, package, name) and all(hasattr(thing, it) for it in methods):
            return InputError(f'{cause}; for the target "mip", {advice}')
    return InputError(cause)


def _package(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]
