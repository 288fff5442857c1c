cimport cython

from twolc.automata.store cimport Ints, Sequences, ints_of

cdef class Arcs:
    cdef readonly int count
    cdef int expand(self, int state, Ints found) except -1

@cython.final
cdef class Graph(Arcs):
    cdef readonly Ints starts, arcs, finals

cpdef Graph from_triples(Ints triples, Ints finals)
