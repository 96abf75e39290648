"""What markets, triplet systems and outcomes are, and how to read, write and generate them.

Nothing is imported here: the checkers load the data types and must not get a library with them.
"""
