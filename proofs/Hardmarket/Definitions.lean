import Hardmarket.Sums
/-!
# Definitions

Section numbers are those of "Revenue Guarantees in Autobidding Platforms" (Caragiannis, Ipsen and
Skoulakis). Numbers come from any ordered field `K`, so every theorem holds for the reals.
-/
namespace Hardmarket

variable {K : Type} [OrderedField K]

/-! ## Markets, with buyers `I` and goods `J` (Sections 2 and 4) -/
section
variable {I J : Type} [Fintype I] [Fintype J]

structure Market (K I J : Type) where
  budget : I → K
  value : I → J → K

/-- Shares `x` that give away at most all of each good. -/
structure Allocation (x : I → J → K) : Prop where
  share_nonneg : ∀ i j, 0 ≤ x i j
  supply : ∀ j, ∑ i, x i j ≤ 1

/-- The constraints of RMVUP, on shares `x` and payments `b`. -/
structure Feasible (M : Market K I J) (x b : I → J → K) : Prop extends Allocation x where
  pay_nonneg : ∀ i j, 0 ≤ b i j
  budget : ∀ i, ∑ j, b i j ≤ M.budget i
  rational : ∀ i j, b i j ≤ M.value i j * x i j

def revenue (b : I → J → K) : K := ∑ i, ∑ j, b i j

structure Outcome (K I J : Type) where
  price : J → K
  share : I → J → K
  pay : I → J → K

/-- The constraints of RMFUP: those of RMVUP, and one unit price for each good. -/
structure Fixed (M : Market K I J) (o : Outcome K I J) : Prop
    extends Feasible M o.share o.pay where
  price_nonneg : ∀ j, 0 ≤ o.price j
  unit_price : ∀ i j, o.pay i j = o.price j * o.share i j

/-- `R` is the best revenue with variable unit prices. -/
def IsRMVUP (M : Market K I J) (R : K) : Prop :=
  (∃ x b, Feasible M x b ∧ revenue b = R) ∧ ∀ x b, Feasible M x b → revenue b ≤ R

/-- `R` is the best revenue with fixed unit prices. -/
def IsRMFUP (M : Market K I J) (R : K) : Prop :=
  (∃ o, Fixed M o ∧ revenue o.pay = R) ∧ ∀ o, Fixed M o → revenue o.pay ≤ R

/-- What buyer `i` pays for its shares `x` at the prices `p`. -/
def spending (p : J → K) (x : I → J → K) (i : I) : K := ∑ j, p j * x i j

/-- The revenue from the shares `x` at the prices `p`. -/
def earned (p : J → K) (x : I → J → K) : K := ∑ i, spending p x i

/-- A first-price pacing equilibrium with multipliers `α`. Property 1 is `Allocation`, and the
fields from `budget` on are properties 2 to 6. -/
structure FPPE (M : Market K I J) (α : I → K) (p : J → K) (x : I → J → K) : Prop
    extends Allocation x where
  multiplier : ∀ i, 0 ≤ α i ∧ α i ≤ 1
  budget : ∀ i, spending p x i ≤ M.budget i
  winner : ∀ i j, 0 < x i j → p j = α i * M.value i j
  price : ∀ j, p j = largest fun i => α i * M.value i j
  sold : ∀ j, 0 < p j → ∑ i, x i j = 1
  unpaced : ∀ i, spending p x i < M.budget i → α i = 1

/-- There is an FPPE, and every FPPE earns `R`. -/
def IsFPPERevenue (M : Market K I J) (R : K) : Prop :=
  (∃ α p x, FPPE M α p x) ∧ ∀ α p x, FPPE M α p x → earned p x = R

def liquidWelfare (M : Market K I J) (x : I → J → K) : K :=
  ∑ i, lesser (∑ j, M.value i j * x i j) (M.budget i)

/-! ## Online markets of `n` rounds (Section 5) -/

structure OnlineMarket (K I J : Type) (n : Nat) extends Market K I J where
  arrival : I → Fin n
  departure : I → Fin n

variable {n : Nat} (M : OnlineMarket K I J n)

abbrev OnlineMarket.Active (t : Fin n) (i : I) : Prop := M.arrival i ≤ t ∧ t ≤ M.departure i

