import Hardmarket.Definitions
import Hardmarket.States
/-!
# Counting in 3D-2-Matching

Lemma 3. `card K T` is the paper's m, and `count K best` its M*.
-/
namespace Hardmarket

variable {K E T : Type} [OrderedField K] [Fintype E] [Fintype T] [DecidableEq T]
  {S : Triplets K E T} {best : T → Bool}

theorem Triplets.TwoEach.sum_holders (two : S.TwoEach) (e : E) (f : T → K) :
    ∑ t, (if S.mem e t then f t else 0) = f (two.holder e 0) + f (two.holder e 1) := by
  have split t : (if S.mem e t then f t else 0)
      = (if t = two.holder e 0 then f t else 0) + if t = two.holder e 1 then f t else 0 := by
    have := two.mem_iff e t; have := two.distinct e; grind
  rw [sum_congr split, sum_add, sum_single (two.holder e 0), sum_single (two.holder e 1)] <;> grind

/-- Summing over the holders of all elements meets each triplet three times. -/
theorem Triplets.TwoEach.handshake (two : S.TwoEach) (f : T → K) :
    ∑ e, (f (two.holder e 0) + f (two.holder e 1)) = 3 * sum f := by
  simp only [← two.sum_holders]
  rw [sum_comm, ← sum_mul]
  exact sum_congr fun t => by rw [sum_ite, S.three]; grind

/-- A triplet outside a maximum matching meets one inside. -/
theorem Triplets.Maximum.blocks (maximum : S.Maximum best) {t} (outside : best t = false) :
    ∃ e s, S.mem e t ∧ S.mem e s ∧ best s := Classical.byContradiction fun free => by
  have := maximum.2 (fun s => best s || s == t) fun e a b => by have := maximum.1 e a b; grind
  have := count_slack (K := K) (P := best) (Q := fun s => best s || s == t) t (by grind) outside
    (by simp)
  grind

/-- **Lemma 3.** In 3D-2-Matching, m ≤ 4M*. -/
theorem lemma_3 (two : S.TwoEach) (maximum : S.Maximum best) : card K T ≤ 4 * count K best := by
  -- Each unmatched triplet is charged to a matched element, which can be charged only once.
  let charge e t : K :=
    if best t then 0 else if best (two.holder e 0) || best (two.holder e 1) then 1 else 0
  have charged : count K (fun t => !best t) ≤ ∑ t, ∑ e, (if S.mem e t then charge e t else 0) :=
    sum_le fun t => by
      have nonneg e : 0 ≤ if S.mem e t then charge e t else 0 := by simp only [charge]; grind
      by_cases inside : best t
      · exact Std.le_trans (by simp [inside]) (sum_nonneg nonneg)
      · obtain ⟨e, s, _⟩ := maximum.blocks (t := t) (by simpa using inside)
        refine Std.le_trans ?_ (term_le_sum nonneg e)
        have := two.mem_iff e s
        simp only [charge]; grind
  have once : ∑ e, ∑ t, (if S.mem e t then charge e t else 0) ≤ 3 * count K best := by
    rw [count, ← two.handshake]
    refine sum_le fun e => ?_
    rw [two.sum_holders]
    by_cases a : best (two.holder e 0) <;> by_cases b : best (two.holder e 1) <;>
      simp [charge, a, b] <;> grind
  rw [sum_comm] at charged
  have := count_not (K := K) best
  grind

/-! ## An example -/

/-- Four triplets that meet pairwise, each pair in an element of its own. -/
def k4 : Triplets Rat (Fin 6) (Fin 4) where
  mem e t := t ∈ #v[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]][e]
  three := by decide +kernel

def k4TwoEach : k4.TwoEach where
  holder e i := #v[#v[0, 1], #v[0, 2], #v[0, 3], #v[1, 2], #v[1, 3], #v[2, 3]][e][i]
  distinct := by decide +kernel
  mem_iff := by decide +kernel

theorem k4_maximum : k4.Maximum (· == 0) := by
  unfold Triplets.Maximum Triplets.Matching; decide +kernel

example := lemma_3 k4TwoEach k4_maximum

end Hardmarket
