"""SMT-LIB text, through z3's parser; and z3's own objects.

z3's parser runs the commands that it reads, and some of those read or write files. So it is given
only the commands that state a problem.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import z3

from instances.errors import InputError, quoted
from instances.kinds.recognition import described, is_listing
from instances.readers.z3_terms import TermReader
from instances.smt import SORTS, Smt, Unsupported, arguments

_TOKENS = re.compile(r';[^\n]*|"[^"]*"|\|[^|]*\||[()]|[^\s()";|]+|["|]')
_STATING = {"declare-const", "declare-fun", "define-const", "define-fun", "define-sort"}
_STATING |= {"assert", "assert-soft", "minimize", "maximize"}
_HARMLESS = ("set-logic", "set-info", "set-option", "echo")


def smt_from(model: object) -> Smt:
    """A `Solver`, an `Optimize`, a term, a list of terms, or text."""
    if isinstance(model, Smt):
        return model
    if isinstance(model, str):
        return _from_text(model)
    if isinstance(model, z3.Solver | z3.Optimize):
        return _from_solver(model, {})
    if isinstance(model, z3.ExprRef):
        model = [model]
    if not is_listing(model) and not isinstance(model, z3.AstVector):
        raise InputError(f"expected z3's constraints or SMT-LIB text, found {described(model)}")
    reader = TermReader({})
    assertions = [reader.assertion(it) for it in list(model)]  # type: ignore[call-overload]
    return Smt(reader.variables, reader.terms, assertions)


def _from_solver(solver: Any, declared: dict[str, str]) -> Smt:
    reader = TermReader(declared)
    assertions = reader.assertions(solver.assertions())
    assertions += _trackers(solver, reader, assertions)
    objectives = list(solver.objectives()) if isinstance(solver, z3.Optimize) else []
    if len(objectives) > 1:
        raise Unsupported(f"it has {len(objectives)} objectives, and can have only one")
    if not objectives:
        return Smt(reader.variables, reader.terms, assertions)
    # z3 hands back a maximum as the minimum of its negation, and only its text tells the two apart.
    (goal,) = objectives
    negated = z3.is_app_of(goal, z3.Z3_OP_UMINUS) or not goal.num_args()
    maximise = negated and "\n(maximize" in f"\n{solver.sexpr()}"
    objective = reader.position(goal)
    if maximise:
        objective = reader.scaled(-1, objective)
    return Smt(reader.variables, reader.terms, assertions, objective, maximise)


def _trackers(solver: Any, reader: TermReader, assertions: Sequence[int]) -> list[int]:
    """`assert_and_track(term, p)` is handed back as p → term, and the solver assumes p in silence.

    Nothing else tells it from an implication. So where a Boolean is used in just that way, the
    solver is asked whether it can be false. For a tracker it says no without a search.
    """
    terms, implied = reader.terms, reader.implications.intersection(assertions)
    denials = {terms[at][1] for at in implied if terms[terms[at][1]][0] == "not"}
    used = set(assertions)
    for at, term in enumerate(terms if denials else ()):
        if at not in denials:
            used.update(arguments(term)[at in implied :])
    suspects = {
        at: z3.Not(z3.Bool(terms[at][1], solver.ctx))
        for at in sorted({terms[it][1] for it in denials - used} - used)
        if terms[at][0] == "variable"
    }
    if not suspects:
        return []
    solver.set("rlimit", 20_000 + 200 * len(terms))
    try:
        if solver.check(*suspects.values()) != z3.unsat:
            return []
        return [at for at, denial in suspects.items() if solver.check(denial) == z3.unsat]
    finally:
        solver.set("rlimit", 0)


def _from_text(text: str) -> Smt:
    if "\0" in text:
        raise InputError("SMT-LIB text cannot hold the character NUL")
    kept, declared, asked, done = [], dict[str, str](), False, 0
    for start, end, words in _commands(text):
        if (command := words[1]) == "exit":
            break
        if command in _STATING and not asked:
            kept += ["\n" * text.count("\n", done, start), text[start:end]]
            done = end
            if command.startswith("declare-") and len(words) in (5, 7) and words[-2] in SORTS:
                declared[words[2].strip("|")] = words[-2]
        elif command == "check-sat" and len(words) == 3:
            asked = True
        elif command not in _HARMLESS and not command.startswith("get-"):
            why = "comes after check-sat" if command in _STATING else "is not supported"
            one = "; a file states one problem, over Booleans and linear arithmetic"
            raise Unsupported(
                f"line {_line(text, start)}: the command {quoted(command)} {why}{one}"
            )
    solver = z3.Optimize(ctx=z3.Context())
    try:
        solver.from_string("".join(kept).encode(errors="replace"))
    except z3.Z3Exception as error:
        said = (
            error.value.decode(errors="replace") if isinstance(error.value, bytes) else str(error)
        )
        first = said.strip().splitlines()[0].removeprefix('(error "').removesuffix('")').strip()
        cause = re.sub(r"^(line \d+) column \d+", r"\1", first)
        raise InputError(cause[:200]) from None
    return _from_solver(solver, declared)


def _commands(text: str) -> Iterator[tuple[int, int, list[str]]]:
    """Where each command starts and ends, and its first few tokens."""
    depth, start, words = 0, 0, list[str]()
    for match in _TOKENS.finditer(text):
        if (token := match[0])[0] == ";":
            continue
        # z3 takes a backslash for an escape, and would end the token at another place than we do.
        if token in '"|' or (token[0] == "|" and "\\" in token) or (not depth and token != "("):
            place = f"line {_line(text, match.start())}"
            raise InputError(f"{place}: expected SMT-LIB, found {quoted(token)}")
        if not depth:
            start, words = match.start(), []
        if len(words) < 8:
            words.append(token)
        depth += (token == "(") - (token == ")")
        if not depth:
            yield start, match.end(), words
    if depth:
        raise InputError(f"line {_line(text, start)}: the command is not closed")


def _line(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1
