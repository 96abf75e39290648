import Hardmarket.Exponential
import Hardmarket.Pooling
/-!
# Boosting, and the better of the two roundings

See docs/mathematics/approximation.md. All numbers here are exact. The gradient steps, the grid and
the running time are argued on that page, and are not proved here.
-/
namespace Hardmarket

variable {K I J N : Type} [OrderedField K] [Fintype I] [Fintype J] [Fintype N]
  {M : Market K I J} (mix : Mix M N)

namespace Mix

theorem headChance_inv (j) :
    0 ≤ (mix.headChance j)⁻¹ ∧ (mix.headChance j)⁻¹ * mix.headChance j = 1 := by
  have positive := mix.headChance_pos j
  have : mix.headChance j ≠ 0 := by grind
  exact ⟨inv_nonneg (Std.le_of_lt positive), by grind⟩

/-- A third of the time, the sale is drawn from the head. -/
def boosted : Mix M N where
  price := mix.price
  pay := mix.pay
  sale := mix.sale
  chance n j := 2 / 3 * mix.chance n j + (mix.headChance j)⁻¹ / 3 * mix.head n j
  chance_nonneg n j := by
    have := mul_nonneg (mix.headChance_inv j).1 (mix.head_range n j).1
    have := mix.chance_nonneg n j
    generalize (mix.headChance j)⁻¹ = s at *
    grind
  chance_sum j := by
    have := (mix.headChance_inv j).2
    rw [sum_add, sum_mul, sum_mul, mix.chance_sum, ← headChance]
    generalize (mix.headChance j)⁻¹ = s at *
    grind

theorem boosted_mean (i j) : mix.boosted.mean i j
    = 2 / 3 * mix.mean i j + (mix.headChance j)⁻¹ / 3 * mix.pooledPay i j := by
  rw [mean, mean, pooledPay, ← sum_mul, ← sum_mul, ← sum_add]
  exact sum_congr fun n => by
    simp only [boosted]; generalize (mix.headChance j)⁻¹ = s; grind

/-- What boosting is sure to earn from buyer `i` on account of good `j`. -/
def credit (i : I) (j : J) : K :=
  (1 - decay K) * (mix.mean i j - mix.pooledPay i j)
    + (1 - decay K * decay K * ((1 + 4 * mix.headChance j) / 3)) * mix.pooledPay i j

theorem credit_tangent {Q Z : K} (below : BelowExp Q (-Z)) (i j) :
    Q * (1 + Z) * mix.mean i j + mix.credit i j ≤ mix.mean i j + Q * mix.boosted.mean i j := by
  have ⟨paid, le⟩ := mix.pooledPay_range i j
  have ⟨nonneg, inverse⟩ := mix.headChance_inv j
  have tail := mul_le (show 0 ≤ mix.mean i j - mix.pooledPay i j by grind)
    (aboveTangents_tail Q Z below)
  have head := mul_le paid (aboveTangents_head nonneg (mix.headChance_pos j) inverse Q Z below)
  rw [boosted_mean, credit]
  clear inverse nonneg
  generalize (mix.headChance j)⁻¹ = s at *
  grind

/-- **The inequality for each buyer.** Its credits are within what the boosted mix promises. -/
theorem credit_le_promise (i) (funds : 0 < M.budget i) (within : sum (mix.mean i) ≤ M.budget i) :
    sum (mix.credit i) ≤ mix.boosted.promise Fintype.all M.budget i := by
  by_cases rich : M.Rich i <;> simp only [promise, weight, rich, if_true, if_false]
  · exact sum_le fun j => by
      have := mix.credit_tangent (Q := 1) (Z := 0) (.single (by grind) (by grind)) i j
      grind
  have cancel (a : K) : M.budget i * (a / M.budget i) = a := by grind
  have below := BelowExp.listProd (mix.boosted.mean i · / M.budget i)
    (fun j => le_of_mul_le funds (by
      have := mix.boosted.mean_le fun n => (mix.boosted.sale n j).funded i
      rw [cancel]; grind))
    Fintype.all
  have total : M.budget i * listSum Fintype.all (mix.boosted.mean i · / M.budget i)
      = ∑ j, mix.boosted.mean i j := (sum_mul ..).symm.trans (sum_congr fun j => cancel _)
  clear cancel rich
  generalize listProd Fintype.all (fun j => 1 - mix.boosted.mean i j / M.budget i) = Q,
    listSum Fintype.all (mix.boosted.mean i · / M.budget i) = Z at *
  have spent := sum_le (mix.credit_tangent below i)
  rw [sum_add, sum_add, sum_mul, sum_mul, ← total] at spent
  have unspent := mul_le (show 0 ≤ M.budget i - sum (mix.mean i) by grind)
    (aboveTangents_zero Q Z below)
  clear total
  grind

