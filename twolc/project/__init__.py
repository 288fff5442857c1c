"""From files to a chain of stages: tells inputs apart, and loads them."""
