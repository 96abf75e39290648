"""The smallest graphs are all there, although their number is known before they are loaded."""

from collections import Counter

import pytest

from instances.kinds.graphs import Graphs

UP_TO_RENAMING = (1, 1, 2, 4, 11, 34, 156, 1044)
"""The number of graphs on 0, 1, 2, ... vertices: OEIS A000088."""


@pytest.mark.parametrize(
    ("weighted", "thorough", "most"), [(True, False, 5), (False, False, 6), (False, True, 7)]
)
def test_every_small_graph_is_a_case(weighted, thorough, most):
    cases = Graphs(weighted, weighted).stages(0, thorough)["smallest"]
    sizes = Counter(len(cases[index].vertices) for index in range(len(cases)))
    assert sizes == dict(enumerate(UP_TO_RENAMING[: most + 1]))
