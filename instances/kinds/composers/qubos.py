"""QUBOs whose couplings lie on a composed graph."""

from instances.kinds.composers import Composer, Draw, number_traits
from instances.kinds.composers.graphs import GraphComposer
from instances.qubo import Qubo


class QuboComposer(Composer):
    """The variables are "1" to "n"."""

    traits = ("spins", "offset", "fractional", "huge")

    def composed(self, draw: Draw) -> Qubo:
        graph = GraphComposer(weighted=False).composed(draw)
        names = graph.vertices[: draw.choice((1, 2, 3, 4, 6, 14))]
        linear, quadratic = draw.signed_palette(), draw.signed_palette()
        terms = {(name, name): draw.choice(linear) for name in names}
        terms |= {(u, v): draw.choice(quadratic) for u, v in graph.edges if {u, v} <= set(names)}
        offset = draw.choice((3, -7)) if draw.trait == "offset" else 0
        return Qubo(terms, offset, spin=draw.trait == "spins")

    def edited(self, instance: Qubo, draw: Draw) -> Qubo:
        names = [str(at + 1) for at in range(len(instance.variables) + draw.one_in(6) or 1)]
        pair = (draw.choice(names), draw.choice(names))
        pair = pair if pair in instance else pair[::-1]
        number = draw.changed_number(instance.get(pair, 0), list(instance.values()))
        terms = {(name, name): 0 for name in names} | dict(instance)
        terms[pair] = -number if draw.one_in(4) else number
        return Qubo(terms, instance.offset, instance.spin)

    def traits_of(self, instance: Qubo) -> set[str]:
        found = {"spins": instance.spin, "offset": instance.offset}
        usual = number_traits(instance.values()) - {"negative"}
        return usual | {trait for trait, has in found.items() if has}
