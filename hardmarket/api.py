"""The public API: everything here is `hardmarket.NAME`, and nothing else is promised."""

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.report import Report, Violation
from exact.errors import SolverError, Undecided
from exact.matching.solve import MatchingSolution, solve_matching
from exact.progress import Proof, Status
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from hardmarket.campaign import Campaign
from hardmarket.claims.model import Verdict
from hardmarket.claims.settings import Settings
from hardmarket.families.catalogue import generate
from hardmarket.results import ClaimResult, Verification
from hardmarket.verification import verify
from instances.errors import InputError
from instances.examples import example_1, figure_1, figure_3, k4, prism
from instances.files import (
    read_instance,
    read_market,
    read_matching,
    read_online_market,
    read_outcome,
    write,
)
from instances.generators.random_matching import random_matching
from instances.graphs import conflict_graph, disjoint_union
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from reductions.gadget import Gadget
from reductions.paper import paper_reduction
from reductions.reduction import Reduction
from reductions.rounding import PHASES, Rounding, round_outcome

__all__ = [
    "PHASES",
    "Buyer",
    "Campaign",
    "ClaimResult",
    "Gadget",
    "InputError",
    "Market",
    "MatchingInstance",
    "MatchingSolution",
    "OnlineMarket",
    "Outcome",
    "Proof",
    "Reduction",
    "Report",
    "RmfupSolution",
    "Rounding",
    "Settings",
    "SolverError",
    "Status",
    "Undecided",
    "VariableOutcome",
    "Verdict",
    "Verification",
    "Violation",
    "check_feasible",
    "check_fppe",
    "check_matching",
    "conflict_graph",
    "disjoint_union",
    "example_1",
    "figure_1",
    "figure_3",
    "generate",
    "k4",
    "paper_reduction",
    "prism",
    "random_matching",
    "read_instance",
    "read_market",
    "read_matching",
    "read_online_market",
    "read_outcome",
    "round_outcome",
    "solve_matching",
    "solve_rmfup",
    "verify",
    "write",
]
