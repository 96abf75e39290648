"""The proofs in `proofs/`: running Lean on them, and writing one for a gadget."""
