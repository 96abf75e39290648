"""The engine that runs claims on cases. It knows no theorem; `claim.py` has the parts."""
