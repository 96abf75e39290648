import Hardmarket.MatchingGadget
/-!
# The four gadgets of reductions/gadgets/, and their thresholds

Each theorem has the relation of the optima, and what a share of RMFUP would give for the source
problem. That is said of the revenue or of the named way back, which sees only the prices: "some
solution is that good" would be true of the optimum, whatever the share.

NP-hardness then follows from two assumptions that are not proved here: the hardness cited for the
source problem, and that the reduction and its way back take polynomial time.
-/
namespace Hardmarket

def paper := Gadget.ofFile .plain 2 0
  (table := [0, 1/3, 1/3, -1/3]) (offset := 4/9) (slope := 1/3)
  (owners := [
    (port 0 true, 2/9),
    (port 1 true, 2/9)])
  (buyers := [
    (1/3, [port 0 true, port 1 true])])

def vertexCover := Gadget.ofFile .negative 2 0
  (table := [0, 1/3, 1/3, -1/3]) (offset := 1) (slope := 1)
  (owners := [
    (port 0 false, 1/3),
    (port 1 false, 1/3)])
  (buyers := [
    (1, [port 0 false, port 1 false])])

def maxCut := Gadget.ofFile .plain 2 0
  (table := [0, 1, 1, 0]) (offset := 2) (slope := 1)
  (owners := [
    (port 0 true, 1),
    (port 1 true, 1)])
  (buyers := [
    (2, [port 0 true, port 1 true])])

def max3Lin := Gadget.ofFile .both 3 0
  (table := [1, 0, 0, 1, 0, 1, 1, 0]) (offset := 12) (slope := 2)
  (owners := [
    (port 0 true, 1),
    (port 0 false, 1),
    (port 1 true, 1),
    (port 1 false, 1),
    (port 2 true, 1),
    (port 2 false, 1)])
  (buyers := [
    (1, [port 0 true, port 0 false]),
    (1, [port 1 true, port 1 false]),
    (1, [port 2 true, port 2 false]),
    (2, [port 0 false, port 1 true, port 2 true]),
    (2, [port 0 true, port 1 false, port 2 true]),
    (2, [port 0 true, port 1 true, port 2 false]),
    (2, [port 0 false, port 1 false, port 2 false])])

variable {K V T E : Type} [OrderedField K] [Fintype V] [Fintype T] [Fintype E] [DecidableEq V]
  [DecidableEq T] [DecidableEq E]

/-! ## From 3D-2-Matching, which is cited as hard within 94/95 -/

theorem Triplets.TwoEach.elements {S : Triplets K E T} (two : S.TwoEach) :
    card K E = 3 * card K T / 2 := by
  have : _ = 3 * card K T := two.handshake fun _ => 1
  rw [sum_const] at this; grind

/-- The paper's market as a gadget: RMFUP = (2m + M*)/3, and 854/855 of it decodes to 94/95. -/
theorem gadget_paper {S : Triplets K E T} (two : S.TwoEach) {best} (maximum : S.Maximum best) :
    let market := (paper.over K).market (two.constraints _)
    let decode := (paper.over K).decodeMatching two
    let R := (2 * card K T + count K best) / 3
    IsRMFUP market R ∧ ∀ o, Fixed market o → 854 / 855 * R ≤ revenue o.pay →
      S.Matching (decode o.price) ∧ 94 / 95 * count K best ≤ count K (decode o.price) := by
  have ⟨rmfup, back⟩ := paper.matching_relation two (by decide +kernel) maximum
  simp only [show paper.offset = 4 / 9 from rfl, show paper.slope = 1 / 3 from rfl, ofRat_div,
    ofRat_numeral, two.elements] at rmfup back
  refine ⟨cast (congrArg _ (by grind)) rmfup, fun o h earns => ?_⟩
  have ⟨matching, worth⟩ := back o h
  have := lemma_3 two maximum
  exact ⟨matching, by clear back rmfup; grind⟩

example := gadget_paper k4TwoEach k4_maximum

/-- **664/665.** RMFUP = 3m/2 + M*, and 664/665 of it decodes to 94/95. -/
theorem gadget_vertex_cover {S : Triplets K E T} (two : S.TwoEach) {best}
    (maximum : S.Maximum best) :
    let market := (vertexCover.over K).market (two.constraints _)
    let decode := (vertexCover.over K).decodeMatching two
    let R := 3 * card K T / 2 + count K best
    IsRMFUP market R ∧ ∀ o, Fixed market o → 664 / 665 * R ≤ revenue o.pay →
      S.Matching (decode o.price) ∧ 94 / 95 * count K best ≤ count K (decode o.price) := by
  have ⟨rmfup, back⟩ := vertexCover.matching_relation two (by decide +kernel) maximum
  simp only [show vertexCover.offset = 1 from rfl, show vertexCover.slope = 1 from rfl,
    ofRat_numeral, two.elements] at rmfup back
  refine ⟨cast (congrArg _ (by grind)) rmfup, fun o h earns => ?_⟩
  have ⟨matching, worth⟩ := back o h
  have := lemma_3 two maximum
  exact ⟨matching, by clear back rmfup; grind⟩

example := gadget_vertex_cover k4TwoEach k4_maximum

/-! ## From Max-Cut, which is cited as hard within 16/17 + ε -/

