"""Two-level rules in the dialect that hfst-twolc reads."""
