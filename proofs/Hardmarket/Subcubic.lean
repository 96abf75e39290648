import Hardmarket.States
/-!
# A graph of degree 3 with no K4 has an independent third

Brooks' theorem gives this, but an induction on triangles is shorter. Two triangles on one edge give
two independent vertices for six. Any other triangle gives one for three. If there is no triangle,
a largest independent set is large enough.
-/
namespace Hardmarket

variable {K V : Type} [OrderedField K] [Fintype V] [DecidableEq V]

/-- A graph on the vertices `U`, with degrees of at most 3 and no K4. -/
structure Subcubic (U : V → Bool) (adj : V → V → Prop) : Prop where
  inside : ∀ u v, adj u v → U u
  symm : ∀ u v, adj u v → adj v u
  irrefl : ∀ v, ¬ adj v v
  degree : ∀ v, ∃ a b c, ∀ u, adj v u → u = a ∨ u = b ∨ u = c
  no_k4 : ∀ a b c d, adj a b → adj a c → adj a d → adj b c → adj b d → ¬ adj c d

def Independent (U : V → Bool) (adj : V → V → Prop) (chosen : V → Bool) : Prop :=
  (∀ v, chosen v → U v) ∧ ∀ u v, chosen u → chosen v → ¬ adj u v

def HasThird (K) [OrderedField K] (U : V → Bool) (adj : V → V → Prop) : Prop :=
  ∃ chosen, Independent U adj chosen ∧ count K U ≤ 3 * count K chosen

/-! ## Counting -/

def without (U : V → Bool) (gone : List V) (v : V) : Bool := U v && !gone.contains v

theorem without_iff (U : V → Bool) (gone v) : without U gone v ↔ U v ∧ v ∉ gone := by simp [without]

theorem count_without (U : V → Bool) (gone : List V) :
    count K U ≤ count K (without U gone) + listSum gone fun _ => 1 := by
  induction gone with
  | nil => rw [show without U [] = U by funext v; simp [without], listSum_nil]; grind
  | cons a gone ih =>
    have : count K (without U gone) ≤ count K (without U (a :: gone)) + count K (· == a) := by
      rw [count, count, count, ← sum_add]
      exact sum_le fun v => by
        have := without_iff U gone v; have := without_iff U (a :: gone) v; grind
    have := count_one (K := K) (P := (· == a)) a (by simp) (by simp)
    rw [listSum_cons]; grind

theorem count_within (P : V → Bool) (l : List V) (within : ∀ v, P v → v ∈ l) :
    count K P ≤ listSum l fun _ => 1 := by
  have := count_without (K := K) P l
  rw [count_zero (P := without P l) fun v => by have := without_iff P l v; grind] at this
  grind

theorem count_insert (P : V → Bool) {a} (new : P a = false) :
    count K P + 1 ≤ count K fun v => P v || v == a := count_slack a (by grind) new (by simp)

theorem smaller_induction (K) [OrderedField K] {P : (V → Bool) → Prop}
    (step : ∀ U, (∀ W, count K W < count K U → P W) → P U) (U) : P U := by
  classical
  obtain ⟨least, most⟩ := exists_best fun W => if P W then -count K U - 1 else -count K W
  refine Classical.byContradiction fun fails => ?_
  have := most U
  have := step least fun W _ => by have := most W; grind
  grind

/-! ## The three cases -/

namespace Subcubic
variable {U : V → Bool} {adj : V → V → Prop} (G : Subcubic U adj)
include G