/-- Coins cut half of the weight. -/
theorem half_is_cut (I : Constraints K .plain 2 V T) {σ} (optimal : I.Optimal (maxCut.over K).f σ) :
    sum I.weight / 2 ≤ I.value (maxCut.over K).f σ := by
  have tossed := I.derandomize (maxCut.over K).f fun _ => none
  have half : expect (maxCut.over K).f [none, none] = 1 / 2 := by
    refine (ofRat_expect maxCut.f _).symm.trans ?_
    rw [show expect maxCut.f [none, none] = 1 / 2 by decide +kernel]
    simp only [ofRat_div, ofRat_numeral]
  have : I.expected (maxCut.over K).f (fun _ => none) = 1 / 2 * sum I.weight := by
    rw [← sum_mul]
    exact sum_congr fun t => by show _ * expect _ [none, none] = _; rw [half]; grind
  have := optimal (I.settle (maxCut.over K).f fun _ => none)
  grind

/-- **84/85.** RMFUP = 2W + the maximum cut, and 84/85 + ε of it decodes to a cut of 16/17 + 5ε. -/
theorem gadget_max_cut (I : Constraints K .plain 2 V T) {σ}
    (optimal : I.Optimal (maxCut.over K).f σ) :
    let market := (maxCut.over K).market I
    let cut := I.value (maxCut.over K).f
    IsRMFUP market (2 * sum I.weight + cut σ) ∧ ∀ o ε, Fixed market o → ε ≤ 1 / 85 →
      (84 / 85 + ε) * (2 * sum I.weight + cut σ) ≤ revenue o.pay →
        (16 / 17 + 5 * ε) * cut σ ≤ cut ((maxCut.over K).decode I o.price) := by
  have table : maxCut.Sound ∧ ∀ bits, maxCut.Complete bits := by decide +kernel
  have offset : ofRat K maxCut.offset = 2 := ofRat_numeral 2
  have slope : ofRat K maxCut.slope = 1 := ofRat_numeral 1
  refine ⟨cast (congrArg _ ?_) (maxCut.exact_relation table I optimal), fun o ε h small earns => ?_⟩
  · rw [offset, slope]; grind
  have worth : _ ≤ ofRat K _ * _ + ofRat K _ * _ := (table.1.over K).way_back I h
  have := mul_le (show 0 ≤ 1 / 85 - ε by grind) (half_is_cut I optimal)
  rw [offset, slope] at worth
  grind

def triangle : Constraints Rat .plain 2 (Fin 3) (Fin 3) where
  weight _ := 1
  scope t i := if i = 0 then t else t + 1
  negated _ _ := false
  weight_nonneg := by decide +kernel
  distinct := by decide
  negatable := by decide

example := gadget_max_cut triangle (σ := (· == 0)) (by unfold Constraints.Optimal; decide +kernel)

/-! ## From Max-3-Lin, where 1 − ε of the weight is cited as hard to tell from 1/2 + ε -/

theorem max3Lin_table : max3Lin.Sound ∧ ∀ bits, max3Lin.Complete bits := by decide +kernel

/-- The table can fail, in either direction. -/
example : ¬ { max3Lin with offset := 11 }.Sound
    ∧ ¬ ∀ bits, { max3Lin with offset := 13 }.Complete bits := by decide +kernel

/-- x ⊕ y ⊕ z = 0 and x ⊕ y ⊕ z = 1. -/
def contradiction : Constraints Rat .both 3 (Fin 3) (Fin 2) where
  weight _ := 1
  scope _ i := i
  negated t i := t == 1 && i == 0
  weight_nonneg := by decide +kernel
  distinct := by decide
  negatable := by decide

theorem contradiction_optimal : contradiction.Optimal (max3Lin.over Rat).f fun _ => false := by
  unfold Constraints.Optimal; decide +kernel

example := Gadget.exact_relation max3Lin_table contradiction contradiction_optimal

/-- **13/14.** RMFUP = 12W + 2·OPT. An outcome with the share 13/14 + ε of it tells the two kinds of
system apart, by whether it earns more than (13 + 2ε)W. -/
theorem gadget_max_3lin (I : Constraints K .both 3 V T) {σ}
    (optimal : I.Optimal (max3Lin.over K).f σ) :
    let market := (max3Lin.over K).market I
    let W := sum I.weight
    let OPT := I.value (max3Lin.over K).f σ
    IsRMFUP market (12 * W + 2 * OPT) ∧ ∀ o ε, Fixed market o → 0 < W → 0 < ε → ε ≤ 1 / 14 →
      (13 / 14 + ε) * (12 * W + 2 * OPT) ≤ revenue o.pay →
        ((1 - ε) * W ≤ OPT → (13 + 2 * ε) * W < revenue o.pay)
          ∧ (OPT ≤ (1 / 2 + ε) * W → revenue o.pay ≤ (13 + 2 * ε) * W) := by
  intro market W OPT
  have rmfup : IsRMFUP market (12 * W + 2 * OPT) := by
    rw [← ofRat_numeral (K := K) 12, ← ofRat_numeral (K := K) 2]
    exact max3Lin.exact_relation max3Lin_table I optimal
  clear_value W OPT market
  refine ⟨rmfup, fun o ε h weight positive small earns => ⟨fun yes => ?_, fun no => ?_⟩⟩
  · have margin := mul_lt positive weight
    have := mul_le (show 0 ≤ 13 / 14 + ε by grind) yes
    have := mul_le (show 0 ≤ ε * W by grind) small
    grind
  · have := rmfup.2 o h
    grind

example := gadget_max_3lin contradiction contradiction_optimal

end Hardmarket
