import Hardmarket.Tight
/-!
# Theorem 5: no online algorithm passes (2 + √2)/4

An online algorithm plays round 1 in the same way whether or not a third buyer is to come. So it
gives two outcomes, one for each market, that agree on round 1. Its prices need not be fixed.
-/
namespace Hardmarket

variable {K : Type} [OrderedField K]

/-- One good and two rounds. Buyer 0 has the budget and value 1, and is in the first round. Buyer 1
has `w` and is in both. Buyer 2, if there are three, has `w` and is in the second. -/
def adversary (buyers : Nat) (w : K) : OnlineMarket K (Fin buyers) (Fin 1) 2 where
  budget i := if i.1 = 0 then 1 else w
  value i _ := if i.1 = 0 then 1 else w
  arrival i := if i.1 = 2 then 1 else 0
  departure i := if i.1 = 0 then 0 else 1

/-- What an online algorithm does with two buyers, and with three. -/
structure Play (w : K) where
  share : Fin 2 → Fin 2 × Fin 1 → K
  pay : Fin 2 → Fin 2 × Fin 1 → K
  share' : Fin 3 → Fin 2 × Fin 1 → K
  pay' : Fin 3 → Fin 2 × Fin 1 → K
  feasible : Feasible (adversary 2 w).offline share pay
  feasible' : Feasible (adversary 3 w).offline share' pay'
  blind : ∀ i, share i (0, 0) = share' i.castSucc (0, 0) ∧ pay i (0, 0) = pay' i.castSucc (0, 0)

/-- The adversary sends the third buyer just if buyer 1 got less than half of round 1. The play then
earns at most this much. -/
def Play.Held {w : K} (play : Play w) : Prop :=
  if 1 / 2 ≤ play.share 1 (0, 0) then revenue play.pay ≤ w + 1 / 2
  else revenue play.pay' ≤ (3 * w + 1) / 2

theorem sum_three (f : Fin 3 → K) : sum f = f 0 + f 1 + f 2 := by
  show f 0 + (f 1 + (f 2 + 0)) = _; grind

/-- Write out the sums and the cases of a small market. -/
local macro "spell_out" loc:(Lean.Parser.Tactic.location)? : tactic =>
  `(tactic| simp [revenue, OnlineMarket.offline, OnlineMarket.Active, adversary, sum_prod, sum_one,
    sum_two, sum_three, Fin.forall_fin_succ] $(loc)?)

variable {w : K} (large : 1 ≤ w)
include large

/-- With a third buyer, buyers 0 and 1 pay at most 1 + (w − 1)·x in round 1, where x is buyer 1's
share, and round 2 earns at most w. -/
theorem revenue_with_third {y b} (h : Feasible (adversary 3 w).offline y b) :
    revenue b ≤ 1 + (w - 1) * y 1 (0, 0) + w := by
  have rational := h.rational; have nonneg := h.share_nonneg 2 (0, 0)
  have first := h.supply (0, 0)
  have second := mul_le (show 0 ≤ w by grind) (h.supply (1, 0))
  have idle := mul_nonneg (show 0 ≤ w by grind) (h.share_nonneg 0 (1, 0))
  spell_out at rational first second ⊢
  grind

theorem adversary_optima :
    IsRMVUP (adversary 2 w).offline (w + 1) ∧ IsRMVUP (adversary 3 w).offline (2 * w) := by
  refine ⟨⟨⟨fun i g => if i = g.1 then 1 else 0,
      fun i g => if i = g.1 then (adversary 2 w).budget i else 0, ?_, ?_⟩, fun y b h => ?_⟩,
    ⟨fun i g => if i = g.1.succ then 1 else 0, fun i g => if i = g.1.succ then w else 0, ?_, ?_⟩,
    fun y b h => ?_⟩
  · refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩ <;> spell_out <;> grind
  · spell_out; grind
  · refine Std.le_trans h.revenue_le_budgets ?_
    spell_out; grind
  · refine ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩ <;> spell_out <;> grind
  · spell_out; grind
  · have := revenue_with_third large h
    have := mul_le (show 0 ≤ w - 1 by grind)
      (Std.le_trans (term_le_sum (h.share_nonneg · (0, 0)) 1) (h.supply (0, 0)))
    grind

theorem Play.held (play : Play w) : play.Held := by
  unfold Held
  split
  · have rational := play.feasible.rational 0; have budget := play.feasible.budget 1
    have supply := play.feasible.supply (0, 0)
    spell_out at rational budget supply ⊢
    grind
  · have := revenue_with_third large play.feasible'
    have same : play.share 1 (0, 0) = play.share' 1 (0, 0) := (play.blind 1).1
    have := mul_le (show 0 ≤ w - 1 by grind) (show play.share' 1 (0, 0) ≤ 1 / 2 by grind)
    grind

/-- Split round 1 evenly, and then sell what can be sold. -/
theorem even_split :
    ∃ play : Play w, revenue play.pay = w + 1 / 2 ∧ revenue play.pay' = (3 * w + 1) / 2 := by
  have : (0 : K) < 1 / 2 := by grind
  let y (i : Fin 2) (g : Fin 2 × Fin 1) : K := if i = 0 ∧ g.1 = 1 then 0 else 1 / 2
  let y' (i : Fin 3) (g : Fin 2 × Fin 1) : K :=
    if g.1 = 0 then (if i = 2 then 0 else 1 / 2) else if i = 2 then 1 else 0
  refine ⟨⟨y, fun i g => (adversary 2 w).budget i * y i g, y',
    fun i g => (adversary 3 w).budget i * y' i g,
    ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩, ⟨⟨?_, ?_⟩, ?_, ?_, ?_⟩, ?_⟩, ?_, ?_⟩ <;>
    simp only [y, y'] <;> spell_out <;> grind

/-- **Theorem 5.** The optima are w + 1 and 2w. Every play earns at most w + 1/2 of the first or
(3w + 1)/2 of the second, and one play earns both. At w = 1 + √2, both shares are (2 + √2)/4.
At another w, they miss it by less than w misses 1 + √2. Those two need a `K` that has a √2, and say
nothing over the rationals. -/
theorem theorem_5 :
    (IsRMVUP (adversary 2 w).offline (w + 1) ∧ IsRMVUP (adversary 3 w).offline (2 * w))
      ∧ (∀ play : Play w, play.Held)
      ∧ (∃ play : Play w, revenue play.pay = w + 1 / 2 ∧ revenue play.pay' = (3 * w + 1) / 2)
      ∧ ∀ root : K, root * root = 2 →
        w + 1 / 2 = (2 + root) / 4 * (w + 1) - (1 + root - w) * (2 - root) / 4
          ∧ (3 * w + 1) / 2 = (2 + root) / 4 * (2 * w) + (1 + root - w) * (root - 1) / 2 :=
  ⟨adversary_optima large, Play.held large, even_split large, by grind⟩

example := theorem_5 (w := (12 / 5 : Rat)) (by decide +kernel)

end Hardmarket
