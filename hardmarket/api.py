"""The public API: everything here is `hardmarket.NAME`, and nothing else is promised."""

from checkers.certificate import check_certificate
from checkers.concave import check_concave
from checkers.concave_values import rho_of
from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.gadget_table import GadgetProof, prove
from checkers.matching import check_matching
from checkers.report import Report, Violation
from exact.concave import ConcaveSolution, solve_concave
from exact.errors import SolverError, Undecided
from exact.fppe import solve_fppe
from exact.matching.solve import MatchingSolution, solve_matching
from exact.online import (
    AdversaryGame,
    OnlineRun,
    OnlineSolution,
    Round,
    intermediate_solution,
    offline_optimum,
    online_fppe,
    play_adversary,
    run_online,
    solve_online,
)
from exact.rmfup.approximate import Approximation, approximate_rmfup
from exact.rmfup.complete import complete_prices
from exact.rmfup.solve import RmfupSolution, solve_rmfup
from exact.rmvup import RmvupSolution, liquid_welfare, optimal_liquid_welfare, solve_rmvup
from exact.scheduler import Interrupted, Proof, Status
from hardmarket.benchmarking.answers import planted_certificate
from hardmarket.benchmarking.scoring import Scorecard, score, score_algorithm
from hardmarket.benchmarking.suite import Grade, read_suite, write_suite
from hardmarket.catalogue import verify
from hardmarket.drawing.picture import Picture
from hardmarket.drawing.views import draw, draw_rounding
from hardmarket.experiments.census import Census, census
from hardmarket.experiments.synthesis import Synthesis, synthesize
from hardmarket.experiments.worst_case.climb import Find, search
from hardmarket.families import generate, plant
from hardmarket.reports.junit import junit_report
from hardmarket.reports.latex import latex_report
from hardmarket.reports.markdown import markdown_report
from hardmarket.reports.page import html_report
from hardmarket.runs.campaign import Campaign
from hardmarket.runs.counterexamples import save_counterexamples
from hardmarket.runs.results import ClaimResult, Verification
from hardmarket.settings import Settings
from instances.arrays import market_from_arrays
from instances.boolean import Graph, XorSystem
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
)
from instances.conflict_graph import conflict_graph, disjoint_union
from instances.errors import InputError
from instances.examples import example_1, figure_1, figure_3, k4, prism
from instances.export.formats import export_instance
from instances.files import (
    read_document,
    read_graph,
    read_graphs,
    read_instance,
    read_instances,
    read_market,
    read_matching,
    read_online_market,
    read_outcome,
    read_xor_system,
    write,
)
from instances.formula import Formula
from instances.gadget import CoverGadget
from instances.generators.planted import Planting
from instances.generators.planted_xor import XorPlanting
from instances.generators.random_matching import random_matching
from instances.items import Items
from instances.kinds.smts import smt_from_z3
from instances.market import Buyer, Market
from instances.matching import MatchingInstance
from instances.mip import Mip
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.qubo import Qubo
from instances.readers.request import InputWarning
from instances.sets import SetSystem
from instances.smt import Smt
from reductions.checks.approximation import Constants
from reductions.checks.margin import Margin
from reductions.claims.claim import Verdict
from reductions.gadgets import read_gadget
from reductions.gadgets.compiled import gadget_reduction
from reductions.paper.market import Gadget
from reductions.paper.reduction import paper_reduction
from reductions.paper.rounding import PHASES, Rounding, round_outcome
from reductions.problems import decision, source_problem
from reductions.problems.base.interface import Problem
from reductions.problems.base.solution import Solution
from reductions.reduction import Reduction
from reductions.routes import shipped_reduction
from reductions.usercode.calling import load_reduction

__all__ = [
    "PHASES",
    "AdversaryGame",
    "Approximation",
    "Buyer",
    "Campaign",
    "Census",
    "ClaimResult",
    "ConcaveBuyer",
    "ConcaveMarket",
    "ConcaveSolution",
    "Constants",
    "CoverGadget",
    "Find",
    "Formula",
    "Gadget",
    "GadgetProof",
    "Grade",
    "Graph",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Items",
    "Linear",
    "Logarithmic",
    "Margin",
    "Market",
    "MatchingInstance",
    "MatchingSolution",
    "Mip",
    "OnlineMarket",
    "OnlineRun",
    "OnlineSolution",
    "Outcome",
    "Picture",
    "PiecewiseLinear",
    "Planting",
    "Problem",
    "Proof",
    "Qubo",
    "Reduction",
    "Report",
    "RmfupSolution",
    "RmvupSolution",
    "Round",
    "Rounding",
    "Scorecard",
    "SetSystem",
    "Settings",
    "ShiftedPower",
    "Smt",
    "Solution",
    "SolverError",
    "Status",
    "Synthesis",
    "Undecided",
    "VariableOutcome",
    "Verdict",
    "Verification",
    "Violation",
    "XorPlanting",
    "XorSystem",
    "approximate_rmfup",
    "census",
    "check_certificate",
    "check_concave",
    "check_feasible",
    "check_fppe",
    "check_matching",
    "complete_prices",
    "conflict_graph",
    "decision",
    "disjoint_union",
    "draw",
    "draw_rounding",
    "example_1",
    "export_instance",
    "figure_1",
    "figure_3",
    "gadget_reduction",
    "generate",
    "html_report",
    "intermediate_solution",
    "junit_report",
    "k4",
    "latex_report",
    "liquid_welfare",
    "load_reduction",
    "markdown_report",
    "market_from_arrays",
    "offline_optimum",
    "online_fppe",
    "optimal_liquid_welfare",
    "paper_reduction",
    "plant",
    "planted_certificate",
    "play_adversary",
    "prism",
    "prove",
    "random_matching",
    "read_document",
    "read_gadget",
    "read_graph",
    "read_graphs",
    "read_instance",
    "read_instances",
    "read_market",
    "read_matching",
    "read_online_market",
    "read_outcome",
    "read_suite",
    "read_xor_system",
    "rho_of",
    "round_outcome",
    "run_online",
    "save_counterexamples",
    "score",
    "score_algorithm",
    "search",
    "shipped_reduction",
    "smt_from_z3",
    "solve_concave",
    "solve_fppe",
    "solve_matching",
    "solve_online",
    "solve_rmfup",
    "solve_rmvup",
    "source_problem",
    "synthesize",
    "verify",
    "write",
    "write_suite",
]
