/-!
# Ordered fields, finite types and sums

Lean's own library has no sums over finite types. Nothing here is about markets.
-/
namespace Hardmarket
open Lean.Grind Std

/-- A linearly ordered field, such as the rationals or the reals. -/
class OrderedField (K : Type) extends
    Field K, LE K, LT K, LawfulOrderLT K, IsLinearOrder K, OrderedRing K where
  [decLE : DecidableLE K]
  [decLT : DecidableLT K]
  [decEq : DecidableEq K]

attribute [instance_reducible, instance] OrderedField.decLE OrderedField.decLT OrderedField.decEq

instance : OrderedField Rat := {}

/-- A finite type: `all` lists each of its members once. -/
class Fintype (α : Type) where
  all : List α
  nodup : all.Nodup
  mem : ∀ a, a ∈ all

variable {K α β : Type} [OrderedField K]

instance (n : Nat) : Fintype (Fin n) where
  all := List.finRange n
  nodup := by rw [List.Nodup, List.pairwise_iff_getElem]; intro i j _ _ h; simp; omega
  mem := List.mem_finRange

instance : Fintype Bool := ⟨[true, false], by decide, by decide⟩

instance [Fintype α] [Fintype β] : Fintype (α ⊕ β) where
  all := Fintype.all.map .inl ++ Fintype.all.map .inr
  nodup := by
    have := Fintype.nodup (α := α)
    have := Fintype.nodup (α := β)
    simp_all [List.Nodup, List.pairwise_append, List.pairwise_map]
  mem a := by cases a <;> simp [Fintype.mem]

instance [Fintype α] [Fintype β] : Fintype (α × β) where
  all := Fintype.all.flatMap fun a => Fintype.all.map fun b => (a, b)
  nodup := by
    rw [List.Nodup, List.pairwise_flatMap]
    exact ⟨fun a _ => List.pairwise_map.2 (Fintype.nodup.imp (by grind)),
      Fintype.nodup.imp (by grind)⟩
  mem a := by cases a; simp [Fintype.mem]

