import random

import networkx as nx
import pytest

from exact.flow import max_flow


@pytest.mark.parametrize("seed", range(60))
def test_flow_is_networkx_maximum_and_its_cut_is_tight(seed):
    rng = random.Random(seed)
    budgets = [rng.randrange(20) * 10**20 for _ in range(rng.randint(1, 9))]
    prices = [rng.randrange(20) * 10**20 + 1 for _ in range(rng.randint(1, 9))]
    payers = [[i for i in range(len(budgets)) if rng.random() < 0.35] for _ in prices]
    graph = nx.DiGraph()
    graph.add_edges_from(("s", i, {"capacity": budget}) for i, budget in enumerate(budgets))
    graph.add_edges_from((f"g{j}", "t", {"capacity": price}) for j, price in enumerate(prices))
    graph.add_edges_from((i, f"g{j}") for j, row in enumerate(payers) for i in row)

    flow = max_flow(budgets, prices, payers)

    assert flow.total == nx.maximum_flow_value(graph, "s", "t")
    assert flow.total == sum(sum(row.values()) for row in flow.paid)
    for i, row in enumerate(flow.paid):
        assert sum(row.values()) <= budgets[i]
        assert all(i in payers[j] and paid > 0 for j, paid in row.items())
    assert all(sum(row.get(j, 0) for row in flow.paid) <= p for j, p in enumerate(prices))
    open_goods = [j for j, row in enumerate(payers) if set(row) - flow.exhausted]
    assert flow.total == sum(budgets[i] for i in flow.exhausted) + sum(
        prices[j] for j in open_goods
    )
