"""What a claim is made of. Nothing here knows a theorem or a problem."""
