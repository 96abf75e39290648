import Hardmarket.Sums
/-!
# The inequality of the means

It gives 1 − Π(1 − y) ≥ (1 − (1 − 1/d)ᵈ)·min(1, Σ y), when at most d of the y are not 0.
-/
namespace Hardmarket
open Lean.Grind
attribute [local instance] Semiring.natCast

variable {K α : Type} [OrderedField K]

def listProd (l : List α) (f : α → K) : K := l.foldr (fun a rest => f a * rest) 1

@[simp] theorem listProd_nil (f : α → K) : listProd [] f = 1 := rfl

@[simp] theorem listProd_cons (a l) (f : α → K) : listProd (a :: l) f = f a * listProd l f := rfl

theorem listProd_append (l m : List α) (f : α → K) :
    listProd (l ++ m) f = listProd l f * listProd m f := by
  induction l <;> simp <;> grind

theorem listProd_replicate (n) (a : α) (f : α → K) : listProd (.replicate n a) f = f a ^ n := by
  induction n with
  | zero => simp; grind
  | succ n ih => rw [List.replicate_succ, listProd_cons, ih, Semiring.pow_succ]; grind

theorem listSum_replicate (n) (a : α) (f : α → K) : listSum (.replicate n a) f = n * f a := by
  induction n with
  | zero => simp [Semiring.natCast_zero]; grind
  | succ n ih => rw [List.replicate_succ, listSum_cons, ih, Semiring.natCast_succ]; grind

