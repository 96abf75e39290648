"""Readers for the files that people keep: spreadsheets, triplet lists and cubic graphs.

`instances.files` is the way in. Libraries are imported only once a file needs them.
"""
