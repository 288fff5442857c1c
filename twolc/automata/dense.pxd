from twolc.automata.equivalence cimport blocks_of
from twolc.automata.store cimport Ints, Pairs, pointer

cdef int copy_rows(object dfa, object symbols, Ints table, int width, int offset) except -1
