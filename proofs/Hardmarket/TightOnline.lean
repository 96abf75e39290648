import Hardmarket.Online
import Hardmarket.Tight
/-!
# Online markets with known revenues

The market of Figure 3, and one round of Theorem 4's, on which the online half is tight.
-/
namespace Hardmarket

variable {K I J : Type} [OrderedField K] [Fintype I] [Fintype J] {n : Nat}

/-- Algorithm 1 has a run, and every run earns `R`. -/
def IsOnlineRevenue (M : OnlineMarket K I J n) (R : K) : Prop :=
  (∃ α p x, OnlineFPPE M α p x) ∧ ∀ α p x, OnlineFPPE M α p x → onlineRevenue p x = R

/-- Two runs that leave the active buyers the same money have the same prices in that round. -/
theorem OnlineFPPE.same_prices {M : OnlineMarket K I J n} {α p x α' p' x'}
    (run : OnlineFPPE M α p x) (run' : OnlineFPPE M α' p' x') (values : ∀ i j, 0 ≤ M.value i j) (t)
    (same : ∀ i, M.remaining p x t i = M.remaining p' x' t i) : p t = p' t :=
  (run.round t).same_prices (funext same ▸ run'.round t) fun i => values i.1

/-- **Figure 3.** Online FPPE earns 33/4, and the offline optimum is 39/4. -/
theorem figure_3 : IsOnlineRevenue figure3 (33 / 4) ∧ IsRMVUP figure3.offline (39 / 4) := by
  refine ⟨⟨⟨_, _, _, figure3_run⟩, fun α p x run => ?_⟩,
    ⟨_, _, figure3_offline, by decide +kernel⟩, fun y b h => ?_⟩
  · have first := run.same_prices figure3_run (by decide +kernel) 0 fun i => by
      simp [OnlineMarket.remaining]
    have before i : figure3.remaining p x 1 i = figure3.budget i - spending (p 0) (x 0) i := by
      simp [OnlineMarket.remaining, sum_two]; grind
    have round := run.round 0
    have start : figure3.remaining p x 0 0 = 2 := by
      simp [OnlineMarket.remaining, sum_two, figure3]; grind
    -- The first buyer is paced, so it spends all. The second pays the rest of the prices.
    have paced : α 0 0 * 8 ≤ 2 := (first ▸ round.bid_le ⟨0, by decide⟩ 0 :)
    have unpaced : spending (p 0) (x 0) 0 < figure3.remaining p x 0 0 → α 0 0 = 1 :=
      round.unpaced ⟨0, by decide⟩
    have budget : spending (p 0) (x 0) 0 ≤ figure3.remaining p x 0 0 := round.budget ⟨0, by decide⟩
    have absent := run.spending_absent (t := 0) (i := 2) (by decide)
    have total : spending (p 0) (x 0) 0 + (spending (p 0) (x 0) 1 + (spending (p 0) (x 0) 2 + 0))
        = 9 / 4 := (run.earned_eq 0).trans (by rw [first]; decide +kernel)
    have spent : ∀ i, spending (p 0) (x 0) i = #v[2, 1 / 4, 0][i] := by
      simp [Fin.forall_fin_succ]; grind
    have second := run.same_prices figure3_run (by decide +kernel) 1 (by
      simp only [before, spent]; decide +kernel)
    rw [onlineRevenue, sum_two, run.earned_eq, run.earned_eq, first, second]
    decide +kernel
  · exact Std.le_trans (h.revenue_le_dual (fun i => #v[3 / 4, 0, 1][i]) (by decide +kernel))
      (by decide +kernel)

/-- A market as an online market of one round. -/
def Market.once (M : Market K I J) : OnlineMarket K I J 1 := ⟨M, fun _ => 0, fun _ => 0⟩

theorem Market.once_active (M : Market K I J) (t i) : M.once.Active t i := by
  simp only [OnlineMarket.Active, once]; omega

theorem Market.once_round (M : Market K I J) (t) (α : I → K) (p) (x : I → J → K) (q z) :
    FPPE (M.once.round t (M.once.remaining q z t)) (fun i => α i.1) p (fun i => x i.1)
      ↔ FPPE M α p x := by
  have active := M.once_active t
  have budgets : M.once.remaining q z t = M.budget := funext fun i => by
    rw [OnlineMarket.remaining, sum_zero fun _ => if_neg (by omega)]
    simp only [once]; grind
  have sums j := sum_subtype (P := M.once.Active t) (x · j) fun i absent => (absent (active i)).elim
  have bids j : (largest fun i : {i // M.once.Active t i} => α i.1 * M.value i.1 j)
      = largest fun i => α i * M.value i j :=
    Std.le_antisymm
      (largest_le_iff.2 ⟨largest_nonneg _, fun i => le_largest (fun i => α i * M.value i j) i.1⟩)
      (largest_le_iff.2 ⟨largest_nonneg _, fun i =>
        le_largest (fun i : {i // M.once.Active t i} => α i.1 * M.value i.1 j) ⟨i, active i⟩⟩)
  rw [budgets]
  exact ⟨fun e => ⟨⟨fun i => e.share_nonneg ⟨i, active i⟩, fun j => sums j ▸ e.supply j⟩,
      fun i => e.multiplier ⟨i, active i⟩, fun i => e.budget ⟨i, active i⟩,
      fun i => e.winner ⟨i, active i⟩, fun j => (e.price j).trans (bids j),
      fun j => sums j ▸ e.sold j, fun i => e.unpaced ⟨i, active i⟩⟩,
    fun e => ⟨⟨fun i => e.share_nonneg i.1, fun j => (sums j).symm ▸ e.supply j⟩,
      fun i => e.multiplier i.1, fun i => e.budget i.1, fun i => e.winner i.1,
      fun j => (e.price j).trans (bids j).symm, fun j => (sums j).symm ▸ e.sold j,
      fun i => e.unpaced i.1⟩⟩

theorem IsFPPERevenue.once {M : Market K I J} {R} (h : IsFPPERevenue M R) :
    IsOnlineRevenue M.once R := by
  obtain ⟨⟨α, p, x, e⟩, every⟩ := h
  refine ⟨⟨fun _ => α, fun _ => p, fun _ => x, fun t i _ absent => ?_, fun t => ?_⟩,
    fun α p x run => (sum_one _).trans (every _ _ _ ((M.once_round 0 (α 0) ..).1 (run.round 0)))⟩
  · exact (absent (M.once_active t i)).elim
  · exact (M.once_round ..).2 e

theorem IsRMVUP.once {M : Market K I J} {R} (h : IsRMVUP M R) : IsRMVUP M.once.offline R := by
  have value i g : M.once.offline.value i g = M.value i g.2 := if_pos (M.once_active g.1 i)
  have sums (f : Fin 1 × J → K) : sum f = ∑ j, f (0, j) := (sum_prod f).trans (sum_one _)
  obtain ⟨⟨x, b, h, rfl⟩, best⟩ := h
  refine ⟨⟨fun i g => x i g.2, fun i g => b i g.2, ?_, sum_congr fun _ => sums _⟩, fun y c f => ?_⟩
  · exact ⟨⟨fun _ _ => h.share_nonneg _ _, fun _ => h.supply _⟩, fun _ _ => h.pay_nonneg _ _,
      fun i => (sums _).symm ▸ h.budget i, fun i g => value i g ▸ h.rational i g.2⟩
  · simp only [revenue, sums]
    exact best (fun i j => y i (0, j)) _ ⟨⟨fun _ _ => f.share_nonneg _ _, fun _ => f.supply _⟩,
      fun _ _ => f.pay_nonneg _ _, fun i => sums (c i) ▸ f.budget i,
      fun i j => value i (0, j) ▸ f.rational i (0, j)⟩

/-- In one round of Theorem 4's market, online FPPE earns n of 2n − 1. -/
theorem online_half_tight (I) [Fintype I] (n : K) (buyers : n = 1 + card K I) :
    IsOnlineRevenue (priceGap I n).once n ∧ IsRMVUP (priceGap I n).once.offline (2 * n - 1) :=
  have ⟨rmvup, _, fppe, _⟩ := theorem_4 I n buyers
  ⟨fppe.once, rmvup.once⟩

example := online_half_tight (Fin 2) (3 : Rat) (by decide +kernel)

end Hardmarket
