"""One HTML page on a project, on a grammar, or on how two grammars differ.

It has no script, and loads nothing.
"""
