"""Running text to lemmas: tokens, their readings, and the choice among those."""
