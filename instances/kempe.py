"""A local search for a 3-edge-colouring. It proves nothing when it fails.

Edges are coloured one by one. An edge whose ends have no free colour in common gets one by
exchanging two colours along a path (a Kempe chain). If the path leads back to the edge, the fault
is moved at random until it meets another, which cancels it.
"""

from instances.rng import Rng

_COLOURS = (0, 1, 2)


def kempe_colouring(edges: list[tuple[int, int]]) -> list[int] | None:
    """A colour for each edge of a cubic multigraph, or None after a linear number of steps."""
    held = [[-1, -1, -1] for _ in range(2 * len(edges) // 3)]  # a vertex's edge of each colour
    across = [one + other for one, other in edges]
    colours, rng = [-1] * len(edges), Rng("kempe")

    def paint(edge: int, colour: int) -> None:
        colours[edge] = colour
        for end in edges[edge]:
            held[end][colour] = edge

    def settle(edge: int) -> bool:
        one, other = edges[edge]
        for colour in _COLOURS:
            if held[one][colour] < 0 and held[other][colour] < 0:
                paint(edge, colour)
                return True
        return False

    def exchange(vertex: int, taken: int, free: int) -> int:
        """Swap two colours along the path that starts at `vertex`; returns its length."""
        length = 0
        while True:
            row = held[vertex]
            edge = row[taken]
            row[taken], row[free] = row[free], edge
            if edge < 0:
                return length
            colours[edge] = free
            vertex, taken, free, length = across[edge] - vertex, free, taken, length + 1

    faults = [edge for edge in range(len(edges)) if not settle(edge)]
    steps = 100 * len(edges) + 200_000
    while faults and steps > 0:
        pick = rng.below(len(faults))
        faults[pick], faults[-1] = faults[-1], faults[pick]
        edge = faults.pop()
        if settle(edge):
            continue
        one, other = edges[edge] if rng.below(2) else edges[edge][::-1]
        here, there = held[one].index(-1), held[other].index(-1)
        steps -= 20 + exchange(other, here, there)
        if settle(edge):
            continue
        # The path came back, so `one` now lacks `there`, and `other` lacks `here`.
        if rng.below(2):
            steps -= exchange(other, 3 - here - there, here)
        else:
            displaced = held[other][there]
            for end in edges[displaced]:
                held[end][there] = -1
            paint(edge, there)
            edge = displaced
        faults.append(edge)
    return None if faults else colours