/-- The market of round `t`. Its buyers are the active ones alone, with the budgets `B`. -/
def OnlineMarket.round (t : Fin n) (B : I → K) : Market K {i // M.Active t i} J :=
  ⟨fun i => B i.1, fun i => M.value i.1⟩

/-- The market with hindsight, which has a copy of each good for each round. -/
def OnlineMarket.offline : Market K I (Fin n × J) :=
  ⟨M.budget, fun i (t, j) => if M.Active t i then M.value i j else 0⟩

/-- The money that buyer `i` has left when round `t` begins. -/
def OnlineMarket.remaining (p : Fin n → J → K) (x : Fin n → I → J → K) (t : Fin n) (i : I) : K :=
  M.budget i - ∑ s, if s < t then spending (p s) (x s) i else 0

/-- A run of Algorithm 1, with ties broken in any way. -/
structure OnlineFPPE (α : Fin n → I → K) (p : Fin n → J → K) (x : Fin n → I → J → K) : Prop where
  absent : ∀ t i j, ¬ M.Active t i → x t i j = 0
  round : ∀ t, FPPE (M.round t (M.remaining p x t)) (fun i => α t i.1) (p t) (fun i => x t i.1)

end

/-! ## Matchings, with elements `E` and triplets `T` (Section 3) -/
section
variable {E T : Type} [Fintype E] [Fintype T] [DecidableEq T]

/-- An instance of 3D-Matching. No proof needs the elements to fall into three classes. -/
structure Triplets (K E T : Type) [OrderedField K] [Fintype E] where
  mem : E → T → Bool
  three : ∀ t, count K (mem · t) = 3

variable (S : Triplets K E T)

/-- 3D-2-Matching: each element is in exactly two triplets, its holders. -/
structure Triplets.TwoEach where
  holder : E → Fin 2 → T
  distinct : ∀ e, holder e 0 ≠ holder e 1
  mem_iff : ∀ e t, S.mem e t ↔ t = holder e 0 ∨ t = holder e 1

def Triplets.Matching (chosen : T → Bool) : Prop :=
  ∀ e s t, chosen s → chosen t → S.mem e s → S.mem e t → s = t

def Triplets.Maximum (best : T → Bool) : Prop :=
  S.Matching best ∧ ∀ chosen, S.Matching chosen → count K chosen ≤ count K best

/-- The paper's market. `.inl t` is the special buyer of `t`, and `.inr e` an element's buyer. -/
def Triplets.market : Market K (T ⊕ E) T where
  budget | .inl _ => 2 / 3 | .inr _ => 1 / 3
  value
    | .inl s, t => if s = t then 2 / 3 else 0
    | .inr e, t => if S.mem e t then 1 else 0

end

/-! ## Gadgets (docs/mathematics/gadgets.md) -/

/-- Goods `G`, each with an owner, and shared buyers `S`. -/
structure Cover (K G S : Type) where
  owner : G → K
  budget : S → K
  wants : S → List G

/-- The cover market in which shared buyers have the value `high g` for a good `g` that they want.
`.inl g` is the owner of `g`. -/
def Cover.market {G S} [DecidableEq G] (C : Cover K G S) (high : G → K) : Market K (G ⊕ S) G where
  budget | .inl g => C.owner g | .inr s => C.budget s
  value
    | .inl owned, g => if owned = g then C.owner g else 0
    | .inr s, g => if g ∈ C.wants s then high g else 0

/-- The ports that each variable has: `x`, `~x` or both. -/
inductive Ports | plain | negative | both
  deriving DecidableEq

/-- A port's sign: `true` for `x`, and `false` for `~x`. -/
abbrev Ports.Sign (ports : Ports) := {sign : Bool // ports ≠ if sign then .negative else .plain}

/-- The ports of the variables `V`, and the helpers `X`. -/
abbrev Goods (ports : Ports) (V X : Type) := (V × ports.Sign) ⊕ X

/-- A cover market for one constraint `f` on `k` variables, said to earn `offset + slope * f`. -/
structure Gadget (K : Type) (ports : Ports) (k : Nat) (X S : Type)
    extends Cover K (Goods ports (Fin k) X) S where
  f : List Bool → K
  offset : K
  slope : K

/-- Weighted constraints `T`, each on `k` different variables of `V`. -/
structure Constraints (K : Type) [OrderedField K] (ports : Ports) (k : Nat) (V T : Type) where
  weight : T → K
  scope : T → Fin k → V
  negated : T → Fin k → Bool
  weight_nonneg : ∀ t, 0 ≤ weight t
  distinct : ∀ t i j, scope t i = scope t j → i = j
  negatable : ∀ t i, negated t i → ports = .both

variable {ports : Ports} {k : Nat} {V T : Type} [Fintype T] (I : Constraints K ports k V T)

/-- What constraint `t` sees of the assignment `σ`. -/
def Constraints.bits (σ : V → Bool) (t : T) (i : Fin k) : Bool := σ (I.scope t i) ^^ I.negated t i

def Constraints.value (f : List Bool → K) (σ : V → Bool) : K :=
  ∑ t, I.weight t * f (Fintype.all.map (I.bits σ t))

def Constraints.Optimal (f : List Bool → K) (σ : V → Bool) : Prop :=
  ∀ τ, I.value f τ ≤ I.value f σ

end Hardmarket
