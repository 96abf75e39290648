"""QUBO: give each variable a 0 or a 1, or each spin −1 or 1, so that the energy is least."""

from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

from checkers.programs import check_state, energy
from exact.errors import SolverError
from exact.models.model import Model
from exact.scheduler import Proof
from exact.work import afford
from instances.numbers import magnitude
from instances.qubo import Qubo
from reductions.problems.base import floating
from reductions.problems.base.modelled import Modelled, judged_by
from reductions.problems.base.solution import Listing, Solution, Value
from reductions.problems.base.watching import Effort
from reductions.tracing.runs import Named, SymbolicSolution

State = Mapping[str, int]
_ENUMERATED, _AT_ONCE = 26, 129
"""Up to 26 variables numpy tries every state. It keeps the lowest 129, for `listing` to reuse."""


class QuboProblem(Modelled[Qubo, State], _shipped=True):
    """A solution is a state: any value for each variable."""

    name, kind, maximise = "qubo", Qubo, False
    noun, measure = "state", "energy"
    always_solvable = has_margin = True
    check, value = judged_by(check_state), judged_by(energy)
    number = staticmethod(floating.number)

    def choices(self, instance: Qubo) -> Mapping[str, Collection[int]]:
        return dict.fromkeys(instance.variables, (-1, 1) if instance.spin else (0, 1))

    def tolerance(self, instance: Qubo, value: Value) -> Value:
        return floating.tolerance(value, instance.rounded, (instance.offset, *instance.values()))

    def model(self, instance: Qubo) -> Model:
        """A helper stands for each product. A spin is 2x − 1."""
        model = Model(maximise=False, constant=instance.offset)
        bit = {name: model.variable(name) for name in instance.variables}
        scale, shift = (2, -1) if instance.spin else (1, 0)
        for (one, other), coefficient in instance.items():
            if one == other:
                model.gain(bit[one], scale * coefficient)
                model.constant += shift * coefficient
            elif coefficient:
                model.gain(model.any_of([-bit[one], -bit[other]]), -scale * scale * coefficient)
                model.gain(bit[one], scale * shift * coefficient)
                model.gain(bit[other], scale * shift * coefficient)
                model.constant += (scale * scale + shift * shift) * coefficient
        model.decode = lambda values: {
            v: scale * values.get(it, 0) + shift for v, it in bit.items()
        }
        return model

    def _bound(self, instance: Qubo) -> Value:
        terms = (it for it in instance.values() if instance.spin or it < 0)
        return instance.offset - sum(map(magnitude, terms))

    def _propose(self, instance: Qubo, offer: Callable[[State], object]) -> None:
        from exact.proposals.annealed import low_states

        for state in low_states(instance):
            offer(state)

    def _is_instant(self, instance: Qubo) -> bool:
        return len(instance.variables) <= 20

    def _search(self, instance: Qubo, effort: Effort) -> Solution[State]:
        """A ground state: by numpy up to 26 variables, which takes under a second, or by MaxSAT."""
        if len(instance.variables) > _ENUMERATED:
            return super()._search(instance, effort)
        afford(1500 + 2 ** len(instance.variables) // 200)
        least, state = _lowest(instance, _AT_ONCE)[0]
        if energy(instance, state) != least:
            raise SolverError("the ground state does not have the energy that was counted")
        return self.concluded(instance, dict(state), Proof.ENUMERATION)

    def listing(self, instance: Qubo, reach: Value | None, most: int, seconds: float) -> Listing:
        if len(instance.variables) > _ENUMERATED:
            return super().listing(instance, reach, most, seconds)
        lowest = _lowest(instance, _AT_ONCE)
        if most >= _AT_ONCE and (reach is None or lowest[-1][0] <= reach):
            lowest = _lowest(instance, most + 1)
        found = [dict(state) for level, state in lowest if reach is None or level <= reach]
        return Listing(found[:most], whole=len(found) <= most)

    def traceable(self, instance: Qubo) -> tuple[Model, SymbolicSolution]:
        model = self.model(instance)
        return model, Named.of(model, spin=instance.spin)


@lru_cache(maxsize=2)
def _lowest(qubo: Qubo, count: int) -> list[tuple[Value, dict[str, int]]]:
    from exact.qubo import lowest_states

    return lowest_states(qubo, count)


PROBLEM = QuboProblem()
