"""The symbols that stand for no symbol, and for those that a machine has never met."""

NULL = ""
"""The empty side of a pair, written 0."""

OTHER = "@_IDENTITY_SYMBOL_@"
"""Any symbol that a machine does not know, copied. It pairs only with itself."""

UNKNOWN = "@_UNKNOWN_SYMBOL_@"
"""Any symbol that a machine does not know, changed. On both sides it is two different ones."""

WILDCARDS = frozenset([OTHER, UNKNOWN])

BOUNDARY = ".#."
"""Either end of a word, in the context of a rule. No wildcard stands for it."""
