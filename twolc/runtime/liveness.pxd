from twolc.automata.graph cimport Arcs, from_triples
from twolc.automata.store cimport Ints
