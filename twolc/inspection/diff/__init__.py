"""Exact comparison of two grammars: `comparing.compare` gives a `model.Comparison`."""
