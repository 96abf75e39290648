import Hardmarket.Payments
/-!
# The revenue of a pacing equilibrium

Theorem 3, Lemmas 4 and 8, and the facts of Section 2. Each speaks of any FPPE. That every market
has one is a cited result, and is not proved here.
-/
namespace Hardmarket

/-- The market of the paper's Examples 1 and 2, on which the theorems below are tried. -/
def annAndBob (K) [OrderedField K] : Market K (Fin 2) (Fin 1) :=
  ⟨fun i => if i = 0 then 6 else 4, fun i _ => if i = 0 then 10 else 4⟩

theorem annAndBob_fppe (K) [OrderedField K] :
    FPPE (annAndBob K) (fun i => if i = 0 then 3 / 5 else 1) (fun _ => 6)
      (fun i _ => if i = 0 then 1 else 0) := by
  refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, fun _ => largest_eq 0 ?_ ?_ ?_, ?_, ?_⟩ <;>
    (try simp [annAndBob, spending, sum_one, sum_two, Fin.forall_fin_two]) <;> grind

theorem annAndBob_feasible (K) [OrderedField K] :
    Feasible (annAndBob K) (fun i _ => if i = 0 then 3 / 5 else 2 / 5)
      (fun i _ => if i = 0 then 6 else 8 / 5) := by
  refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩ <;>
    simp only [annAndBob, sum_one, sum_two, Fin.forall_fin_two] <;> grind

variable {K I J : Type} [OrderedField K] [Fintype I] [Fintype J]
  {M M' : Market K I J} {α α' : I → K} {p p' : J → K} {x x' y b : I → J → K}

namespace FPPE
variable (e : FPPE M α p x)
include e

theorem price_nonneg (j) : 0 ≤ p j := e.price j ▸ largest_nonneg _

theorem bid_le (i j) : α i * M.value i j ≤ p j :=
  e.price j ▸ le_largest (fun i => α i * M.value i j) i

theorem spending_nonneg (i) : 0 ≤ spending p x i :=
  sum_nonneg fun j => mul_nonneg (e.price_nonneg j) (e.share_nonneg i j)

theorem takings (j) : ∑ i, p j * x i j = p j := by
  have := e.sold j; have := e.price_nonneg j
  rw [sum_mul]
  by_cases free : p j = 0 <;> grind

theorem earned_eq : earned p x = sum p := (sum_comm _).trans (sum_congr e.takings)

theorem pays_bid (i j) : p j * x i j = α i * (M.value i j * x i j) := by
  have := e.winner i j; have := e.share_nonneg i j
  by_cases none : x i j = 0 <;> grind

theorem spending_eq (i) : spending p x i = α i * ∑ j, M.value i j * x i j := by
  rw [← sum_mul]; exact sum_congr (e.pays_bid i)

theorem pay_le_value (values : ∀ i j, 0 ≤ M.value i j) (i j) :
    p j * x i j ≤ M.value i j * x i j := by
  have := mul_le (mul_nonneg (values i j) (e.share_nonneg i j)) (e.multiplier i).2
  have := e.pays_bid i j
  grind

theorem fixed (values : ∀ i j, 0 ≤ M.value i j) : Fixed M ⟨p, x, fun i j => p j * x i j⟩ :=
  ⟨⟨e.toAllocation, fun i j => mul_nonneg (e.price_nonneg j) (e.share_nonneg i j), e.budget,
    e.pay_le_value values⟩, e.price_nonneg, fun _ _ => rfl⟩

end FPPE

/-- FPPE ≤ RMFUP ≤ RMVUP. -/
theorem revenue_chain (values : ∀ i j, 0 ≤ M.value i j) (e : FPPE M α p x) {fixed free : K}
    (rmfup : IsRMFUP M fixed) (rmvup : IsRMVUP M free) : earned p x ≤ fixed ∧ fixed ≤ free := by
  obtain ⟨⟨o, feasible, rfl⟩, best⟩ := rmfup
  exact ⟨best _ (e.fixed values), rmvup.2 _ _ feasible.toFeasible⟩

/-! ## Half of the best -/

/-- The value of a solution of RMVUP's dual. It counts the part `β i` of each budget, and for each
good the highest of the values that remain. -/
def dualBound (M : Market K I J) (β : I → K) : K :=
  ∑ i, β i * M.budget i + ∑ j, largest fun i => (1 - β i) * M.value i j

