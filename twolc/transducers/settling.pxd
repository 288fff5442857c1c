from twolc.automata.graph cimport Arcs, Graph
from twolc.automata.store cimport Ints, Pairs, Sequences
