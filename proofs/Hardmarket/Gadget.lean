import Hardmarket.Coins
import Hardmarket.Cover
/-!
# From one constraint to all instances

The market of an instance has a copy of the gadget for each constraint, scaled by its weight.
Covers add up over the copies, so what holds in each state of one copy holds for the market.
-/
namespace Hardmarket

variable {K X S V T : Type} {ports : Ports} {k : Nat} [OrderedField K] [Fintype X] [Fintype S]
  [Fintype V] [Fintype T] [DecidableEq X] [DecidableEq V] [DecidableEq T]

/-! ## The market of an instance -/

/-- Where constraint `t`'s copy of a good is. Copies share ports, which a negation swaps. -/
def Constraints.place (I : Constraints K ports k V T) (t : T) :
    Goods ports (Fin k) X → Goods ports V (T × X)
  | .inl (i, sign) => .inl (I.scope t i, ⟨sign.1 ^^ I.negated t i, by
      have := I.negatable t i; have := sign.2; grind⟩)
  | .inr helper => .inr (t, helper)

/-- The copies together. The owners of a shared port add up. -/
def Gadget.copies (G : Gadget K ports k X S) (I : Constraints K ports k V T) :
    Cover K (Goods ports V (T × X)) (T × S) where
  owner good := ∑ t, ∑ g, if I.place t g = good then I.weight t * G.owner g else 0
  budget := fun (t, s) => I.weight t * G.budget s
  wants := fun (t, s) => (G.wants s).map (I.place t)

def Gadget.market (G : Gadget K ports k X S) (I : Constraints K ports k V T) :=
  (G.copies I).market (G.copies I).high

/-! ## What the table of a gadget checks -/

/-- A variable as its ports tell it: by a coin, if they disagree. -/
def readBack (dear : Goods ports V X → Bool) (v : V) : Option Bool :=
  if ∀ sign, dear (.inl (v, sign)) = sign.1 then some true
  else if ∀ sign, dear (.inl (v, sign)) = !sign.1 then some false
  else none

/-- The state in which the ports tell `σ`, and these helpers are dear. -/
def state (σ : V → Bool) (helpers : X → Bool) : Goods ports V X → Bool
  | .inl (v, sign) => σ v == sign.1
  | .inr helper => helpers helper

theorem readBack_state (σ : V → Bool) (helpers : X → Bool) :
    readBack (state (ports := ports) σ helpers) = fun v => some (σ v) := by
  funext v
  cases ports <;> cases h : σ v <;> simp [readBack, state, h]

/-- No state has a cover above the claim. -/
structure Gadget.Sound (G : Gadget K ports k X S) : Prop where
  owner_nonneg : ∀ g, 0 ≤ G.owner g
  budget_nonneg : ∀ s, 0 ≤ G.budget s
  slope_pos : 0 < G.slope
  cover_le : ∀ dear,
    G.cover dear ≤ G.offset + G.slope * expect G.f (Fintype.all.map (readBack dear))

/-- Some state of the helpers reaches the claim at this assignment. -/
def Gadget.Complete (G : Gadget K ports k X S) (bits : Fin k → Bool) : Prop :=
  ∃ helpers, G.offset + G.slope * G.f (Fintype.all.map bits) ≤ G.cover (state bits helpers)

/-! ## The two directions -/

variable {G : Gadget K ports k X S} (I : Constraints K ports k V T)

/-- The way back: read each variable from the prices of its ports, and settle the coins. -/
def Gadget.decode (G : Gadget K ports k X S) (I : Constraints K ports k V T)
    (price : Goods ports V (T × X) → K) : V → Bool :=
  I.settle G.f (readBack ((G.copies I).dear price))

theorem Gadget.copies_cover (dear : Goods ports V (T × X) → Bool) :
    (G.copies I).cover dear = ∑ t, I.weight t * G.cover fun g => dear (I.place t g) := by
  have owners good : (if dear good then 0 else (G.copies I).owner good) = ∑ t, ∑ g,
      if I.place t g = good then I.weight t * (if dear good then 0 else G.owner g) else 0 := by
    split
    · exact (sum_zero fun t => sum_zero fun g => by grind).symm
    · rfl
  simp only [Cover.cover, owners, sum_prod (α := T) (β := S)]
  rw [sum_comm, ← sum_add]
  refine sum_congr fun t => ?_
  rw [Lean.Grind.Semiring.left_distrib, ← sum_mul, ← sum_mul, sum_comm]
  congr 1
  · exact sum_congr fun g => by rw [sum_single (I.place t g)] <;> grind
  · refine sum_congr fun s => ?_
    simp only [copies, List.any_map, Function.comp_def]
    by_cases hit : (G.wants s).any fun g => dear (I.place t g) <;> simp only [hit] <;> grind

