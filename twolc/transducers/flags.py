"""Flag diacritics: symbols that set or test a feature, and are never seen in a word."""

import re

FLAG = re.compile(r"@([PNRDCU])\.([^.@]+)(?:\.([^@]*))?@")
"""A flag diacritic: operation, feature and value."""