theorem listSum_nonneg {l : List α} {f : α → K} (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ listSum l f := by
  induction l <;> grind

theorem pow_nonneg {a : K} (h : 0 ≤ a) : ∀ n : Nat, 0 ≤ a ^ n
  | 0 => by grind
  | n + 1 => by rw [Semiring.pow_succ]; exact mul_nonneg (pow_nonneg h n) h

/-- The power aⁿ⁺¹ lies above its tangent at b. -/
theorem tangent_le_pow {a b : K} (ha : 0 ≤ a) (hb : 0 ≤ b) (n : Nat) :
    b ^ n * ((n + 1) * a - n * b) ≤ a ^ n * a := by
  induction n with
  | zero => simp only [Semiring.natCast_zero]; grind
  | succ n ih =>
    have scaled := mul_le ha ih
    have square := mul_nonneg (pow_nonneg hb n) (mul_nonneg
      (OrderedRing.natCast_nonneg (R := K) (a := n + 1)) (OrderedRing.sq_nonneg (a := a - b)))
    rw [Semiring.pow_succ a, Semiring.pow_succ b]
    rw [Semiring.natCast_succ] at *
    generalize a ^ n = A, b ^ n = B, (n : K) = N at *
    grind

/-- Numbers whose mean is at most m have a product of at most mⁿ. -/
theorem prod_le_mean_pow (l : List K) (nonneg : ∀ a ∈ l, 0 ≤ a) {m : K} (hm : 0 ≤ m)
    (mean : listSum l id ≤ l.length * m) : listProd l id ≤ m ^ l.length := by
  induction l generalizing m with
  | nil => simp; grind
  | cons x l ih =>
    rw [List.forall_mem_cons] at nonneg
    obtain ⟨b, hb, rest⟩ : ∃ b : K, 0 ≤ b ∧ listSum l id = l.length * b := by
      by_cases empty : l = []
      · exact ⟨0, by grind, by simp [empty]; grind⟩
      have := OrderedRing.pos_natCast_of_pos (R := K) _ (List.length_pos_iff.2 empty)
      generalize (l.length : K) = N at *
      exact ⟨listSum l id / N, div_nonneg (listSum_nonneg nonneg.2) (by grind), by grind⟩
    rw [listSum_cons, List.length_cons, Semiring.natCast_succ, rest, id] at mean
    have others := mul_le nonneg.1 (ih nonneg.2 hb (Std.le_of_eq rest))
    have first := mul_le (pow_nonneg hb l.length)
      (show x ≤ (l.length + 1) * m - l.length * b by grind)
    rw [List.length_cons, Semiring.pow_succ]
    exact Std.le_trans others
      (Std.le_trans (by rwa [CommSemiring.mul_comm]) (tangent_le_pow hm hb _))

/-- Between q and 1, the power lies below its chord. -/
theorem pow_le_chord {s q : K} (s0 : 0 ≤ s) (s1 : s ≤ 1) (q0 : 0 ≤ q) (q1 : q ≤ 1) (n : Nat) :
    (1 - s + s * q) ^ n ≤ 1 - s + s * q ^ n ∧ q ^ n ≤ 1 := by
  induction n with
  | zero => grind
  | succ n ih =>
    rw [Semiring.pow_succ, Semiring.pow_succ]
    generalize (1 - s + s * q) ^ n = A, q ^ n = Q at *
    have := mul_le (show 0 ≤ 1 - s + s * q by have := mul_nonneg s0 q0; grind) ih.1
    have := mul_nonneg (mul_nonneg s0 (show 0 ≤ 1 - s by grind))
      (mul_nonneg (show 0 ≤ 1 - q by grind) (show 0 ≤ 1 - Q by grind))
    have := mul_le q0 ih.2
    constructor <;> grind

/-- 1/d, as a number of `K`. -/
def oneOver (K) [OrderedField K] (d : Nat) : K := (d : K)⁻¹

theorem oneOver_spec {d : Nat} (positive : 0 < d) :
    0 ≤ oneOver K d ∧ oneOver K d ≤ 1 ∧ d * oneOver K d = 1 := by
  have one_le := OrderedRing.natCast_le_natCast_of_le (R := K) 1 d positive
  rw [Semiring.natCast_one] at one_le
  unfold oneOver
  generalize (d : K) = D at *
  have nonneg : 0 ≤ D⁻¹ := inv_nonneg (by grind)
  have := mul_le nonneg one_le
  have : D ≠ 0 := by grind
  grind

/-- The share 1 − (1 − 1/d)ᵈ. -/
def roundingFactor (K) [OrderedField K] (d : Nat) : K := 1 - (1 - oneOver K d) ^ d

theorem roundingFactor_le (d : Nat) (positive : 0 < d) : roundingFactor K d ≤ 1 := by
  have := pow_nonneg (a := 1 - oneOver K d) (by have := oneOver_spec (K := K) positive; grind) d
  unfold roundingFactor
  generalize (1 - oneOver K d) ^ d = Q at *
  grind

/-- The factor is at least 1 − 1/e, for e is the limit of (1 + 1/n)ⁿ. -/
theorem roundingFactor_ge {d n : Nat} (hd : 0 < d) (hn : 0 < n) :
    (1 - roundingFactor K d) * (1 + oneOver K n) ^ n ≤ 1 := by
  have := oneOver_spec (K := K) hd; have := oneOver_spec (K := K) hn
  have means := prod_le_mean_pow (.replicate d (1 - oneOver K d) ++ .replicate n (1 + oneOver K n))
    (by grind) (m := 1) (by grind) (by
      simp only [listSum_append, listSum_replicate, List.length_append, List.length_replicate,
        Semiring.natCast_add, id]
      grind)
  simp only [listProd_append, listProd_replicate, id, Semiring.one_pow] at means
  unfold roundingFactor
  generalize (1 - oneOver K d) ^ d = A, (1 + oneOver K n) ^ n = B at *
  grind

example := roundingFactor_ge (K := Rat) (d := 2) (n := 3) (by decide) (by decide)

/-- The terms that are 0 can be left out, and others added, until there are exactly d. -/
theorem exists_padded (y : α → K) (le_one : ∀ a, y a ≤ 1) (l : List α) (d : Nat)
    (few : l.countP (y · ≠ 0) ≤ d) : ∃ padded : List K, padded.length = d ∧ (∀ a ∈ padded, 0 ≤ a)
      ∧ listSum padded id = d - listSum l y ∧ listProd padded id = listProd l (1 - y ·) := by
  induction l generalizing d with
  | nil =>
    refine ⟨.replicate d 1, by simp, by grind, ?_, ?_⟩
    · rw [listSum_replicate]; grind
    · rw [listProd_replicate]; exact Semiring.one_pow _
  | cons a l ih =>
    by_cases zero : y a = 0
    · obtain ⟨padded, h⟩ := ih d (by simpa [zero] using few)
      exact ⟨padded, by simp only [listSum_cons, listProd_cons, zero]; grind⟩
    · obtain ⟨d, rfl⟩ : ∃ e, d = e + 1 := ⟨d - 1, by simp [zero] at few; omega⟩
      obtain ⟨padded, h⟩ := ih d (by simpa [zero] using few)
      have := le_one a
      refine ⟨(1 - y a) :: padded, by grind, by grind, ?_, ?_⟩
      · simp only [listSum_cons, Semiring.natCast_succ, h.2.2.1]; grind
      · simp only [listProd_cons, h.2.2.2, id]

theorem roundingFactor_mul_le (y : α → K) (le_one : ∀ a, y a ≤ 1) (l : List α) {d : Nat}
    (positive : 0 < d) (few : l.countP (y · ≠ 0) ≤ d) {s : K} (s0 : 0 ≤ s) (s1 : s ≤ 1)
    (total : s ≤ listSum l y) : roundingFactor K d * s ≤ 1 - listProd l (1 - y ·) := by
  obtain ⟨padded, length, nonneg, sum_eq, prod_eq⟩ := exists_padded y le_one l d few
  have ⟨_, _, inverse⟩ := oneOver_spec (K := K) positive
  have q0 : 0 ≤ 1 - oneOver K d := by grind
  have means := prod_le_mean_pow padded nonneg (m := 1 - s + s * (1 - oneOver K d))
    (by have := mul_nonneg s0 q0; grind) (by
      rw [length, sum_eq, show (d : K) * (1 - s + s * (1 - oneOver K d)) = d - s by grind]; grind)
  rw [length, prod_eq] at means
  have := Std.le_trans means (pow_le_chord s0 s1 q0 (by grind) d).1
  unfold roundingFactor
  generalize (1 - oneOver K d) ^ d = Q at *
  grind

end Hardmarket
