"""What a reduction is, the problems that it joins, and how one is checked."""
