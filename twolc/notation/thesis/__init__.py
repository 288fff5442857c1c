"""Two-level rules in the notation of Koskenniemi's thesis."""
