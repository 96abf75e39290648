import Hardmarket.Payments
import Hardmarket.Triplets
/-!
# Algorithm 2 and Lemma 1

Each phase starts from the result of the one before. As printed they all start from the input,
and then the lemma is false: see docs/mathematics/misprints.md.
-/
namespace Hardmarket

variable {K E T : Type} [OrderedField K] [Fintype E] [Fintype T] [DecidableEq T]

/-! ## The algorithm -/

/-- Phase III's arbitrary choice: from an element's payments, a good that it pays for, if any. -/
structure Choice (K E T : Type) [OrderedField K] where
  keep : E → (T → K) → Option T
  paid : ∀ e pays t, keep e pays = some t → 0 < pays t
  unpaid : ∀ e pays, keep e pays = none → ∀ t, pays t ≤ 0

def elementsPay (o : Outcome K (T ⊕ E) T) (t : T) : K := ∑ e, o.pay (.inr e) t

/-- The payments for a good that is sold to its special buyer alone. -/
def specialSale (t : T) : T ⊕ E → K
  | .inl s => if s = t then 2 / 3 else 0
  | .inr _ => 0

def sellToSpecial (sold : T → Prop) [DecidablePred sold] (o : Outcome K (T ⊕ E) T) :
    Outcome K (T ⊕ E) T :=
  .ofPayments (fun t => if sold t then 2 / 3 else o.price t)
    fun i t => if sold t then specialSale t i else o.pay i t

def phaseI (o : Outcome K (T ⊕ E) T) : Outcome K (T ⊕ E) T :=
  .ofPayments (fun t => if o.price t ≤ 2 / 3 then 2 / 3 else 1) o.pay

def phaseII (o : Outcome K (T ⊕ E) T) := sellToSpecial (fun t => elementsPay o t ≤ 2 / 3) o

def phaseIII (c : Choice K E T) (o : Outcome K (T ⊕ E) T) : Outcome K (T ⊕ E) T :=
  .ofPayments o.price fun
    | .inl s, t => o.pay (.inl s) t
    | .inr e, t => if c.keep e (o.pay (.inr e)) = some t then 1 / 3 else 0

def phaseIV (o : Outcome K (T ⊕ E) T) :=
  sellToSpecial (fun t => o.price t = 1 ∧ elementsPay o t ≤ 2 / 3) o

/-- **Algorithm 2.** -/
def round (c : Choice K E T) (o : Outcome K (T ⊕ E) T) := phaseIV (phaseIII c (phaseII (phaseI o)))

/-- The goods priced 1. -/
def selected (o : Outcome K (T ⊕ E) T) (t : T) : Bool := o.price t = 1

/-- The choice that hardmarket makes by default: the first of the goods paid most for. -/
def largestPayment : Choice K E T where
  keep _ pays := Fintype.all.find? fun t => 0 < pays t ∧ ∀ s, pays s ≤ pays t
  paid _ pays t h := by have := List.find?_some h; grind
  unpaid _ pays h t := by
    obtain ⟨best, most⟩ := exists_max pays t Fintype.all
    have most s := most s (List.mem_cons_of_mem _ (Fintype.mem s))
    have := List.find?_eq_none.1 h best (Fintype.mem _)
    have := most t
    grind

/-! ## What the phases keep and achieve -/

variable {S : Triplets K E T} {o : Outcome K (T ⊕ E) T}

/-- `after` is feasible, and earns no less than `before`. -/
def Improves (S : Triplets K E T) (before after : Outcome K (T ⊕ E) T) : Prop :=
  Fixed S.market after ∧ revenue before.pay ≤ revenue after.pay

def TwoPrices (o : Outcome K (T ⊕ E) T) : Prop := ∀ t, o.price t = 2 / 3 ∨ o.price t = 1

/-- Each good is priced 1, or else sold to its special buyer at 2/3. -/
def Settled (o : Outcome K (T ⊕ E) T) : Prop :=
  ∀ t, o.price t = 1 ∨ o.price t = 2 / 3 ∧ ∀ i, o.pay i t = specialSale t i

theorem sum_specialSale (t : T) : sum (specialSale (K := K) (E := E) t) = 2 / 3 := by
  rw [sum_sum, sum_single t, sum_zero] <;> simp only [specialSale] <;> grind

theorem Fixed.special_pays (h : Fixed S.market o) {s t} (other : s ≠ t ∨ o.price t = 1) :
    o.pay (.inl s) t = 0 :=
  h.payable.declines (by simp only [Triplets.market]; grind)

theorem Fixed.element_mem (h : Fixed S.market o) {e t} (pays : 0 < o.pay (.inr e) t) :
    S.mem e t := by
  have := h.payable.declines (i := .inr e) (j := t)
  simp only [Triplets.market] at this; grind

