import Hardmarket
/-! What test_drift.py needs to write an instance down, and to ask Lean's definitions about it. -/
open Hardmarket

variable {I J : Type} [Fintype I] [Fintype J]

def vector {n} (l : List Rat) (i : Fin n) : Rat := l[i.1]!
def matrix {m n} (l : List (List Rat)) (i : Fin m) : Fin n → Rat := vector l[i.1]!
def cube {k m n} (l : List (List (List Rat))) (t : Fin k) : Fin m → Fin n → Rat := matrix l[t.1]!
def row {α} (f : I → α) : List α := Fintype.all.map f
def rows (f : I → J → Rat) := row fun i => row (f i)

def describe (M : Market Rat I J) := (row M.budget, rows M.value)
def ledger (o : Outcome Rat I J) := (row o.price, rows o.pay, rows o.share, revenue o.pay)

def atPrices (p : J → Rat) (x : I → J → Rat) : Outcome Rat I J := ⟨p, x, fun i j => p j * x i j⟩

def triplets (E T : Nat) (members : List (List Nat))
    (three : ∀ t : Fin T, count Rat (fun e : Fin E => members[t.1]!.contains e.1) = 3 := by
      decide +kernel) : Triplets Rat (Fin E) (Fin T) :=
  ⟨fun e t => members[t.1]!.contains e.1, three⟩

def phases {E T} (prices : List Rat) (special element : List (List Rat)) :=
  let o : Outcome Rat (Fin T ⊕ Fin E) (Fin T) :=
    atPrices (vector prices) (Sum.elim (matrix special) (matrix element))
  let second := phaseII (phaseI o)
  [phaseI o, second, phaseIII largestPayment second, round largestPayment o].map ledger

def constraints (ports k V T) (weights : List Rat) (scopes : List (List (Fin V)))
    (negated : List (List Bool)) [NeZero V]
    (ok : let scope (t : Fin T) (i : Fin k) := scopes[t.1]![i.1]!
      (∀ t : Fin T, 0 ≤ vector weights t) ∧ (∀ t i j, scope t i = scope t j → i = j)
        ∧ ∀ (t : Fin T) (i : Fin k), negated[t.1]![i.1]! → ports = Ports.both := by
      decide +kernel) :
    Constraints Rat ports k (Fin V) (Fin T) := ⟨_, _, _, ok.1, ok.2.1, ok.2.2⟩

instance (x : I → J → Rat) : Decidable (Allocation x) :=
  decidable_of_iff (_ ∧ _) ⟨fun ⟨a, b⟩ => ⟨a, b⟩, fun ⟨a, b⟩ => ⟨a, b⟩⟩

instance (M : Market Rat I J) (x b) : Decidable (Feasible M x b) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩, fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩⟩

instance (M : Market Rat I J) (o) : Decidable (Fixed M o) :=
  decidable_of_iff (_ ∧ _ ∧ _) ⟨fun ⟨a, b, c⟩ => ⟨a, b, c⟩, fun ⟨a, b, c⟩ => ⟨a, b, c⟩⟩

instance (M : Market Rat I J) (α p x) : Decidable (FPPE M α p x) :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩,
      fun ⟨a, b, c, d, e, f, g⟩ => ⟨a, b, c, d, e, f, g⟩⟩

instance {n} (M : OnlineMarket Rat I J n) (α p x) : Decidable (OnlineFPPE M α p x) :=
  decidable_of_iff (_ ∧ _) ⟨fun ⟨a, b⟩ => ⟨a, b⟩, fun ⟨a, b⟩ => ⟨a, b⟩⟩