theorem Constraints.readBack_place (dear : Goods ports V (T × X) → Bool) (t i) :
    readBack (fun g => dear (I.place t g)) i
      = (readBack dear (I.scope t i)).map (· ^^ I.negated t i) := by
  by_cases negated : I.negated t i
  · obtain rfl := I.negatable t i negated
    by_cases a : dear (.inl (I.scope t i, ⟨true, by decide⟩)) <;>
      by_cases b : dear (.inl (I.scope t i, ⟨false, by decide⟩)) <;>
      simp [readBack, place, negated, a, b]
  · simp only [Bool.not_eq_true] at negated
    simp [readBack, place, negated, -Subtype.forall]

theorem sum_affine (a b : K) (w g : T → K) :
    ∑ t, w t * (a + b * g t) = a * sum w + b * ∑ t, w t * g t := by
  rw [← sum_mul, ← sum_mul, ← sum_add]; exact sum_congr (by grind)

namespace Gadget.Sound
variable (sound : G.Sound)
include sound

theorem valid : (G.copies I).Valid (G.copies I).high :=
  Cover.high_valid _
    (fun _ => sum_nonneg fun t => sum_nonneg fun g => by
      have := mul_nonneg (I.weight_nonneg t) (sound.owner_nonneg g); grind)
    fun _ => mul_nonneg (I.weight_nonneg _) (sound.budget_nonneg _)

/-- Every outcome decodes to an assignment that is worth as much. -/
theorem way_back {o} (h : Fixed (G.market I) o) :
    revenue o.pay ≤ G.offset * sum I.weight + G.slope * I.value G.f (G.decode I o.price) := by
  unfold decode
  have covered := Cover.revenue_le h
  generalize (G.copies I).dear o.price = dear at covered ⊢
  have claimed := sum_le fun t =>
    mul_le (I.weight_nonneg t) (sound.cover_le fun g => dear (I.place t g))
  rw [← copies_cover, sum_affine] at claimed
  simp only [funext (I.readBack_place dear _)] at claimed
  have := mul_le (Std.le_of_lt sound.slope_pos) (I.derandomize G.f (readBack dear))
  exact Std.le_trans covered (Std.le_trans claimed (Lean.Grind.OrderedAdd.add_le_right _ this))

/-- An assignment at which every copy is complete has an outcome that decodes to it, and is worth
as much. -/
theorem lift {σ} (complete : ∀ t, G.Complete (I.bits σ t)) : ∃ o, Fixed (G.market I) o
    ∧ G.decode I o.price = σ
    ∧ G.offset * sum I.weight + G.slope * I.value G.f σ ≤ revenue o.pay := by
  obtain ⟨helpers, reach⟩ := Classical.axiomOfChoice complete
  obtain ⟨o, fixed, dear, earns⟩ :=
    (cover_lemma (sound.valid I) (state σ fun h => helpers h.1 h.2)).2
  refine ⟨o, fixed, by rw [decode, dear, readBack_state, I.settle_some], ?_⟩
  rw [earns, copies_cover, Constraints.value, ← sum_affine]
  refine sum_le fun t => mul_le (I.weight_nonneg t) (Std.le_trans (reach t) (Std.le_of_eq ?_))
  congr 1
  funext g
  rcases g with ⟨i, sign⟩ | helper
  · simp only [state, Constraints.place, Constraints.bits]
    cases sign.1 <;> cases I.negated t i <;> simp
  · rfl

theorem revenue_le {σ} (optimal : I.Optimal G.f σ) {o} (h : Fixed (G.market I) o) :
    revenue o.pay ≤ G.offset * sum I.weight + G.slope * I.value G.f σ := by
  have := sound.way_back I h
  have := mul_le (Std.le_of_lt sound.slope_pos) (optimal (G.decode I o.price))
  grind

/-- **RMFUP = offset × W + slope × OPT**, if every copy is complete at some optimal assignment. -/
theorem rmfup {σ} (optimal : I.Optimal G.f σ) (complete : ∀ t, G.Complete (I.bits σ t)) :
    IsRMFUP (G.market I) (G.offset * sum I.weight + G.slope * I.value G.f σ) := by
  obtain ⟨o, fixed, _, earns⟩ := sound.lift I complete
  exact ⟨⟨o, fixed, Std.le_antisymm (sound.revenue_le I optimal fixed) earns⟩,
    fun _ => sound.revenue_le I optimal⟩

end Gadget.Sound

end Hardmarket