/-- With no triangle, a chosen vertex is the only chosen neighbour of at most one other vertex. -/
theorem of_no_triangle (free : ∀ a b c, adj a b → adj a c → ¬ adj b c) : HasThird K U adj := by
  classical
  obtain ⟨I, most⟩ := exists_best fun I => if Independent U adj I then count K I else -1
  have independent : Independent U adj I := by
    have := most fun _ => false; have := count_nonneg (K := K) fun _ : V => false
    have : Independent U adj fun _ => false := by simp [Independent]
    grind
  have largest J (h : Independent U adj J) : count K J ≤ count K I := by have := most J; grind
  clear most
  obtain ⟨only, is_only⟩ : ∃ only : V → V → Bool,
      ∀ v u, only v u ↔ I v ∧ adj v u ∧ ∀ w, I w → adj w u → w = v :=
    ⟨fun v u => I v ∧ adj v u ∧ ∀ w, I w → adj w u → w = v, by simp⟩
  have ⟨within, apart⟩ := independent
  have symm := G.symm; have irrefl := G.irrefl; have inside := G.inside
  have given v :
      count K (fun u => I v ∧ adj v u) + count K (only v) ≤ 4 * if I v then 1 else 0 := by
    by_cases chosen : I v
    · obtain ⟨a, b, c, cover⟩ := G.degree v
      have three := count_within (K := K) (fun u => I v ∧ adj v u) [a, b, c] (by grind)
      have one : count K (only v) ≤ 1 := by
        by_cases any : ∃ x, only v x
        · obtain ⟨x, hx⟩ := any
          refine Std.le_of_eq (count_one x hx fun y hy => Classical.byContradiction fun _ => ?_)
          rw [is_only] at hx hy
          have := free v x y hx.2.1 hy.2.1
          have out := without_iff I [v]
          have := largest (fun w => (without I [v] w || w == x) || w == y) ⟨by grind, by grind⟩
          have := count_without (K := K) I [v]
          have := count_insert (K := K) (without I [v]) (a := x) (by grind)
          have := count_insert (K := K) (fun w => without I [v] w || w == x) (a := y) (by grind)
          grind
        · rw [count_zero (by grind)]; grind
      simp only [listSum_cons, listSum_nil, if_pos chosen] at three ⊢; grind
    · rw [count_zero (by grind), count_zero (by grind), if_neg chosen]; grind
  have taken u : 2 * (if U u then 1 else 0)
      ≤ 2 * (if I u then 1 else 0) + (count K (fun v => I v ∧ adj v u) + count K (only · u)) := by
    have := count_nonneg (K := K) fun v => I v ∧ adj v u; have := count_nonneg (K := K) (only · u)
    by_cases outside : U u ∧ ¬ I u
    · obtain ⟨v, hv⟩ : ∃ v, I v ∧ adj v u := Classical.byContradiction fun _ => by
        have := largest (fun w => I w || w == u) ⟨by grind, by grind⟩
        have := count_insert (K := K) I (a := u) (by grind)
        grind
      have single := count_one (K := K) (P := (· == v)) v (by simp) (by simp)
      rw [if_pos outside.1, if_neg outside.2]
      by_cases alone : only v u
      · have : count K (· == v) ≤ count K fun v => I v ∧ adj v u := sum_le (by grind)
        have : count K (· == v) ≤ count K (only · u) := sum_le (by grind)
        grind
      · obtain ⟨w, _⟩ : ∃ w, I w ∧ adj w u ∧ w ≠ v := by simpa [is_only, hv] using alone
        have := count_slack (K := K) (P := (· == v)) (Q := fun v => I v ∧ adj v u) w (by grind)
          (by grind) (by grind)
        grind
    · by_cases a : U u <;> by_cases b : I u <;> simp only [a, b] <;> grind
  have given := sum_le given; have taken := sum_le taken
  simp only [sum_add, sum_mul, count] at given taken
  rw [sum_comm, sum_comm fun v u => if only v u then (1 : K) else 0] at given
  exact ⟨I, independent, by unfold count; grind⟩

