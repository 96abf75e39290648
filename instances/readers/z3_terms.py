"""z3's terms as the terms of an `Smt`. It goes through z3's C interface, which is far faster."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

import z3

from instances import limits
from instances.errors import InputError, quoted
from instances.kinds.recognition import described
from instances.numbers import ONE, Exact, plain, rational
from instances.smt import BOOL, INT, REAL, Term, Unsupported

_SORTS = {z3.Z3_BOOL_SORT: BOOL, z3.Z3_INT_SORT: INT, z3.Z3_REAL_SORT: REAL}
_AS_THEY_ARE = {z3.Z3_OP_AND: "and", z3.Z3_OP_OR: "or", z3.Z3_OP_NOT: "not", z3.Z3_OP_ITE: "ite"}
_AS_THEY_ARE |= {z3.Z3_OP_TRUE: "and", z3.Z3_OP_FALSE: "or"}
_COMPARISONS = {z3.Z3_OP_EQ: "=", z3.Z3_OP_IFF: "=", z3.Z3_OP_LE: "<=", z3.Z3_OP_LT: "<"}
_COMPARISONS |= {z3.Z3_OP_GE: ">=", z3.Z3_OP_GT: ">"}
_COUNTS = {z3.Z3_OP_PB_AT_MOST: "<=", z3.Z3_OP_PB_LE: "<=", z3.Z3_OP_PB_EQ: "="}
_COUNTS |= {z3.Z3_OP_PB_AT_LEAST: ">=", z3.Z3_OP_PB_GE: ">="}
_ONLY = "only Booleans and linear arithmetic are supported"


class _Refused(Exception):
    """Why a term is not supported, in words that follow the term."""


class TermReader:
    """Collects `variables` and `terms`. Equal terms stand once, and constants are worked out."""

    def __init__(self, declared: dict[str, str]) -> None:
        self.variables, self.terms = dict(declared), list[Term]()
        self.implications = set[int]()
        self._positions: dict[Term, int] = {}
        self._read: dict[tuple[int, int], int] = {}
        self._alive: list[object] = []  # z3 reuses the address of a term that was let go

    def assertions(self, vector: Any) -> list[int]:
        """The positions of the terms in z3's vector."""
        self._alive.append(vector)
        context = vector.ctx.ref()
        found = (z3.Z3_ast_vector_get(context, vector.vector, at) for at in range(len(vector)))
        return [self._walk(vector.ctx, it) for it in found]

    def assertion(self, given: object) -> int:
        """The position of a term that is true or false. Python works out `0 == 1` by itself."""
        if type(given).__name__ == "bool":
            return self._add("and" if given else "or")
        if not isinstance(given, z3.BoolRef):
            shown = f"the term {quoted(given)}" if z3.is_expr(given) else described(given)
            raise InputError(f"{shown} is no constraint of z3's")
        return self.position(given)

    def position(self, term: Any) -> int:
        """The position of one of z3's terms."""
        self._alive.append(term)
        return self._walk(term.ctx, term.as_ast())

    def scaled(self, factor: Exact, at: int) -> int:
        """The position of a multiple."""
        if (term := self.terms[at])[0] == "number":
            return self._number(factor * term[1])
        if term[0] == "*":
            factor, at = factor * term[1], term[2]
        return at if factor == 1 else self._add("*", plain(factor), at)

    def _walk(self, owner: Any, root: Any) -> int:
        """Without recursion, since Python's `sum` nests a term as deeply as it is long."""
        context, read, key = owner.ref(), self._read, id(owner)
        waiting: list[tuple[Any, list[Any] | None]] = [(root, None)]
        while waiting:
            term, parts = waiting.pop()
            if (key, term.value) in read:
                continue
            try:
                if parts is not None:
                    found = self._applied(owner, term, [read[key, it.value] for it in parts])
                    read[key, term.value] = found
                elif z3.Z3_get_ast_kind(context, term) == z3.Z3_QUANTIFIER_AST:
                    raise _Refused(f"has a quantifier; {_ONLY}")
                else:
                    count = z3.Z3_get_app_num_args(context, term)
                    parts = [z3.Z3_get_app_arg(context, term, at) for at in range(count)]
                    waiting += [(term, parts), *((it, None) for it in reversed(parts))]
            except _Refused as why:
                raise Unsupported(
                    f"{quoted(z3.Z3_ast_to_string(context, term))[1:-1]} {why}"
                ) from None
        return read[key, root.value]

    def _applied(self, owner: Any, term: Any, parts: Sequence[int]) -> int:
        context = owner.ref()
        function = z3.Z3_get_app_decl(context, term)
        kind = z3.Z3_get_decl_kind(context, function)
        if kind in _AS_THEY_ARE:
            return self._add(_AS_THEY_ARE[kind], *parts)
        if kind in _COMPARISONS:
            return self._all([self._compared(_COMPARISONS[kind], *it) for it in pairwise(parts)])
        if kind == z3.Z3_OP_ANUM:
            return self._number(rational(z3.Z3_get_numeral_string(context, term)))
        if kind in _COUNTS:
            side, *weights = map(rational, z3.FuncDeclRef(function, owner).params())
            pairs = zip(parts, weights or [ONE] * len(parts), strict=True)
            each = [self._add("ite", at, self._number(it), self._number(0)) for at, it in pairs]
            return self._compared(_COUNTS[kind], self._sum(each), self._number(side))
        if (found := self._derived(kind, parts)) is not None:
            return found
        symbol = z3.Z3_get_decl_name(context, function)
        if z3.Z3_get_symbol_kind(context, symbol) == z3.Z3_INT_SYMBOL:
            name = f"k!{z3.Z3_get_symbol_int(context, symbol)}"
        else:
            name = z3.Z3_get_symbol_string_bytes(context, symbol).decode(errors="replace")
        sort = z3.Z3_get_sort(context, term)
        if (known := _SORTS.get(z3.Z3_get_sort_kind(context, sort))) is None:
            raise _Refused(f"has the sort {z3.Z3_sort_to_string(context, sort)}; {_ONLY}")
        if kind == z3.Z3_OP_UNINTERPRETED and not parts:
            if self.variables.setdefault(name, known) != known:
                raise _Refused("is the name of two variables, of different sorts")
            return self._add("variable", name)
        if name == "abs" and kind != z3.Z3_OP_UNINTERPRETED:
            negative = self._add("<", parts[0], self._number(0))
            return self._add("ite", negative, self.scaled(-1, parts[0]), parts[0])
        raise _Refused(f"uses the function {quoted(name)}; {_ONLY}")

    def _derived(self, kind: int, parts: Sequence[int]) -> int | None:
        """An operator that ours can express; None for any other."""
        match kind:
            case z3.Z3_OP_IMPLIES:
                at = self._add("or", *(self._add("not", it) for it in parts[:-1]), parts[-1])
                self.implications.add(at)
                return at
            case z3.Z3_OP_DISTINCT:
                limits.enforce(math.comb(len(parts), 2), limits.MAX_ENUMERATION, "distinct pairs")
                return self._all([self._differ(*it) for it in combinations(parts, 2)])
            case z3.Z3_OP_XOR:
                odd, *rest = parts
                for it in rest:
                    odd = self._differ(odd, it)
                return odd
            case z3.Z3_OP_ADD:
                return self._sum(parts)
            case z3.Z3_OP_SUB:
                return self._sum([parts[0], *(self.scaled(-1, it) for it in parts[1:])])
            case z3.Z3_OP_UMINUS:
                return self.scaled(-1, parts[0])
            case z3.Z3_OP_MUL:
                unknown = [it for it in parts if self.terms[it][0] != "number"]
                if len(unknown) > 1:
                    raise _Refused("is nonlinear: it is a product of two unknowns")
                factor = math.prod(self.terms[it][1] for it in parts if it not in unknown)
                return self.scaled(factor, unknown[0]) if unknown else self._number(factor)
            case z3.Z3_OP_DIV | z3.Z3_OP_IDIV | z3.Z3_OP_MOD:
                quotient, *divisors = parts
                for it in divisors:
                    quotient = self._divided(kind, quotient, it)
                return quotient
            case z3.Z3_OP_POWER:
                raise _Refused("is nonlinear: it is a power")
            case z3.Z3_OP_TO_REAL:
                return parts[0]
            case z3.Z3_OP_TO_INT:
                return self._floor(parts[0])
            case z3.Z3_OP_IS_INT:
                return self._add("=", self._floor(parts[0]), parts[0])
        return None

    def _divided(self, kind: int, above: int, below: int) -> int:
        """In SMT-LIB a remainder is never negative."""
        if self.terms[below][0] != "number":
            raise _Refused("is nonlinear: it divides by an unknown")
        if not (divisor := self.terms[below][1]):
            raise _Refused("divides by 0")
        if kind == z3.Z3_OP_DIV:
            return self.scaled(1 / Fraction(divisor), above)
        floor = self._floor(self.scaled(1 / Fraction(abs(divisor)), above))
        if kind == z3.Z3_OP_IDIV:
            return self.scaled(1 if divisor > 0 else -1, floor)
        return self._sum([above, self.scaled(-abs(divisor), floor)])

    def _floor(self, at: int) -> int:
        term = self.terms[at]
        return self._number(math.floor(term[1])) if term[0] == "number" else self._add("to_int", at)

    def _sum(self, parts: Sequence[int]) -> int:
        if all(self.terms[it][0] == "number" for it in parts):
            return self._number(sum(self.terms[it][1] for it in parts))
        return parts[0] if len(parts) == 1 else self._add("+", *parts)

    def _compared(self, relation: str, left: int, right: int) -> int:
        if relation[0] == ">":
            return self._add(relation.replace(">", "<"), right, left)
        return self._add(relation, left, right)

    def _differ(self, one: int, other: int) -> int:
        return self._add("not", self._add("=", one, other))

    def _all(self, parts: Sequence[int]) -> int:
        return parts[0] if len(parts) == 1 else self._add("and", *parts)

    def _number(self, number: Exact) -> int:
        return self._add("number", plain(number))

    def _add(self, *term: Any) -> int:
        if (at := self._positions.setdefault(term, len(self.terms))) == len(self.terms):
            self.terms.append(term)
        return at
