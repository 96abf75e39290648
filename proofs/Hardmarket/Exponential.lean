import Hardmarket.Means
/-!
# Bounds on the exponential function

An ordered field need not have an exponential function. But 1 + x ≤ eˣ, so a product of numbers
1 + x is at most e to the sum of the x, and such products are all that boosting needs.
-/
namespace Hardmarket
open Lean.Grind
attribute [local instance] Semiring.natCast

variable {K α : Type} [OrderedField K]

/-- `a` is a product of numbers 1 + y ≥ 0 whose y add up to `x`. Over the reals, a ≤ eˣ follows. -/
def BelowExp (a x : K) : Prop :=
  ∃ l : List K, (∀ f ∈ l, 0 ≤ f) ∧ listSum l id = l.length + x ∧ listProd l id = a

theorem BelowExp.one : BelowExp (1 : K) 0 :=
  ⟨[], by simp, by simp [Semiring.natCast_zero]; grind, rfl⟩

theorem BelowExp.single {a x : K} (nonneg : 0 ≤ a) (h : a = 1 + x) : BelowExp a x :=
  ⟨[a], by simpa, by simp [Semiring.natCast_one]; grind, by simp; grind⟩

theorem BelowExp.mul {a b x y z : K} (ha : BelowExp a x) (hb : BelowExp b y) (h : z = x + y) :
    BelowExp (a * b) z := by
  obtain ⟨l, _, sum_l, rfl⟩ := ha
  obtain ⟨m, _, sum_m, rfl⟩ := hb
  refine ⟨l ++ m, by grind, ?_, listProd_append ..⟩
  rw [listSum_append, List.length_append, Semiring.natCast_add, sum_l, sum_m]; grind

theorem BelowExp.nonneg {a x : K} (h : BelowExp a x) : 0 ≤ a := by
  obtain ⟨l, nonneg, -, rfl⟩ := h
  induction l with
  | nil => simp; grind
  | cons f l ih => rw [List.forall_mem_cons] at nonneg; exact mul_nonneg nonneg.1 (ih nonneg.2)

theorem BelowExp.le_one {a : K} (h : BelowExp a 0) : a ≤ 1 := by
  obtain ⟨l, nonneg, total, rfl⟩ := h
  have := prod_le_mean_pow l nonneg (m := 1) (by grind) (by rw [total]; grind)
  rwa [Semiring.one_pow] at this

theorem BelowExp.listProd (z : α → K) (le_one : ∀ a, z a ≤ 1) (l : List α) :
    BelowExp (listProd l (1 - z ·)) (-listSum l z) := by
  induction l with
  | nil => rw [show -listSum [] z = 0 by grind]; exact .one
  | cons a l ih =>
    exact (single (x := -z a) (by have := le_one a; grind) (by grind)).mul ih (by grind)

/-- It stands for e^(−γ) ≤ c, and says that c is above each tangent of e^(−x), taken at γ. -/
def AboveTangents (γ c : K) : Prop := ∀ Q Z, BelowExp Q (-Z) → Q * (1 + Z - γ) ≤ c

theorem BelowExp.aboveTangents {a γ c : K} (h : BelowExp a γ) (nonneg : 0 ≤ c)
    (inverse : 1 ≤ c * a) : AboveTangents γ c := fun Q Z below => by
  by_cases sign : 0 ≤ 1 + Z - γ
  · have := mul_le nonneg
      ((below.mul (single (x := Z - γ) sign (by grind)) rfl).mul h (by grind)).le_one
    have := mul_le (mul_nonneg below.nonneg sign) inverse
    grind
  · have := mul_le below.nonneg (show 1 + Z - γ ≤ 0 by grind)
    grind

/-- E, which is e^(−2/3) rounded up. -/
def decay (K) [OrderedField K] : K := 513425 / 1000000