/-- The dual solution with 1 for each buyer who has spent its budget, and 0 for the others. -/
def exhausted (M : Market K I J) (spent : I → K) (i : I) : K :=
  if M.budget i ≤ spent i then 1 else 0

theorem exhausted_range (M : Market K I J) (spent i) :
    0 ≤ exhausted M spent i ∧ exhausted M spent i ≤ 1 := by unfold exhausted; grind

theorem Feasible.revenue_le_welfare (h : Feasible M y b) : revenue b ≤ liquidWelfare M y :=
  sum_le fun i => by
    have := sum_le (h.rational i); have := h.budget i
    unfold lesser; grind

theorem Allocation.welfare_le_dual (h : Allocation y) (M : Market K I J) (β : I → K)
    (range : ∀ i, 0 ≤ β i ∧ β i ≤ 1) : liquidWelfare M y ≤ dualBound M β := by
  let top j := largest fun i => (1 - β i) * M.value i j
  have each i : lesser (∑ j, M.value i j * y i j) (M.budget i)
      ≤ β i * M.budget i + ∑ j, top j * y i j := by
    have outbid : (1 - β i) * ∑ j, M.value i j * y i j ≤ ∑ j, top j * y i j := by
      rw [← sum_mul]
      refine sum_le fun j => ?_
      have : y i j * _ ≤ y i j * top j := mul_le (h.share_nonneg i j) (le_largest _ i)
      grind
    generalize ∑ j, M.value i j * y i j = worth at *
    have := mul_le (range i).1 (show lesser worth (M.budget i) ≤ M.budget i by grind [lesser])
    have := mul_le (show 0 ≤ 1 - β i by grind)
      (show lesser worth (M.budget i) ≤ worth by grind [lesser])
    grind
  have goods : ∑ j, ∑ i, top j * y i j ≤ sum top := sum_le fun j => by
    have : top j * ∑ i, y i j ≤ top j * 1 := mul_le (largest_nonneg _) (h.supply j)
    rw [sum_mul]; grind
  have all := sum_le each
  rw [sum_add, sum_comm] at all
  show _ ≤ _ + sum top
  unfold liquidWelfare; grind

theorem Feasible.revenue_le_dual (h : Feasible M y b) (β : I → K) (range : ∀ i, 0 ≤ β i ∧ β i ≤ 1) :
    revenue b ≤ dualBound M β := Std.le_trans h.revenue_le_welfare (h.welfare_le_dual M β range)

/-- If every buyer who has money left values each good at no more than its price, the dual is at
most the spending plus the prices. -/
theorem dualBound_le {spent : I → K} (spent_nonneg : ∀ i, 0 ≤ spent i) (prices : ∀ j, 0 ≤ p j)
    (outbid : ∀ i j, spent i < M.budget i → M.value i j ≤ p j) :
    dualBound M (exhausted M spent) ≤ sum spent + sum p := by
  have buyers : ∑ i, exhausted M spent i * M.budget i ≤ sum spent := sum_le fun i => by
    have := spent_nonneg i
    unfold exhausted; split <;> grind
  have goods : ∑ j, (largest fun i => (1 - exhausted M spent i) * M.value i j) ≤ sum p :=
    sum_le fun j => largest_le_iff.2 ⟨prices j, fun i => by
      have := prices j; have := outbid i j
      unfold exhausted; split <;> grind⟩
  unfold dualBound; grind

theorem FPPE.welfare_le (e : FPPE M α p x) (h : Allocation y) :
    liquidWelfare M y ≤ 2 * earned p x := by
  have := h.welfare_le_dual M _ (exhausted_range M (spending p x))
  have := dualBound_le (M := M) e.spending_nonneg e.price_nonneg fun i j left => by
    have := e.bid_le i j
    rw [e.unpaced i left] at this; grind
  have := e.earned_eq
  have : earned p x = sum (spending p x) := rfl
  grind

/-- **Theorem 3.** An FPPE earns half of what any solution of RMVUP does. -/
theorem theorem_3 (e : FPPE M α p x) (h : Feasible M y b) : revenue b / 2 ≤ earned p x := by
  have := h.revenue_le_welfare; have := e.welfare_le h.toAllocation
  grind

example := theorem_3 (annAndBob_fppe Rat) (annAndBob_feasible Rat)

/-- An FPPE's revenue is its liquid welfare. -/
theorem revenue_is_welfare (values : ∀ i j, 0 ≤ M.value i j) (e : FPPE M α p x) :
    earned p x = liquidWelfare M x :=
  sum_congr fun i => by
    have : spending p x i ≤ ∑ j, M.value i j * x i j := sum_le (e.pay_le_value values i)
    have := e.budget i
    by_cases left : spending p x i < M.budget i
    · have := e.spending_eq i
      rw [e.unpaced i left] at this
      unfold lesser; grind
    · unfold lesser; grind

