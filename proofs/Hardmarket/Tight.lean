import Hardmarket.Equilibrium
/-!
# Markets with known revenues

Examples 1 and 2, Theorem 4, and a family on which FPPE earns about half of RMFUP.
-/
namespace Hardmarket

variable {K I J : Type} [OrderedField K] [Fintype I] [Fintype J]

theorem Feasible.revenue_le_budgets {M : Market K I J} {x b} (h : Feasible M x b) :
    revenue b ≤ sum M.budget := sum_le h.budget

/-- **Examples 1 and 2.** -/
theorem examples_1_2 (K) [OrderedField K] :
    IsRMVUP (annAndBob K) (38 / 5) ∧ IsRMFUP (annAndBob K) 6 ∧ IsFPPERevenue (annAndBob K) 6 := by
  have values i j : 0 ≤ (annAndBob K).value i j := by simp only [annAndBob]; grind
  refine ⟨⟨⟨_, _, annAndBob_feasible K, ?_⟩, fun x b h => ?_⟩,
    ⟨⟨_, (annAndBob_fppe K).fixed values, ?_⟩, fun o h => ?_⟩,
    (annAndBob_fppe K).isFPPERevenue values (sum_one _)⟩
  · simp only [revenue, sum_one, sum_two]; grind
  · have ann := h.rational 0 0; have bob := h.rational 1 0
    have supply := h.supply 0; have budget := h.budget 0
    simp [revenue, annAndBob, sum_one, sum_two] at *; grind
  · simp only [revenue, sum_one, sum_two]; grind
  · have bob := h.payable.accepts 1 0; have supply := h.payable.supply 0; have budget := h.budget 0
    simp [revenue, annAndBob, sum_one, sum_two] at *; grind

example :=
  revenue_chain (by decide +kernel) (annAndBob_fppe Rat) (examples_1_2 Rat).2.1 (examples_1_2 Rat).1

/-- Theorem 4's market of one good and `n` buyers: a large one, and the small ones `I`. -/
def priceGap (I) (n : K) : Market K (Fin 1 ⊕ I) (Fin 1) where
  budget | .inl _ => n | .inr _ => 1
  value | .inl _, _ => n * n | .inr _, _ => n

/-- **Theorem 4.** RMFUP = FPPE = n and RMVUP = 2n − 1, so their ratio tends to 1/2. -/
theorem theorem_4 (I) [Fintype I] (n : K) (buyers : n = 1 + card K I) :
    IsRMVUP (priceGap I n) (2 * n - 1) ∧ IsRMFUP (priceGap I n) n ∧ IsFPPERevenue (priceGap I n) n
      ∧ n / (2 * n - 1) = 1 / 2 + 1 / (4 * n - 2) := by
  have one_le : 1 ≤ n := by have := card_nonneg (K := K) (α := I); grind
  have inverse : n * n⁻¹ = 1 := Lean.Grind.Field.mul_inv_cancel (by grind)
  have small : 0 ≤ n⁻¹ := inv_nonneg (by grind)
  have := mul_le small one_le
  have square := mul_nonneg (a := n) (b := n) (by grind) (by grind)
  have values : ∀ i j, 0 ≤ (priceGap I n).value i j := by
    rintro (i | i) j <;> simp only [priceGap] <;> grind
  have : card K (Fin 1) = 1 := sum_one _
  have bid : n⁻¹ * (n * n) = n := by grind
  have whole : n⁻¹ + n⁻¹ * card K I = 1 := by grind
  have fppe : FPPE (priceGap I n) (Sum.elim (fun _ => n⁻¹) fun _ => 1) (fun _ => n)
      (Sum.elim (fun _ _ => 1) fun _ _ => 0) := by
    refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, fun _ => largest_eq (.inl 0) bid (by grind) ?_, ?_, ?_⟩ <;>
      simp only [priceGap, spending, sum_one, sum_sum, sum_const, Sum.forall, Sum.elim_inl,
        Sum.elim_inr, bid] <;> grind
  have everyone : Feasible (priceGap I n) (fun _ _ => n⁻¹) fun i _ => (priceGap I n).budget i := by
    refine ⟨⟨fun _ _ => small, fun _ => ?_⟩, ?_, ?_, ?_⟩
    · rw [sum_sum, sum_one, sum_const, whole]; grind
    all_goals simp only [priceGap, sum_one, Sum.forall]; grind
  have budgets : sum (priceGap I n).budget = 2 * n - 1 := by
    rw [sum_sum, sum_one]; simp only [priceGap, sum_const]; grind
  refine ⟨⟨⟨_, _, everyone, ?_⟩, fun x b h => budgets ▸ h.revenue_le_budgets⟩,
    ⟨⟨_, fppe.fixed values, fppe.earned_eq.trans (sum_one _)⟩, fun o h => ?_⟩,
    fppe.isFPPERevenue values (sum_one _), ?_⟩
  · simpa only [revenue, sum_one] using budgets
  · rw [revenue_by_goods, sum_one]
    by_cases cheap : o.price 0 ≤ n
    · exact Std.le_trans (h.payable.supply 0) cheap
    · have budget := h.budget (.inl 0)
      rw [sum_sum, sum_one, sum_zero fun i => h.payable.declines (by simp only [priceGap]; grind)]
      simp only [sum_one, priceGap] at budget; grind
  · have : 2 * n - 1 ≠ 0 := by grind
    have : 4 * n - 2 ≠ 0 := by grind
    clear inverse bid whole buyers
    grind

