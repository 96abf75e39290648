"""Instances in the file formats of other solvers, and those solvers' answers read back."""
