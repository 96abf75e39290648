import Hardmarket.Equilibrium
/-!
# Online FPPE

It earns half of the offline optimum, and so the quarter of Theorem 6. Lemma 5 is here too.
-/
namespace Hardmarket

variable {K I J : Type} [OrderedField K] [Fintype I] [Fintype J] {n : Nat}
  {M : OnlineMarket K I J n} {α : Fin n → I → K} {p : Fin n → J → K} {x : Fin n → I → J → K}
  {y b : I → Fin n × J → K}

/-- The revenue of all rounds. -/
def onlineRevenue (p : Fin n → J → K) (x : Fin n → I → J → K) : K := ∑ t, earned (p t) (x t)

/-- What buyer `i` pays in all rounds. -/
def totalSpending (p : Fin n → J → K) (x : Fin n → I → J → K) (i : I) : K :=
  ∑ t, spending (p t) (x t) i

namespace OnlineFPPE
variable (run : OnlineFPPE M α p x)
include run

theorem spending_absent {t i} (h : ¬ M.Active t i) : spending (p t) (x t) i = 0 :=
  sum_zero fun j => by rw [run.absent t i j h]; grind

theorem spending_nonneg (t i) : 0 ≤ spending (p t) (x t) i := by
  by_cases active : M.Active t i
  · exact (run.round t).spending_nonneg ⟨i, active⟩
  · rw [run.spending_absent active]; grind

theorem earned_eq (t) : earned (p t) (x t) = sum (p t) :=
  (sum_subtype _ fun _ => run.spending_absent).symm.trans (run.round t).earned_eq

/-- A buyer who ends with money was never paced, so no price was below its value. -/
theorem value_le_price {t i} (j) (active : M.Active t i) (left : totalSpending p x i < M.budget i) :
    M.value i j ≤ p t j := by
  have so_far := sum_slack (f := fun s => if s < t then spending (p s) (x s) i else 0)
    (g := fun s => spending (p s) (x s) i) (c := spending (p t) (x t) i) t
    (fun s => by have := run.spending_nonneg s i; grind) (by grind)
  have unpaced : α t i = 1 := (run.round t).unpaced ⟨i, active⟩ (by
    show spending (p t) (x t) i < M.budget i - _
    unfold totalSpending at left; grind)
  have : α t i * M.value i j ≤ p t j := (run.round t).bid_le ⟨i, active⟩ j
  rw [unpaced] at this; grind

end OnlineFPPE

/-- **Online FPPE is 1/2-competitive.** The dual solution that marks the buyers who end with no
money lies between any offline revenue and twice the run's. -/
theorem online_half (run : OnlineFPPE M α p x) (offline : Feasible M.offline y b) :
    let dual := dualBound M.offline (exhausted M.offline (totalSpending p x))
    revenue b ≤ dual ∧ dual ≤ 2 * onlineRevenue p x := by
  refine ⟨offline.revenue_le_dual _ (exhausted_range _ _), ?_⟩
  have bound := dualBound_le (M := M.offline) (p := fun g => p g.1 g.2) (spent := totalSpending p x)
    (fun i => sum_nonneg (run.spending_nonneg · i)) (fun g => (run.round g.1).price_nonneg g.2)
    fun i (t, j) left => by
      show (if M.Active t i then _ else _) ≤ p t j
      split
      · exact run.value_le_price j ‹_› left
      · exact (run.round t).price_nonneg j
  have spent : sum (totalSpending p x) = onlineRevenue p x := sum_comm _
  have prices : sum (fun g : Fin n × J => p g.1 g.2) = onlineRevenue p x :=
    (sum_prod _).trans (sum_congr fun t => (run.earned_eq t).symm)
  exact Std.le_trans bound (by grind)

