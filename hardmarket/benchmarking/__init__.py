"""The graded suite, its planted answers, and the scoring of other solvers' answers."""
