"""Maps from matching instances to markets, and of solutions there and back."""
