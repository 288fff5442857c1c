"""The files of other tools, such as HFST, foma and PC-KIMMO.

`reading.py` and `writing.py` are the ways in, and `writing.py` says how to add a format.
"""
