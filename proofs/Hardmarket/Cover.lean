import Hardmarket.Payments
/-!
# The cover lemma

In a cover market, the best revenue depends only on which goods are dear. See docs/mathematics/gadgets.md.
-/
namespace Hardmarket

variable {K G S : Type} [OrderedField K] [Fintype G] [Fintype S] [DecidableEq G]

namespace Cover
variable (C : Cover K G S)

/-- The owners of the cheap goods, and the shared buyers who want a dear good. -/
def cover (dear : G → Bool) : K :=
  ∑ g, (if dear g then 0 else C.owner g) + ∑ s, (if (C.wants s).any dear then C.budget s else 0)

/-- The goods that are priced above their owners' values. -/
def dear (price : G → K) (g : G) : Bool := C.owner g < price g

/-- The budgets of the shared buyers who want `g`. -/
def demand (g : G) : K := ∑ s, if g ∈ C.wants s then C.budget s else 0

/-- A value for the shared buyers that is above the owner's, and takes all their money. -/
def high (g : G) : K :=
  if C.owner g < C.demand g then C.demand g else if C.owner g = 0 then 1 else 2 * C.owner g

structure Valid (high : G → K) : Prop where
  owner_nonneg : ∀ g, 0 ≤ C.owner g
  budget_nonneg : ∀ s, 0 ≤ C.budget s
  above : ∀ g, C.owner g < high g
  room : ∀ g, C.demand g ≤ high g

theorem high_valid (owners : ∀ g, 0 ≤ C.owner g) (budgets : ∀ s, 0 ≤ C.budget s) :
    C.Valid C.high := by
  refine ⟨owners, budgets, fun g => ?_, fun g => ?_⟩ <;> have := owners g <;> unfold high <;> grind

variable {C} {H : G → K}

theorem revenue_le {o} (h : Fixed (C.market H) o) :
    revenue o.pay ≤ C.cover (C.dear o.price) := by
  have is_dear g : C.dear o.price g ↔ C.owner g < o.price g := by simp [dear]
  generalize C.dear o.price = D at *
  have parts : revenue o.pay = ∑ g, ∑ i, (if D g then 0 else o.pay i g)
      + ∑ i, ∑ g, (if D g then o.pay i g else 0) := by
    rw [sum_comm, ← sum_add]
    refine sum_congr fun i => ?_
    rw [← sum_add]; exact sum_congr fun g => by grind
  have cheap : ∑ g, ∑ i, (if D g then 0 else o.pay i g) ≤ ∑ g, (if D g then 0 else C.owner g) :=
    sum_le fun g => by
      split
      · exact sum_nonpos (by grind)
      · have := h.payable.supply g; have := is_dear g; grind
  have owners : ∑ owned, ∑ g, (if D g then o.pay (.inl owned) g else 0) = 0 :=
    sum_zero fun owned => sum_zero fun g => by
      have := h.payable.declines (i := .inl owned) (j := g); have := is_dear g
      simp only [market] at *; grind
  have shared : ∑ s, ∑ g, (if D g then o.pay (.inr s) g else 0)
      ≤ ∑ s, (if (C.wants s).any D then C.budget s else 0) := sum_le fun s => by
    split
    · refine Std.le_trans (sum_le fun g => ?_) (h.budget (.inr s))
      have := h.pay_nonneg (.inr s) g; grind
    · refine sum_nonpos fun g => ?_
      have := h.payable.declines (i := .inr s) (j := g)
      simp only [market] at this; grind
  rw [parts, sum_sum (α := G) (β := S)]
  unfold cover; grind

/-- Each owner buys its good if that is cheap. Each shared buyer spends all on its first dear
good. -/
def outcome (C : Cover K G S) (H : G → K) (D : G → Bool) : Outcome K (G ⊕ S) G :=
  .ofPayments (fun g => if D g then H g else C.owner g) fun
    | .inl owned, g => if owned = g ∧ !D g then C.owner g else 0
    | .inr s, g => if (C.wants s).find? D = some g then C.budget s else 0

theorem outcome_earns (valid : C.Valid H) (D : G → Bool) :
    Fixed (C.market H) (C.outcome H D) ∧ revenue (C.outcome H D).pay = C.cover D := by
  have found s g (h : (C.wants s).find? D = some g) : g ∈ C.wants s ∧ D g :=
    ⟨List.mem_of_find?_eq_some h, List.find?_some h⟩
  have owner owned : ∑ g, (C.outcome H D).pay (.inl owned) g
      = if D owned then 0 else C.owner owned := by
    rw [sum_single owned] <;> simp only [outcome, Outcome.ofPayments] <;> grind
  have shared s : ∑ g, (C.outcome H D).pay (.inr s) g
      = if (C.wants s).any D then C.budget s else 0 := by
    simp only [outcome, Outcome.ofPayments]
    cases first : (C.wants s).find? D with
    | none => rw [sum_zero] <;> grind
    | some g => have := found s g first; rw [sum_single g] <;> grind
  refine ⟨Payable.fixed (b := (C.outcome H D).pay) ⟨fun g => ?_, ?_, fun g => ?_, ?_, ?_⟩, ?_⟩
  · have := valid.owner_nonneg g; have := valid.above g; grind
  · rintro (owned | s) g <;> simp only [outcome, Outcome.ofPayments]
    · have := valid.owner_nonneg g; grind
    · have := valid.budget_nonneg s; grind
  · rw [sum_sum, sum_single g (by simp only [outcome, Outcome.ofPayments]; grind)]
    simp only [outcome, Outcome.ofPayments]
    by_cases isDear : D g
    · have : ∑ s, (if (C.wants s).find? D = some g then C.budget s else 0) ≤ H g := by
        refine Std.le_trans (sum_le fun s => ?_) (valid.room g)
        have := found s g; have := valid.budget_nonneg s; grind
      grind
    · rw [sum_zero fun s => by have := found s g; grind]; grind
  · rintro (owned | s)
    · have := valid.owner_nonneg owned
      rw [owner]; simp only [market]; grind
    · have := valid.budget_nonneg s
      rw [shared]; simp only [market]; grind
  · rintro (owned | s) g <;> simp only [outcome, Outcome.ofPayments, market]
    · grind
    · have := found s g; grind
  · rw [revenue, sum_sum]; simp only [owner, shared]; rfl

end Cover

/-- **The cover lemma.** No outcome whose dear goods are `D` earns more than the cover of `D`, and
one of them earns that much. -/
theorem cover_lemma {C : Cover K G S} {H : G → K} (valid : C.Valid H) (D : G → Bool) :
    (∀ o, Fixed (C.market H) o → C.dear o.price = D → revenue o.pay ≤ C.cover D)
      ∧ ∃ o, Fixed (C.market H) o ∧ C.dear o.price = D ∧ revenue o.pay = C.cover D := by
  have ⟨fixed, earns⟩ := Cover.outcome_earns valid D
  refine ⟨fun o h same => same ▸ Cover.revenue_le h, _, fixed, funext fun g => ?_, earns⟩
  have := valid.above g
  simp only [Cover.dear, Cover.outcome, Outcome.ofPayments]; grind

example :=
  let edge : Cover Rat Bool (Fin 1) := ⟨fun _ => 1, fun _ => 2, fun _ => [true, false]⟩
  cover_lemma (edge.high_valid (by decide +kernel) (by decide +kernel)) id

end Hardmarket
