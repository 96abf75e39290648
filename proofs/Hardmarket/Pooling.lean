import Hardmarket.Approximation
/-!
# Pooling

The *head* of a good's mix is its sales with the largest takings, down to where their contribution
to the mean meets the takings of one sale. Pooling asks that contribution as the price. See
docs/mathematics/approximation.md.
-/
namespace Hardmarket

variable {K I J N : Type} [OrderedField K] [Fintype I] [Fintype J] [Fintype N]
  {M : Market K I J} (mix : Mix M N)

theorem largest_lt {f : N → K} {c : K} (positive : 0 < c) (h : ∀ n, f n < c) : largest f < c := by
  unfold largest
  induction (Fintype.all : List N) with
  | nil => exact positive
  | cons n l ih => have := h n; rw [List.foldr_cons, greater]; split <;> assumption

namespace Mix

/-- P: all that is paid in one sale. -/
def takings (n : N) (j : J) : K := sum (mix.pay n j)

/-- What the sales that take in `x` or more add to the mean takings. -/
def atLeast (j : J) (x : K) : K :=
  ∑ n, if x ≤ mix.takings n j then mix.chance n j * mix.takings n j else 0

/-- The same for the sales that take in more than `x`. -/
def above (j : J) (x : K) : K :=
  ∑ n, if x < mix.takings n j then mix.chance n j * mix.takings n j else 0

/-- b: the pooled price. -/
def pooledPrice (j : J) : K :=
  largest fun n => lesser (mix.takings n j) (mix.atLeast j (mix.takings n j))

/-- The share that the head has of each sale that takes in exactly b. -/
def tied (j : J) : K :=
  let b := mix.pooledPrice j
  if mix.atLeast j b = mix.above j b then 1
  else (b - mix.above j b) / (mix.atLeast j b - mix.above j b)

/-- The part of a sale's chance that lies in the head. -/
def head (n : N) (j : J) : K :=
  if mix.pooledPrice j < mix.takings n j then mix.chance n j
  else if mix.pooledPrice j = mix.takings n j then mix.tied j * mix.chance n j else 0

/-- t: the chance of the head. -/
def headChance (j : J) : K := ∑ n, mix.head n j

/-- What buyer `i` pays for good `j` under pooling. -/
def pooledPay (i : I) (j : J) : K := ∑ n, mix.head n j * mix.pay n j i

theorem takings_nonneg (n j) : 0 ≤ mix.takings n j := sum_nonneg (mix.sale n j).pay_nonneg

theorem term_nonneg (n j) : 0 ≤ mix.chance n j * mix.takings n j :=
  mul_nonneg (mix.chance_nonneg n j) (mix.takings_nonneg n j)

theorem pooledPrice_nonneg (j) : 0 ≤ mix.pooledPrice j := largest_nonneg _

theorem le_atLeast (j) : mix.pooledPrice j ≤ mix.atLeast j (mix.pooledPrice j) := by
  have nonneg : 0 ≤ mix.atLeast j (mix.pooledPrice j) :=
    sum_nonneg fun n => by have := mix.term_nonneg n j; split <;> grind
  by_cases le : mix.pooledPrice j ≤ mix.atLeast j (mix.pooledPrice j)
  · exact le
  -- Otherwise no term of the maximum reaches it.
  have small n : lesser (mix.takings n j) (mix.atLeast j (mix.takings n j)) < mix.pooledPrice j := by
    by_cases high : mix.pooledPrice j ≤ mix.takings n j
    · have : mix.atLeast j (mix.takings n j) ≤ mix.atLeast j (mix.pooledPrice j) :=
        sum_le fun m => by
          have := mix.term_nonneg m j
          generalize mix.chance m j * mix.takings m j = term at *
          grind
      grind [lesser]
    · grind [lesser]
  have : mix.pooledPrice j < mix.pooledPrice j := largest_lt (by grind) small
  grind

