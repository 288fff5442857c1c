"""Xerox regular expressions, as xfst, foma and HFST read them: in files, scripts and lexc."""
