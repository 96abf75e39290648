"""The paper's statements as checks that run: one folder for each of its parts."""
