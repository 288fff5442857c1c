"""All code that knows Finnish."""
