"""Connected components, of anything in which links join nodes."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)
Link = TypeVar("Link", bound=Hashable)


def components(
    starts: Iterable[Node],
    links: Callable[[Node], Iterable[Link]],
    ends: Callable[[Link], Iterable[Node]],
) -> Iterator[list[Node]]:
    """The component of each start that no earlier one holds, breadth first, in linear time.

    `links` gives a node's links, and `ends` the nodes, however many, that a link joins.

    >>> list(components("abcd", lambda node: [it for it in ("ad", "db") if node in it], list))
    [['a', 'd', 'b'], ['c']]
    """
    seen: set[Node] = set()
    followed: set[Link] = set()
    for start in starts:
        if start in seen:
            continue
        seen.add(start)
        part = [start]
        for node in part:
            for link in links(node):
                if link not in followed:
                    followed.add(link)
                    for other in ends(link):
                        if other not in seen:
                            seen.add(other)
                            part.append(other)
        yield part