theorem phaseI_improves (h : Fixed S.market o) : Improves S o (phaseI o) := by
  have payable := h.payable
  refine ⟨Payable.fixed ⟨by grind, h.pay_nonneg, fun t => ?_, h.budget, fun i t pays => ?_⟩,
    Std.le_refl _⟩
  · by_cases sellable : o.price t ≤ 1
    · have := payable.supply t; grind
    · rw [sum_zero fun i => payable.declines (by cases i <;> simp only [Triplets.market] <;> grind)]
      grind
  · have := payable.accepts i t pays; have := payable.pay_le_price i t
    cases i <;> simp only [Triplets.market] at * <;> grind

theorem phaseI_twoPrices (o : Outcome K (T ⊕ E) T) : TwoPrices (phaseI o) := fun t => by
  simp only [phaseI, Outcome.ofPayments]; grind

theorem sellToSpecial_improves {sold : T → Prop} [DecidablePred sold] (h : Fixed S.market o)
    (two : TwoPrices o) (weak : ∀ t, sold t → elementsPay o t ≤ 2 / 3) :
    Improves S o (sellToSpecial sold o) := by
  have payable := h.payable
  have takings t : ∑ i, (if sold t then specialSale t i else o.pay i t)
      = if sold t then 2 / 3 else ∑ i, o.pay i t := by
    split
    · exact sum_specialSale t
    · rfl
  refine ⟨Payable.fixed ⟨fun t => ?_, fun i t => ?_, fun t => ?_, ?_, fun i t => ?_⟩, ?_⟩
  · have := two t; grind
  · have := h.pay_nonneg i t
    cases i <;> simp only [specialSale] <;> grind
  · have := payable.supply t
    rw [takings]; grind
  · rintro (s | e)
    · have := Std.le_trans (term_le_sum (h.pay_nonneg (.inl s)) s) (h.budget (.inl s))
      rw [sum_single s fun t other => by
        have := h.special_pays (.inl other.symm); simp only [specialSale]; grind]
      simp only [specialSale, Triplets.market] at *; grind
    · refine Std.le_trans (sum_le fun t => ?_) (h.budget (.inr e))
      have := h.pay_nonneg (.inr e) t
      simp only [specialSale]; grind
  · have := payable.accepts i t
    cases i <;> simp only [specialSale, Triplets.market] at * <;> grind
  · rw [revenue_by_goods, revenue_by_goods]
    refine sum_le fun t => Std.le_trans ?_ (Std.le_of_eq (takings t).symm)
    rcases two t with low | high
    · have := payable.supply t; grind
    · have := weak t
      rw [sum_sum, sum_zero fun s => h.special_pays (.inr high)]
      unfold elementsPay at this; grind

theorem phaseII_settled (h : Fixed S.market o) (two : TwoPrices o) : Settled (phaseII o) := by
  intro t
  have supply := h.payable.supply t
  have := sum_nonneg fun s => h.pay_nonneg (.inl s) t
  have := two t
  rw [sum_sum] at supply
  by_cases weak : elementsPay o t ≤ 2 / 3
  · simp [phaseII, sellToSpecial, Outcome.ofPayments, weak]
  · simp only [phaseII, sellToSpecial, Outcome.ofPayments, weak, if_false]
    unfold elementsPay at weak; grind

theorem phaseIII_settled (c : Choice K E T) (settled : Settled o) : Settled (phaseIII c o) :=
  fun t => (settled t).imp id fun ⟨low, sale⟩ => ⟨low, fun
    | .inl s => sale (.inl s)
    | .inr e => by
      have := c.paid e (o.pay (.inr e)) t; have := sale (.inr e)
      simp only [phaseIII, Outcome.ofPayments, specialSale] at *; grind⟩

/-- After phase III, an element pays 1/3 or nothing, and only for its own triplets. -/
theorem phaseIII_thirds (c : Choice K E T) (h : Fixed S.market o) (e t) :
    (phaseIII c o).pay (.inr e) t = 0 ∨ (phaseIII c o).pay (.inr e) t = 1 / 3 ∧ S.mem e t := by
  have := c.paid e (o.pay (.inr e)) t; have := h.element_mem (e := e) (t := t)
  simp only [phaseIII, Outcome.ofPayments]; grind

theorem Triplets.sum_thirds (S : Triplets K E T) (t) :
    ∑ e, (if S.mem e t then (1 / 3 : K) else 0) = 1 := by
  rw [sum_ite, S.three]; grind

