"""Koskenniemi's state tables: reading, aligning columns, choosing labels and writing."""
