cimport cython

from twolc.automata.graph cimport Graph, from_triples
from twolc.automata.store cimport Ints, Pairs, ints_of

@cython.final
cdef class Labels:
    cdef Pairs pairs, weights, weighted
    cdef Ints plain, words
    cdef int number(self, int read, int written, int weight) except -1
    cdef int _add(self, int label, int pair, int weight) except -1
    cdef list as_list(self)
