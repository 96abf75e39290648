"""Matching to SAT: a counter asks for k disjoint triplets."""

from collections.abc import Collection, Mapping
from math import ceil

from instances.clauses import completed
from instances.export.dimacs import size_formula
from instances.formula import Formula
from instances.matching import MatchingInstance
from instances.numbers import Exact
from reductions.problems import decision
from reductions.reduction import Reduction

Question = tuple[MatchingInstance, Exact]


def forward(question: Question) -> Formula:
    """The formula that `export --to cnf` writes. Variable k + 1 is the triplet at position k."""
    instance, size = question
    return size_formula(instance, max(0, ceil(size)))


def lift(question: Question, selected: Collection[int]) -> dict[int, int]:
    """The counter's variables follow from the triplets'."""
    variables = range(1, len(question[0].triplets) + 1)
    bits = dict.fromkeys(variables, 0) | {position + 1: 1 for position in selected}
    return completed(forward(question), bits, soft_too=True)


def extract(question: Question, truth: Mapping[int, int]) -> list[int]:
    """The triplets whose variables are true."""
    return [position for position in range(len(question[0].triplets)) if truth[position + 1]]


reduction = Reduction(
    "matching to SAT", forward, lift, extract, problem=decision("matching"), target="sat"
)
