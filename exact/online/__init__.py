"""Online markets: Algorithm 1, the offline optimum, and the adversary.

See docs/reference/equilibria.md.
"""

from exact.online.adversary import AdversaryGame, play_adversary
from exact.online.play import OnlineAlgorithm, OnlineRun, Round, online_fppe, run_online
from exact.online.solver import (
    OnlineSolution,
    intermediate_solution,
    offline_optimum,
    solve_online,
)

__all__ = [
    "AdversaryGame",
    "OnlineAlgorithm",
    "OnlineRun",
    "OnlineSolution",
    "Round",
    "intermediate_solution",
    "offline_optimum",
    "online_fppe",
    "play_adversary",
    "run_online",
    "solve_online",
]
