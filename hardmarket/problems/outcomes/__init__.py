"""Feasible outcomes of a market, for a way back that cannot be traced on all of them."""