/-- Some product for the exponent `x` reaches `a`, which is not negative. -/
private def Reaches (a x : K) : Prop := 0 ≤ a ∧ ∃ b, BelowExp b x ∧ a ≤ b

private theorem Reaches.square {a x : K} (h : Reaches a x) (c y : K)
    (step : 0 ≤ c ∧ c ≤ a * a ∧ y = x + x := by grind) : Reaches c y := by
  obtain ⟨nonneg, b, below, le⟩ := h
  have := mul_le nonneg le; have := mul_le below.nonneg le
  exact ⟨step.1, b * b, below.mul below step.2.2, by grind⟩

/-- e^(2/3) ≥ 1/E, by squaring 1 + 1/24576 fourteen times and rounding down. -/
theorem decay_spec : ∃ a : K, BelowExp a (2 / 3) ∧ 1 ≤ decay K * a := by
  have h : Reaches (24577 / 24576 : K) (1 / 24576) :=
    ⟨by grind, 24577 / 24576, .single (by grind) (by grind), by grind⟩
  have h := h.square (100008138186 / 100000000000) (1 / 12288)
  have h := h.square (100016277034 / 100000000000) (1 / 6144)
  have h := h.square (100032556717 / 100000000000) (1 / 3072)
  have h := h.square (100065124033 / 100000000000) (1 / 1536)
  have h := h.square (100130290477 / 100000000000) (1 / 768)
  have h := h.square (100260750710 / 100000000000) (1 / 384)
  have h := h.square (100522181329 / 100000000000) (1 / 192)
  have h := h.square (101047089391 / 100000000000) (1 / 96)
  have h := h.square (102105142743 / 100000000000) (1 / 48)
  have h := h.square (104254601745 / 100000000000) (1 / 24)
  have h := h.square (108690219850 / 100000000000) (1 / 12)
  have h := h.square (118135638910 / 100000000000) (1 / 6)
  have h := h.square (139560291806 / 100000000000) (1 / 3)
  have h := h.square (194770750489 / 100000000000) (2 / 3)
  obtain ⟨-, a, below, le⟩ := h
  exact ⟨a, below, by unfold decay; grind⟩

theorem aboveTangents_zero : AboveTangents (0 : K) 1 :=
  BelowExp.one.aboveTangents (by grind) (by grind)

theorem aboveTangents_tail : AboveTangents (2 / 3) (decay K) :=
  have ⟨_, below, inverse⟩ := decay_spec (K := K)
  below.aboveTangents (by unfold decay; grind) inverse

/-- e^(−2/3 − s/3) ≤ E²(1 + 4t)/3, where s = 1/t. -/
theorem aboveTangents_head {s t : K} (nonneg : 0 ≤ s) (positive : 0 < t) (inverse : s * t = 1) :
    AboveTangents (2 / 3 + s / 3) (decay K * decay K * ((1 + 4 * t) / 3)) := by
  obtain ⟨a, below, large⟩ := decay_spec (K := K)
  have last : BelowExp ((1 + s) / 3) (s / 3 - 2 / 3) := .single (by grind) (by grind)
  refine ((below.mul below rfl).mul last (by grind)).aboveTangents (by unfold decay; grind) ?_
  have square := mul_nonneg nonneg (OrderedRing.sq_nonneg (a := 2 * t - 1))
  have linear : 1 ≤ (1 + 4 * t) / 3 * ((1 + s) / 3) := by
    rw [show s * (2 * t - 1) ^ 2 = 4 * t - 4 + s by grind] at square
    rw [show (1 + 4 * t) / 3 * ((1 + s) / 3) = (5 + 4 * t + s) / 9 by grind]
    clear inverse; grind
  have one_le {x y : K} (hx : 1 ≤ x) (hy : 1 ≤ y) : 1 ≤ x * y := by
    have := mul_le (show 0 ≤ x by grind) hy; grind
  exact Std.le_trans (one_le (one_le large large) linear) (Std.le_of_eq (by clear inverse; grind))

end Hardmarket
