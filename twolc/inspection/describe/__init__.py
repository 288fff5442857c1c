"""Shows a grammar as it is: its totals, its elementary rules and its diagrams."""
