"""Bounds on input, far above real use. Past one, the input is refused by the limit's name.

- MAX_DIGITS also bounds the denominator of a sum, and the common denominator of an instance's long
  fractions, which are those of 20 digits or more.
- MAX_EXPONENT_SUM is for a whole file, and counts the exponents from 100 up.
- MAX_CELLS counts an empty row of a sheet as 16.
- MAX_COLOURING_STEPS is the SAT propagations in colouring one graph.
"""

from instances.errors import InputError

MAX_FILE_BYTES = 512 * 2**20
MAX_WORKBOOK_BYTES = 128 * 2**20
MAX_CELLS = 20_000_000
MAX_NESTING = 32
MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
MAX_EXPONENT_SUM = 100_000_000
MAX_VERTICES = 2_000_000
MAX_EDGES = 6_000_000
MAX_COLOURING_STEPS = 50_000_000
MAX_ROUNDS = 100_000
MAX_GENERATED = 10_000_000
MAX_ENUMERATION = 2_000_000
MAX_CLAUSES = 20_000_000
MAX_CERTIFICATE_STEPS = 5_000_000


def enforce(amount: int, limit: int, what: str) -> None:
    """Refuse `amount` if it is above `limit`; `what` is the plural of what was counted."""
    if amount > limit:
        raise InputError(f"over the limit of {limit:,} {what}")
