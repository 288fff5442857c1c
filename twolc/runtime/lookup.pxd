cimport cython

from twolc.automata.graph cimport Arcs
from twolc.automata.splitter cimport Splitter
from twolc.automata.store cimport Ints, ints_of
from twolc.runtime.results cimport Results

@cython.final
cdef class _Index:
    cdef Arcs graph
    cdef int flag_count, symbols_read
    cdef Ints reads, record_of, records, arcs, kinds, places

@cython.final
cdef class _Flags:
    cdef object view
    cdef Ints features, rows, outcomes, values

@cython.final
cdef class Lookup:
    cdef readonly Splitter splitter
    cdef readonly int reach
    cdef Results results
    cdef _Index index
    cdef _Flags flags
    cdef Ints word, symbols, halves, bits, path, live
    cdef int steps, most
    cdef bint answer(self, Ints codes, int most) except -1
