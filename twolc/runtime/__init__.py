"""Runs rules with a lexicon: lazily as the driver, or ahead of time as a built analyser."""
