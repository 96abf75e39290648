"""The claims that any reduction makes, and how users' own code is run."""
