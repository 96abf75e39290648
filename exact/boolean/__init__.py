"""Max-Cut, Max-3-Lin, independent set and their kin: one solver for weighted constraints."""
