cimport cython

from twolc.automata.store cimport Ints, Pairs

@cython.final
cdef class Splitter:
    cdef Pairs branches
    cdef Ints ends, forks, firsts, codes
    cdef int split(self, str text, Ints found) except -1
    cdef int split_codes(self, Ints codes, Ints found) except -1
