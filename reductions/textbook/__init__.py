"""Textbook reductions, one in each file, as `reduction`. Each is a model to copy.

`--problem` and `--target` find them, and follow the shortest chain. In a file of your own, take the
same names from `hardmarket`.
"""