example := theorem_4 (Fin 2) (3 : Rat) (by decide +kernel)

/-- Two budgets of 1, with the values (H², H) and (1, 0). -/
def pacingGap (H : K) : Market K (Fin 2) (Fin 2) :=
  ⟨fun _ => 1, fun i j => if i = 0 then (if j = 0 then H * H else H) else if j = 0 then 1 else 0⟩

/-- The half of Theorem 3 is tight against RMFUP too. -/
theorem pacing_gap (H : K) (large : 2 ≤ H) :
    IsFPPERevenue (pacingGap H) (1 + H⁻¹) ∧ IsRMFUP (pacingGap H) 2 := by
  have inverse : H⁻¹ * H = 1 := Lean.Grind.Field.inv_mul_cancel (by grind)
  have small : 0 ≤ H⁻¹ := inv_nonneg (by grind)
  have half : H⁻¹ * 2 ≤ 1 := inverse ▸ mul_le small large
  have square := mul_le (show 0 ≤ H by grind) large
  have values i j : 0 ≤ (pacingGap H).value i j := by simp only [pacingGap]; grind
  generalize H⁻¹ = h at *
  have first : h * h * (H * H) = 1 := by grind
  have second : h * h * H = h := by grind
  have := mul_nonneg small small
  have := mul_le small half
  have fppe : FPPE (pacingGap H) (fun i => if i = 0 then h * h else 1)
      (fun j => if j = 0 then 1 else h)
      fun i j => if i = 0 then (if j = 0 then 1 - h else 1) else if j = 0 then h else 0 := by
    refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_,
      Fin.forall_fin_two.2 ⟨largest_eq 0 ?_ ?_ ?_, largest_eq 0 ?_ ?_ ?_⟩, ?_, ?_⟩ <;>
      simp [pacingGap, spending, sum_two, Fin.forall_fin_two, first, second] <;> grind
  have swapped : Payable (pacingGap H) (fun _ => 1) fun i j => if i = j then 0 else 1 := by
    constructor <;> simp [pacingGap, sum_two, Fin.forall_fin_two] <;> grind
  refine ⟨fppe.isFPPERevenue values (by simp [sum_two]), ⟨_, swapped.fixed, ?_⟩, fun o fixed => ?_⟩
  · simp [Outcome.ofPayments, revenue, sum_two]; grind
  · have := fixed.revenue_le_budgets
    simp only [pacingGap, sum_two] at this; grind

example := pacing_gap (10 : Rat) (by decide +kernel)

end Hardmarket
