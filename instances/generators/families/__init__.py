"""The families of `hardmarket generate`."""
