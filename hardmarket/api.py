"""The public API: everything here is `hardmarket.NAME`, and nothing else is promised."""

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.report import Report, Violation
from exact.errors import SolverError, Undecided
from exact.fppe import solve_fppe
from exact.matching.solve import MatchingSolution, solve_matching
from exact.online import Round
from exact.progress import Proof, Status
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from hardmarket.campaign import Campaign
from hardmarket.claims.model import Verdict
from hardmarket.claims.settings import Settings
from hardmarket.constants import Constants
from hardmarket.counterexamples import save_counterexamples
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.views import draw, draw_rounding
from hardmarket.families.catalogue import generate
from hardmarket.reports.junit import junit_report
from hardmarket.reports.markdown import markdown_report
from hardmarket.reports.page import html_report
from hardmarket.results import ClaimResult, Verification
from hardmarket.usercode import load_reduction
from hardmarket.verification import verify
from hardmarket.worst_case.climb import Find, search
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
    "Constants",
    "Find",
    "Gadget",
    "InputError",
    "Market",
    "MatchingInstance",
    "MatchingSolution",
    "OnlineMarket",
    "Outcome",
    "Picture",
    "Proof",
    "Reduction",
    "Report",
    "RmfupSolution",
    "Round",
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
    "draw",
    "draw_rounding",
    "example_1",
    "figure_1",
    "figure_3",
    "generate",
    "html_report",
    "junit_report",
    "k4",
    "load_reduction",
    "markdown_report",
    "paper_reduction",
    "prism",
    "random_matching",
    "read_instance",
    "read_market",
    "read_matching",
    "read_online_market",
    "read_outcome",
    "round_outcome",
    "save_counterexamples",
    "search",
    "solve_fppe",
    "solve_matching",
    "solve_rmfup",
    "verify",
    "write",
]