theorem above_le (j) : mix.above j (mix.pooledPrice j) ≤ mix.pooledPrice j := by
  by_cases some : ∃ n, mix.pooledPrice j < mix.takings n j
  · obtain ⟨n, high⟩ := some
    obtain ⟨⟨least, high⟩, lowest⟩ := exists_max
      (fun m : {m // mix.pooledPrice j < mix.takings m j} => -mix.takings m.1 j) ⟨n, high⟩ Fintype.all
    have same : mix.above j (mix.pooledPrice j) = mix.atLeast j (mix.takings least j) :=
      sum_congr fun m => by
        have (h : mix.pooledPrice j < mix.takings m j) : -mix.takings m j ≤ -mix.takings least j :=
          lowest ⟨m, h⟩ (List.mem_cons_of_mem _ (Fintype.mem _))
        generalize mix.chance m j * mix.takings m j = term
        clear lowest; grind
    have : lesser (mix.takings least j) (mix.atLeast j (mix.takings least j)) ≤ mix.pooledPrice j :=
      le_largest (fun n => lesser (mix.takings n j) (mix.atLeast j (mix.takings n j))) least
    clear lowest; grind [lesser]
  · rw [above, sum_zero fun n => if_neg fun h => some ⟨n, h⟩]
    exact mix.pooledPrice_nonneg j

theorem tied_spec (j) : 0 ≤ mix.tied j ∧ mix.tied j ≤ 1
    ∧ mix.tied j * mix.atLeast j (mix.pooledPrice j)
      + (1 - mix.tied j) * mix.above j (mix.pooledPrice j) = mix.pooledPrice j := by
  have upper := mix.le_atLeast j; have lower := mix.above_le j
  simp only [tied]
  generalize mix.pooledPrice j = b at *
  generalize mix.atLeast j b = G, mix.above j b = F at *
  split
  · grind
  · have positive : 0 < G - F := by grind
    have cancel : (G - F) * ((b - F) / (G - F)) = b - F := by
      have : G - F ≠ 0 := by grind
      grind
    exact ⟨div_nonneg (by grind) (by grind), le_of_mul_le positive (by rw [cancel]; grind), by grind⟩

theorem head_range (n j) : 0 ≤ mix.head n j ∧ mix.head n j ≤ mix.chance n j := by
  have ⟨low, high, _⟩ := mix.tied_spec j
  have chance := mix.chance_nonneg n j
  have := mul_nonneg low chance; have := mul_le chance high
  unfold head; grind

theorem head_takings (j) : ∑ n, mix.head n j * mix.takings n j = mix.pooledPrice j := by
  refine Eq.trans ?_ (mix.tied_spec j).2.2
  rw [atLeast, above, ← sum_mul, ← sum_mul, ← sum_add]
  exact sum_congr fun n => by unfold head; grind

theorem sum_weighted (c : N → K) (j) :
    ∑ i, ∑ n, c n * mix.pay n j i = ∑ n, c n * mix.takings n j := by
  rw [sum_comm]; exact sum_congr fun n => sum_mul ..

theorem sum_pooledPay (j) : ∑ i, mix.pooledPay i j = mix.pooledPrice j :=
  (mix.sum_weighted _ j).trans (mix.head_takings j)

theorem pooledPay_range (i j) : 0 ≤ mix.pooledPay i j ∧ mix.pooledPay i j ≤ mix.mean i j :=
  ⟨sum_nonneg fun n => mul_nonneg (mix.head_range n j).1 ((mix.sale n j).pay_nonneg i),
    sum_le fun n => by have := mul_le ((mix.sale n j).pay_nonneg i) (mix.head_range n j).2; grind⟩

theorem headChance_pos (j) : 0 < mix.headChance j := by
  by_cases zero : mix.pooledPrice j = 0
  · have same : mix.atLeast j 0 = mix.above j 0 :=
      sum_congr fun n => by have := mix.takings_nonneg n j; grind
    have whole : mix.tied j = 1 := by simp [tied, zero, same]
    rw [headChance, sum_congr (g := (mix.chance · j)) fun n => by
      have := mix.takings_nonneg n j; unfold head; grind, mix.chance_sum]
    grind
  · refine Classical.byContradiction fun none => zero ?_
    rw [← mix.head_takings]
    exact sum_zero fun n => by
      have : mix.head n j ≤ mix.headChance j := term_le_sum (fun n => (mix.head_range n j).1) n
      have := (mix.head_range n j).1
      rw [show mix.head n j = 0 by grind]; grind

/-- Outside the head no sale takes in more than b. -/
theorem tail_le (j) :
    ∑ i, mix.mean i j - mix.pooledPrice j ≤ mix.pooledPrice j * (1 - mix.headChance j) := by
  have all := sum_le (f := fun n => mix.chance n j * mix.takings n j - mix.head n j * mix.takings n j)
    (g := fun n => mix.pooledPrice j * (mix.chance n j - mix.head n j)) fun n => by
      by_cases high : mix.pooledPrice j < mix.takings n j
      · rw [head, if_pos high]; grind
      · have := mul_le (show 0 ≤ mix.chance n j - mix.head n j by have := mix.head_range n j; grind)
          (show mix.takings n j ≤ mix.pooledPrice j by grind)
        grind
  rwa [sum_mul, sum_sub, sum_sub, mix.chance_sum, mix.head_takings, ← mix.sum_weighted] at all

end Mix

/-- **Pooling.** If no buyer's mean payments pass its budget, then pooling is feasible, and each good
earns its pooled price. -/
theorem pooling (within : ∀ i, ∑ j, mix.mean i j ≤ M.budget i) :
    Fixed M (.ofPayments mix.pooledPrice mix.pooledPay)
      ∧ revenue mix.pooledPay = sum mix.pooledPrice := by
  refine ⟨Payable.fixed ⟨mix.pooledPrice_nonneg, fun i j => (mix.pooledPay_range i j).1,
    fun j => Std.le_of_eq (mix.sum_pooledPay j),
    fun i => Std.le_trans (sum_le fun j => (mix.pooledPay_range i j).2) (within i),
    fun i j pays => Classical.byContradiction fun refuses => ?_⟩,
    (sum_comm _).trans (sum_congr mix.sum_pooledPay)⟩
  have : mix.pooledPay i j = 0 := sum_zero fun n => by
    have := (mix.sale n j).accepts i; have := (mix.sale n j).pay_nonneg i
    have : mix.takings n j ≤ mix.price n j := (mix.sale n j).supply
    by_cases nothing : mix.pay n j i = 0
    · rw [nothing]; grind
    · rw [Mix.head, if_neg (by grind), if_neg (by grind)]; grind
  grind

example := pooling annThenBob (by decide +kernel)

/-- The head is Ann's sale and half of Bob's. -/
example : annThenBob.pooledPrice 0 = 4 ∧ annThenBob.headChance 0 = 3 / 4 := by decide +kernel

end Hardmarket
