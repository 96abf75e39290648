"""Maps from source instances to markets, and of solutions there and back."""
