/-!
Outcomes that earn almost a threshold's share, and decode to too little. test_thresholds.py puts the
statements of Shipped.lean above this text, each as a proposition `claim_NAME`.
-/

def k4s := k4.copies (Fin 94)

def k4sTwoEach : k4s.TwoEach where
  holder e i := (e.1, k4TwoEach.holder e.2 i)
  distinct e := by simpa using k4TwoEach.distinct e.2
  mem_iff := by
    rintro ⟨c, e⟩ ⟨d, t⟩
    have := k4TwoEach.mem_iff e t
    simp only [k4s, Triplets.copies]; grind

theorem k4s_maximum : k4s.Maximum fun t => t.2 == 0 := k4_maximum.copies _

theorem k4s_sizes : card Rat (Fin 94 × Fin 4) = 376
    ∧ count Rat (fun t : Fin 94 × Fin 4 => t.2 == 0) = 94 := by decide +kernel

/-- Of 94 K4s, give one up. That decodes to 93/94 of the maximum, which is less than 94/95. -/
theorem give_one_up {ports B} [Fintype B] (G : Gadget Rat ports 2 (Fin 0) B)
    (table : G.ForMatchings) (element : IsElement (G.over Rat).f) :
    ∃ o, Fixed ((G.over Rat).market (k4sTwoEach.constraints ports)) o
      ∧ count Rat ((G.over Rat).decodeMatching k4sTwoEach o.price) = 93
      ∧ ofRat Rat G.offset * 564 + ofRat Rat G.slope * 93 ≤ revenue o.pay := by
  let most (t : Fin 94 × Fin 4) := t.1 != 0 && t.2 == 0
  have matching : k4s.Matching most := k4_maximum.1.copies (· != 0)
  have size : count Rat most = 93 := by decide +kernel
  have elements : sum (k4sTwoEach.constraints ports).weight = 564 :=
    k4sTwoEach.elements.trans (by rw [k4s_sizes.1]; grind)
  have apart := (k4sTwoEach.matching_iff _).1 matching
  obtain ⟨o, fixed, decodes, earns⟩ :=
    (table.2.1.over Rat).lift (k4sTwoEach.constraints ports) (σ := most) fun e =>
      (table.2.2 _ (by
        simpa only [Constraints.bits, Triplets.TwoEach.constraints, Triplets.TwoEach.clash,
          Bool.xor_false] using apart e)).over Rat
  rw [k4sTwoEach.value_eq element, count_zero apart, size, elements,
    show (93 - 0 : Rat) = 93 by grind] at earns
  refine ⟨o, fixed, ?_, earns⟩
  rw [Gadget.decodeMatching, decodes, k4sTwoEach.dropClashes_matching matching, size]

theorem not_gadget_paper : ¬ claim_gadget_paper k4sTwoEach k4s_maximum := fun claim => by
  obtain ⟨o, fixed, size, earns⟩ :=
    give_one_up paper (by decide +kernel) (by unfold IsElement; decide +kernel)
  have large := (claim.2 o fixed (Std.le_trans (by decide +kernel) earns)).2
  rw [size] at large
  exact absurd large (by decide +kernel)

theorem not_gadget_vertex_cover : ¬ claim_gadget_vertex_cover k4sTwoEach k4s_maximum :=
    fun claim => by
  obtain ⟨o, fixed, size, earns⟩ :=
    give_one_up vertexCover (by decide +kernel) (by unfold IsElement; decide +kernel)
  have large := (claim.2 o fixed (Std.le_trans (by decide +kernel) earns)).2
  rw [size] at large
  exact absurd large (by decide +kernel)

/-- A path of a heavy edge and a light one. -/
def path : Constraints Rat .plain 2 (Fin 3) (Fin 2) where
  weight t := if t = 0 then 1000 else 1
  scope t i := if i = 0 then t.castSucc else t.succ
  negated _ _ := false
  weight_nonneg := by decide +kernel
  distinct := by decide
  negatable := by decide

theorem path_optimal : path.Optimal (maxCut.over Rat).f (· == 1) := by
  unfold Constraints.Optimal; decide +kernel

/-- At ε = 1/85 the statement promises a maximum cut. This outcome misses the light edge. -/
theorem not_gadget_max_cut : ¬ claim_gadget_max_cut path path_optimal := fun claim => by
  have table : maxCut.Sound ∧ ∀ bits, maxCut.Complete bits := by decide +kernel
  obtain ⟨o, fixed, decodes, earns⟩ :=
    (table.1.over Rat).lift path (σ := (· == 0)) fun _ => (table.2 _).over Rat
  have large := claim.2 o (1 / 85) fixed (Std.le_refl _) (Std.le_trans (by decide +kernel) earns)
  rw [decodes] at large
  exact absurd large (by decide +kernel)
