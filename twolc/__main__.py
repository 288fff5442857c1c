"""`python -m twolc`."""

from twolc.cli import main

main()
