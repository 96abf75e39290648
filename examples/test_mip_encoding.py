"""Set cover as an integer program: `pytest test_mip_encoding.py`."""

import pulp

import hardmarket as hm
from hardmarket.testing import assert_reduction


def encode(system: hm.SetSystem) -> object:
    program = pulp.LpProblem("cover", pulp.LpMinimize)
    take = [program.add_variable(f"take{at}", cat="Binary") for at in range(len(system.sets))]
    program += pulp.lpSum(take)
    for element in system.elements:
        program += (
            pulp.lpSum(x for x, it in zip(take, system.sets, strict=True) if element in it) >= 1
        )
    return program


def decode(system: hm.SetSystem, values: dict[str, int]) -> set[int]:
    return {at for at in range(len(system.sets)) if values[f"take{at}"]}


def test_the_encoding() -> None:
    assert_reduction(
        encode, extract=decode, optimum=lambda system, k: k, problem="set-cover", target="mip"
    )
