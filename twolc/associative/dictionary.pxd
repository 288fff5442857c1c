cimport cython

from twolc.associative.model cimport Model, bit_of, code_of
from twolc.automata.store cimport Ints

@cython.final
cdef class Dictionary:
    cdef readonly Model model
    cdef readonly str text
    cdef readonly dict first_parts
    cdef list kinds
    cdef Ints codes, starts, earlier, latest, sieve
    cdef int shift
    cdef int add(self, int start, int end, object kind) except -1
    cdef int bucket(self, unsigned long long code) noexcept
    cdef bint may_have(self, unsigned long long code) noexcept
    cpdef list entries(self, str base)
