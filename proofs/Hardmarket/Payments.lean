import Hardmarket.Definitions
/-!
# Outcomes by their payments

Prices and payments determine an outcome, and in those terms RMFUP's constraints are linear.
-/
namespace Hardmarket

variable {K I J : Type} [OrderedField K] [Fintype I] [Fintype J]
  {M : Market K I J} {o : Outcome K I J} {p : J → K} {b : I → J → K}

def Outcome.ofPayments (p : J → K) (b : I → J → K) : Outcome K I J := ⟨p, fun i j => b i j / p j, b⟩

/-- RMFUP's constraints, without the shares. -/
structure Payable (M : Market K I J) (p : J → K) (b : I → J → K) : Prop where
  price_nonneg : ∀ j, 0 ≤ p j
  pay_nonneg : ∀ i j, 0 ≤ b i j
  supply : ∀ j, ∑ i, b i j ≤ p j
  budget : ∀ i, ∑ j, b i j ≤ M.budget i
  accepts : ∀ i j, 0 < b i j → p j ≤ M.value i j

theorem Payable.pay_le_price (h : Payable M p b) (i j) : b i j ≤ p j :=
  Std.le_trans (term_le_sum (fun i => h.pay_nonneg i j) i) (h.supply j)

/-- A buyer pays nothing for a good that is too dear, or of no value to it. -/
theorem Payable.declines (h : Payable M p b) {i j} (low : M.value i j < p j ∨ M.value i j = 0) :
    b i j = 0 := by
  have := h.accepts i j; have := h.pay_nonneg i j; have := h.pay_le_price i j
  grind

theorem Fixed.payable (h : Fixed M o) : Payable M o.price o.pay where
  price_nonneg := h.price_nonneg
  pay_nonneg := h.pay_nonneg
  budget := h.budget
  supply j := by
    have := mul_le (h.price_nonneg j) (h.supply j)
    simp only [h.unit_price, sum_mul]; grind
  accepts i j pays := by
    have := h.unit_price i j; have := h.share_nonneg i j; have := h.rational i j
    have : o.share i j ≠ 0 := by grind
    exact le_of_mul_le (c := o.share i j) (by grind) (by grind)

theorem Payable.fixed (h : Payable M p b) : Fixed M (.ofPayments p b) := by
  have share_nonneg i j := div_nonneg (h.pay_nonneg i j) (h.price_nonneg j)
  have unit_price i j : b i j = p j * (b i j / p j) := by
    have := h.pay_le_price i j; have := h.pay_nonneg i j
    by_cases free : p j = 0 <;> grind
  refine ⟨⟨⟨share_nonneg, fun j => ?_⟩, h.pay_nonneg, h.budget, fun i j => ?_⟩,
    h.price_nonneg, unit_price⟩
  · show ∑ i, b i j / p j ≤ 1
    by_cases free : p j = 0
    · rw [sum_zero (by grind)]; grind
    · refine le_of_mul_le (c := p j) (by have := h.price_nonneg j; grind) ?_
      rw [← sum_mul, ← sum_congr (unit_price · j)]
      have := h.supply j; grind
  · show b i j ≤ M.value i j * (b i j / p j)
    by_cases pays : 0 < b i j
    · have := mul_le (share_nonneg i j) (h.accepts i j pays)
      have := unit_price i j
      generalize b i j / p j = share at *
      grind
    · have : b i j = 0 := by have := h.pay_nonneg i j; grind
      rw [this]; grind

theorem revenue_by_goods (b : I → J → K) : revenue b = ∑ j, ∑ i, b i j := sum_comm _

theorem IsRMFUP.unique {R R' : K} (h : IsRMFUP M R) (h' : IsRMFUP M R') : R = R' := by
  obtain ⟨⟨o, fixed, rfl⟩, best⟩ := h
  obtain ⟨⟨o', fixed', rfl⟩, best'⟩ := h'
  exact Std.le_antisymm (best' o fixed) (best o' fixed')

end Hardmarket
