"""The families of `hardmarket generate`. Any module here may define `FAMILIES`."""