example := Mix.credit_le_promise annThenBob 0 (by decide +kernel) (by decide +kernel)

/-- **The inequality for each good.** -/
theorem credit_ge (j) :
    838 / 1000 * ∑ i, mix.mean i j ≤ ∑ i, mix.credit i j + 2774 / 10000 * mix.pooledPrice j := by
  have tail := mix.tail_le j
  have := mix.pooledPrice_nonneg j
  have := sum_nonneg (mix.mean_nonneg · j)
  simp only [credit]
  rw [sum_add, sum_mul, sum_mul, sum_sub, mix.sum_pooledPay, decay]
  grind

example := Mix.credit_ge annThenBob 0

/-- The factor that brings a buyer's mean payments within its budget. -/
def restraint (i : I) : K :=
  if ∑ j, mix.mean i j ≤ M.budget i then 1 else M.budget i / ∑ j, mix.mean i j

variable (budgets : ∀ i, 0 < M.budget i)
include budgets

theorem restraint_spec (i) : (0 ≤ mix.restraint i ∧ mix.restraint i ≤ 1)
    ∧ mix.restraint i * ∑ j, mix.mean i j = lesser (M.budget i) (∑ j, mix.mean i j) := by
  have := budgets i
  unfold restraint lesser
  generalize ∑ j, mix.mean i j = s
  split
  · grind
  · have positive : 0 < s := by grind
    have cancel : s * (M.budget i / s) = M.budget i := by
      have : s ≠ 0 := by grind
      grind
    exact ⟨⟨div_nonneg (by grind) (by grind), le_of_mul_le positive (by rw [cancel]; grind)⟩,
      by grind⟩

/-- The mix with each buyer who overspends scaled down to its budget. -/
def restrained : Mix M N :=
  { mix with
    pay n j i := mix.restraint i * mix.pay n j i
    sale n j := (mix.sale n j).scaled (fun i => (mix.restraint_spec budgets i).1) fun i => by
      have := mul_le ((mix.sale n j).pay_nonneg i) (mix.restraint_spec budgets i).1.2
      have := (mix.sale n j).funded i
      grind }

theorem restrained_mean (i) :
    ∑ j, (mix.restrained budgets).mean i j = lesser (M.budget i) (∑ j, mix.mean i j) := by
  rw [← (mix.restraint_spec budgets i).2, ← sum_mul]
  exact sum_congr fun j => by
    rw [mean, mean, ← sum_mul]; exact sum_congr fun n => by simp only [restrained]; grind

end Mix

/-- **The two roundings.** Scale any mix down to the budgets. Pooling it is feasible, and so is
selling the goods in turn by its boosted mix. The better of the two earns 0.656 of what the buyers
could pay of their mean payments. -/
theorem better_rounding (values : ∀ i j, 0 ≤ M.value i j) (budgets : ∀ i, 0 < M.budget i)
    {p : J → K} {b : I → J → K}
    (turn : (mix.restrained budgets).boosted.InTurn p b Fintype.all M.budget) :
    Fixed M (.ofPayments (mix.restrained budgets).pooledPrice (mix.restrained budgets).pooledPay)
      ∧ Fixed M (.ofPayments p b)
      ∧ 656 / 1000 * ∑ i, lesser (M.budget i) (∑ j, mix.mean i j)
        ≤ greater (revenue (mix.restrained budgets).pooledPay) (revenue b) := by
  have means := mix.restrained_mean budgets
  generalize mix.restrained budgets = scaled at *
  have within i : ∑ j, scaled.mean i j ≤ M.budget i := by rw [means]; grind [lesser]
  have ⟨feasible, pooled⟩ := pooling scaled within
  refine ⟨feasible, turn.fixed _ budgets, ?_⟩
  have boosted := Std.le_trans (sum_le fun i => scaled.credit_le_promise i (budgets i) (within i))
    (turn.earns _ values budgets)
  have goods := sum_le scaled.credit_ge
  rw [sum_add, sum_mul, sum_mul, sum_comm, sum_comm (fun j i => scaled.credit i j), ← pooled]
    at goods
  have nonneg := sum_nonneg fun i => sum_nonneg fun j => scaled.mean_nonneg i j
  change ∑ i, ∑ j, scaled.credit i j ≤ _ at boosted
  rw [← sum_congr means, greater]
  clear means within pooled
  grind

example := better_rounding annThenBob (by decide +kernel) (by decide +kernel) (Mix.inTurn_ann _)

end Hardmarket
