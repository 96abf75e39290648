import Hardmarket.Matching
/-!
# The thresholds are met with equality

On 95 copies of an instance, giving up one copy gives up exactly 1/95 of the maximum matching.
-/
namespace Hardmarket

variable {K E T C : Type} [OrderedField K] [Fintype E] [Fintype T] [Fintype C] [DecidableEq T]
  [DecidableEq C] {S : Triplets K E T} {chosen best : T → Bool}

/-- A disjoint copy for each member of `C`. -/
def Triplets.copies (S : Triplets K E T) (C) [Fintype C] [DecidableEq C] :
    Triplets K (C × E) (C × T) where
  mem e t := e.1 = t.1 && S.mem e.2 t.2
  three t := by
    rw [count, sum_prod, sum_single t.1 fun _ _ => sum_zero (by grind), ← S.three t.2]
    exact sum_congr (by simp)

theorem count_prod (P : C → Bool) (Q : T → Bool) :
    count K (fun t : C × T => P t.1 && Q t.2) = count K Q * count K P := by
  rw [count, sum_prod, ← sum_ite]
  refine sum_congr fun c => ?_
  by_cases h : P c
  · simp [h, count]
  · exact (sum_zero (by grind)).trans (if_neg h).symm

theorem Triplets.Matching.copies (matching : S.Matching chosen) (P : C → Bool) :
    (S.copies C).Matching fun t => P t.1 && chosen t.2 := by
  rintro ⟨_, e⟩ ⟨_, s⟩ ⟨_, t⟩
  have := matching e s t
  simp only [Triplets.copies]; grind

theorem Triplets.Maximum.copies (maximum : S.Maximum best) (C) [Fintype C] [DecidableEq C] :
    (S.copies C).Maximum fun t => best t.2 := by
  refine ⟨maximum.1.copies fun _ => true, fun chosen matching => ?_⟩
  rw [count, count, sum_prod, sum_prod]
  refine sum_le fun c => maximum.2 (fun t => chosen (c, t)) fun e s t => ?_
  have := matching (c, e) (c, s) (c, t)
  simp only [Triplets.copies] at this; grind

/-- Rounding the lift of a matching gives a matching of the same size. -/
theorem round_lift (c : Choice K E T) (matching : S.Matching chosen) :
    count K (selected (round c (S.lift chosen))) = count K chosen := by
  have ⟨fixed, earns⟩ := lift_matching matching
  have := revenue_le_rounded c fixed
  have : count K (selected (round c (S.lift chosen))) ≤ count K chosen := sum_le fun t => by
    have : ¬ chosen t → (round c (S.lift chosen)).price t = 2 / 3 := fun out => by
      simp [round, phaseIV, phaseIII, phaseII, phaseI, sellToSpecial, Outcome.ofPayments,
        Triplets.lift, out]
    unfold selected; grind
  grind

/-- Some outcome has exactly `share` of RMFUP, and rounds to exactly 94/95 of the maximum. -/
def Triplets.Meets (S : Triplets K E T) (share : K) : Prop :=
  ∃ R best o, IsRMFUP S.market R ∧ S.Maximum best ∧ 0 < count K best ∧ Fixed S.market o
    ∧ revenue o.pay = share * R ∧ ∀ c, count K (selected (round c o)) = 94 / 95 * count K best

theorem Triplets.Maximum.meets {S : Triplets Rat E T} (maximum : S.Maximum best) {share : Rat}
    (some : 0 < count Rat best) (numbers : 190 * card Rat T + 94 * count Rat best
      = share * (190 * card Rat T + 95 * count Rat best)) : (S.copies (Fin 95)).Meets share := by
  have most := maximum.1.copies fun c : Fin 95 => c != 0
  have ⟨fixed, earns⟩ := lift_matching most
  have kept := count_prod (K := Rat) (fun c : Fin 95 => c != 0) best
  have all := count_prod (K := Rat) (fun _ : Fin 95 => true) best
  have goods : card Rat (Fin 95 × T) = card Rat T * card Rat (Fin 95) :=
    (sum_prod _).trans (sum_const (card Rat T))
  rw [show count Rat (fun c : Fin 95 => c != 0) = 94 by decide +kernel] at kept
  rw [show count Rat (fun _ : Fin 95 => true) = 95 by decide +kernel] at all
  rw [show card Rat (Fin 95) = 95 by decide +kernel] at goods
  simp only [Bool.true_and] at all
  refine ⟨_, _, _, rmfup_formula (maximum.copies _), maximum.copies _, ?_, fixed, ?_, fun c => ?_⟩
  · rw [all]; grind
  · rw [earns, kept, all, goods]; grind
  · rw [round_lift c most, kept, all]; grind

/-- On 95 K4s, exactly 854/855 of the best revenue rounds to exactly 94/95. -/
theorem theorem_2_tight : (k4.copies (Fin 95)).Meets (854 / 855) :=
  k4_maximum.meets (by decide +kernel) (by decide +kernel)

/-- Two triangles of triplets, joined by three more elements. -/
def prism : Triplets Rat (Fin 9) (Fin 6) where
  mem e t := t ∈ #v[[0, 1], [0, 2], [1, 2], [3, 4], [3, 5], [4, 5], [0, 3], [1, 4], [2, 5]][e]
  three := by decide +kernel

theorem prism_maximum : prism.Maximum fun t => t == 0 || t == 4 := by
  unfold Triplets.Maximum Triplets.Matching; decide +kernel

/-- Where m ≤ 3M*, 664/665 of the best revenue rounds to 94/95; 95 prisms meet that exactly. -/
theorem dense_threshold {o R} (maximum : S.Maximum best) (dense : card K T ≤ 3 * count K best)
    (rmfup : IsRMFUP S.market R) (c : Choice K E T) (h : Fixed S.market o)
    (earns : 664 / 665 * R ≤ revenue o.pay) :
    (S.Matching (selected (round c o)) ∧ 94 / 95 * count K best ≤ count K (selected (round c o)))
      ∧ (prism.copies (Fin 95)).Meets (664 / 665) := by
  have := ratio_of_density maximum dense rmfup c h (by grind) earns
  exact ⟨⟨claim_1 c h, by grind⟩, prism_maximum.meets (by decide +kernel) (by decide +kernel)⟩

example := dense_threshold prism_maximum (by decide +kernel) (rmfup_formula prism_maximum)
  largestPayment (lift_matching prism_maximum.1).1 (by decide +kernel)

end Hardmarket
