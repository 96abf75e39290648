"""What source problems share: the interface, Boolean problems, and reductions by gadgets."""
