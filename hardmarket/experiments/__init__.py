"""The census of small instances, and the search for worst cases."""
