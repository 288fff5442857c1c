"""Weighted transducers with unknown symbols and flags, and their calculus. Knows no syntax."""
