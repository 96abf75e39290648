import Hardmarket.Definitions
/-!
# Fair coins, and fixing them one by one

In a partial assignment, `none` stands for a coin that is still to be tossed.
-/
namespace Hardmarket

variable {K V T : Type} [OrderedField K] [DecidableEq V] [Fintype V] [Fintype T]

/-- The expectation of `f`. -/
def expect (f : List Bool → K) : List (Option Bool) → K
  | [] => f []
  | some bit :: rest => expect (fun l => f (bit :: l)) rest
  | none :: rest =>
    (expect (fun l => f (true :: l)) rest + expect (fun l => f (false :: l)) rest) / 2

theorem expect_some (f : List Bool → K) (l : List Bool) : expect f (l.map some) = f l := by
  induction l generalizing f <;> simp [expect, *]

def assign (ρ : V → Option Bool) (v : V) (bit : Bool) (u : V) : Option Bool :=
  if u = v then some bit else ρ u

/-- The values of literals, each a variable with whether it is negated. -/
def literals (ρ : V → Option Bool) (l : List (V × Bool)) : List (Option Bool) :=
  l.map fun x => (ρ x.1).map (· ^^ x.2)

/-- The expectation is the mean of those after one coin is tossed, if no variable occurs twice. -/
theorem expect_toss {ρ : V → Option Bool} {v} (coin : ρ v = none) (l : List (V × Bool))
    (distinct : (l.map (·.1)).Nodup) (f : List Bool → K) : 2 * expect f (literals ρ l)
      = expect f (literals (assign ρ v true) l) + expect f (literals (assign ρ v false) l) := by
  induction l generalizing f with
  | nil => simp only [literals, List.map_nil]; grind
  | cons x l ih =>
    have cons σ : literals σ (x :: l) = (σ x.1).map (· ^^ x.2) :: literals σ l := rfl
    rw [List.map_cons, List.nodup_cons] at distinct
    by_cases here : x.1 = v
    · have same bit : literals (assign ρ v bit) l = literals ρ l :=
        List.map_congr_left fun y _ => by simp [assign, show y.1 ≠ v by grind]
      simp only [cons, same, here, coin]
      cases x.2 <;> simp [assign, expect] <;> grind
    · have same bit : assign ρ v bit x.1 = ρ x.1 := by simp [assign, here]
      simp only [cons, same]
      cases ρ x.1 with
      | some bit => exact ih distinct.2 _
      | none =>
        have := ih distinct.2 fun l => f (true :: l)
        have := ih distinct.2 fun l => f (false :: l)
        simp only [Option.map_none, expect]; grind

variable {ports : Ports} {k : Nat} (I : Constraints K ports k V T) (f : List Bool → K)

/-- The expected value of a partial assignment. -/
def Constraints.expected (ρ : V → Option Bool) : K :=
  ∑ t, I.weight t * expect f (Fintype.all.map fun i => (ρ (I.scope t i)).map (· ^^ I.negated t i))

theorem Constraints.expected_toss {ρ : V → Option Bool} {v} (coin : ρ v = none) :
    2 * I.expected f ρ = I.expected f (assign ρ v true) + I.expected f (assign ρ v false) := by
  unfold expected
  rw [← sum_add, ← sum_mul]
  refine sum_congr fun t => ?_
  have := expect_toss coin (Fintype.all.map fun i => (I.scope t i, I.negated t i)) (by
    rw [List.map_map]
    exact List.pairwise_map.2 (Fintype.nodup.imp fun ne same => ne (I.distinct t _ _ same))) f
  simp only [literals, List.map_map, Function.comp_def] at this
  grind

/-- Give the coin of `v`, if it has one, its better side. -/
def Constraints.fixCoin (v : V) (ρ : V → Option Bool) : V → Option Bool :=
  if (ρ v).isSome then ρ
  else if I.expected f ρ ≤ I.expected f (assign ρ v true) then assign ρ v true
  else assign ρ v false

/-- Give each coin its better side in turn. -/
def Constraints.settle (ρ : V → Option Bool) (v : V) : Bool :=
  (Fintype.all.foldr (I.fixCoin f) ρ v).getD false

theorem Constraints.settle_some (σ : V → Bool) : I.settle f (fun v => some (σ v)) = σ := by
  have same (vs : List V) : vs.foldr (I.fixCoin f) (fun v => some (σ v)) = fun v => some (σ v) := by
    induction vs with
    | nil => rfl
    | cons v vs ih => rw [List.foldr_cons, ih]; rfl
  funext v
  rw [settle, same]; rfl

/-- The settled assignment is worth the expectation. -/
theorem Constraints.derandomize (ρ : V → Option Bool) :
    I.expected f ρ ≤ I.value f (I.settle f ρ) := by
  have toss (vs : List V) : I.expected f ρ ≤ I.expected f (vs.foldr (I.fixCoin f) ρ)
      ∧ ∀ v ∈ vs, (vs.foldr (I.fixCoin f) ρ v).isSome := by
    induction vs with
    | nil => exact ⟨Std.le_refl _, by simp⟩
    | cons v vs ih =>
      rw [List.foldr_cons]
      generalize vs.foldr (I.fixCoin f) ρ = τ at ih ⊢
      obtain ⟨better, tossed⟩ := ih
      unfold fixCoin
      split
      · exact ⟨better, by grind⟩
      · have := I.expected_toss f (ρ := τ) (v := v) (by simpa using ‹¬ (τ v).isSome›)
        split <;> exact ⟨by grind, by grind [assign]⟩
  obtain ⟨better, tossed⟩ := toss Fintype.all
  have settled : Fintype.all.foldr (I.fixCoin f) ρ = fun v => some (I.settle f ρ v) :=
    funext fun v => by
      obtain ⟨bit, is_bit⟩ := Option.isSome_iff_exists.1 (tossed v (Fintype.mem v))
      rw [settle, is_bit]; rfl
  rw [settled] at better
  refine Std.le_trans better (Std.le_of_eq (sum_congr fun t => ?_))
  rw [← expect_some f, List.map_map]; rfl

end Hardmarket
