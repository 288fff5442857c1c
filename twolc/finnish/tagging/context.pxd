cimport cython

@cython.final
cdef class Signs:
    cdef dict known
    cdef int of(self, object kind) except -1

@cython.final
cdef class Word:
    cdef readonly str form
    cdef readonly list readings, scores
    cdef list profiles, names
    cdef int rivals, signs
    cpdef int rivals_of(self, object kind) except -1

@cython.final
cdef class Names:
    cdef dict forms
    cdef bint has(self, Word word) except -1
    cdef list attested(self, Word word)

@cython.final
cdef class Lattice:
    cdef readonly list words, cues
    cpdef list ambiguous_runs(self)