theorem restrict (gone : List V) :
    Subcubic (without U gone) fun u v => adj u v ∧ u ∉ gone ∧ v ∉ gone where
  inside u v := by have := G.inside u v; rw [without_iff]; grind
  symm u v := by have := G.symm u v; grind
  irrefl v h := G.irrefl v h.1
  degree v := have ⟨a, b, c, cover⟩ := G.degree v; ⟨a, b, c, fun u h => cover u h.1⟩
  no_k4 a b c d ab ac ad bc bd cd := G.no_k4 a b c d ab.1 ac.1 ad.1 bc.1 bd.1 cd.1

/-- Beside two of its neighbours, a vertex has at most one more. -/
theorem third {v a b} (va : adj v a) (vb : adj v b) (differ : a ≠ b) :
    ∃ c, ∀ u, adj v u → u = a ∨ u = b ∨ u = c := by
  obtain ⟨x, y, z, cover⟩ := G.degree v
  have := cover a va; have := cover b vb
  exact ⟨if x ≠ a ∧ x ≠ b then x else if y ≠ a ∧ y ≠ b then y else z, by grind⟩

variable (smaller : ∀ W : V → Bool,
  count K W < count K U → ∀ near, Subcubic W near → HasThird K W near)
include smaller

theorem smaller_without {a b gone near} (edge : adj a b)
    (H : Subcubic (without U (a :: gone)) near) : HasThird K (without U (a :: gone)) near := by
  have := count_slack (K := K) (P := without U (a :: gone)) (Q := U) a
    (by simp +contextual [without]) (by simp [without]) (G.inside a b edge)
  exact smaller _ (by grind) _ H

/-- Two triangles on the edge ab: take c and d, which are not adjacent, for all their neighbours. -/
theorem of_diamond {a b c d} (ab : adj a b) (ca : adj c a) (cb : adj c b) (da : adj d a)
    (db : adj d b) (differ : c ≠ d) : HasThird K U adj := by
  have symm := G.symm; have irrefl := G.irrefl
  obtain ⟨c', _⟩ := G.third ca cb (by grind)
  obtain ⟨d', _⟩ := G.third da db (by grind)
  have := G.no_k4 a b c d ab (symm _ _ ca) (symm _ _ da) (symm _ _ cb) (symm _ _ db)
  have := G.inside c a ca; have := G.inside d a da
  obtain ⟨I, ⟨within, apart⟩, large⟩ :=
    G.smaller_without smaller ab (G.restrict [a, b, c, d, c', d'])
  simp only [without_iff] at within
  refine ⟨fun v => (I v || v == c) || v == d, ⟨by grind, fun u v => ?_⟩, ?_⟩
  · have := within u; have := within v; have := apart u v; grind
  · have lost := count_without (K := K) U [a, b, c, d, c', d']
    have := count_insert (K := K) I (a := c) (by grind)
    have := count_insert (K := K) (fun v => I v || v == c) (a := d) (by grind)
    simp only [listSum_cons, listSum_nil] at lost; grind

