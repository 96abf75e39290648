"""`make proofs`: build and audit the proofs, with no library installed."""

import sys

from hardmarket.lean.project import ProofError, check_proofs
from hardmarket.lean.theorems import REQUIRED, THEOREMS
from instances.errors import InputError


def main() -> int:
    """Return 0 if Lean accepts every theorem, 1 if it does not, and 2 if there is no Lean."""
    try:
        check_proofs()
    except (InputError, ProofError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    print(
        f"Lean accepts all {len(REQUIRED)} theorems, on its standard axioms alone. "
        f"They prove {len(THEOREMS)} claims."
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
