import Hardmarket.Subcubic
import Hardmarket.TightMatchings
/-!
# Lemmas 2 and 3, where no component is K4

Then m ≤ 3M*, and the share ρ of RMFUP rounds to 7ρ − 6 of the maximum matching.
-/
namespace Hardmarket

variable {K E T : Type} [OrderedField K] [Fintype E] [Fintype T] [DecidableEq T]
  {S : Triplets K E T} {best : T → Bool}

/-- Two triplets share an element. -/
def Triplets.Conflict (S : Triplets K E T) (s t : T) : Prop := s ≠ t ∧ ∃ e, S.mem e s ∧ S.mem e t

/-- Four triplets conflict with each other, and with no others. -/
def Triplets.HasK4 (S : Triplets K E T) : Prop :=
  ∃ a b c d, [a, b, c, d].Pairwise S.Conflict
    ∧ ∀ s ∈ [a, b, c, d], ∀ t, S.Conflict s t → t ∈ [a, b, c, d]

theorem Triplets.three_elements (S : Triplets K E T) (t : T) :
    ∃ x y z, ∀ e, S.mem e t → e = x ∨ e = y ∨ e = z := by
  have filtered (l : List E) : listSum (l.filter (S.mem · t)) (fun _ => (1 : K))
      = listSum l fun e => if S.mem e t then 1 else 0 := by induction l <;> grind
  have three := (filtered Fintype.all).trans (S.three t)
  have listed e (h : S.mem e t) : e ∈ Fintype.all.filter (S.mem · t) := by simp [h, Fintype.mem]
  generalize Fintype.all.filter (S.mem · t) = l at three listed
  match l with
  | [x, y, z] => exact ⟨x, y, z, by simpa using listed⟩
  | [] | [_] | [_, _] => grind
  | _ :: _ :: _ :: _ :: rest =>
    have := listSum_le (K := K) rest (f := fun _ => 0) (g := fun _ => 1) (by grind)
    rw [listSum_zero fun _ _ => rfl] at this
    simp only [listSum_cons] at three; grind

theorem Triplets.TwoEach.degree (two : S.TwoEach) (t : T) :
    ∃ a b c, ∀ s, S.Conflict t s → s = a ∨ s = b ∨ s = c := by
  obtain ⟨x, y, z, elements⟩ := S.three_elements t
  let other e := if two.holder e 0 = t then two.holder e 1 else two.holder e 0
  refine ⟨other x, other y, other z, fun s ⟨_, e, mine, theirs⟩ => ?_⟩
  have : s = other e := by rw [two.mem_iff] at mine theirs; grind
  rcases elements e mine with rfl | rfl | rfl <;> simp [this]

theorem Triplets.TwoEach.subcubic (two : S.TwoEach) (noK4 : ¬ S.HasK4) :
    Subcubic (fun _ => true) S.Conflict := by
  have symm s t : S.Conflict s t → S.Conflict t s := fun ⟨ne, e, a, b⟩ => ⟨ne.symm, e, b, a⟩
  have full {s a b c} (sa : S.Conflict s a) (sb : S.Conflict s b) (sc : S.Conflict s c)
      (ab : a ≠ b) (ac : a ≠ c) (bc : b ≠ c) t (st : S.Conflict s t) : t = a ∨ t = b ∨ t = c := by
    obtain ⟨x, y, z, cover⟩ := two.degree s
    have := cover a sa; have := cover b sb; have := cover c sc; have := cover t st
    clear cover symm; grind
  refine ⟨fun _ _ _ => rfl, symm, fun _ h => h.1 rfl, two.degree,
    fun a b c d ab ac ad bc bd cd => noK4 ⟨a, b, c, d, by simp [*], fun s member t st => ?_⟩⟩
  have := full ab ac ad bc.1 bd.1 cd.1 t
  have := full (symm _ _ ab) bc bd ac.1 ad.1 cd.1 t
  have := full (symm _ _ ac) (symm _ _ bc) cd ab.1 ad.1 bd.1 t
  have := full (symm _ _ ad) (symm _ _ bd) (symm _ _ cd) ab.1 ac.1 bc.1 t
  clear full symm; grind

/-- In 3D-2-Matching with no K4 component, m ≤ 3M*. -/
theorem stronger_lemma_3 (two : S.TwoEach) (noK4 : ¬ S.HasK4) (maximum : S.Maximum best) :
    card K T ≤ 3 * count K best := by
  obtain ⟨chosen, ⟨_, apart⟩, (large : card K T ≤ _)⟩ := (two.subcubic noK4).hasThird K
  have := maximum.2 chosen fun e s t hs ht es et =>
    Classical.byContradiction fun differ => apart s t hs ht ⟨differ, e, es, et⟩
  grind

/-- With no K4 component, ρ of the best revenue rounds to 7ρ − 6 of the maximum matching. -/
theorem stronger_lemma_2 {o R ρ} (two : S.TwoEach) (noK4 : ¬ S.HasK4) (maximum : S.Maximum best)
    (rmfup : IsRMFUP S.market R) (c : Choice K E T) (h : Fixed S.market o) (share : ρ ≤ 1)
    (earns : ρ * R ≤ revenue o.pay) : S.Matching (selected (round c o))
      ∧ (7 * ρ - 6) * count K best ≤ count K (selected (round c o)) := by
  have := ratio_of_density maximum (stronger_lemma_3 two noK4 maximum) rmfup c h share earns
  exact ⟨claim_1 c h, by grind⟩

/-! ## Examples -/

def prismTwoEach : prism.TwoEach where
  holder e i := #v[#v[0, 1], #v[0, 2], #v[1, 2], #v[3, 4], #v[3, 5], #v[4, 5], #v[0, 3], #v[1, 4],
    #v[2, 5]][e][i]
  distinct := by decide +kernel
  mem_iff := by decide +kernel

instance {m n} (S : Triplets Rat (Fin m) (Fin n)) : DecidableRel S.Conflict := fun _ _ => by
  unfold Triplets.Conflict; infer_instance

theorem prism_noK4 : ¬ prism.HasK4 := fun ⟨a, b, c, d, pairs, _⟩ => by
  revert pairs; clear ‹∀ s ∈ [a, b, c, d], _›; revert a b c d; decide +kernel

example : k4.HasK4 := ⟨0, 1, 2, 3, by decide +kernel, fun _ _ _ _ => by grind⟩

example := stronger_lemma_3 prismTwoEach prism_noK4 prism_maximum

example := stronger_lemma_2 (ρ := 9 / 10) prismTwoEach prism_noK4 prism_maximum
  (rmfup_formula prism_maximum) largestPayment (lift_matching prism_maximum.1).1 (by decide +kernel)
  (by decide +kernel)

end Hardmarket
