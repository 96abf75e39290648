"""A misspelt attribute of a problem would be ignored in silence, so it is refused."""

import difflib
from collections.abc import Collection
from typing import Any

from instances.errors import InputError, quoted

_SAME = {"maximize": "maximise", "maximal": "maximise", "sense": "maximise", "objective": "value"}
_SAME |= {"cost": "value", "domains": "choices", "verify": "check", "cases": "instances"}
_SPELLED = (
    "name",
    "kind",
    "maximise",
    "weighted",
    "hardness",
    "choices",
    "check",
    "value",
    "instances",
    "candidates",
    "smaller",
    "planted",
    "outside",
    "to_json",
    "from_json",
)


def require_spelling(problem: Any, own: Collection[str], known: Collection[str]) -> None:
    """Refuse any of the class's `own` names that seems meant for one which it does not define.

    A class that defines `instances`, `value`, `to_json` and `from_json` may name helpers freely.
    """
    sense = problem.maximise
    if not isinstance(sense, int | property):
        raise InputError(f"{problem.__name__}: maximise is True or False, not {quoted(sense)}")
    complete = {"instances", "value", "to_json", "from_json"} <= set(own)
    for name in (it for it in own if not it.startswith("_") and it not in known):
        given = getattr(problem, name)
        opposite = name.startswith("minim") and isinstance(given, bool)
        if opposite and "maximise" not in own and (given or not complete):
            raise InputError(
                f"{problem.__name__}: there is no attribute {name}; write maximise = {not given}"
            )
        near = difflib.get_close_matches(name, _SPELLED, n=1, cutoff=0.8)
        meant = _SAME.get(name) or next(iter(near), None)
        harmless = complete and (meant != "maximise" or given is not False)
        if meant and meant not in own and not harmless:
            raise InputError(
                f"{problem.__name__}: there is no attribute {name}; did you mean {meant}? If it is "
                f"a helper, call it _{name}"
            )
