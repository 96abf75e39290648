"""Run a function on numbers that record what it asks of them."""
