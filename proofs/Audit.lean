import Lean
import Hardmarket
/-!
# The audit

It fails if any declaration of the library rests on more than Lean's three standard axioms. That
covers a proof with a hole, a new axiom, and a computation that the kernel did not check. Otherwise
it prints the name of each theorem.
-/
open Lean

run_meta do
  let env ← getEnv
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless module.getRoot == `Hardmarket do continue
    for declaration in data.constants do
      for assumed in ← collectAxioms declaration.name do
        unless [``propext, ``Classical.choice, ``Quot.sound].contains assumed do
          throwError "{declaration.name} rests on the axiom {assumed}"
      if declaration matches .thmInfo _ then IO.println s!"theorem {declaration.name}"
