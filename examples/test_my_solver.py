from hypothesis import given, settings

from hardmarket import Market, solve_fppe, strategies, testing


@settings(deadline=None, derandomize=True)
@given(strategies.markets())
def test_my_solver_earns_half_of_the_best(market: Market) -> None:
    outcome = solve_fppe(market)  # your solver goes here
    testing.assert_optimal(market, outcome, ratio="1/2")