example := revenue_is_welfare (by decide +kernel) (annAndBob_fppe Rat)

/-- **Lemma 4.** An FPPE has half the liquid welfare of any allocation. -/
theorem lemma_4 (values : ∀ i j, 0 ≤ M.value i j) (e : FPPE M α p x) (h : Allocation y) :
    liquidWelfare M y / 2 ≤ liquidWelfare M x := by
  have := e.welfare_le h; have := revenue_is_welfare values e
  grind

example := lemma_4 (by decide +kernel) (annAndBob_fppe Rat) (annAndBob_feasible Rat).toAllocation

/-- At an FPPE's prices, no buyer with a budget can afford a bundle that it likes better. -/
theorem utility_maximisation (e : FPPE M α p x) (i : I) (funded : 0 < M.budget i) (bundle : J → K)
    (nonneg : ∀ j, 0 ≤ bundle j) (affordable : ∑ j, p j * bundle j ≤ M.budget i) :
    ∑ j, M.value i j * bundle j - ∑ j, p j * bundle j
      ≤ ∑ j, M.value i j * x i j - spending p x i := by
  have own := e.spending_eq i
  have other : α i * ∑ j, M.value i j * bundle j ≤ ∑ j, p j * bundle j := by
    rw [← sum_mul]
    exact sum_le fun j => by have := mul_le (nonneg j) (e.bid_le i j); grind
  by_cases left : spending p x i < M.budget i
  · rw [e.unpaced i left] at own other; grind
  · -- A unit of money buys at most 1/α of value, and the buyer gets that for its whole budget.
    have range := e.multiplier i
    have : α i ≠ 0 := by grind
    have := mul_le (show 0 ≤ 1 - α i by grind) (show ∑ j, p j * bundle j ≤ spending p x i by grind)
    exact le_of_mul_le (c := α i) (by grind) (by grind)

example := utility_maximisation (annAndBob_fppe Rat) 1 (by decide +kernel) (fun _ => 1 / 2)
  (by decide +kernel) (by decide +kernel)

/-! ## Larger budgets -/

