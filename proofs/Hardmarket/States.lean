import Hardmarket.Sums
/-!
# Deciding a statement about every subset of a finite type

A subset is a function to `Bool`. The kernel runs through them as the bits of a number, since it
computes with numbers much faster than with anything else.
-/
namespace Hardmarket

variable {α : Type} [Fintype α] [DecidableEq α]

/-- The subset in which bit i of `mask` stands for member number i. -/
def ofMask (mask : Nat) (a : α) : Bool := mask.testBit (Fintype.all.idxOf a)

theorem exists_mask (D : α → Bool) :
    ∃ mask < 2 ^ (Fintype.all : List α).length, ofMask mask = D := by
  have : ∀ l : List α, ∃ mask < 2 ^ l.length, ∀ a ∈ l, mask.testBit (l.idxOf a) = D a := fun l => by
    induction l with
    | nil => exact ⟨0, by simp⟩
    | cons b l ih =>
      obtain ⟨mask, small, agrees⟩ := ih
      have := Bool.toNat_le (D b)
      refine ⟨2 * mask + (D b).toNat, by rw [List.length_cons]; omega, fun a mem => ?_⟩
      by_cases same : b = a
      · subst same; cases D b <;> simp
      · have half : (2 * mask + (D b).toNat) / 2 = mask := by omega
        rw [List.idxOf_cons, beq_false_of_ne same, cond_false, Nat.testBit_succ, half]
        grind
  obtain ⟨mask, small, agrees⟩ := this Fintype.all
  exact ⟨mask, small, funext fun a => agrees a (Fintype.mem a)⟩

/-- Whether `P` holds below 2ⁿ. The recursion is only n deep. -/
def everyMask : Nat → (Nat → Bool) → Bool
  | 0, P => P 0
  | n + 1, P => everyMask n (fun m => P (2 * m)) && everyMask n fun m => P (2 * m + 1)

theorem everyMask_iff (n P) : everyMask n P ↔ ∀ mask < 2 ^ n, P mask := by
  induction n generalizing P with
  | zero => simp [everyMask]
  | succ n ih =>
    simp only [everyMask, Bool.and_eq_true, ih]
    refine ⟨fun ⟨even, odd⟩ mask small => ?_, fun h => ⟨fun _ _ => h _ (by omega),
      fun _ _ => h _ (by omega)⟩⟩
    rcases (by omega : mask = 2 * (mask / 2) ∨ mask = 2 * (mask / 2) + 1) with half | half
    · rw [half]; exact even _ (by omega)
    · rw [half]; exact odd _ (by omega)

instance (P : (α → Bool) → Prop) [DecidablePred P] : Decidable (∀ D, P D) :=
  decidable_of_iff (everyMask (Fintype.all : List α).length fun mask => P (ofMask mask)) <| by
    simp only [everyMask_iff, decide_eq_true_eq]
    refine ⟨fun h D => ?_, fun h _ _ => h _⟩
    obtain ⟨mask, small, rfl⟩ := exists_mask D
    exact h mask small

instance (P : (α → Bool) → Prop) [DecidablePred P] : Decidable (∃ D, P D) :=
  decidable_of_iff (¬ ∀ D, ¬ P D) (by simp)

/-- Some subset is best. -/
theorem exists_best {K : Type} [OrderedField K] (worth : (α → Bool) → K) :
    ∃ best, ∀ D, worth D ≤ worth best := by
  obtain ⟨best, most⟩ := exists_max (fun mask => worth (ofMask mask)) 0
    (List.range (2 ^ (Fintype.all : List α).length))
  refine ⟨ofMask best, fun D => ?_⟩
  obtain ⟨mask, small, rfl⟩ := exists_mask D
  exact most mask (by simp [small])

end Hardmarket
