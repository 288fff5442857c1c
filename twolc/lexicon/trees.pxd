from twolc.automata.graph cimport from_triples
from twolc.automata.splitter cimport Splitter
from twolc.automata.store cimport Ints, Pairs
