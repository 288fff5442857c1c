"""The word list of Kotus, the Institute for the Languages of Finland."""
