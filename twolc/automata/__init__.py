"""Automata over small integers. Knows no linguistics.

Rules are `Dfa`s: few states, and a dense table over classes of symbols. Lexicons are `Graph`s:
millions of states with a few arcs each. A module with a .pxd file is compiled by Cython, and
runs as it stands where it was not.
"""
