"""The paper's statements as checks that run.

A claim is a function under `@claim` in any module here; `model.py` has the parts.
"""
