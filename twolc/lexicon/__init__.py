"""Both lexicon formats, read into one model of sublexicons and continuations."""
