"""The paper's instances, and the two smallest 3D-2-Matching instances that make a bound tight."""

from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket


def example_1() -> Market:
    """The market of Examples 1 and 2: RMVUP is 38/5 and RMFUP is 6.

    >>> import hardmarket as hm
    >>> print(hm.solve_rmvup(hm.example_1()).revenue)
    38/5
    """
    return Market(["g"], [Buyer("ann", 6, {"g": 10}), Buyer("bob", 4, {"g": 4})])


def figure_1() -> MatchingInstance:
    """Three triplets that meet pairwise. Some elements occur once, so it is not 3D-2-Matching.

    >>> import hardmarket as hm
    >>> hm.figure_1().is_3d2m
    False
    """
    return MatchingInstance([("a1", "b1", "c1"), ("a1", "b2", "c2"), ("a2", "b1", "c2")])


def figure_3() -> OnlineMarket:
    """The two-round online market: online FPPE earns 33/4, and the offline optimum is 39/4.

    >>> import hardmarket as hm
    >>> print(hm.run_online(hm.figure_3()).revenue)
    33/4
    """
    buyers = [
        Buyer("1", 2, {"car": 8, "bicycle": 1}),
        Buyer("2", 6, {"car": 2}),
        Buyer("3", 4, {"car": 1, "bicycle": 5}),
    ]
    return OnlineMarket(
        Market(["car", "bicycle"], buyers), 2, {"1": (1, 1), "2": (1, 2), "3": (2, 2)}
    )


def k4() -> MatchingInstance:
    """Four triplets that meet pairwise, so a maximum matching has a quarter of them.

    >>> import hardmarket as hm
    >>> hm.solve_matching(hm.k4()).size
    1
    """
    return MatchingInstance([*figure_1().triplets, ("a2", "b2", "c1")])


def prism() -> MatchingInstance:
    """Six triplets, as two triangles joined by three edges; a maximum matching has a third.

    >>> import hardmarket as hm
    >>> hm.solve_matching(hm.prism()).size
    2
    """
    rows = [(1, 1, 1), (1, 2, 2), (2, 1, 2), (3, 3, 1), (3, 2, 3), (2, 3, 3)]
    return MatchingInstance([(f"a{a}", f"b{b}", f"c{c}") for a, b, c in rows])
