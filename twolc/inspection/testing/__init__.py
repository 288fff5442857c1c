"""The tests that a linguist writes, and their results."""
