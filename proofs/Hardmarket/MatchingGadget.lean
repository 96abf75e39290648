import Hardmarket.Table
import Hardmarket.Triplets
/-!
# Gadgets for 3D-2-Matching

There is a variable for each triplet, and a constraint (x + y)/3 − xy for each element. The sum of
the constraints is the number of chosen triplets, less the number of their clashes.
-/
namespace Hardmarket

variable {K E T X B : Type} {ports : Ports} [OrderedField K] [Fintype E] [Fintype T] [Fintype X]
  [Fintype B] [DecidableEq E] [DecidableEq T] [DecidableEq X] {S : Triplets K E T}

def Triplets.TwoEach.constraints (two : S.TwoEach) (ports : Ports) : Constraints K ports 2 T E where
  weight _ := 1
  scope := two.holder
  negated _ _ := false
  weight_nonneg := by grind
  distinct e := by have := two.distinct e; simp only [Fin.forall_fin_two]; grind
  negatable := by simp

/-- `f` is (x + y)/3 − xy. -/
def IsElement (f : List Bool → K) : Prop :=
  ∀ x y, f [x, y] = if x && y then -(1 / 3) else if x || y then 1 / 3 else 0

variable (two : S.TwoEach) {f : List Bool → K}

def Triplets.TwoEach.clash (chosen : T → Bool) (e : E) : Bool :=
  chosen (two.holder e 0) && chosen (two.holder e 1)

theorem Triplets.TwoEach.matching_iff (chosen) :
    S.Matching chosen ↔ ∀ e, two.clash chosen e = false := by
  simp only [Matching, clash, two.mem_iff]
  exact forall_congr' fun e => by have := two.distinct e; grind

theorem Triplets.TwoEach.value_eq (element : IsElement f) (chosen) :
    (two.constraints ports).value f chosen = count K chosen - count K (two.clash chosen) := by
  have : 3 * (two.constraints ports).value f chosen
      = 3 * count K chosen - 3 * count K (two.clash chosen) := by
    rw [count, ← two.handshake, count, Constraints.value, ← sum_mul, ← sum_mul, ← sum_sub]
    refine sum_congr fun e => ?_
    show 3 * (1 * f [chosen (two.holder e 0) ^^ false, chosen (two.holder e 1) ^^ false]) = _
    rw [element]
    by_cases a : chosen (two.holder e 0) <;> by_cases b : chosen (two.holder e 1) <;>
      simp [clash, a, b] <;> grind
  grind

/-- Drop the second holder of each element at which two chosen triplets clash. -/
def Triplets.TwoEach.dropClashes (chosen : T → Bool) (t : T) : Bool :=
  chosen t && Fintype.all.all fun e => !(two.clash chosen e && t = two.holder e 1)

theorem Triplets.TwoEach.dropClashes_matching {chosen} (matching : S.Matching chosen) :
    two.dropClashes chosen = chosen := by
  funext t
  simp [dropClashes, (two.matching_iff _).1 matching]

/-- Dropping a triplet for each clash leaves a matching, which is worth as much. -/
theorem Triplets.TwoEach.dropClashes_worth (element : IsElement f) (chosen) :
    S.Matching (two.dropClashes chosen)
      ∧ (two.constraints ports).value f chosen ≤ count K (two.dropClashes chosen) := by
  let drops e t := two.clash chosen e && t = two.holder e 1
  have is_kept t : two.dropClashes chosen t ↔ chosen t ∧ ∀ e, drops e t = false := by
    show (chosen t && Fintype.all.all fun e => !drops e t) ↔ _
    simp [Fintype.mem]
  generalize two.dropClashes chosen = kept at is_kept ⊢
  refine ⟨(two.matching_iff _).2 fun e => ?_, ?_⟩
  · have := is_kept (two.holder e 0); have := is_kept (two.holder e 1)
    have : drops e (two.holder e 1) = two.clash chosen e := by simp [drops]
    unfold clash at *; grind
  have dropped : ∑ t, count K (drops · t) = count K (two.clash chosen) :=
    (sum_comm _).trans (sum_congr fun e => by
      rw [sum_single (two.holder e 1)] <;> simp +contextual [drops])
  have : count K chosen ≤ count K kept + ∑ t, count K (drops · t) := by
    rw [count, count, ← sum_add]
    refine sum_le fun t => ?_
    have := is_kept t; have := count_nonneg (K := K) (drops · t)
    by_cases stays : ∀ e, drops e t = false
    · grind
    · obtain ⟨e, drop⟩ : ∃ e, drops e t := by simpa using stays
      have := count_slack (K := K) (P := fun _ => false) (Q := (drops · t)) e (by simp) rfl drop
      have := count_nonneg (K := K) fun _ : E => false
      grind
  rw [two.value_eq element]; grind

/-- What a gadget for matchings must show: no lift of a matching has x = y = 1. -/
def Gadget.ForMatchings (G : Gadget Rat ports 2 X B) : Prop :=
  IsElement G.f ∧ G.Sound ∧ ∀ bits, (bits 0 && bits 1) = false → G.Complete bits

instance (G : Gadget Rat ports 2 X B) : Decidable G.ForMatchings := by
  unfold Gadget.ForMatchings IsElement; infer_instance

/-- The way back to a matching: decode the prices, and drop the clashes. -/
def Gadget.decodeMatching (G : Gadget K ports 2 X B) (price : Goods ports T (E × X) → K) :
    T → Bool :=
  two.dropClashes (G.decode (two.constraints ports) price)

/-- **A gadget for matchings** has RMFUP = offset × elements + slope × M*, and every outcome decodes
to a matching that is worth as much. -/
theorem Gadget.matching_relation {G : Gadget Rat ports 2 X B} (table : G.ForMatchings)
    {best} (maximum : S.Maximum best) :
    let market := (G.over K).market (two.constraints ports)
    let decode := (G.over K).decodeMatching two
    IsRMFUP market (ofRat K G.offset * card K E + ofRat K G.slope * count K best)
      ∧ ∀ o, Fixed market o → S.Matching (decode o.price) ∧ revenue o.pay
        ≤ ofRat K G.offset * card K E + ofRat K G.slope * count K (decode o.price) := by
  have element : IsElement (G.over K).f := fun x y => by
    show ofRat K _ = _
    rw [table.1]
    simp only [apply_ite (ofRat K), ofRat_neg, ofRat_div, ofRat_numeral]
  have sound := table.2.1.over K
  have apart := (two.matching_iff _).1 maximum.1
  have worth : (two.constraints ports).value (G.over K).f best = count K best := by
    rw [two.value_eq element, count_zero apart]; grind
  refine ⟨worth ▸ sound.rmfup (two.constraints ports) (fun chosen => ?_) fun e => ?_, fun o h => ?_⟩
  · have ⟨matching, le⟩ := two.dropClashes_worth (ports := ports) element chosen
    exact worth ▸ Std.le_trans le (maximum.2 _ matching)
  · refine (table.2.2 _ ?_).over K
    simpa only [Constraints.bits, Triplets.TwoEach.constraints, Triplets.TwoEach.clash,
      Bool.xor_false] using apart e
  · have ⟨matching, le⟩ := two.dropClashes_worth (ports := ports) element
      ((G.over K).decode (two.constraints ports) o.price)
    exact ⟨matching, Std.le_trans (sound.way_back _ h)
      (Lean.Grind.OrderedAdd.add_le_right _ (mul_le (Std.le_of_lt sound.slope_pos) le))⟩

end Hardmarket
