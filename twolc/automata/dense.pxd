from twolc.automata.graph cimport Graph
from twolc.automata.store cimport Ints, Pairs, Sequences, ints_of, pointer
