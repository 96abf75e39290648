"""A wrong object, given to the public interface, is refused in words."""

import dimod
import pytest

import hardmarket as hm
from hardmarket.kinds.qubos import _parts
from hardmarket.reduction_checks.chain import chained
from instances.errors import InputError


def test_a_problem_class_is_refused_in_place_of_a_problem():
    with pytest.raises(InputError, match="is a class; give"):
        hm.source_problem(type(hm.source_problem("max-cut")))


def test_only_a_reduction_can_follow_a_reduction():
    with pytest.raises(InputError, match="then: expected a Reduction, found 3"):
        chained(None, 3)


@pytest.mark.parametrize("places", [(1, 2, 3), (0, 0, 1)])
def test_a_tour_by_places_must_use_each_place_from_zero(places):
    triangle = hm.Graph("012", [("0", "1"), ("1", "2"), ("0", "2")])
    with pytest.raises(InputError, match="place, from 0"):
        hm.source_problem("tsp").solution_from(
            triangle, {"assignment": dict(zip("012", places, strict=True))}
        )


def test_a_quadratic_model_that_is_not_binary_is_refused():
    model = dimod.QuadraticModel()
    model.add_variable("INTEGER", "x", upper_bound=3)
    with pytest.raises(InputError, match="not a BinaryQuadraticModel"):
        _parts(model)
