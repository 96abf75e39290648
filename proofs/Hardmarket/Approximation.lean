import Hardmarket.Equilibrium
import Hardmarket.Means
/-!
# Selling the goods in turn, guided by a mix of sales

See docs/mathematics/approximation.md. The weights here are exact. The gradient steps, the grid and the running
time are argued on that page, and are not proved here.
-/
namespace Hardmarket

variable {K I J N : Type} [OrderedField K] [Fintype I] [Fintype J] [Fintype N]

/-- A sale of good `j` at the price `q`, with payments `y` from these funds. -/
structure Sale (M : Market K I J) (j : J) (funds : I → K) (q : K) (y : I → K) : Prop where
  pay_nonneg : ∀ i, 0 ≤ y i
  funded : ∀ i, y i ≤ funds i
  supply : sum y ≤ q
  accepts : ∀ i, 0 < y i → q ≤ M.value i j

/-- For each good, a probability distribution on sales from full budgets, which `N` numbers. -/
structure Mix (M : Market K I J) (N : Type) [Fintype N] where
  price : N → J → K
  pay : N → J → I → K
  chance : N → J → K
  sale : ∀ n j, Sale M j M.budget (price n j) (pay n j)
  chance_nonneg : ∀ n j, 0 ≤ chance n j
  chance_sum : ∀ j, ∑ n, chance n j = 1

variable {M : Market K I J} (mix : Mix M N)

/-- μ: what buyer `i` pays for good `j` on average. -/
def Mix.mean (i : I) (j : J) : K := ∑ n, mix.chance n j * mix.pay n j i

/-- The most that a buyer can pay for one good. -/
def Market.cap (M : Market K I J) (i : I) (j : J) : K := lesser (M.value i j) (M.budget i)

/-- The buyer can pay its most for all goods together, so they do not compete for its money. -/
abbrev Market.Rich (M : Market K I J) (i : I) : Prop := sum (M.cap i) ≤ M.budget i

/-- The weight of a buyer's money, when the goods `later` are still to come. -/
def Mix.weight (later : List J) (i : I) : K :=
  if M.Rich i then 1 else listProd later fun j => 1 - mix.mean i j / M.budget i

/-- The goods of the list are sold in turn from what is left, each by a sale of largest weight. -/
def Mix.InTurn (p : J → K) (b : I → J → K) : List J → (I → K) → Prop
  | [], _ => True
  | j :: later, left => Sale M j left (p j) (b · j)
      ∧ (∀ q y, Sale M j left q y →
        ∑ i, mix.weight later i * y i ≤ ∑ i, mix.weight later i * b i j)
      ∧ InTurn p b later fun i => left i - b i j

/-- What the goods of the list will still earn from a buyer, at the least. -/
def Mix.promise (goods : List J) (left : I → K) (i : I) : K :=
  if M.Rich i then listSum goods (mix.mean i) else left i * (1 - mix.weight goods i)

theorem Sale.pay_le_value {j funds q y} (sale : Sale M j funds q y)
    (values : ∀ i j, 0 ≤ M.value i j) (i) : y i ≤ M.value i j := by
  have := term_le_sum sale.pay_nonneg i; have := sale.supply
  have := sale.accepts i; have := values i j
  grind

theorem Mix.mean_nonneg (i j) : 0 ≤ mix.mean i j :=
  sum_nonneg fun n => mul_nonneg (mix.chance_nonneg n j) ((mix.sale n j).pay_nonneg i)

theorem Mix.average_le (j) {f : N → K} {c} (h : ∀ n, f n ≤ c) :
    ∑ n, mix.chance n j * f n ≤ c := by
  have := sum_le (g := fun n => c * mix.chance n j) (f := fun n => mix.chance n j * f n)
    fun n => by have := mul_le (mix.chance_nonneg n j) (h n); grind
  rw [sum_mul, mix.chance_sum] at this
  grind

theorem Mix.mean_le {i j c} (h : ∀ n, mix.pay n j i ≤ c) : mix.mean i j ≤ c :=
  mix.average_le j h

/-- A sale stays a sale when its payments are scaled down. -/
theorem Sale.scaled {j funds left q y} {scale : I → K} (sale : Sale M j funds q y)
    (range : ∀ i, 0 ≤ scale i ∧ scale i ≤ 1) (funded : ∀ i, scale i * y i ≤ left i) :
    Sale M j left q fun i => scale i * y i := by
  have smaller i : scale i * y i ≤ y i := by have := mul_le (sale.pay_nonneg i) (range i).2; grind
  exact ⟨fun i => mul_nonneg (range i).1 (sale.pay_nonneg i), funded,
    Std.le_trans (sum_le smaller) sale.supply,
    fun i _ => sale.accepts i (by have := smaller i; grind)⟩