section
variable (e : FPPE M α p x) (e' : FPPE M' α' p' x') (values : ∀ i j, 0 ≤ M.value i j)
  (same : M'.value = M.value) (richer : ∀ i, M.budget i ≤ M'.budget i)
include e e' values same richer

/-- The goods whose prices fall were bought by the buyers whose multipliers fall. Those buyers now
spend their whole budgets, and on these goods alone. -/
theorem FPPE.falling :
    ∑ j, (if p' j < p j then p j else 0) ≤ ∑ i, (if α' i < α i then M'.budget i else 0)
      ∧ ∑ i, (if α' i < α i then M'.budget i else 0) ≤ ∑ j, (if p' j < p j then p' j else 0) := by
  have by_buyers {N β q z} (f : FPPE (K := K) (I := I) N β q z) :
      ∑ j, (if p' j < p j then q j else 0) = ∑ i, ∑ j, (if p' j < p j then q j * z i j else 0) := by
    rw [sum_comm]
    refine sum_congr fun j => ?_
    split
    · exact (f.takings j).symm
    · exact (sum_zero fun _ => rfl).symm
  rw [by_buyers e, by_buyers e']
  constructor <;> refine sum_le fun i => ?_ <;> split <;> rename_i falls
  · refine Std.le_trans (sum_le fun j => ?_) (Std.le_trans (e.budget i) (richer i))
    have := mul_nonneg (e.price_nonneg j) (e.share_nonneg i j); grind
  · refine sum_nonpos fun j => ?_
    have := mul_le (values i j) (show α i ≤ α' i by grind)
    have := same ▸ e'.bid_le i j; have := e.winner i j; have := e.share_nonneg i j
    by_cases none : x i j = 0 <;> grind
  · have spends : M'.budget i ≤ spending p' x' i := by
      have := e'.unpaced i; have := e.multiplier i; grind
    refine Std.le_trans spends (sum_le fun j => ?_)
    have pays := same ▸ e'.pays_bid i j
    have := same ▸ e'.winner i j; have := e'.share_nonneg i j; have := e.bid_le i j
    have := values i j; have := mul_lt (c := M.value i j) (a := α' i) (b := α i)
    by_cases nothing : x' i j = 0 ∨ M.value i j = 0
    · rw [show p' j * x' i j = 0 by grind]; grind
    · rw [if_pos (by grind)]; grind
  · refine sum_nonneg fun j => ?_
    have := mul_nonneg (e'.price_nonneg j) (e'.share_nonneg i j); grind

theorem FPPE.price_le (j) : p j ≤ p' j := by
  have ⟨before, after⟩ := e.falling e' values same richer
  have := sum_slack (f := fun j => if p' j < p j then p' j else 0)
    (g := fun j => if p' j < p j then p j else 0) (c := p j - p' j) j (by grind) (by grind)
  grind

/-- **Lemma 8.** Raising budgets lowers no multiplier, nor the revenue.

A buyer without a budget may have any multiplier that keeps it from winning, so the lemma needs
a rule for that buyer. The rule here, as in the solver, is the multiplier 0. -/
theorem lemma_8 (idle : ∀ i, M.budget i = 0 → α i = 0) :
    (∀ i, α i ≤ α' i) ∧ earned p x ≤ earned p' x' := by
  have rises := e.price_le e' values same richer
  refine ⟨fun i => ?_, by rw [e.earned_eq, e'.earned_eq]; exact sum_le rises⟩
  have funds i : 0 ≤ M.budget i := Std.le_trans (e.spending_nonneg i) (e.budget i)
  have after := (e.falling e' values same richer).2
  rw [sum_zero (f := fun j => if p' j < p j then p' j else 0) fun j => by
    have := rises j; grind] at after
  have := term_le_sum (f := fun i => if α' i < α i then M'.budget i else 0)
    (fun i => by have := funds i; have := richer i; grind) i
  have := idle i; have := funds i; have := richer i; have := e'.multiplier i
  grind

end

example :=
  have richer : FPPE ⟨fun _ => 10, (annAndBob Rat).value⟩ (fun _ => 1) (fun _ => 10)
      (fun i _ => if i = 0 then 1 else 0) := by
    refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, ?_, ?_, ?_⟩ <;> decide +kernel
  lemma_8 (annAndBob_fppe Rat) richer (by decide +kernel) rfl (by decide +kernel)
    (by decide +kernel)

/-- Without the rule Lemma 8 is false: a buyer with no budget has both 1 and 0 as multipliers. -/
example : ∀ a ∈ [1, 0], FPPE (K := Rat) (I := Fin 2) (J := Fin 1)
    ⟨fun i => if i = 0 then 1 else 0, fun _ _ => 1⟩ (fun i => if i = 0 then 1 else a) (fun _ => 1)
    (fun i _ => if i = 0 then 1 else 0) := by
  simp only [List.forall_mem_cons]
  refine ⟨?_, ?_, by simp⟩ <;> refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, ?_, ?_, ?_⟩ <;> decide +kernel

theorem FPPE.same_prices (e : FPPE M α p x) (e' : FPPE M α' p' x')
    (values : ∀ i j, 0 ≤ M.value i j) : p = p' :=
  funext fun j => Std.le_antisymm (e.price_le e' values rfl (fun _ => Std.le_refl _) j)
    (e'.price_le e values rfl (fun _ => Std.le_refl _) j)

/-- All FPPEs of a market have the same prices and multipliers, under the rule of Lemma 8. -/
theorem unique_prices (values : ∀ i j, 0 ≤ M.value i j) (e : FPPE M α p x) (e' : FPPE M α' p' x')
    (idle : ∀ i, M.budget i = 0 → α i = 0 ∧ α' i = 0) : p = p' ∧ α = α' :=
  ⟨e.same_prices e' values, funext fun i => Std.le_antisymm
    ((lemma_8 e e' values rfl (fun _ => Std.le_refl _) fun i h => (idle i h).1).1 i)
    ((lemma_8 e' e values rfl (fun _ => Std.le_refl _) fun i h => (idle i h).2).1 i)⟩

example := unique_prices (by decide +kernel) (annAndBob_fppe Rat) (annAndBob_fppe Rat)
  (by decide +kernel)

/-- One FPPE gives the revenue of all. -/
theorem FPPE.isFPPERevenue (e : FPPE M α p x) (values : ∀ i j, 0 ≤ M.value i j) {R : K}
    (total : sum p = R) : IsFPPERevenue M R :=
  ⟨⟨α, p, x, e⟩, fun _ _ _ e' => by rw [e'.earned_eq, ← e.same_prices e' values, total]⟩

end Hardmarket
