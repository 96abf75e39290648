"""One module for each command or group, with a `register(apps)`.

All are loaded at start-up, so each imports what is heavy inside its functions.
"""
