"""Quick answers from HiGHS, annealing and networkx. The caller checks them."""
