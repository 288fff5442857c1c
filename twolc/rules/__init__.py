"""Pair alphabets, pair expressions, elementary rules and their compilation. Knows no syntax."""
