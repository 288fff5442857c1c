"""Flag diacritics: symbols that set or test a feature, and are never seen in a word."""

import re

FLAG = re.compile(r"@([RDC]|[PNU](?=\.[^.@]+\.))\.([^.@]+)(?:\.([^@]*))?@")
"""A flag diacritic: operation, feature and value.

P, N and U set a value, so without one they make an ordinary symbol, as in HFST and foma.
"""