/-- Every sale of the mix stays possible when scaled down, so the best sale matches their mean. -/
theorem Mix.best_ge {j left} {scale w y : I → K} (range : ∀ i, 0 ≤ scale i ∧ scale i ≤ 1)
    (funded : ∀ n i, scale i * mix.pay n j i ≤ left i)
    (best : ∀ q z, Sale M j left q z → ∑ i, w i * z i ≤ ∑ i, w i * y i) :
    ∑ i, w i * (scale i * mix.mean i j) ≤ ∑ i, w i * y i := by
  refine Std.le_trans (Std.le_of_eq ?_)
    (mix.average_le j fun n => best _ _ ((mix.sale n j).scaled range (funded n)))
  simp only [mean, ← sum_mul]
  rw [sum_comm]
  exact sum_congr fun n => sum_congr (by grind)

section
variable (values : ∀ i j, 0 ≤ M.value i j) (budgets : ∀ i, 0 < M.budget i)
  {p : J → K} {b : I → J → K}
include values budgets

/-- The takings so far and the promises together never fall from one good to the next. -/
theorem Mix.promise_kept (goods : List J) (left : I → K) (turn : mix.InTurn p b goods left)
    (range : ∀ i, 0 ≤ left i ∧ left i ≤ M.budget i)
    (rich : ∀ i, M.Rich i → listSum goods (M.cap i) ≤ left i) :
    sum (mix.promise goods left) ≤ ∑ i, listSum goods (b i) := by
  induction goods generalizing left with
  | nil => exact sum_le fun i => by simp only [promise, weight, listSum_nil, listProd_nil]; grind
  | cons j later ih =>
    obtain ⟨sale, best, turn⟩ := turn
    have rest := ih _ turn
      (fun i => by have := range i; have := sale.funded i; have := sale.pay_nonneg i; grind)
      fun i h => by
        have := rich i h; have := sale.pay_le_value values i; have := sale.funded i; have := range i
        have : b i j ≤ M.cap i j := by grind [Market.cap, lesser]
        grind
    have part i : 0 ≤ left i / M.budget i ∧ left i / M.budget i * M.budget i = left i := by
      have := budgets i
      exact ⟨div_nonneg (range i).1 (by grind), by grind⟩
    have now := mix.best_ge (scale := fun i => if M.Rich i then 1 else left i / M.budget i)
      (fun i => by
        have := part i; have := range i
        have := le_of_mul_le (budgets i) (a := left i / M.budget i) (b := 1) (by grind)
        grind)
      (fun n i => by
        split
        · have := rich i ‹_›; have := (mix.sale n j).pay_le_value values i
          have := (mix.sale n j).funded i
          have : mix.pay n j i ≤ M.cap i j := by grind [Market.cap, lesser]
          have := listSum_nonneg (l := later) (f := M.cap i) fun j _ => by
            have := values i j; have := budgets i; grind [Market.cap, lesser]
          grind
        · exact Std.le_trans (mul_le (part i).1 ((mix.sale n j).funded i))
            (Std.le_of_eq (part i).2))
      best
    have step i : mix.promise (j :: later) left i + mix.weight later i * b i j
        = b i j + mix.promise later (fun i => left i - b i j) i + mix.weight later i
          * ((if M.Rich i then 1 else left i / M.budget i) * mix.mean i j) := by
      by_cases h : M.Rich i <;>
        simp only [promise, weight, h, if_true, if_false, listSum_cons, listProd_cons] <;> grind
    have all := sum_congr step
    simp only [sum_add, listSum_cons] at all ⊢
    grind

theorem Mix.promise_ge {d : Nat} (positive : 0 < d) (i)
    (few : Fintype.all.countP (M.value i · ≠ 0) ≤ d) :
    roundingFactor K d * lesser (M.budget i) (sum (mix.mean i))
      ≤ mix.promise Fintype.all M.budget i := by
  have funds := budgets i
  have paid := sum_nonneg (mix.mean_nonneg i)
  obtain ⟨m, is_lesser, _, _, _⟩ : ∃ m, lesser (M.budget i) (sum (mix.mean i)) = m
      ∧ 0 ≤ m ∧ m ≤ M.budget i ∧ m ≤ sum (mix.mean i) := ⟨_, rfl, by grind [lesser]⟩
  rw [is_lesser]
  by_cases rich : M.Rich i <;> simp only [promise, weight, rich, if_true, if_false]
  · have := mul_le ‹0 ≤ m› (roundingFactor_le (K := K) d positive)
    show _ ≤ sum (mix.mean i)
    grind
  have cancel (a : K) : M.budget i * (a / M.budget i) = a := by grind
  have means := roundingFactor_mul_le (mix.mean i · / M.budget i)
    (fun j => le_of_mul_le funds (by
      have := mix.mean_le fun n => (mix.sale n j).funded i
      rw [cancel]; grind))
    Fintype.all positive
    (Nat.le_trans (List.countP_mono_left fun j _ => by
      have := mix.mean_le fun n => (mix.sale n j).pay_le_value values i
      have := mix.mean_nonneg i j
      have : M.value i j = 0 → mix.mean i j = 0 := by grind
      grind) few)
    (s := m / M.budget i) (div_nonneg ‹_› (by grind))
    (le_of_mul_le funds (by rw [cancel]; grind))
    (le_of_mul_le funds (by
      show _ ≤ _ * sum _
      simpa only [← sum_mul, cancel]))
  refine Std.le_trans (Std.le_of_eq ?_) (mul_le (Std.le_of_lt funds) means)
  grind