theorem phaseIII_improves (c : Choice K E T) (h : Fixed S.market o) (settled : Settled o) :
    Improves S o (phaseIII c o) := by
  have thirds := phaseIII_thirds c h
  have : (0 : K) < 1 / 3 := by grind
  have spends : ∀ i, ∑ t, o.pay i t ≤ ∑ t, (phaseIII c o).pay i t
      ∧ ∑ t, (phaseIII c o).pay i t ≤ S.market.budget i := by
    rintro (s | e)
    · exact ⟨Std.le_refl _, h.budget _⟩
    · have budget := h.budget (.inr e)
      simp only [phaseIII, Outcome.ofPayments, Triplets.market] at budget ⊢
      cases kept : c.keep e (o.pay (.inr e)) with
      | none =>
        have := sum_nonpos (c.unpaid e _ kept)
        rw [sum_zero (f := fun t => if none = some t then _ else _) (by simp)]; grind
      | some t => rw [sum_single (f := fun s => if some t = some s then _ else _) t] <;> grind
  refine ⟨Payable.fixed (b := (phaseIII c o).pay)
    ⟨h.price_nonneg, ?_, fun t => ?_, fun i => (spends i).2, ?_⟩, sum_le fun i => (spends i).1⟩
  · rintro (s | e) t
    · exact h.pay_nonneg _ _
    · have := thirds e t; grind
  · rcases phaseIII_settled c settled t with (high : o.price t = 1) | ⟨low, sale⟩
    · have : ∑ e, (phaseIII c o).pay (.inr e) t ≤ ∑ e, (if S.mem e t then 1 / 3 else 0) :=
        sum_le fun e => by have := thirds e t; grind
      rw [S.sum_thirds] at this
      rw [sum_sum, sum_zero (f := fun s => (phaseIII c o).pay (.inl s) t)
        fun s => h.special_pays (.inr high)]
      grind
    · rw [sum_congr sale, sum_specialSale]; exact Std.le_of_eq low.symm
  · rintro (s | e) t pays
    · exact h.payable.accepts _ _ pays
    · have := thirds e t; have := settled t
      simp only [Triplets.market]; grind

/-- **Lemma 1, phase by phase.** Each phase leaves a feasible outcome, and loses no revenue. -/
theorem lemma_1_phases (c : Choice K E T) (h : Fixed S.market o) :
    let first := phaseI o; let second := phaseII first; let third := phaseIII c second
    Improves S o first ∧ Improves S first second ∧ Improves S second third
      ∧ Improves S third (round c o) := by
  have first := phaseI_improves h
  have second := sellToSpecial_improves first.1 (phaseI_twoPrices o) fun _ => id
  have settled := phaseII_settled first.1 (phaseI_twoPrices o)
  have third := phaseIII_improves c second.1 settled
  refine ⟨first, second, third, sellToSpecial_improves third.1 (fun t => ?_) fun _ => And.right⟩
  exact (phaseIII_settled c settled t).symm.imp And.left id

/-- **Lemma 1, property 4.** The rounded outcome is feasible, and loses no revenue. -/
theorem lemma_1_revenue (c : Choice K E T) (h : Fixed S.market o) :
    Fixed S.market (round c o) ∧ revenue o.pay ≤ revenue (round c o).pay :=
  have ⟨first, second, third, fourth⟩ := lemma_1_phases c h
  ⟨fourth.1, Std.le_trans (Std.le_trans first.2 second.2) (Std.le_trans third.2 fourth.2)⟩

/-! ## The result -/

/-- The payments for a good that is sold to its three elements. -/
def Triplets.elementSale (S : Triplets K E T) (t : T) : T ⊕ E → K
  | .inl _ => 0
  | .inr e => if S.mem e t then 1 / 3 else 0

theorem round_sales (c : Choice K E T) (h : Fixed S.market o) (t : T) :
    (round c o).price t = 2 / 3 ∧ (∀ i, (round c o).pay i t = specialSale t i)
      ∨ (round c o).price t = 1 ∧ ∀ i, (round c o).pay i t = S.elementSale t i := by
  have ⟨first, second, third, _⟩ := lemma_1_phases c h
  have settled := phaseIII_settled c (phaseII_settled first.1 (phaseI_twoPrices o)) t
  have thirds := phaseIII_thirds c second.1
  have : (0 : K) < 1 / 3 := by grind
  have feasible := third.1
  clear third
  unfold round
  generalize phaseIII c (phaseII (phaseI o)) = q at *
  by_cases sold : q.price t = 1 ∧ elementsPay q t ≤ 2 / 3
  · exact .inl ⟨if_pos sold, fun _ => if_pos sold⟩
  simp only [phaseIV, sellToSpecial, Outcome.ofPayments, if_neg sold]
  refine settled.symm.imp id fun high => ⟨high, ?_⟩
  rintro (s | e)
  · exact feasible.special_pays (.inr high)
  · -- Without this element, the other two could not pay more than 2/3.
    have missing := sum_slack (f := fun e => q.pay (.inr e) t)
      (g := fun e => if S.mem e t then 1 / 3 else 0) (c := 1 / 3) e
      fun e => by have := thirds e t; grind
    have := thirds e t
    rw [S.sum_thirds] at missing
    simp only [Triplets.elementSale, elementsPay] at *; grind

