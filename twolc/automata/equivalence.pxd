from twolc.automata.graph cimport Graph
from twolc.automata.store cimport Ints, Pairs, ints_of, pointer

cpdef Ints blocks_of(object dfa, Ints columns)
