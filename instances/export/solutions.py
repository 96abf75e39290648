"""What another solver printed for an exported file, read back as an outcome or a matching."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise

from instances.errors import InputError, quoted
from instances.export.program import Program, market_program
from instances.market import Market
from instances.numbers import ZERO, rational
from instances.outcome import Outcome

_VARIABLE = re.compile(r"x\d{1,9}|z\d+_\d+|b\d+_\d+_\d+", re.ASCII)
_LITERAL = re.compile(r"-?\d{1,18}", re.ASCII)
_HALF = Fraction(1, 2)


def read_solution(content: str, market: Market) -> Outcome | list[int]:
    """An outcome of a reduction's market, or the selected positions of its matching instance.

    A MIP solution has each variable's name followed by its value; what is not listed is zero. A
    SAT or MaxSAT solution has `v` lines, of literals or of one digit for each variable. Nothing is
    checked here: a binary counts as 1 if it is above a half.
    """
    lines = [line.split() for line in content.splitlines()]
    if models := [words[1:] for words in lines if words[:1] == ["v"]]:
        size = len(market.goods)
        words = [word for model in models for word in model]
        if words and all(len(word) >= max(2, size) and not word.strip("01") for word in words):
            return [position for position in range(size) if words[-1][position] == "1"]
        return sorted({literal - 1 for literal in _literals(words) if 0 < literal <= size})
    values: dict[str, Fraction] = {}
    for number, words in enumerate(lines, 1):
        for name, value in pairwise(words):
            if _VARIABLE.fullmatch(name) and name not in values:  # dual values may follow
                try:
                    values[name] = rational(value)
                except InputError as error:
                    raise error.at(f"line {number}") from None
    if not values:
        raise InputError("found no variable with a value, and no `v` line")
    if all(name.startswith("x") for name in values):
        return sorted(int(name[1:]) for name, value in values.items() if value > _HALF)
    return _outcome(market_program(market), values)


def _literals(words: list[str]) -> Iterator[int]:
    for word in words:
        if not _LITERAL.fullmatch(word):
            raise InputError(f"{quoted(word)} is not a literal")
        yield int(word)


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
