import Hardmarket.Gadget
import Hardmarket.States
/-!
# Gadgets as data

A gadget with rational numbers has a finite table, which the kernel can check. What the table shows
then holds in every ordered field.
-/
namespace Hardmarket
open Lean.Grind

variable {K X S V T : Type} {ports : Ports} {k : Nat} [OrderedField K]

/-! ## Writing a gadget down -/

/-- The port `x` of variable number `i` if `sign` is true, and else its port `~x`. -/
def port (i : Fin k) (sign : Bool)
    (present : ports ≠ if sign then .negative else .plain := by decide) : Goods ports (Fin k) X :=
  .inl (i, ⟨sign, present⟩)

def helper (x : X) : Goods ports (Fin k) X := .inr x

/-- The fields of a gadget file. `table` lists f, with the first variable as the high bit. -/
def Gadget.ofFile (ports : Ports) (k helpers : Nat) (table : List Rat) (offset slope : Rat)
    (owners : List (Goods ports (Fin k) (Fin helpers) × Rat))
    (buyers : List (Rat × List (Goods ports (Fin k) (Fin helpers)))) :
    Gadget Rat ports k (Fin helpers) (Fin buyers.length) where
  owner g := ((owners.find? (·.1 = g)).map (·.2)).getD 0
  budget s := buyers[s].1
  wants s := buyers[s].2
  f bits := table.getD (bits.foldl (fun row bit => 2 * row + bit.toNat) 0) 0
  offset := offset
  slope := slope

/-- A rational as a number of `K`: its numerator over its denominator. -/
def ofRat (K) [OrderedField K] (q : Rat) : K := Field.NormNum.ofRat q

/-- The same gadget, with its numbers in `K`. -/
def Gadget.over (K) [OrderedField K] (G : Gadget Rat ports k X S) : Gadget K ports k X S where
  owner g := ofRat K (G.owner g)
  budget s := ofRat K (G.budget s)
  wants := G.wants
  f bits := ofRat K (G.f bits)
  offset := ofRat K G.offset
  slope := ofRat K G.slope

/-! ## `ofRat` keeps sums, products and the order -/

theorem ofRat_add (a b) : ofRat K (a + b) = ofRat K a + ofRat K b := Field.NormNum.ofRat_add a b

theorem ofRat_mul (a b) : ofRat K (a * b) = ofRat K a * ofRat K b := Field.NormNum.ofRat_mul a b

theorem ofRat_div (a b) : ofRat K (a / b) = ofRat K a / ofRat K b := Field.NormNum.ofRat_div a b

theorem ofRat_neg (a) : ofRat K (-a) = -ofRat K a := Field.NormNum.ofRat_neg a

theorem ofRat_numeral (n : Nat) : ofRat K (no_index (OfNat.ofNat n)) = OfNat.ofNat n :=
  (Field.NormNum.ofNat_eq n).symm

theorem ofRat_nonneg {q : Rat} (h : 0 ≤ q) : 0 ≤ ofRat K q :=
  div_nonneg (OrderedRing.nonneg_intCast_of_nonneg _ (Rat.num_nonneg.2 h))
    OrderedRing.natCast_nonneg

theorem ofRat_le {a b : Rat} (h : a ≤ b) : ofRat K a ≤ ofRat K b := by
  have := ofRat_nonneg (K := K) (q := b + -a) (by grind)
  rw [ofRat_add, ofRat_neg] at this; grind

theorem ofRat_pos {q : Rat} (h : 0 < q) : 0 < ofRat K q := by
  have := ofRat_nonneg (K := K) (Std.le_of_lt h)
  have one := ofRat_mul (K := K) q q⁻¹
  rw [show q * q⁻¹ = 1 by grind, ofRat_numeral] at one
  have : ofRat K q ≠ 0 := by grind
  grind

theorem ofRat_sum {α} [Fintype α] (f : α → Rat) : ofRat K (sum f) = ∑ a, ofRat K (f a) := by
  unfold sum
  induction (Fintype.all : List α) with
  | nil => exact ofRat_numeral 0
  | cons a l ih => rw [listSum_cons, listSum_cons, ← ih]; exact ofRat_add _ _

theorem ofRat_expect (f l) : ofRat K (expect f l) = expect (fun bits => ofRat K (f bits)) l := by
  induction l generalizing f with
  | nil => rfl
  | cons bit l ih =>
    cases bit with
    | some bit => exact ih _
    | none =>
      simp only [expect, ← ih]
      rw [← ofRat_add, ← ofRat_numeral (K := K) 2]; exact ofRat_div _ _

/-! ## The table -/

variable [Fintype X] [Fintype S] [DecidableEq X] {G : Gadget Rat ports k X S}

instance : Decidable G.Sound :=
  decidable_of_iff (_ ∧ _ ∧ _ ∧ _)
    ⟨fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩, fun ⟨a, b, c, d⟩ => ⟨a, b, c, d⟩⟩

instance (bits) : Decidable (G.Complete bits) := by unfold Gadget.Complete; infer_instance

theorem Gadget.cover_over (dear) : (G.over K).cover dear = ofRat K (G.cover dear) := by
  refine Eq.trans ?_ (ofRat_add _ _).symm
  rw [ofRat_sum, ofRat_sum]
  simp only [apply_ite (ofRat K), show ofRat K 0 = 0 from ofRat_numeral 0]
  rfl

theorem Gadget.Sound.over (K) [OrderedField K] (sound : G.Sound) : (G.over K).Sound where
  owner_nonneg g := ofRat_nonneg (sound.owner_nonneg g)
  budget_nonneg s := ofRat_nonneg (sound.budget_nonneg s)
  slope_pos := ofRat_pos sound.slope_pos
  cover_le dear := by
    have := ofRat_le (K := K) (sound.cover_le dear)
    rwa [ofRat_add, ofRat_mul, ofRat_expect, ← cover_over] at this

theorem Gadget.Complete.over (K) [OrderedField K] {bits} (complete : G.Complete bits) :
    (G.over K).Complete bits :=
  complete.imp fun _ reach => by
    have := ofRat_le (K := K) reach
    rwa [ofRat_add, ofRat_mul, ← cover_over] at this

/-- **An exact gadget** has RMFUP = offset × W + slope × OPT, on every instance. -/
theorem Gadget.exact_relation [Fintype V] [Fintype T] [DecidableEq V] [DecidableEq T]
    (table : G.Sound ∧ ∀ bits, G.Complete bits) (I : Constraints K ports k V T) {σ}
    (optimal : I.Optimal (G.over K).f σ) : IsRMFUP ((G.over K).market I)
      (ofRat K G.offset * sum I.weight + ofRat K G.slope * I.value (G.over K).f σ) :=
  (table.1.over K).rmfup I optimal fun _ => (table.2 _).over K

/-- Every instance has an optimal assignment, so the relation always says something. -/
theorem Constraints.exists_optimal [Fintype V] [Fintype T] [DecidableEq V]
    (I : Constraints K ports k V T) (f) : ∃ σ, I.Optimal f σ := exists_best _

end Hardmarket
