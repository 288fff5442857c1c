"""What two-level rules say of one string of pairs. Tests, explain, diff and check share it."""
