"""What another solver printed for an exported file, read back as an outcome or a matching."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from instances import limits
from instances.errors import InputError, quoted
from instances.export.listings import listed_values
from instances.export.models import true_positions
from instances.export.program import Program, market_program, matching_program
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import ZERO, decimal_text, rational
from instances.outcome import Outcome

_HALF = Fraction(1, 2)
_NOISE = Fraction(1, 10**5)  # GLPK calls a number this near whole; the others ask for more


class NotWhole(Exception):
    """A solution that was read, but in which a binary is neither 0 nor 1."""


class Solution(NamedTuple):
    """An outcome, or the positions of a matching. `note` tells of any rounding."""

    answer: Outcome | list[int]
    note: str = ""


def read_solution(
    content: str, market: Market, matching: MatchingInstance | None, tolerance: Fraction
) -> Solution:
    """The answer in a solver's file, for an export of the market or of the matching behind it.

    What is not listed is zero. A binary is rounded if it is within `tolerance` or 10⁻⁵ of 0 or 1,
    and is otherwise NotWhole. Feasibility is not checked here.
    """
    programs = [market_program(market)]
    if matching is not None:
        if (selected := true_positions(content, len(matching.triplets))) is not None:
            return Solution(selected)
        programs.append(matching_program(matching))
    values = listed_values(content, programs)
    note = rounding_note({name: it for name, it in values.items() if name[0] != "b"}, tolerance)
    if matching is not None and all(name[0] == "x" for name in values):
        return Solution(sorted(int(name[1:]) for name, it in values.items() if it > _HALF), note)
    return Solution(_outcome(programs[0], values), note)


def answer_text(path: Path) -> str:
    """What a solver printed, with plain line ends. PowerShell redirects output as UTF-16."""
    limits.enforce(path.stat().st_size, limits.MAX_FILE_BYTES, "bytes in a file")
    raw = path.read_bytes()
    content = raw.decode("utf-16" if raw[:2] == b"\xff\xfe" else "utf-8-sig", "replace")
    return "\n".join(content.splitlines()) + "\n"


def rounding_note(values: Mapping[str, Fraction], tolerance: Fraction, binary: bool = True) -> str:
    """How far the values of binaries, or else of integers, are from whole. Too far is NotWhole."""
    nearest = {name: int(it > _HALF) if binary else round(it) for name, it in values.items()}
    misses = {name: abs(it - nearest[name]) for name, it in values.items()}
    if not any(misses.values()):
        return ""
    worst = max(misses, key=misses.__getitem__)
    plural, goal = ("binaries", "0 or 1") if binary else ("integers", nearest[worst])
    miss = f"{worst} is {decimal_text(misses[worst])} away from {goal}"
    if misses[worst] > max(tolerance, _NOISE):
        raise NotWhole(f"the {plural} are not whole numbers within the tolerance: {miss}")
    return f"the {plural} were rounded: {miss}"


def _outcome(program: Program, values: Mapping[str, Fraction]) -> Outcome:
    prices: dict[str, Fraction] = {}
    payments: dict[str, dict[str, Fraction]] = {}
    for name, value in values.items():
        if name not in program.meanings:
            raise InputError(f"{quoted(name)} is not a variable of this market")
        meaning = program.meanings[name]
        good = meaning["good"]
        if "buyer" in meaning:
            row = payments.setdefault(meaning["buyer"], {})
            row[good] = row.get(good, ZERO) + value / program.scale
        elif value > _HALF:
            if good in prices:
                raise InputError(f"good {quoted(good)} has two prices")
            prices[good] = rational(meaning["price"])
    for name in values:  # a stray payment needs some price, so that the checker can judge it
        meaning = program.meanings[name]
        prices.setdefault(meaning["good"], rational(meaning["price"]))
    return Outcome.from_payments(prices, payments)
