"""`python -m hardmarket`."""

from hardmarket.cli.main import main

main()
