cimport cython

from twolc.automata.graph cimport Graph
from twolc.automata.store cimport Ints, Pairs, Sequences, ints_of

@cython.final
cdef class Outlook:
    cdef Ints rules, bits, sets, row_of
    cdef bint allows(self, int place, Ints states, int start) noexcept
