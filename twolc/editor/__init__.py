"""The language server: the protocol, documents, positions and scheduling.

All that knows a notation is in `twolc.inspection.navigation`.
"""
