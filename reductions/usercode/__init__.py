"""Loading and running a user's code, so that a fault in it is reported and ends nothing."""
