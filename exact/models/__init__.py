"""Problems stated as clauses and linear conditions, and the exact solvers for those."""
