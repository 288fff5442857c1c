"""Explains a word by way of a whole chain: a lexicon, and the stages on both sides of it.

What is asked for is run backwards through the stages. That gives, after each stage, the language
of the strings that would still come out right. Every place then gets the same question: what is
the smallest change here that leads into that language? Each answer is a `Finding`, and the one
that takes the least stretch of belief comes first.
"""
