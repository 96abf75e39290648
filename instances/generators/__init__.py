"""Seeded families of instances. Each is a plain function, and records how to make it again."""
