"""What a reduction is."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from instances.display import Brief
from instances.errors import InputError, quoted
from instances.kinds.floats import Floats

if TYPE_CHECKING:
    from checkers.gadget_table import GadgetProof
    from reductions.problems.base.interface import Problem


class Unstated(str):
    """A default that an option may replace, as it may not replace what was written down."""


class Origin:
    """What a reduction that we put together, from gadgets or as a chain, knows of itself."""

    takes_all = True
    """False if the way back takes only the best solutions, even where the target asks for all."""
    best_only = False
    """Whether it takes only the optimal ones of the solutions that reach the bound."""
    is_one_step = True
    """Whether the image's own provenance relates it to the source, and not to a step between."""
    dropped: tuple[str, ...] = ()
    """For each claim of a step that the whole does not make, a sentence that says so."""

    def reads_only_prices(self, reduction: "Reduction") -> bool:
        """Whether the way back needs no tidy copy of an outcome."""
        return False

    def proof(self, reduction: "Reduction") -> "GadgetProof | None":
        """The table that proves the reduction, if there is one."""
        return None

    def guarantee_applies(self, instance: Any) -> bool:
        """Whether the guarantee is claimed of this instance."""
        return True


@dataclass(frozen=True)
class Reduction(Brief):
    """A reduction from one problem to another, with what it claims. `verify` tests it.

    Only `forward` is needed, and each further function adds a claim. Between two decisions, the
    claim is that the answers agree. From a decision to an optimisation it needs a `bound`, and
    between two optimisations an `optimum` or an `extract`.

    Attributes:
        name: what reports call it.
        forward: instance → an instance of the target, its image.
        lift: (instance, solution) → a solution of the image, as good as the solution stands for.
        extract: (instance, solution of the image) → a solution. It must take every solution that
            reaches the `bound`, or every optimal one; with a `guarantee` or an `l_reduction`, or
            from RMFUP, every one.
        optimum: (instance, value) → the target's value that a solution of that value stands for.
            The claim is that the optimal value gives the image's optimum.
        guarantee: ρ → the share of the optimum that `extract` is claimed to reach from a solution
            with share ρ of the image's optimum. Where values are minimised, a share is
            optimum/value. With None, the claim is that an optimal solution gives an optimal one.
        problem: the source: a `Problem`, or the name of a shipped one.
        target: the same for the target.
        bound: instance → the value that the image's optimum reaches just when the answer is yes.
        gap: instance → a value that no solution of the image beats, where the answer is no.
        l_reduction: (α, β). The image's optimum is at most α times the source's, and `extract`
            loses at most β times what the solution that it is given has lost.
        applies: instance → whether anything is claimed of it; by default, of all.
        keeps_revenue: also claim that what `extract` gives stands for at least what it was given.
        complete: (instance, value) → whether the claims of `lift` and `optimum` cover solutions of
            that value; by default, all. Elsewhere `optimum` is only a bound on the image's optimum.
        source: the file that it was loaded from, for the commands that replay.
        origin: the gadgets or the chain that it was made from, if any.

    >>> import hardmarket as hm
    >>> same = hm.Reduction("same", lambda graph: graph, optimum=lambda graph, k: k,
    ...                     problem="clique", target="independent-set")
    >>> print(hm.verify(reduction=same)["reduction-optimum"].verdict)
    refuted
    """

    name: str
    forward: Callable[[Any], Any]
    lift: Callable[[Any, Any], Any] | None = None
    extract: Callable[[Any, Any], Any] | None = None
    optimum: Callable[[Any, Any], Any] | None = None
    guarantee: Callable[[Fraction], Fraction | int] | None = None
    problem: "str | Problem[Any, Any]" = Unstated("matching")  # noqa: RUF009
    _: KW_ONLY
    target: "str | Problem[Any, Any]" = "rmfup"
    bound: Callable[[Any], Any] | None = None
    gap: Callable[[Any], Any] | None = None
    l_reduction: tuple[Fraction | int, Fraction | int] | None = None
    applies: Callable[[Any], object] | None = None
    keeps_revenue: bool = False
    complete: Callable[[Any, Any], bool] | None = None
    source: str | None = field(default=None, compare=False)
    origin: object = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"reduction: name: expected text, found {quoted(self.name)}")
        for part in FUNCTIONS:
            given = getattr(self, part)
            if not callable(given) and (given is not None or part == "forward"):
                raise InputError(f"reduction: {part}: expected a function, found {quoted(given)}")
        if self.l_reduction is not None:
            l_constants(self.l_reduction)

    def then(self, other: "Reduction") -> "Reduction":
        """This reduction followed by another, with the functions that both make possible.

        The other's source must be this one's target, or it is an InputError. A `gap` or an
        `l_reduction` that does not carry over is an InputWarning.
        """
        from reductions.chain import chained

        return chained(self, other)


FUNCTIONS = (
    *("forward", "lift", "extract", "optimum", "guarantee"),
    *("complete", "bound", "gap", "applies"),
)


def l_constants(given: Any) -> tuple[Fraction | int, Fraction | int]:
    """α and β, exactly. A float is taken only where it stands for a simple number, as 1.5 does."""
    with suppress(InputError):
        if isinstance(given, tuple | list) and len(given) == 2:
            alpha, beta = map(exact := Floats(), given)
            if min(alpha, beta) > 0 and not exact.rounded:
                return alpha, beta
    raise InputError(
        f"reduction: l_reduction: expected (α, β), both above 0; found {quoted(given)}"
    )


def origin_of(reduction: Reduction) -> Origin:
    """The reduction's origin; for one that a user wrote, the defaults."""
    return reduction.origin if isinstance(reduction.origin, Origin) else Origin()


def proof_of(reduction: Reduction) -> "GadgetProof | None":
    """The table of a reduction that is one gadget, with none of its parts replaced."""
    return origin_of(reduction).proof(reduction)
