cimport cython

from twolc.finnish.tagging.context cimport Lattice, Word

@cython.final
cdef class _Links:
    cdef object face
    cdef dict after

@cython.final
cdef class _Profile:
    cdef object kind
    cdef double score
    cdef list cued
    cdef _Links links

@cython.final
cdef class Search:
    cdef object features, memory
    cdef dict weights, profiles, faces
    cdef int choose_in_run(self, Lattice lattice, int start, int end, list chosen) except -1
    cdef double extend(self, list before, list totals, _Profile right, list way_back) except? -1
    cdef list profiles_of(self, Word word)
    cdef _Profile profile(self, object kind)
    cdef double alone(self, Word word, object reading) except? -1
    cdef double under_cues(self, _Profile profile, int cues) except? -1
    cdef double link(self, _Links left, _Links right) except? -1
    cdef double total(self, list names) except? -1
