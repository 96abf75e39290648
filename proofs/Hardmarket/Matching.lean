import Hardmarket.Rounding
/-!
# From revenue to matchings

Lemma 2, and the relation behind Theorem 2. Throughout, `card K T` is the paper's m, and
`count K best` its M*.
-/
namespace Hardmarket

variable {K E T : Type} [OrderedField K] [Fintype E] [Fintype T] [DecidableEq T]
  {S : Triplets K E T} {o : Outcome K (T ⊕ E) T} {chosen best : T → Bool} {R ρ : K}

/-! ## The optima -/

/-- Sell the chosen goods to their elements, and the others to their special buyers. -/
def Triplets.lift (S : Triplets K E T) (chosen : T → Bool) : Outcome K (T ⊕ E) T :=
  .ofPayments (fun t => if chosen t then 1 else 2 / 3)
    fun i t => if chosen t then S.elementSale t i else specialSale t i

theorem Triplets.lift_takings (S : Triplets K E T) (chosen : T → Bool) (t) :
    ∑ i, (S.lift chosen).pay i t = if chosen t then 1 else 2 / 3 := by
  simp only [Triplets.lift, Outcome.ofPayments]
  split
  · rw [sum_sum]
    simp only [Triplets.elementSale, S.sum_thirds, sum_const]; grind
  · exact sum_specialSale t

theorem Triplets.lift_revenue (S : Triplets K E T) (chosen : T → Bool) :
    revenue (S.lift chosen).pay = (2 * card K T + count K chosen) / 3 := by
  have : 3 * revenue (S.lift chosen).pay = 2 * card K T + count K chosen := by
    rw [revenue_by_goods, card, count, ← sum_mul, ← sum_mul, ← sum_add]
    exact sum_congr fun t => by rw [S.lift_takings]; grind
  grind

/-- A matching of size k lifts to a feasible outcome that earns (2m + k)/3. -/
theorem lift_matching (matching : S.Matching chosen) : Fixed S.market (S.lift chosen)
    ∧ revenue (S.lift chosen).pay = (2 * card K T + count K chosen) / 3 := by
  have : (0 : K) < 1 / 3 := by grind
  refine ⟨Payable.fixed ⟨by grind, fun i t => ?_, fun t => Std.le_of_eq (S.lift_takings chosen t),
    ?_, fun i t => ?_⟩, S.lift_revenue chosen⟩
  · cases i <;> simp only [Triplets.elementSale, specialSale] <;> grind
  · rintro (s | e) <;> simp only [Triplets.elementSale, specialSale, Triplets.market]
    · rw [sum_single s] <;> grind
    · by_cases matched : ∃ t, chosen t ∧ S.mem e t
      · obtain ⟨t, _⟩ := matched
        rw [sum_single t fun s => by have := matching e s t; grind]; grind
      · rw [sum_zero] <;> grind
  · cases i <;> simp only [Triplets.elementSale, specialSale, Triplets.market] <;> grind

theorem revenue_le_rounded (c : Choice K E T) (h : Fixed S.market o) :
    revenue o.pay ≤ (2 * card K T + count K (selected (round c o))) / 3 := by
  have same : (round c o).pay = (S.lift (selected (round c o))).pay := by
    funext i t
    rcases round_sales c h t with ⟨price, sale⟩ | ⟨price, sale⟩ <;>
      simp only [Triplets.lift, Outcome.ofPayments, selected, price, sale] <;> grind
  rw [← S.lift_revenue, ← same]
  exact (lemma_1_revenue c h).2

/-- RMFUP = (2m + M*)/3. -/
theorem rmfup_formula (maximum : S.Maximum best) :
    IsRMFUP S.market ((2 * card K T + count K best) / 3) := by
  refine ⟨⟨_, lift_matching maximum.1⟩, fun o h => ?_⟩
  have := revenue_le_rounded largestPayment h
  have := maximum.2 _ (claim_1 largestPayment h)
  grind

/-! ## Lemma 2 and Theorem 2 -/

/-- If m ≤ d·M*, then the share ρ of RMFUP rounds to 1 − (2d + 1)(1 − ρ) of the maximum. -/
theorem ratio_of_density {d : K} (maximum : S.Maximum best) (dense : card K T ≤ d * count K best)
    (rmfup : IsRMFUP S.market R) (c : Choice K E T) (h : Fixed S.market o) (share : ρ ≤ 1)
    (earns : ρ * R ≤ revenue o.pay) :
    (1 - (2 * d + 1) * (1 - ρ)) * count K best ≤ count K (selected (round c o)) := by
  have := revenue_le_rounded c h
  have := mul_le (show 0 ≤ 1 - ρ by grind) dense
  rw [rmfup.unique (rmfup_formula maximum)] at earns
  grind

/-- **Lemma 2.** An outcome with ρ of the best revenue rounds to 9ρ − 8 of the maximum matching. -/
theorem lemma_2 (two : S.TwoEach) (maximum : S.Maximum best) (rmfup : IsRMFUP S.market R)
    (c : Choice K E T) (h : Fixed S.market o) (share : ρ ≤ 1) (earns : ρ * R ≤ revenue o.pay) :
    S.Matching (selected (round c o))
      ∧ (9 * ρ - 8) * count K best ≤ count K (selected (round c o)) := by
  have := ratio_of_density maximum (lemma_3 two maximum) rmfup c h share earns
  exact ⟨claim_1 c h, by grind⟩

/-- **Theorem 2's relation.** 854/855 of the best revenue rounds to 94/95 of the maximum matching.

NP-hardness follows from two assumptions that are not proved here: the cited Theorem 1, and that
the market is built and rounded in polynomial time. -/
theorem theorem_2 (two : S.TwoEach) (maximum : S.Maximum best) (rmfup : IsRMFUP S.market R)
    (c : Choice K E T) (h : Fixed S.market o) (earns : 854 / 855 * R ≤ revenue o.pay) :
    S.Matching (selected (round c o))
      ∧ 94 / 95 * count K best ≤ count K (selected (round c o)) := by
  have ⟨matching, large⟩ := lemma_2 two maximum rmfup c h (by grind) earns
  exact ⟨matching, by grind⟩

/-! ## An example -/

example := lift_matching k4_maximum.1
example := rmfup_formula k4_maximum
example := lemma_2 (ρ := 9 / 10) k4TwoEach k4_maximum (rmfup_formula k4_maximum) largestPayment
  (lift_matching k4_maximum.1).1 (by decide +kernel) (by decide +kernel)
example := theorem_2 k4TwoEach k4_maximum (rmfup_formula k4_maximum) largestPayment
  (lift_matching k4_maximum.1).1 (by decide +kernel)

end Hardmarket
