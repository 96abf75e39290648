"""Levels that some optimum does without."""

from exact.rmfup.problem import Problem


def undominated_levels(problem: Problem) -> list[list[int]]:
    """Each good's levels, from high to low, less those that another always matches.

    A level is dropped if all its buyers' budgets together fit under the next level down, which
    they accept too; or if it cannot earn more than a level that unshared buyers alone pay for.
    """
    kept = []
    for bids in problem.bids:
        rows, offered, unshared = [], 0, 0
        for at, (value, buyer) in enumerate(bids):
            offered += problem.budgets[buyer]
            unshared += 0 if problem.shared[buyer] else problem.budgets[buyer]
            below = bids[at + 1][0] if at + 1 < len(bids) else 0
            if below < min(value, offered):
                rows.append((min(value, unshared), value, min(value, offered)))
        guarantee, safe, _ = max(rows)
        kept.append([level for _, level, most in rows if level == safe or most > guarantee])
    return kept