omit values budgets in
theorem Mix.InTurn.feasible {goods left} (turn : mix.InTurn p b goods left)
    (nonneg : ∀ i, 0 ≤ left i) : (∀ j ∈ goods, ∃ funds, Sale M j funds (p j) (b · j))
      ∧ ∀ i, listSum goods (b i) ≤ left i := by
  induction goods generalizing left with
  | nil => exact ⟨by simp, nonneg⟩
  | cons j later ih =>
    have ⟨sales, spent⟩ := ih turn.2.2 fun i => by have := turn.1.funded i; grind
    exact ⟨List.forall_mem_cons.2 ⟨⟨_, turn.1⟩, sales⟩, fun i => by have := spent i; grind⟩

omit values in
theorem Mix.InTurn.fixed (turn : mix.InTurn p b Fintype.all M.budget) :
    Fixed M (.ofPayments p b) := by
  have ⟨sales, spent⟩ := turn.feasible mix fun i => Std.le_of_lt (budgets i)
  have sale j := (sales j (Fintype.mem j)).choose_spec
  exact Payable.fixed ⟨fun j => Std.le_trans (sum_nonneg (sale j).pay_nonneg) (sale j).supply,
    fun i j => (sale j).pay_nonneg i, fun j => (sale j).supply, spent,
    fun i j => (sale j).accepts i⟩

theorem Mix.InTurn.earns (turn : mix.InTurn p b Fintype.all M.budget) :
    sum (mix.promise Fintype.all M.budget) ≤ revenue b :=
  mix.promise_kept values budgets _ _ turn
    (fun i => ⟨Std.le_of_lt (budgets i), Std.le_refl _⟩) fun _ => id

/-- **The rounding step.** If no buyer bids on more than d goods, selling them in turn is feasible,
and earns 1 − (1 − 1/d)ᵈ of what the buyers could pay of their mean payments. -/
theorem rounding_step {d : Nat} (positive : 0 < d)
    (few : ∀ i, Fintype.all.countP (M.value i · ≠ 0) ≤ d)
    (turn : mix.InTurn p b Fintype.all M.budget) : Fixed M (.ofPayments p b)
      ∧ roundingFactor K d * ∑ i, lesser (M.budget i) (∑ j, mix.mean i j) ≤ revenue b := by
  refine ⟨turn.fixed mix budgets, ?_⟩
  rw [← sum_mul]
  exact Std.le_trans (sum_le fun i => mix.promise_ge values budgets positive i (few i))
    (turn.earns mix values budgets)

end

/-- Half of the time the good goes to Ann at 6, and otherwise to Bob at 4. -/
def annThenBob : Mix (annAndBob Rat) (Fin 2) where
  price n _ := if n = 0 then 6 else 4
  pay n _ i := if i = n then (annAndBob Rat).budget i else 0
  sale n j := by constructor <;> revert n j <;> decide +kernel
  chance _ _ := 1 / 2
  chance_nonneg := by decide +kernel
  chance_sum := by decide +kernel

/-- Whatever the mix, the one good is best sold to Ann. -/
theorem Mix.inTurn_ann (mix : Mix (annAndBob Rat) N) :
    mix.InTurn (fun _ => 6) (fun i _ => if i = 0 then 6 else 0) Fintype.all
      (annAndBob Rat).budget :=
  ⟨by constructor <;> decide +kernel, fun q y sale => by
    have weights i : mix.weight [] i = 1 := by simp [weight]
    have ann : y 0 ≤ 6 := sale.funded 0
    have bob : 0 < y 1 → q ≤ 4 := sale.accepts 1
    have supply := sale.supply
    show ∑ i, mix.weight [] i * _ ≤ ∑ i, mix.weight [] i * _
    simp only [weights, sum_two] at *; grind, trivial⟩

example := rounding_step annThenBob (by decide +kernel) (by decide +kernel) (d := 1) (by decide)
  (by decide +kernel) annThenBob.inTurn_ann

end Hardmarket