instance [Fintype α] (P : α → Prop) [DecidablePred P] : Fintype {a // P a} where
  all := Fintype.all.filterMap fun a => if h : P a then some ⟨a, h⟩ else none
  nodup := List.pairwise_filterMap.2 (Fintype.nodup.imp (by grind))
  mem a := List.mem_filterMap.2 ⟨a.1, Fintype.mem _, by simp [a.2]⟩

instance (priority := low) [Fintype α] (P : α → Prop) [DecidablePred P] : Decidable (∀ a, P a) :=
  decidable_of_iff ((Fintype.all : List α).all fun a => P a) (by simp [Fintype.mem])

/-- The sum of `f` over a list. -/
def listSum (l : List α) (f : α → K) : K := l.foldr (fun a rest => f a + rest) 0

/-- The sum of `f` over a finite type, written `∑ a, f a`. -/
def sum [Fintype α] (f : α → K) : K := listSum Fintype.all f

@[inherit_doc sum] macro "∑ " a:ident ", " term:term:67 : term => `(sum fun $a => $term)

/-- How many members have the property, as a number of `K`. -/
def count (K) [OrderedField K] [Fintype α] (P : α → Bool) : K := ∑ a, if P a then 1 else 0

/-- The number of members of a finite type. -/
def card (K α) [OrderedField K] [Fintype α] : K := sum fun _ : α => 1

def lesser (a b : K) : K := if a ≤ b then a else b

def greater (a b : K) : K := if a ≤ b then b else a

/-- The largest of 0 and the values of `f`. -/
def largest [Fintype α] (f : α → K) : K := Fintype.all.foldr (fun a rest => greater (f a) rest) 0

/-! ## Products of numbers, whose signs `grind` does not see -/

theorem mul_le {a b c : K} (hc : 0 ≤ c) (h : a ≤ b) : c * a ≤ c * b :=
  OrderedRing.mul_le_mul_of_nonneg_left h hc

theorem mul_nonneg {a b : K} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a * b := OrderedRing.mul_nonneg ha hb

theorem mul_lt {a b c : K} (hc : 0 < c) (h : a < b) : c * a < c * b :=
  OrderedRing.mul_lt_mul_of_pos_left h hc

theorem le_of_mul_le {a b c : K} (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).1 h

theorem inv_nonneg {a : K} (h : 0 ≤ a) : 0 ≤ a⁻¹ := Field.IsOrdered.inv_nonneg_iff.2 h

theorem div_nonneg {a b : K} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a / b := by
  rw [Field.div_eq_mul_inv]; exact mul_nonneg ha (inv_nonneg hb)

/-! ## Sums over lists -/

@[simp, grind =] theorem listSum_nil (f : α → K) : listSum [] f = 0 := rfl

@[simp, grind =] theorem listSum_cons (a : α) (l) (f : α → K) :
    listSum (a :: l) f = f a + listSum l f := rfl

theorem listSum_append (l m : List α) (f : α → K) :
    listSum (l ++ m) f = listSum l f + listSum m f := by
  induction l <;> simp <;> grind

theorem listSum_map (l : List α) (g : α → β) (f : β → K) :
    listSum (l.map g) f = listSum l fun a => f (g a) := by
  induction l <;> simp [*]

theorem listSum_zero {l : List α} {f : α → K} (h : ∀ a ∈ l, f a = 0) : listSum l f = 0 := by
  induction l <;> grind

theorem listSum_le (l : List α) {f g : α → K} (h : ∀ a, f a ≤ g a) : listSum l f ≤ listSum l g := by
  induction l with
  | nil => grind
  | cons a l ih => have := h a; simp only [listSum_cons]; grind

/-- A list that is not empty has a member at which `f` is largest. -/
theorem exists_max (f : α → K) (a : α) (l : List α) : ∃ best, ∀ b ∈ a :: l, f b ≤ f best := by
  induction l with
  | nil => exact ⟨a, by simp⟩
  | cons c l ih =>
    obtain ⟨best, h⟩ := ih
    by_cases le : f c ≤ f best
    · exact ⟨best, by grind⟩
    · exact ⟨c, fun b _ => by have := h b; grind⟩

/-! ## Sums over finite types -/

variable [Fintype α] [Fintype β]

theorem sum_congr {f g : α → K} (h : ∀ a, f a = g a) : sum f = sum g := by rw [funext h]

theorem sum_zero {f : α → K} (h : ∀ a, f a = 0) : sum f = 0 := listSum_zero fun a _ => h a

theorem sum_add (f g : α → K) : ∑ a, (f a + g a) = sum f + sum g := by
  unfold sum; induction (Fintype.all : List α) <;> grind

theorem sum_sub (f g : α → K) : ∑ a, (f a - g a) = sum f - sum g := by
  unfold sum; induction (Fintype.all : List α) <;> grind

theorem sum_mul (c : K) (f : α → K) : ∑ a, c * f a = c * sum f := by
  unfold sum; induction (Fintype.all : List α) <;> grind

theorem sum_const (c : K) : sum (fun _ : α => c) = c * card K α := by
  rw [card, ← sum_mul]; exact sum_congr (by grind)

theorem sum_comm (f : α → β → K) : ∑ a, ∑ b, f a b = ∑ b, ∑ a, f a b := by
  show listSum _ _ = ∑ b, listSum _ _
  induction (Fintype.all : List α) with
  | nil => exact (sum_zero fun _ => rfl).symm
  | cons a l ih => simp only [listSum_cons, sum_add, ih]

/-- A sum with one term that is not 0. -/
theorem sum_single {f : α → K} (a : α) (h : ∀ b, b ≠ a → f b = 0) : sum f = f a := by
  have nodup := Fintype.nodup (α := α)
  have mem := Fintype.mem a
  unfold sum
  generalize (Fintype.all : List α) = l at *
  induction l with
  | nil => simp at mem
  | cons b l ih =>
    by_cases same : b = a
    · have := listSum_zero (l := l) (f := f) (by grind); grind
    · grind

theorem sum_sum (f : α ⊕ β → K) : sum f = ∑ a, f (.inl a) + ∑ b, f (.inr b) := by
  simp [sum, Fintype.all, listSum_append, listSum_map]

theorem sum_prod (f : α × β → K) : sum f = ∑ a, ∑ b, f (a, b) := by
  show listSum (List.flatMap _ _) _ = listSum _ _
  induction (Fintype.all : List α) <;> simp_all [listSum_append, listSum_map, sum]

theorem sum_subtype {P : α → Prop} [DecidablePred P] (f : α → K) (h : ∀ a, ¬ P a → f a = 0) :
    sum (fun a : {a // P a} => f a.1) = sum f := by
  show listSum (List.filterMap _ _) _ = listSum _ _
  induction (Fintype.all : List α) with
  | nil => rfl
  | cons a l ih => have := h a; by_cases p : P a <;> simp [p, ih]; grind

theorem sum_one (f : Fin 1 → K) : sum f = f 0 := sum_single 0 (by omega)

theorem sum_two (f : Fin 2 → K) : sum f = f 0 + f 1 := by
  show f 0 + (f 1 + 0) = _; grind

theorem sum_le {f g : α → K} (h : ∀ a, f a ≤ g a) : sum f ≤ sum g := listSum_le _ h

theorem sum_nonneg {f : α → K} (h : ∀ a, 0 ≤ f a) : 0 ≤ sum f := by
  have := sum_le h; rwa [sum_zero fun _ => rfl] at this

theorem sum_nonpos {f : α → K} (h : ∀ a, f a ≤ 0) : sum f ≤ 0 := by
  have := sum_le h; rwa [sum_zero (f := fun _ : α => (0 : K)) fun _ => rfl] at this

/-- If one term grows by `c` and none falls, the sum grows by `c`. -/
theorem sum_slack {f g : α → K} {c : K} (a : α) (h : ∀ b, f b ≤ g b) (ha : f a + c ≤ g a) :
    sum f + c ≤ sum g := by
  classical
  have := sum_le (f := fun b => f b + if b = a then c else 0) (g := g) fun b => by
    have := h b; grind
  rw [sum_add, sum_single (f := fun b => if b = a then c else 0) a (by grind)] at this
  grind

theorem term_le_sum {f : α → K} (h : ∀ a, 0 ≤ f a) (a : α) : f a ≤ sum f := by
  have := sum_slack (f := fun _ => 0) (c := f a) a h (by grind)
  rw [sum_zero fun _ => rfl] at this; grind

theorem card_nonneg : 0 ≤ card K α := sum_nonneg (by grind)

/-! ## Counts and maxima -/

theorem count_nonneg (P : α → Bool) : 0 ≤ count K P := sum_nonneg (by grind)

theorem count_zero {P : α → Bool} (h : ∀ a, P a = false) : count K P = 0 := sum_zero (by grind)

theorem count_one {P : α → Bool} (a) (h : P a) (only : ∀ b, P b → b = a) : count K P = 1 := by
  unfold count; rw [sum_single a] <;> grind

theorem count_slack {P Q : α → Bool} (a : α) (h : ∀ b, P b → Q b) (hp : P a = false) (hq : Q a) :
    count K P + 1 ≤ count K Q := sum_slack a (by grind) (by grind)

theorem sum_ite (P : α → Bool) (c : K) : ∑ a, (if P a then c else 0) = c * count K P := by
  rw [count, ← sum_mul]; exact sum_congr (by grind)

theorem count_not (P : α → Bool) : count K (fun a => !P a) + count K P = card K α := by
  unfold count
  rw [← sum_add]
  exact sum_congr fun a => by by_cases h : P a <;> simp [h] <;> grind

theorem largest_le_iff {f : α → K} {c : K} : largest f ≤ c ↔ 0 ≤ c ∧ ∀ a, f a ≤ c := by
  have : ∀ l : List α,
      l.foldr (fun a rest => greater (f a) rest) 0 ≤ c ↔ 0 ≤ c ∧ ∀ a ∈ l, f a ≤ c := fun l => by
    induction l with
    | nil => simp
    | cons a l ih => rw [List.foldr_cons, List.forall_mem_cons, greater]; grind
  simpa [largest, Fintype.mem] using this Fintype.all

theorem largest_nonneg (f : α → K) : 0 ≤ largest f := (largest_le_iff.1 (Std.le_refl _)).1

theorem le_largest (f : α → K) (a : α) : f a ≤ largest f := (largest_le_iff.1 (Std.le_refl _)).2 a

theorem largest_eq {f : α → K} {c : K} (a : α) (h : f a = c) (nonneg : 0 ≤ c) (le : ∀ b, f b ≤ c) :
    c = largest f := Std.le_antisymm (h ▸ le_largest f a) (largest_le_iff.2 ⟨nonneg, le⟩)

end Hardmarket
