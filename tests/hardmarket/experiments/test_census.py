from dataclasses import replace
from itertools import combinations, islice, product

import pytest

from exact.matching.exhaustive import solve_exhaustively
from hardmarket.experiments import census as census_module
from hardmarket.experiments.census import census
from hardmarket.settings import Settings
from instances.matching import MatchingInstance
from instances.rng import Rng
from reductions.paper.rounding import PHASES


def test_the_census_to_10(cli):
    run = cli("census", "--max-triplets", 10, "--json")
    assert (run.code, run.json["ok"]) == (0, True)
    rows = run.json["sizes"]
    assert [row["triplets"] for row in rows] == [4, 6, 8, 10]
    assert [row["instances"] for row in rows] == [2, 5, 19, 81]
    assert [row["kept_apart"] for row in rows] == [4, 11, 60, 318]
    assert rows[2]["optima"] == {"3": 11, "4": 8}
    claims = {row["id"]: row for row in run.json["claims"]}
    assert {row["verdict"] for row in claims.values()} == {"holds"}
    assert claims["rmfup-formula"]["cases"] == 107
    sharper = claims["stronger-lemma-2"]
    assert (sharper["not_applicable"], sharper["least_slack"]) == (1, "0")  # K4; the prism
    assert sharper["non_vacuous"] >= 106


def test_the_table_is_for_people(cli):
    run = cli("census", "--max-triplets", 9, "--workers", 1)
    assert run.code == 0
    assert "11 with 3, 8 with 4" in run.out


def test_a_wrong_gadget_is_caught(cli):
    run = cli("census", "--max-triplets", 6, "--workers", 1, "--gadget", "element_value=1/3")
    assert run.code == 1
    assert 'fails on {"triplets"' in run.out


def test_a_rounding_cut_short_is_caught():
    assert census(8, settings=Settings(phases=PHASES[:2])).verification.failed


def test_an_off_by_one_solver_is_caught(monkeypatch):
    def short(instance):
        best = solve_exhaustively(instance)
        return replace(best, selected=best.selected[1:])

    monkeypatch.setattr(census_module, "solve_exhaustively", short)
    assert census(6).verification["rmfup-formula"].tally.refuted == 7


def test_a_missing_instance_is_caught(cli, monkeypatch):
    whole = census_module.connected_instances
    monkeypatch.setattr(census_module, "connected_instances", lambda *at: islice(whole(*at), 1))
    monkeypatch.setattr(census_module, "A002831", {})  # the formula alone must notice
    run = cli("census", "--max-triplets", 4, "--workers", 1)
    assert run.code == 1
    assert "WRONG" in run.out


@pytest.mark.parametrize("size", [-2, 2, 22])
def test_sizes_out_of_range_are_refused(cli, size):
    assert cli("census", "--max-triplets", size).code == 2


def test_exhaustive_search_agrees_with_the_definition():
    for seed in range(30):
        triplets = Rng("exhaustive", seed).shuffled(product(range(4), repeat=3))[: seed % 11]
        largest = max(
            size
            for size in range(5)
            for chosen in combinations(triplets, size)
            if all(len(set(column)) == size for column in zip(*chosen, strict=True))
        )
        assert solve_exhaustively(MatchingInstance(triplets)).size == largest
