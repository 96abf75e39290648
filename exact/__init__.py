"""Solvers. None is trusted: each answer passes its checker before it is returned."""
