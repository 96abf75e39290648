"""Markets with concave values."""
