"""Revenue maximisation with one price for each good. `solve.solve_rmfup` is the way in.

Two facts carry every method. Some optimum prices each good at one of its values, its *levels*:
a price can be raised to the lowest value among those who pay it. And with prices fixed, the best
revenue is a maximum flow, so it is a whole number once the market is scaled to integers.
"""
