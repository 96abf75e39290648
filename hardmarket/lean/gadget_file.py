"""`prove --lean`: one file that proves a gadget's relation, and that plain `lean` checks.

It holds a copy of our definitions and lemmas, then the gadget. Goods and variables become numbers.
Their names appear only in line comments, escaped so that none can end its line.

With g goods the table has 2ᵍ states, and each has a term for every good and for every good that a
shared buyer wants.
"""

import re
from collections.abc import Iterable

from checkers.gadget_table import GadgetProof
from hardmarket.lean.project import PROJECT, lean_version
from instances import limits
from instances.errors import InputError
from instances.gadget import CoverGadget
from instances.numbers import text

MAX_TERMS = 2**15
"""Of the table that Lean's kernel works out: its states times what each one adds up."""
MAX_BUYERS = 128
"""The kernel walks the list to find each buyer, so its time grows with their number squared."""

_IMPORT = re.compile(r"^import Hardmarket\.(\w+)\n", re.MULTILINE)
_PORTS = {("",): "plain", ("~",): "negative", ("", "~"): "both"}

_HEAD = """\
/-
A gadget's reduction to RMFUP, proved for all instances. Check it with `lean FILE`, using Lean
{version}: it prints nothing if all is well. The gadget and its theorems are at the end.

No NP-hardness is proved here. That takes a cited theorem, and polynomial running time.
-/
set_option autoImplicit false
set_option warningAsError true
set_option linter.unusedSectionVars false
"""

_BODY = """\
/-! # The gadget -/
namespace Hardmarket
set_option maxRecDepth 100000
set_option maxHeartbeats 0

{legend}
{definition}
variable {{K V T : Type}} [OrderedField K] [Fintype V] [Fintype T] [DecidableEq V] [DecidableEq T]

{theorems}
/-- info: 'Hardmarket.relation' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms relation

end Hardmarket
"""

_EXACT = """\
theorem table : gadget.Sound ∧ ∀ bits, gadget.Complete bits := by decide +kernel

/-- On every instance, RMFUP = offset × W + slope × OPT. -/
theorem relation (I : Constraints K .{ports} {arity} V T) {{σ}}
    (optimal : I.Optimal (gadget.over K).f σ) :
    IsRMFUP ((gadget.over K).market I)
      ({offset} * sum I.weight + {slope} * I.value (gadget.over K).f σ) :=
  gadget.exact_relation table I optimal
"""

_INEXACT = """\
theorem table : gadget.Sound ∧ ∀ bits : Fin {arity} → Bool,
    gadget.f (Fintype.all.map bits) = {best} → gadget.Complete bits := by decide +kernel

/-- On every instance, no outcome earns more than offset × W + slope × OPT. RMFUP is that much
where an optimal assignment gives every constraint its best. -/
theorem relation (I : Constraints K .{ports} {arity} V T) {{σ}}
    (optimal : I.Optimal (gadget.over K).f σ) :
    let R := {offset} * sum I.weight + {slope} * I.value (gadget.over K).f σ
    (∀ o, Fixed ((gadget.over K).market I) o → revenue o.pay ≤ R)
      ∧ ((∀ t, gadget.f (Fintype.all.map (I.bits σ t)) = {best}) →
        IsRMFUP ((gadget.over K).market I) R) :=
  ⟨fun _ => (table.1.over K).revenue_le I optimal,
    fun best => (table.1.over K).rmfup I optimal fun t => (table.2 _ (best t)).over K⟩
"""

_MATCHING = """\
theorem table : gadget.ForMatchings := by decide +kernel

/-- In 3D-2-Matching with the elements `V`, RMFUP = offset × elements + slope × M*. -/
theorem relation {{S : Triplets K V T}} (two : S.TwoEach) {{best}} (maximum : S.Maximum best) :
    IsRMFUP ((gadget.over K).market (two.constraints .{ports}))
      ({offset} * card K V + {slope} * count K best) :=
  (gadget.matching_relation two table maximum).1
"""


def require_checkable(gadget: CoverGadget) -> None:
    """Refuse a gadget whose table would take Lean too long."""
    limits.enforce(len(gadget.buyers), MAX_BUYERS, "shared buyers in a gadget for Lean")
    goods = len(gadget.ports) + len(gadget.helpers)
    terms = goods + sum(len(wanted) for _, wanted in gadget.buyers)
    limits.enforce(terms << goods, MAX_TERMS, "terms in a table for Lean")


def lean_proof(proof: GadgetProof) -> str:
    """The text of the file. A gadget that fails its table has none, and is an InputError."""
    gadget = proof.gadget
    if not proof.ok:
        raise InputError("the gadget fails its table, so it has no proof")
    if gadget.predicate.exclusive and gadget.problem != "matching":
        raise InputError("a constraint that forbids a row has a Lean proof for matching only")
    require_checkable(gadget)
    template = _MATCHING if gadget.problem == "matching" else _EXACT if proof.exact else _INEXACT
    theorems = template.format(
        ports=_PORTS[gadget.signs],
        arity=len(gadget.predicate.variables),
        best=text(max(gadget.predicate.table)),
        offset=f"ofRat K ({text(gadget.offset)})",
        slope=f"ofRat K ({text(gadget.slope)})",
    )
    library = _with_imports("MatchingGadget" if template is _MATCHING else "Table", {})
    body = _BODY.format(
        legend=_legend(gadget), definition=lean_definition(gadget, "gadget"), theorems=theorems
    )
    return "\n".join([_HEAD.format(version=lean_version()), *library.values(), body])


def lean_definition(gadget: CoverGadget, name: str) -> str:
    """The gadget as a Lean definition. It holds numbers, and nothing of the gadget's text."""
    variables, goods = gadget.predicate.variables, _goods(gadget)
    owners = (f"({goods[good]}, {text(budget)})" for good, budget in gadget.owners.items())
    buyers = (
        f"({text(budget)}, [{', '.join(map(goods.__getitem__, wanted))}])"
        for budget, wanted in gadget.buyers
    )
    shape = f".{_PORTS[gadget.signs]} {len(variables)} {len(gadget.helpers)}"
    return (
        f"def {name} := Gadget.ofFile {shape}\n"
        f"  (table := [{', '.join(map(text, gadget.predicate.table))}])"
        f" (offset := {text(gadget.offset)}) (slope := {text(gadget.slope)})\n"
        f"  (owners := {_listed(owners)})\n"
        f"  (buyers := {_listed(buyers)})\n"
    )


def _goods(gadget: CoverGadget) -> dict[str, str]:
    """Lean's term for each good."""
    ports = {
        sign + variable: f"port {number} {'false' if sign else 'true'}"
        for number, variable in enumerate(gadget.predicate.variables)
        for sign in gadget.signs
    }
    return ports | {good: f"helper {number}" for number, good in enumerate(gadget.helpers)}


def _legend(gadget: CoverGadget) -> str:
    """`repr` escapes every line break and every other character that does not print."""
    names = {"the problem": gadget.problem} | {term: good for good, term in _goods(gadget).items()}
    return "\n".join(f"-- {term} is called {name!r}" for term, name in names.items())


def _listed(items: Iterable[str]) -> str:
    return "[" + ",".join(f"\n    {item}" for item in items) + "]"


def _with_imports(module: str, found: dict[str, str]) -> dict[str, str]:
    """Add a module's text to `found`, after that of each module which it needs."""
    if module not in found:
        source = (PROJECT / "Hardmarket" / f"{module}.lean").read_text(encoding="utf-8")
        for needed in _IMPORT.findall(source):
            _with_imports(needed, found)
        found[module] = _IMPORT.sub("", source)
    return found
