"""One HTML page on a grammar, or on how two differ. It has no script, and loads nothing."""