/-- **Theorem 6.** Online FPPE earns a quarter of any offline solution. -/
theorem theorem_6 (run : OnlineFPPE M α p x) (offline : Feasible M.offline y b) :
    revenue b / 4 ≤ onlineRevenue p x := by
  have ⟨lower, upper⟩ := online_half run offline
  have : 0 ≤ revenue b := sum_nonneg fun i => sum_nonneg (offline.pay_nonneg i)
  grind

/-- **Lemma 5.** In round `t`, let each budget be the larger of `left` and the buyer's offline
payments in that round. An FPPE then earns half of those payments. -/
theorem lemma_5 (offline : Feasible M.offline y b) (t : Fin n) (left : I → K) {β q z}
    (e : FPPE (M.round t fun i => greater (∑ j, b i (t, j)) (left i)) β q z) :
    (∑ i, ∑ j, b i (t, j)) / 2 ≤ earned q z := by
  rw [← sum_subtype (P := M.Active t) _ fun i absent => sum_zero fun j => ?_]
  · refine theorem_3 e (y := fun i j => y i.1 (t, j))
      ⟨⟨fun _ _ => offline.share_nonneg _ _, fun j => ?_⟩, fun _ _ => offline.pay_nonneg _ _,
        fun i => ?_, fun i j => ?_⟩
    · have active := sum_subtype (P := M.Active t)
        (fun i => if M.Active t i then y i (t, j) else 0) fun _ h => if_neg h
      rw [sum_congr fun i => if_pos i.2] at active
      refine active ▸ Std.le_trans (sum_le fun i => ?_) (offline.supply (t, j))
      have := offline.share_nonneg i (t, j); grind
    · simp only [OnlineMarket.round, greater]; grind
    · have := offline.rational i.1 (t, j)
      simpa only [OnlineMarket.offline, OnlineMarket.round, if_pos i.2] using this
  · have := offline.rational i (t, j); have := offline.pay_nonneg i (t, j)
    simp only [OnlineMarket.offline, if_neg absent] at *; grind

/-! ## The market of Figure 3 -/

def figure3 : OnlineMarket Rat (Fin 3) (Fin 2) 2 where
  budget i := #v[2, 6, 4][i]
  value i j := #v[#v[8, 1], #v[2, 0], #v[1, 5]][i][j]
  arrival i := #v[0, 0, 1][i]
  departure i := #v[0, 1, 1][i]

theorem figure3_run : OnlineFPPE figure3
    (fun t i => #v[#v[1 / 4, 1, 1], #v[1, 1, 4 / 5]][t][i])
    (fun t j => #v[#v[2, 1 / 4], #v[2, 4]][t][j])
    (fun t i j =>
      #v[#v[#v[7 / 8, 1], #v[1 / 8, 0], #v[0, 0]], #v[#v[0, 0], #v[1, 0], #v[0, 1]]][t][i][j]) := by
  refine ⟨by decide +kernel, Fin.forall_fin_two.2 ⟨?_, ?_⟩⟩ <;>
    refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, ?_, ?_, ?_⟩ <;> decide +kernel

theorem figure3_offline : Feasible figure3.offline
    (fun i (t, j) =>
      #v[#v[#v[1 / 8, 1], #v[7 / 8, 0], #v[0, 0]], #v[#v[0, 0], #v[1, 0], #v[0, 1]]][t][i][j])
    (fun i (t, j) =>
      #v[#v[#v[1, 1], #v[7 / 4, 0], #v[0, 0]], #v[#v[0, 0], #v[2, 0], #v[0, 4]]][t][i][j]) := by
  refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩ <;> decide +kernel

example := online_half figure3_run figure3_offline

example := theorem_6 figure3_run figure3_offline

example := lemma_5 figure3_offline 0 figure3.budget (β := fun i => #v[1 / 4, 1, 1][i.1])
  (q := fun j => #v[2, 1 / 4][j]) (z := fun i j => #v[#v[7 / 8, 1], #v[1 / 8, 0], #v[0, 0]][i.1][j])
  (by refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_, ?_, ?_, ?_⟩ <;> decide +kernel)

end Hardmarket
