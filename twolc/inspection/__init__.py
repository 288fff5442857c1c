"""Looks into grammars: pair tests, differences, explanations, checks, diagrams and reports."""
