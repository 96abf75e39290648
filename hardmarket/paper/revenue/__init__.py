"""Revenue in linear markets."""