theorem round_share (c : Choice K E T) (o : Outcome K (T ⊕ E) T) (i t) :
    (round c o).share i t = (round c o).pay i t / (round c o).price t := rfl

/-- **Lemma 1, property 1.** -/
theorem lemma_1_prices (c : Choice K E T) (h : Fixed S.market o) (t : T) :
    (round c o).price t = 2 / 3 ∨ (round c o).price t = 1 :=
  (round_sales c h t).imp And.left And.left

/-- **Lemma 1, property 2.** A good priced 2/3 belongs to its special buyer alone. -/
theorem lemma_1_special (c : Choice K E T) (h : Fixed S.market o) (t : T)
    (low : (round c o).price t = 2 / 3) :
    (∀ s, (round c o).share (.inl s) t = if s = t then 1 else 0)
      ∧ ∀ e, (round c o).share (.inr e) t = 0 := by
  have ⟨_, sale⟩ := (round_sales c h t).resolve_right (by grind)
  simp only [round_share, sale, low, specialSale]; grind

/-- **Lemma 1, property 3.** A good priced 1 belongs to its three elements, a third each. -/
theorem lemma_1_elements (c : Choice K E T) (h : Fixed S.market o) (t : T)
    (high : (round c o).price t = 1) :
    (∀ e, (round c o).share (.inr e) t = if S.mem e t then 1 / 3 else 0)
      ∧ ∀ s, (round c o).share (.inl s) t = 0 := by
  have ⟨_, sale⟩ := (round_sales c h t).resolve_left (by grind)
  simp only [round_share, sale, high, Triplets.elementSale]; grind

/-- **Claim 1.** The goods priced 1 form a matching, as no element can pay 1/3 twice. -/
theorem claim_1 (c : Choice K E T) (h : Fixed S.market o) : S.Matching (selected (round c o)) := by
  intro e s t hs ht es et
  have : (0 : K) < 1 / 3 := by grind
  have feasible := (lemma_1_revenue c h).1
  have pays t (high : selected (round c o) t) (mem : S.mem e t) :
      (round c o).pay (.inr e) t = 1 / 3 := by
    have ⟨_, sale⟩ := (round_sales c h t).resolve_left (by unfold selected at high; grind)
    simp [sale, Triplets.elementSale, mem]
  have twice := sum_slack (f := fun u => if u = s then 1 / 3 else 0) (g := (round c o).pay (.inr e))
    (c := 1 / 3) t fun u => by have := feasible.pay_nonneg (.inr e) u; have := pays s hs es; grind
  have budget : ∑ u, (round c o).pay (.inr e) u ≤ 1 / 3 := feasible.budget (.inr e)
  refine Classical.byContradiction fun differ => ?_
  have both := twice (by rw [pays t ht et, if_neg (Ne.symm differ)]; grind)
  rw [sum_single s (by grind), if_pos rfl] at both
  exact absurd (Std.le_trans both budget) (by grind)

/-- **Lemma 1 and Claim 1** together. -/
theorem lemma_1 (c : Choice K E T) (h : Fixed S.market o) :
    Improves S o (round c o) ∧ S.Matching (selected (round c o)) ∧ ∀ t,
      (round c o).price t = 2 / 3 ∧ (∀ i, (round c o).pay i t = specialSale t i)
        ∨ (round c o).price t = 1 ∧ ∀ i, (round c o).pay i t = S.elementSale t i :=
  ⟨lemma_1_revenue c h, claim_1 c h, round_sales c h⟩

/-! ## An example -/

/-- The elements of triplet 0 pay 3/10 each for it, and nothing else is sold. -/
def k4Outcome : Outcome Rat (Fin 4 ⊕ Fin 6) (Fin 4) :=
  .ofPayments (fun _ => 9 / 10) fun i t => if t = 0 then 9 / 10 * k4.elementSale t i else 0

theorem k4Outcome_fixed : Fixed k4.market k4Outcome :=
  Payable.fixed (by constructor <;> decide +kernel)

example := lemma_1 largestPayment k4Outcome_fixed
example := lemma_1_phases largestPayment k4Outcome_fixed
example := lemma_1_revenue largestPayment k4Outcome_fixed
example := lemma_1_prices largestPayment k4Outcome_fixed
example := lemma_1_special largestPayment k4Outcome_fixed 1 (by decide +kernel)
example := lemma_1_elements largestPayment k4Outcome_fixed 0 (by decide +kernel)
example := claim_1 largestPayment k4Outcome_fixed

end Hardmarket