/-- Remove the triangle, and join the outer neighbours of a and b. One of them is then not chosen,
so a or b can be. The new edge makes no K4, since no two triangles shared an edge. -/
theorem of_triangle {a b c} (ab : adj a b) (ac : adj a c) (bc : adj b c)
    (lone : ∀ a b c d, adj a b → adj c a → adj c b → adj d a → adj d b → c = d) :
    HasThird K U adj := by
  have symm := G.symm; have irrefl := G.irrefl; have inside := G.inside
  obtain ⟨a', near_a⟩ := G.third ab ac (by grind)
  obtain ⟨b', near_b⟩ := G.third (symm _ _ ab) bc (by grind)
  obtain ⟨near, is_near⟩ : ∃ near : V → V → Prop, ∀ u v, near u v ↔ u ∉ [a, b, c] ∧ v ∉ [a, b, c]
      ∧ (adj u v ∨ adj a a' ∧ adj b b' ∧ (u = a' ∧ v = b' ∨ u = b' ∧ v = a')) :=
    ⟨_, fun _ _ => Iff.rfl⟩
  have loop v : ¬ near v v := fun h => by
    obtain ⟨outside, _, old | ⟨to_a, to_b, ends⟩⟩ := (is_near v v).1 h
    · exact irrefl v old
    obtain ⟨rfl, rfl⟩ : v = a' ∧ v = b' := ends.elim id And.symm
    simp [lone a b c v ab (symm _ _ ac) (symm _ _ bc) (symm _ _ to_a) (symm _ _ to_b)] at outside
  have H : Subcubic (without U [a, b, c]) near := by
    refine ⟨fun u v => ?_, fun u v => ?_, loop, fun v => ?_, fun p q r s => ?_⟩
    · rw [is_near, without_iff]; grind
    · rw [is_near, is_near]; grind
    · obtain ⟨x, y, z, cover⟩ := G.degree v
      let swap u := if u = a then b' else if u = b then a' else u
      refine ⟨swap x, swap y, swap z, fun u h => ?_⟩
      obtain ⟨w, edge, rfl⟩ : ∃ w, adj v w ∧ swap w = u := by
        rcases (is_near _ _).1 h with ⟨_, _, old | ⟨_, _, _ | _⟩⟩
        · exact ⟨u, old, by grind⟩
        · exact ⟨a, by grind⟩
        · exact ⟨b, by grind⟩
      rcases cover w edge with rfl | rfl | rfl <;> simp
    · -- Of the six edges of a K4 at most one is new, and the other five are two triangles.
      have old u v (h : near u v) : adj u v ∧ adj v u ∨ u = a' ∧ v = b' ∨ u = b' ∧ v = a' := by
        rw [is_near] at h; grind
      have ne {u v} (h : near u v) : u ≠ v := fun same => loop v (same ▸ h)
      intro pq pr ps qr qs rs
      have := lone p q r s; have := lone p r q s; have := lone p s q r
      have := lone q r p s; have := lone q s p r; have := lone r s p q
      have := old _ _ pq; have := old _ _ pr; have := old _ _ ps
      have := old _ _ qr; have := old _ _ qs; have := old _ _ rs
      have := ne pq; have := ne pr; have := ne ps; have := ne qr; have := ne qs; have := ne rs
      clear lone old ne loop is_near near_a near_b symm irrefl inside smaller
      grind (splits := 30)
  obtain ⟨I, ⟨within, apart⟩, large⟩ := G.smaller_without smaller ab H
  simp only [without_iff, is_near] at within apart
  clear lone loop is_near smaller
  obtain ⟨x, corner, free⟩ : ∃ x, (x = a ∨ x = b) ∧ ∀ u, I u → ¬ adj x u := by
    by_cases blocked : I a' ∧ adj a a'
    · exact ⟨b, .inr rfl, fun u => by have := apart a' u; have := near_b u; grind⟩
    · exact ⟨a, .inl rfl, fun u => by have := near_a u; grind⟩
  refine ⟨fun v => I v || v == x, ⟨by grind, fun u v => ?_⟩, ?_⟩
  · have := apart u v; grind
  · have lost := count_without (K := K) U [a, b, c]
    have := count_insert (K := K) I (a := x) (by grind)
    simp only [listSum_cons, listSum_nil] at lost; grind

end Subcubic

theorem Subcubic.hasThird (K) [OrderedField K] {U : V → Bool} :
    ∀ adj, Subcubic U adj → HasThird K U adj := by
  refine smaller_induction K (P := fun U => ∀ adj, Subcubic U adj → HasThird K U adj)
    (fun U smaller adj G => ?_) U
  refine Classical.byContradiction fun fails => fails (G.of_no_triangle fun a b c ab ac bc => ?_)
  refine fails (G.of_triangle smaller ab ac bc fun _ _ _ _ ab ca cb da db => ?_)
  exact Classical.byContradiction fun differ => fails (G.of_diamond smaller ab ca cb da db differ)

end Hardmarket
