"""Maximum 3D matching. `solve.solve_matching` is the way in."""
