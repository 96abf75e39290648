"""Run a function on numbers that record what it asks of them. See docs/every-solution.md."""
