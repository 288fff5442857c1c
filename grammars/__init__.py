"""The grammars that come with twolc, installed as `twolc.grammars`."""
