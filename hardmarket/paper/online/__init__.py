"""Online markets."""
